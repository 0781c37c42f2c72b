"""The state of a dataset while a script changes its values. Cases keep their rows until a command reads them."""

import numpy as np

from npar.data.dataset import Dataset, Rows
from npar.data.variable import Column, Doubt, Value, Variable
from npar.errors import NparError, Place
from npar.runtime.active import OpenData
from npar.runtime.transform.functions import strings

GOING, OUT_OF_LOOP, DROPPED = 0, 1, 2


class TemporaryData(OpenData):
    """A copy that knows which cases of its source it holds."""

    def __init__(self, source: OpenData) -> None:
        super().__init__(source.run_pending().copy())
        self.source = source
        self.source_count = self.dataset.case_count
        self.source_rows: Rows | None = np.arange(self.source_count)  # None once the cases cannot be traced


class Editing:
    """It stands as the dataset's pending transformation, so whatever reads the cases ends it."""

    origin = Doubt("the script", Place("", 0, 0))

    def __init__(self, opened: OpenData) -> None:
        self.opened = opened
        self.everyone: Rows = np.arange(opened.dataset.case_count)
        self.states = np.zeros(len(self.everyone), dtype=np.uint8)
        self.stocks: dict[int, list[float]] = {}  # random numbers drawn ahead, by stream
        self.samples: dict[int, tuple[int, int]] = {}  # what is left to choose, and to choose from, by stream
        self.kept: list[int] | None = None  # in a loop over the cases: those so far
        self.made: list[dict[str, Value]] | None = None  # while cases are being made: those so far
        self.carried: list[str] = []
        self._has_stopped = False
        self._own: dict[int, Column] = {}  # columns that nothing else refers to, by id

    def run(self, dataset: Dataset) -> Dataset:
        kept = np.flatnonzero(self.states != DROPPED)
        if isinstance(self.opened, TemporaryData) and self.opened.source_rows is not None:
            self.opened.source_rows = self.opened.source_rows[kept]
        return dataset if len(kept) == dataset.case_count else dataset.take(kept)

    def doubt_from_here(self, name: str, doubt: Doubt) -> None:
        self.opened.dataset.update(name, doubt=doubt)

    def going(self, rows: Rows) -> Rows:
        if self.opened.pending is not self:
            raise NparError("These cases were chosen before the last procedure or sort. Choose them again.")
        return rows[self.states[rows] == GOING] if self._has_stopped else rows

    def stop(self, rows: Rows, state: int) -> None:
        self.states[rows] = state
        self._has_stopped = True

    def write(self, variable: Variable, rows: Rows, values: Column) -> None:
        if len(rows) and variable.is_string != (values.dtype == object):
            raise NparError(
                f"{variable.name} is a string variable, so it cannot take a number."
                if variable.is_string
                else f'{variable.name} is numeric. For strings, first call declare("{variable.name}", "A20").'
            )
        if not len(rows):
            return
        column = self.opened.dataset.column(variable.name)
        if id(column) not in self._own:
            column = column.copy()
            self._own[id(column)] = column
            self.opened.dataset.put(variable, column)
        if variable.is_string:
            column[rows] = strings.fit(values, variable.width)
        else:
            column[rows] = np.where(np.isinf(values), np.nan, values + 0.0)

    def positions(self, rows: Rows) -> Rows:
        """How many cases come before each of these, not counting those that were dropped."""
        so_far = self.kept if self.made is None else self.made
        if so_far is not None:
            return np.full(len(rows), len(so_far))
        return np.searchsorted(np.flatnonzero(self.states != DROPPED), rows)

    def earlier(self, variable: Variable, rows: Rows, distance: int) -> Column:
        values, positions = variable.blank_column(len(rows)), self.positions(rows) - distance
        exists = positions >= 0
        if not exists.any():
            return values
        if self.made is not None:
            values[:] = self.made[-distance][variable.name]
        else:
            source = self.kept[-distance] if self.kept else np.flatnonzero(self.states != DROPPED)[positions[exists]]
            values[exists] = self.opened.dataset.column(variable.name)[source]
        return values


def editing_of(opened: OpenData) -> Editing:
    if not isinstance(opened.pending, Editing):
        opened.pending = Editing(opened)
    return opened.pending
