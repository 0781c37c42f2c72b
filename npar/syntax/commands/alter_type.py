"""ALTER TYPE."""

from dataclasses import dataclass
from typing import Any, cast

from npar.data.formats import parse_format
from npar.data.restructure.alter_type import SHORTEST_FORMATS
from npar.data.variable import Format
from npar.errors import NparError
from npar.syntax.names import VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class Alteration:
    variables: VariableList
    format: str
    only: str | None  # a type, or a whole format, that a variable must have to be altered

    def applies_to(self, format: Format) -> bool:
        if self.only is None or self.only.isalpha():
            return self.only in (None, format.type)
        wanted = parse_format(self.only)
        return wanted == format if "." in self.only else (wanted.type, wanted.width) == (format.type, format.width)


@dataclass(frozen=True, slots=True)
class AlterType:
    alterations: tuple[Alteration, ...]
    prints: bool


class _Builder(Builder):
    def start(self, *parts: Any) -> AlterType:
        return AlterType(parts[:-1], prints=parts[-1] != "NONE")

    def alteration(self, variables: VariableList, first: Token, second: Token | None) -> Alteration:
        target = (second or first).word
        if target not in SHORTEST_FORMATS:
            parse_format(target)
        if second:
            parse_format(first.word, needs_width=False)
        return Alteration(variables, target, first.word if second else None)

    def shown(self, *tokens: Token) -> str:
        if any(token.text == "ALTEREDVALUES" for token in tokens):
            raise NparError("npar does not have PRINT ALTEREDVALUES. LIST shows the values.", tokens[0].place)
        return tokens[0].text


_GRAMMAR = Grammar("alter_type", _Builder())


def parse_alter_type(statement: Statement) -> AlterType:
    return cast(AlterType, _GRAMMAR.parse(statement))
