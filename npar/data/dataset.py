"""The dataset: a dictionary, and columns that are read or reordered only when something asks for them."""

import copy
import difflib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from npar.data.variable import Column, Doubt, Mask, Variable
from npar.errors import NparError, Place

Rows = NDArray[np.intp]


@dataclass(frozen=True, slots=True)
class LazyColumn:
    """A column that is not made yet: what `load` returns, at `rows` (all of them if None)."""

    load: Callable[[], Column]
    rows: Rows | None = None


class UnknownVariableError(NparError):
    """A name that the dictionary does not hold."""

    def __init__(self, name: str, known: Iterable[str], place: Place | None = None) -> None:
        spelled = {name_key(other): other for other in known}
        nearest = difflib.get_close_matches(name_key(name), spelled, n=1)
        hint = f" Did you mean {spelled[nearest[0]]}?" if nearest else ""
        super().__init__(f"There is no variable named {name}.{hint}", place)
        self.name = name


def name_key(name: str) -> str:
    """SPSS compares names without regard to case."""
    return name.lower()


class Dataset:
    """Variables in file order, with their columns.

    No column is ever changed in place, so copies share them and cost only the dictionary.
    """

    def __init__(self, case_count: int = 0) -> None:
        self.case_count = case_count
        self.weight: str | None = None
        self.filter: str | None = None
        self.used_cases: slice | None = None  # USE; it and a filter exclude each other
        self.split: tuple[str, ...] = ()
        self.split_layered = True
        # Set when the cases themselves, or any value, may differ from SPSS's.
        self.doubt: Doubt | None = None
        # A failed WEIGHT, FILTER or SPLIT FILE, by its name. The next such command lifts it.
        self.setting_doubts: Mapping[str, Doubt] = {}
        # Skipped commands that may have added variables whose names we cannot know.
        self.unseen_additions: tuple[Doubt, ...] = ()
        self._variables: dict[str, Variable] = {}
        self._columns: dict[str, Column | LazyColumn | None] = {}

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._variables

    @property
    def variables(self) -> list[Variable]:
        return list(self._variables.values())

    @property
    def names(self) -> list[str]:
        return [variable.name for variable in self._variables.values()]

    def variable(self, name: str, place: Place | None = None) -> Variable:
        try:
            return self._variables[name_key(name)]
        except KeyError:
            raise UnknownVariableError(name, self.names, place) from None

    def column(self, name: str) -> Column:
        variable, key = self.variable(name), name_key(name)
        column = self._columns[key]
        if column is None:
            return variable.blank_column(self.case_count)
        if isinstance(column, LazyColumn):
            column = self._columns[key] = column.load() if column.rows is None else column.load()[column.rows]
        return column

    def unfiltered(self) -> Mask | None:
        """The cases that FILTER or USE leaves to a procedure; None if neither is in effect."""
        if self.filter:
            values = self.column(self.filter)
            kept: Mask = self.variable(self.filter).valid(values) & (values != 0)
            return kept
        if self.used_cases is None:
            return None
        used = np.zeros(self.case_count, dtype=bool)
        used[self.used_cases] = True
        return used

    def lazy_column(self, name: str) -> LazyColumn:
        """The column as it is now, without reading it."""
        variable, case_count = self.variable(name), self.case_count
        column = self._columns[name_key(name)]
        if column is None:
            return LazyColumn(lambda: variable.blank_column(case_count))
        return column if isinstance(column, LazyColumn) else LazyColumn(lambda: column)

    def put(self, variable: Variable, column: Column | LazyColumn | None = None) -> None:
        """Add a variable at the end, or replace its namesake in place. With no column it is blank."""
        key = name_key(variable.name)
        self._variables[key] = variable
        self._columns[key] = column

    def update(self, name: str, **changes: Any) -> None:
        """Change a variable's dictionary entry, other than its name."""
        self._variables[name_key(name)] = replace(self.variable(name), **changes)

    def keep(self, names: Iterable[str]) -> None:
        """Keep these variables, in this order. A weight, filter or split that loses its variable ends."""
        keys = [name_key(self.variable(name).name) for name in names]
        self._variables = {key: self._variables[key] for key in keys}
        self._columns = {key: self._columns[key] for key in keys}
        self.weight = self.weight if self.weight and self.weight in self else None
        self.filter = self.filter if self.filter and self.filter in self else None
        self.split = tuple(name for name in self.split if name in self)

    def rename(self, new_names: Mapping[str, str]) -> None:
        """Rename all at once, so that two variables can swap names."""
        wanted = {name_key(self.variable(old).name): new for old, new in new_names.items()}
        variables: dict[str, Variable] = {}
        for key, variable in self._variables.items():
            name = wanted.get(key, variable.name)
            if name_key(name) in variables:
                raise NparError(f"Renaming would give two variables the name {name}.")
            variables[name_key(name)] = replace(variable, name=name) if key in wanted else variable
        self._columns = dict(zip(variables, (self._columns[key] for key in self._variables), strict=True))
        self._variables = variables
        self.weight = self.weight and wanted.get(name_key(self.weight), self.weight)
        self.filter = self.filter and wanted.get(name_key(self.filter), self.filter)
        self.split = tuple(wanted.get(name_key(name), name) for name in self.split)

    def copy(self) -> "Dataset":
        twin = copy.copy(self)
        twin._variables = dict(self._variables)
        twin._columns = dict(self._columns)
        return twin

    def take(self, rows: Rows) -> "Dataset":
        """A dataset of these cases, in this order. No column is read."""
        taken = self.copy()
        taken.case_count = len(rows)
        # Columns that share an index share its successor, so the cost does not grow with their number.
        composed: dict[int, Rows] = {id(None): rows}
        for key, column in self._columns.items():
            if column is None:
                continue
            lazy = self.lazy_column(key)
            if lazy.rows is not None and id(lazy.rows) not in composed:
                composed[id(lazy.rows)] = lazy.rows[rows]
            taken._columns[key] = LazyColumn(lazy.load, composed[id(lazy.rows)])
        return taken
