"""VARSTOCASES."""

from dataclasses import dataclass
from typing import Any, cast

from npar.data.restructure.vars_to_cases import Index
from npar.errors import NparError
from npar.syntax.names import Name, VariableList, valid_name
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class MakeFrom:
    name: str
    sources: VariableList
    label: str


@dataclass(frozen=True, slots=True)
class VarsToCases:
    makes: tuple[MakeFrom, ...]
    indexes: tuple[Index, ...] = ()
    id: str | None = None
    id_label: str = ""
    count: str | None = None
    count_label: str = ""
    keep_null: bool = False
    keep: VariableList | None = None
    drop: VariableList = ()


class _Builder(Builder):
    def start(self, *parts: MakeFrom | dict[str, Any]) -> VarsToCases:
        options: dict[str, Any] = {}
        for key, value in (item for part in parts if isinstance(part, dict) for item in part.items()):
            options[key] = options.get(key, ()) + value if isinstance(value, tuple) else value
        return VarsToCases(tuple(part for part in parts if isinstance(part, MakeFrom)), **options)

    def make(self, name: Name, label: str | None, sources: VariableList) -> MakeFrom:
        return MakeFrom(valid_name(name), sources, label or "")

    def indexes(self, *indexes: Index) -> dict[str, Any]:
        if len(indexes) > 1 and not all(isinstance(index.levels, int) for index in indexes):
            raise NparError("With several INDEX variables, each needs its number of levels, as in time(3).")
        return {"indexes": indexes}

    def index(self, name: Name, label: str | None, levels: float | Name | None) -> Index:
        if not isinstance(levels, float):
            return Index(valid_name(name), levels.text if levels else None, label or "")
        if levels < 1 or levels % 1:
            raise NparError(f"The number of levels of {name.text} must be a whole number from 1 up.", name.place)
        return Index(valid_name(name), int(levels), label or "")

    def id(self, name: Name, label: str | None) -> dict[str, Any]:
        return {"id": valid_name(name), "id_label": label or ""}

    def count(self, name: Name, label: str | None) -> dict[str, Any]:
        return {"count": valid_name(name), "count_label": label or ""}

    def null(self, *tokens: Token) -> dict[str, Any]:
        return {"keep_null": tokens[-1].text == "KEEP"}

    def keep(self, variables: VariableList | None) -> dict[str, Any]:
        return {"keep": variables or ()}

    def drop(self, variables: VariableList | None) -> dict[str, Any]:
        return {"drop": variables or ()}


_GRAMMAR = Grammar("vars_to_cases", _Builder())


def parse_varstocases(statement: Statement) -> VarsToCases:
    return cast(VarsToCases, _GRAMMAR.parse(statement))
