"""AUTORECODE."""

from dataclasses import dataclass
from typing import cast

from npar.errors import NparError
from npar.syntax.names import VariableList, new_names
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class Autorecode:
    variables: VariableList
    into: tuple[str, ...]
    descending: bool
    group: bool
    blank_is_missing: bool
    prints: bool


class _Builder(Builder):
    def start(self, variables: VariableList, into: VariableList, *options: str) -> Autorecode:
        flags = (word in options for word in ("DESCENDING", "GROUP", "MISSING", "PRINT"))
        return Autorecode(variables, tuple(new_names(into)), *flags)

    def option(self, *tokens: Token) -> str:
        if tokens[0].text in ("SAVE", "APPLY"):
            raise NparError(f"npar does not have AUTORECODE's {tokens[0].text} TEMPLATE.", tokens[0].place)
        return tokens[-1].text


_GRAMMAR = Grammar("autorecode", _Builder())


def parse_autorecode(statement: Statement) -> Autorecode:
    return cast(Autorecode, _GRAMMAR.parse(statement))
