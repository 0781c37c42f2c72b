"""CASESTOVARS."""

from dataclasses import dataclass
from typing import Any, cast

from npar.syntax.names import Name, Renaming, VariableList, valid_name
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class CasesToVars:
    id: VariableList = ()
    index: VariableList = ()
    fixed: VariableList = ()
    drop: VariableList = ()
    renamings: tuple[Renaming, ...] = ()
    autofix: bool = True
    separator: str = "."
    group_by_index: bool = False
    indicator_root: str | None = None
    count: str | None = None
    count_label: str = ""


class _Builder(Builder):
    def start(self, *parts: dict[str, Any]) -> CasesToVars:
        options: dict[str, Any] = {}
        for part in parts:
            options |= {k: options.get(k, ()) + v if isinstance(v, tuple) else v for k, v in part.items()}
        return CasesToVars(**options)

    def listing(self, keyword: Token, *rest: Any) -> dict[str, Any]:
        return {keyword.text.lower(): rest[-1]}

    def autofix(self, *tokens: Token) -> dict[str, Any]:
        return {"autofix": tokens[-1].text == "YES"}

    def group_by(self, *tokens: Token) -> dict[str, Any]:
        return {"group_by_index": tokens[-1].text == "INDEX"}

    def indicators(self, root: Name | None) -> dict[str, Any]:
        return {"indicator_root": valid_name(root) if root else "ind"}

    def count(self, name: Name, label: str | None) -> dict[str, Any]:
        return {"count": valid_name(name), "count_label": label or ""}

    def separator(self, text: str) -> dict[str, Any]:
        return {"separator": text}

    def rename(self, *renamings: Renaming) -> dict[str, Any]:
        return {"renamings": renamings}

    def one_stem(self, old: Name, new: Name) -> Renaming:
        return Renaming((old,), (new,))


_GRAMMAR = Grammar("cases_to_vars", _Builder())


def parse_casestovars(statement: Statement) -> CasesToVars:
    return cast(CasesToVars, _GRAMMAR.parse(statement))
