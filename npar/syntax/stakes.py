"""What a command that we did not run may have done. It is read from tokens alone, as the command may not parse."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile

from npar.data.name_rules import RESERVED_WORDS
from npar.syntax.catalog import EFFECTS, Effect, identify
from npar.syntax.names import AllNames, Name, NameRange, VariableList
from npar.syntax.outfiles import ACTIVE, written_files
from npar.syntax.statement import Statement
from npar.syntax.tokens import NAME, NUMBER, STRING, Token, abbreviates, tokenize, untokenize

# Each of these replaces the one before it, so its failure matters only until the next.
SETTINGS = {"WEIGHT": "WEIGHT", "FILTER": "FILTER", "USE": "FILTER", "SPLIT FILE": "SPLIT FILE"}
_READ_CASES = {
    *("RMV", "CREATE", "SHIFT VALUES", "RANK", "AUTORECODE", "AGGREGATE", "SORT CASES", "ALTER TYPE", "MATRIX"),
    *("FLIP", "UPDATE", "STAR JOIN", "MCONVERT", "SPSSINC TRANS", "SPSSINC ANON", "SPSSINC RAKE"),
}
_SAVES_VARIABLES = re.compile(r"/\s*(SAV|SAVE|SCORE|SCORES)\b|\bSAVE\s*=\s*YES", re.IGNORECASE)
_ALWAYS_ADD = {"AREG", "ARIMA"}


@dataclass(frozen=True, slots=True)
class Stakes:
    effect: Effect
    reads_cases: bool
    targets: VariableList | None = None  # with Effect.CHANGES: the only variables that can change, if known
    files: tuple[str, ...] = ()  # files or datasets that it would have written


def stakes(statement: Statement) -> Stakes:
    name = statement.name
    effect = EFFECTS.get(name, Effect.CHANGES)
    reads_cases = effect in {Effect.OUTPUT, Effect.ADDS} or name in _READ_CASES
    tokens = [token for line in statement.body for token in tokenize(line)] if name == "MATRIX" else statement.tokens
    text, written = untokenize(tokens), written_files(tokens)
    files = tuple(file for file in written if file != ACTIVE)
    if name == "AGGREGATE" and not re.search(r"OVERWRITE\w*\s*=\s*YES", text, re.IGNORECASE):
        adds = not written or "ADDVAR" in text.upper()
        effect = Effect.ADDS if adds else Effect.CHANGES if ACTIVE in written else Effect.OUTPUT
    elif ACTIVE in written or (name == "ORTHOPLAN" and not written):
        effect = Effect.CHANGES
    elif name == "MATRIX":
        effect = Effect.OUTPUT
    elif effect is Effect.OUTPUT and (name in _ALWAYS_ADD or _SAVES_VARIABLES.search(text)):
        effect = Effect.ADDS
    find_targets = _TARGETS.get(name)
    return Stakes(effect, reads_cases, find_targets(statement.tokens) if find_targets else None, files)


def _variable_list(tokens: Sequence[Token]) -> VariableList:
    parts: list[Name | NameRange | AllNames] = []
    for before, token in zip([None, *tokens], tokens, strict=False):
        if token.word == "ALL":
            parts.append(AllNames(token.place))
        elif token.type == NAME and token.word not in RESERVED_WORDS:
            name = Name(token.text, token.place)
            if before and before.word == "TO" and parts and isinstance(parts[-1], Name):
                parts[-1] = NameRange(parts[-1], name)
            else:
                parts.append(name)
    return tuple(parts)


def _outside_parentheses(tokens: Sequence[Token]) -> list[Token]:
    """The parentheses themselves stay."""
    outside, depth = [], 0
    for token in tokens:
        depth -= token.text == ")"
        if depth <= 0:
            outside.append(token)
        depth += token.text == "("
    return outside


def _compute_target(tokens: Sequence[Token]) -> VariableList | None:
    is_element = len(tokens) > 1 and tokens[1].text == "("
    if is_element and tokens[0].word in {"SUBSTR", "CHAR.SUBSTR"}:
        tokens, is_element = tokens[2:], False
    return None if is_element or runs_on(tokens) else _variable_list(tokens[:1])


def _if_target(tokens: Sequence[Token]) -> VariableList | None:
    """The target is a name that follows a complete condition and stands before an equals sign."""
    if not any(token.word in {"=", "EQ"} for token in tokens):
        return ()
    targets = [
        name
        for before, name, after in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if after.word in {"=", "EQ"}
        and name.type == NAME
        and (before.text == ")" or (before.type in {NAME, NUMBER, STRING} and before.word not in RESERVED_WORDS))
    ]
    return _variable_list(targets) if targets and not runs_on(tokens) else None


def _recode_targets(tokens: Sequence[Token]) -> VariableList | None:
    targets: list[Token] = []
    for _, group in groupby(_outside_parentheses(tokens), key=lambda token: token.text == "/"):
        clause = list(group)
        into = [at for at, token in enumerate(clause) if abbreviates(token.word, "INTO")]
        # With a slash left out there are several recodings, and any of their variables may change.
        resumes = [after for before, after in pairwise(clause) if before.text == ")" and after.type == NAME]
        is_single = len(into) == 1 and len(resumes) <= 1 and all(token is clause[into[0]] for token in resumes)
        targets += clause[into[0] + 1 :] if is_single else [t for at, t in enumerate(clause) if at not in into]
    return None if runs_on(tokens) else _variable_list(targets)


def _left_of_equals(tokens: Sequence[Token]) -> VariableList | None:
    targets: list[Token] = []
    # The slash between two definitions may be left out, so a closing parenthesis ends one too.
    for _, group in groupby(tokens, key=lambda token: token.text in {"/", ")"}):
        clause = list(group)
        if clause[0] is tokens[0] or any(token.text == "=" for token in clause):
            targets += takewhile(lambda token: token.text != "=", clause)
    return None if runs_on(tokens) else _variable_list(targets)


def _results(tokens: Sequence[Token]) -> VariableList | None:
    """The names after RESULT=, up to the next keyword."""
    targets: list[Token] = []
    for at in (at for at in range(len(tokens)) if _is_result_keyword(tokens[at : at + 2])):
        names = list(takewhile(lambda token: token.text not in {"=", "/"}, tokens[at + 2 :]))
        ends_at_keyword = at + 2 + len(names) < len(tokens) and tokens[at + 2 + len(names)].text == "="
        targets += names[:-1] if ends_at_keyword else names
    return _variable_list(targets) or None


def _is_result_keyword(tokens: Sequence[Token]) -> bool:
    return abbreviates(tokens[0].word, "RESULT") and tokens[-1].text == "="


def _all_named(tokens: Sequence[Token]) -> VariableList | None:
    return None if runs_on(tokens) else _variable_list(_outside_parentheses(tokens))


def runs_on(tokens: Sequence[Token]) -> bool:
    """Whether a missing period has joined another command that changes data to this one."""
    starts = (at for at in range(1, len(tokens)) if tokens[at].line is not tokens[at - 1].line)
    return any(EFFECTS.get(identify(tokens[at : at + 4])[0]) in {Effect.CHANGES, Effect.REPLACES} for at in starts)


_TARGETS: dict[str, Callable[[Sequence[Token]], VariableList | None]] = {
    "COMPUTE": _compute_target,
    "IF": _if_target,
    "RECODE": _recode_targets,
    **dict.fromkeys(["COUNT", "RMV", "CREATE"], _left_of_equals),
    **dict.fromkeys(["SHIFT VALUES", "SPSSINC TRANS"], _results),
    **dict.fromkeys(
        ["MISSING VALUES", "VARIABLE LEVEL", "ALTER TYPE", "NUMERIC", "STRING", "LEAVE", "DELETE VARIABLES"], _all_named
    ),
    "RENAME VARIABLES": _variable_list,
    "VECTOR": lambda tokens: (),
    "DATE": lambda tokens: tuple(Name(f"{unit}_") for unit in ["YEAR", "QUARTER", "MONTH", "WEEK", "DAY", "DATE"]),
}
