"""NUMERIC, STRING, VECTOR, LEAVE, RENAME VARIABLES and DELETE VARIABLES."""

from dataclasses import dataclass
from typing import Any, cast

from npar.data.variable import Format
from npar.errors import NparError
from npar.syntax.commands.data_list import whole_number
from npar.syntax.expressions import written_format
from npar.syntax.names import MAX_NEW_VARIABLES, Name, Renaming, VariableList, new_names
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class Declaration:
    names: tuple[str, ...]
    format: Format | None  # None for the default numeric format


@dataclass(frozen=True, slots=True)
class Vector:
    name: Name
    elements: VariableList | Declaration  # variables that exist, or new ones


class _Builder(Builder):
    def declarations(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    formatted = vector_names = declarations

    def unformatted(self, variables: VariableList) -> tuple[VariableList, None]:
        return variables, None

    def vectors(self, *groups: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(part for group in groups for part in group)

    rename = names = vectors

    def grouping(self, name: Name, variables: VariableList) -> tuple[Vector]:
        return (Vector(name, variables),)

    def making(self, names: tuple[Name, ...], count: Token, written: Name | None) -> tuple[Vector, ...]:
        length, format = whole_number(count), written_format(written) if written else None
        if length * len(names) > MAX_NEW_VARIABLES:
            raise NparError(f"VECTOR can make at most {MAX_NEW_VARIABLES:,} variables.", count.place)
        lists = (tuple(Name(f"{name.text}{at + 1}", name.place) for at in range(length)) for name in names)
        made = (Declaration(tuple(new_names(variables)), format) for variables in lists)
        return tuple(map(Vector, names, made))

    def making_format_first(self, names: tuple[Name, ...], written: Name, count: Token) -> tuple[Vector, ...]:
        return self.making(names, count, written)


_DECLARATIONS, _VECTORS, _NAMES, _RENAME = (
    Grammar("declarations", _Builder(), start) for start in ("declarations", "vectors", "names", "rename")
)


def parse_numeric(statement: Statement) -> tuple[Declaration, ...]:
    for_strings = statement.name == "STRING"
    groups = _DECLARATIONS.parse(statement)
    if not groups:
        raise NparError(f"{statement.name} names no variable.")
    if for_strings and not all(written for _, written in groups):
        raise NparError("STRING needs a format after the names, as in (A8).")
    return tuple(
        Declaration(tuple(new_names(variables)), written and written_format(written, for_strings=for_strings))
        for variables, written in groups
    )


parse_string = parse_numeric


def parse_vector(statement: Statement) -> tuple[Vector, ...]:
    return cast(tuple[Vector, ...], _VECTORS.parse(statement))


def parse_leave(statement: Statement) -> VariableList:
    return cast(VariableList, _NAMES.parse(statement))


parse_delete_variables = parse_leave


def parse_rename_variables(statement: Statement) -> tuple[Renaming, ...]:
    return cast(tuple[Renaming, ...], _RENAME.parse(statement))
