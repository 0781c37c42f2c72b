"""Finds commands that are lost in a comment or in prose for want of a period."""

from npar.syntax.catalog import identify
from npar.syntax.statement import COMMENT, Statement
from npar.syntax.tokens import Token, tokenize

_SIGNS_OF_CODE = frozenset({"=", "/", "<", ">", "<=", ">=", "<>", "~=", "EQ", "NE", "GT", "GE", "LT", "LE"})


def swallowed_command(statement: Statement) -> Statement | None:
    """The first later line of a comment or unknown command that looks like a command of its own."""
    for line in statement.body[1:]:
        tokens = tokenize(line)
        name, length = identify(tokens) if tokens else ("", 0)
        if name not in {"", COMMENT} and _looks_like_code(tokens, length):
            return Statement(name, tokens[length:], tokens[0].place)
    return None


def _looks_like_code(tokens: list[Token], name_length: int) -> bool:
    """Sentences also begin with "if", "use" or "compute"."""
    return (
        tokens[0].text.isupper()
        or name_length > 1
        or len(tokens) <= 4
        or any(token.word in _SIGNS_OF_CODE for token in tokens)
    )
