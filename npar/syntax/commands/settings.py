"""SET, PRESERVE and RESTORE."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from npar.data.formats import parse_format
from npar.errors import NparError
from npar.syntax.parsing import Builder, Grammar, no_arguments
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token, abbreviates

RANDOM_SEED = -1


@dataclass(frozen=True, slots=True)
class Set:
    """New values by field name."""

    settings: dict[str, Any] = field(default_factory=dict)
    macro_settings: dict[str, Any] = field(default_factory=dict)
    without_effect: list[str] = field(default_factory=list)
    errors: list[NparError] = field(default_factory=list)


def _choice(choices: Mapping[str, object]) -> Callable[[str], object]:
    def convert(text: str) -> object:
        for keyword, value in choices.items():
            if abbreviates(text.upper(), keyword):
                return value
        raise NparError(f"Expected {' or '.join(choices)}.")

    return convert


def _number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise NparError("Expected a number.")
    return value


def _whole(lowest: int, highest: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not lowest <= _number(text) <= highest:
            raise NparError(f"Expected a whole number from {lowest:,} to {highest:,}.")
        return int(_number(text))

    return convert


def _seed(text: str) -> int:
    return RANDOM_SEED if abbreviates(text.upper(), "RANDOM") else abs(int(_number(text)))


_Converter = Callable[[str], object]
_SWITCH = _choice({"ON": True, "YES": True, "OFF": False, "NO": False})
_SETTINGS: dict[str, tuple[str, _Converter]] = {
    "TVARS": ("variable_naming", _choice({"LABELS": "labels", "NAMES": "names", "BOTH": "both"})),
    "TNUMBERS": ("value_naming", _choice({"LABELS": "labels", "VALUES": "names", "BOTH": "both"})),
    "SEED": ("seed", _seed),
    "MTINDEX": ("seed", _seed),
    "SCALEMIN": ("scale_minimum", _whole(1, 10**9)),
    "MXLOOPS": ("max_loops", _whole(1, 10**12)),
    "FUZZBITS": ("fuzz_bits", _whole(0, 20)),
    "DECIMAL": ("decimal", _choice({"DOT": ".", "COMMA": ","})),
    "BLANKS": ("blanks", lambda text: None if abbreviates(text.upper(), "SYSMIS") else _number(text)),
    "FORMAT": ("default_format", parse_format),
}
_MACRO_SETTINGS: dict[str, tuple[str, _Converter]] = {
    "MEXPAND": ("expands", _SWITCH),
    "MNEST": ("max_depth", _whole(1, 10**9)),
    "MITERATE": ("max_iterations", _whole(1, 10**12)),
}


class _Builder(Builder):
    def start(self, *settings: tuple[Token, str]) -> Set:
        command = Set()
        for name, text in settings:
            tables = ((_SETTINGS, command.settings), (_MACRO_SETTINGS, command.macro_settings))
            found = [(*table[key], values) for table, values in tables for key in table if abbreviates(name.word, key)]
            if not found:
                command.without_effect.append(name.word)
                continue
            attribute, convert, values = found[0]
            try:
                values[attribute] = convert(text)
            except NparError as error:
                command.errors.append(NparError(f"SET {name.word} cannot be {text}. {error.text}", name.place))
        return command

    def setting(self, name: Token, text: str, _journal_file: Token | None = None) -> tuple[Token, str]:
        return name, text

    def setting_value(self, *tokens: Token | None) -> str:
        return "".join(token.string for token in tokens if token)


_GRAMMAR = Grammar("settings", _Builder())


def parse_set(statement: Statement) -> Set:
    """An option that cannot be read must not cost the others, since MXLOOPS or BLANKS changes values."""
    try:
        command: Set = _GRAMMAR.parse(statement)
    except NparError as error:
        command = _Builder().start(*_known_settings(statement.tokens))
        command.errors.insert(0, error)
    return command


def _known_settings(tokens: Sequence[Token]) -> Iterator[tuple[Token, str]]:
    for at, name in enumerate(tokens):
        if any(abbreviates(name.word, key) for key in (*_SETTINGS, *_MACRO_SETTINGS)):
            value = [token.string for token in tokens[at + 1 : at + 4] if token.word not in {"=", "EQ"}]
            if value:
                yield name, "".join(value[: 2 if value[0] == "-" else 1])


parse_preserve = parse_restore = no_arguments
