"""Tells a sentence that begins with a command's name, such as "Use only adults.", from that command.

Only what SPSS is sure to refuse counts as prose, since prose puts no result in doubt.
"""

from collections.abc import Sequence

from npar.syntax.tokens import NAME, NUMBER, OPEN_STRING, Token, abbreviates

_PUNCTUATION = frozenset(",:;?.-%")
# These cannot do without an equals sign, a parenthesis, a slash or a quoted string.
_NEED_A_SIGN = {
    *("COMPUTE", "IF", "COUNT", "RECODE", "CREATE", "RMV", "MISSING VALUES", "RENAME VARIABLES", "SHIFT VALUES"),
    *("VECTOR", "STRING", "AGGREGATE", "SCRIPT"),
}
# These can, but only with a number or one of these words first.
_FIRST_WORDS = {
    **dict.fromkeys(["SAMPLE", "N OF CASES"], ()),
    **dict.fromkeys(["WEIGHT", "FILTER"], ("BY", "OFF")),
    **dict.fromkeys(["GET", "IMPORT", "INSERT", "INCLUDE", "POINT"], ("FILE", "KEY")),
    **dict.fromkeys(["UPDATE", "MATCH FILES", "ADD FILES"], ("FILE", "TABLE")),
    "LOOP": ("IF",),
    "USE": ("ALL", "FIRST", "THRU", "CYCLE", "YEAR", "QUARTER", "MONTH", "WEEK", "DAY", "HOUR", "MINUTE", "SECOND"),
}


def is_prose(name: str, tokens: Sequence[Token], name_length: int) -> bool:
    rest = tokens[name_length:]
    if rest and rest[0].text == ":":
        return name not in {"COMMENT", "DOCUMENT", "TITLE", "SUBTITLE", "FILE LABEL"}
    # A name in capitals was meant as a command, but for the N that heads a column of pasted output.
    if len(rest) < 2 or (tokens[0].text.isupper() and name != "N OF CASES"):
        return False
    if name in {"WEIGHT", "FILTER", "SPLIT FILE"} and rest[0].text == "<":
        return True  # "Filter <none>", from the Notes of pasted output
    if name not in _FIRST_WORDS:
        return name in _NEED_A_SIGN and all(map(_is_plain, rest))
    if not all(_is_plain(token) or (token.text in "()" and name != "LOOP") for token in rest):
        return False
    if name in {"WEIGHT", "FILTER"} and any(token.word == "BY" for token in rest):
        return False
    return rest[0].type == NAME and not any(abbreviates(rest[0].word, word) for word in _FIRST_WORDS[name])


def _is_plain(token: Token) -> bool:
    if token.type == NAME:
        return token.word != "EQ" and (token.text == "!" or not token.text.startswith("!"))
    is_apostrophe = token.type == OPEN_STRING and not token.follows_blank
    return token.type == NUMBER or is_apostrophe or token.text in _PUNCTUATION
