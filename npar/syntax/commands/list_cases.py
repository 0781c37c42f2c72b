"""LIST."""

from dataclasses import dataclass
from typing import Any, cast

from npar.errors import NparError
from npar.syntax.names import AllNames, VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class ListCases:
    variables: VariableList = (AllNames(),)
    first: int = 1
    last: int | None = None
    step: int = 1
    is_numbered: bool = False


class _Builder(Builder):
    def start(self, *parts: dict[str, Any]) -> ListCases:
        return ListCases(**{key: value for part in parts for key, value in part.items()})

    def listed(self, variables: VariableList) -> dict[str, Any]:
        return {"variables": variables}

    def cases(self, first: float | None, last: float | None, step: float | None) -> dict[str, Any]:
        given = {key: value for key, value in {"first": first, "last": last, "step": step}.items() if value is not None}
        if any(value < 1 or value % 1 for value in given.values()) or (last and last < (first or 1)):
            raise NparError("CASES needs whole numbers from 1 up, with FROM no greater than TO.")
        return {key: int(min(value, 1e18)) for key, value in given.items()}

    def format(self, *tokens: Token) -> dict[str, Any]:
        """WRAP and SINGLE both give a row for each case."""
        return {"is_numbered": any(token.text == "NUMBERED" for token in tokens)}


_GRAMMAR = Grammar("list_cases", _Builder())


def parse_list(statement: Statement) -> ListCases:
    return cast(ListCases, _GRAMMAR.parse(statement))
