"""MATCH FILES and ADD FILES."""

from dataclasses import dataclass, replace
from typing import Any, cast

from npar.errors import NparError
from npar.syntax.commands.data_files import Drop, Keep, Rename
from npar.syntax.names import Name, VariableList, valid_name
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class Input:
    file: Name | None  # None for the active dataset
    is_table: bool
    renames: tuple[Rename, ...] = ()
    indicator: str | None = None


@dataclass(frozen=True, slots=True)
class Combine:
    inputs: tuple[Input, ...]
    by: VariableList
    changes: tuple[Keep | Drop, ...]
    first: str | None
    last: str | None
    has_map: bool


class _Builder(Builder):
    def start(self, *parts: Input | Rename | Keep | Drop | tuple[str, Any]) -> Combine:
        inputs: list[Input] = []
        options: dict[str, Any] = {}
        for part in parts:
            if isinstance(part, Input):
                inputs.append(part)
            elif isinstance(part, Rename):
                inputs[-1] = replace(inputs[-1], renames=(*inputs[-1].renames, part))
            elif isinstance(part, tuple) and part[0] == "IN":
                inputs[-1] = replace(inputs[-1], indicator=part[1])
            elif isinstance(part, tuple) and options.setdefault(*part) != part[1]:
                raise NparError(f"{part[0]} can be given only once.")
        changes = tuple(part for part in parts if isinstance(part, Keep | Drop))
        first, last = options.get("FIRST"), options.get("LAST")
        return Combine(tuple(inputs), options.get("BY", ()), changes, first, last, "MAP" in options)

    def input(self, is_table: bool, file: Name | None = None) -> Input:
        return Input(file, is_table)

    def kind(self, token: Token) -> bool:
        return token.text == "TABLE"

    def by(self, variables: VariableList) -> tuple[str, VariableList]:
        return "BY", variables

    def flag(self, keyword: Token, *rest: Any) -> tuple[str, str]:
        return keyword.text, valid_name(rest[-1])

    def map(self) -> tuple[str, bool]:
        return "MAP", True

    rename, keep, drop = staticmethod(Rename), staticmethod(Keep), staticmethod(Drop)


_GRAMMAR = Grammar("combine", _Builder())


def parse_match_files(statement: Statement) -> Combine:
    return cast(Combine, _GRAMMAR.parse(statement))


parse_add_files = parse_match_files
