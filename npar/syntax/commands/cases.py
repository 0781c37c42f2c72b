"""WEIGHT, FILTER, USE, SPLIT FILE and SORT CASES."""

from dataclasses import dataclass
from typing import cast

from npar.errors import NparError
from npar.syntax.names import Name, VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class SplitFile:
    variables: VariableList = ()
    layered: bool = True


@dataclass(frozen=True, slots=True)
class SortKey:
    variables: VariableList
    descending: bool


@dataclass(frozen=True, slots=True)
class KeptCases:
    """USE with /PERMANENT, which deletes the others."""

    cases: slice


class _Builder(Builder):
    def on(self, name: Name) -> Name:
        return name

    def off(self) -> None:
        return None

    use_all = open_end = off

    def use_range(self, cases: slice) -> slice:
        return cases

    def keep_range(self, cases: slice) -> KeptCases:
        return KeptCases(cases)

    def case_range(self, first: float | None, last: float | None) -> slice:
        if any(end is not None and (end < 1 or end % 1) for end in (first, last)) or (first or 1) > (last or 1e300):
            raise NparError("USE needs case numbers from 1 up, with the smaller first.")
        return slice(int(min(first or 1, 1e18)) - 1, last and int(min(last, 1e18)))

    def split_off(self) -> SplitFile:
        return SplitFile()

    def split_by(self, layout: str | None, variables: VariableList) -> SplitFile:
        return SplitFile(variables, layered=layout != "SEPARATE")

    def layout(self, token: Token) -> str:
        return token.text

    def sort(self, *keys: SortKey) -> tuple[SortKey, ...]:
        return keys

    def sort_group(self, variables: VariableList, direction: str | None) -> SortKey:
        return SortKey(variables, descending=direction is not None and direction.startswith("D"))

    last_group = sort_group
    direction = layout


_SWITCH, _USE, _SPLIT, _SORT = (Grammar("cases", _Builder(), start) for start in ("switch", "use", "split", "sort"))


def parse_weight(statement: Statement) -> Name | None:
    """The variable, or None for OFF."""
    return cast(Name | None, _SWITCH.parse(statement))


parse_filter = parse_weight


def parse_use(statement: Statement) -> slice | KeptCases | None:
    """The cases, counted from 0, or None for ALL."""
    return cast(slice | KeptCases | None, _USE.parse(statement))


def parse_split_file(statement: Statement) -> SplitFile:
    return cast(SplitFile, _SPLIT.parse(statement))


def parse_sort_cases(statement: Statement) -> tuple[SortKey, ...]:
    return cast(tuple[SortKey, ...], _SORT.parse(statement))
