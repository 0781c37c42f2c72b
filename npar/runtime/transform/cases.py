"""The values that one pass over the cases works on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from npar.data.dataset import Dataset, Rows
from npar.data.variable import Column, Variable
from npar.errors import Place
from npar.procedures.settings import Settings

NO_ROWS: Rows = np.empty(0, dtype=np.intp)


@dataclass(frozen=True, slots=True)
class History:
    """What LAG and $CASENUM see: the cases that were kept, as the last transformation left them."""

    kept: Rows
    kept_before: Rows  # for each case, how many of them come before it
    columns: dict[int, Column]


class Cases:
    """Columns by slot, read from the dataset on first use. Steps name the cases that they act on by sorted rows."""

    def __init__(
        self, dataset: Dataset, names: Sequence[str], settings: Settings, random: "Callable[[], np.random.Generator]"
    ) -> None:
        self.variables: list[Variable] = [dataset.variable(name) for name in names]
        self.settings = settings
        self.random = random
        self.everyone: Rows = np.arange(dataset.case_count)
        self.columns: dict[int, Column] = {}
        self.history = History(NO_ROWS, NO_ROWS, {})
        self.place: Place | None = None  # of the formula being worked out
        self.warnings: dict[tuple[str, Place | None], None] = {}
        self.broken: list[Rows] = []  # cases that met BREAK in this turn of the innermost loop
        self.loop_depth = 0
        self.turns = 0  # of the outermost loop now running, and of those inside it
        self.case_turns = 0  # of all loops, times their cases
        self.planned_turns = 1.0  # the product of the turns that the running loops are bound to make
        self.samples: dict[object, tuple[int, int]] = {}  # for each SAMPLE n FROM m, what is left of n and m
        self._dataset = dataset
        self._private: set[int] = set()  # columns that nothing else refers to, and that may be changed in place

    def warn(self, text: str) -> None:
        self.warnings[text, self.place] = None

    def column(self, slot: int) -> Column:
        if slot not in self.columns:
            self.columns[slot] = self._dataset.column(self.variables[slot].name)
        return self.columns[slot]

    def read(self, slot: int, rows: Rows) -> Column:
        column = self.column(slot)
        return column if rows is self.everyone else column[rows]

    def write(self, slot: int, rows: Rows, values: Column) -> None:
        is_whole = rows is self.everyone
        if slot not in self._private:
            self._private.add(slot)
            self.columns[slot] = np.empty(len(rows), values.dtype) if is_whole else self.column(slot).copy()
        self.columns[slot][slice(None) if is_whole else rows] = values

    def snapshot(self) -> dict[int, Column]:
        """The columns as they are now. Later writes leave them alone."""
        self._private.clear()
        return dict(self.columns)

    def restore(self, snapshot: dict[int, Column]) -> None:
        self._private.clear()
        self.columns = dict(snapshot)

    def starting_value(self, slot: int) -> Column:
        """What a scratch or LEAVE variable holds before the first case."""
        return np.array([""], dtype=object) if self.variables[slot].is_string else np.zeros(1)

    def case_numbers(self, rows: Rows) -> Column:
        return self.history.kept_before[rows] + 1.0

    def lagged(self, slot: int, rows: Rows, distance: int) -> Column:
        history = self.history
        positions = history.kept_before[rows] - distance
        if positions[0] >= 0:
            return history.columns[slot][history.kept[positions]]
        exists = positions >= 0
        values = self.variables[slot].blank_column(len(rows))
        values[exists] = history.columns[slot][history.kept[positions[exists]]]
        return values


def where(rows: Rows, mask: Column) -> Rows:
    """The rows at which a mask holds; the very same array if it holds at all. One value stands for all rows."""
    count = np.count_nonzero(mask)
    return rows if count == len(mask) else rows.compress(mask) if count else NO_ROWS


def without(rows: Rows, parts: Sequence[Rows]) -> Rows:
    """The rows that are in none of these separate parts of them."""
    count = sum(map(len, parts))
    if count in (0, len(rows)):
        return NO_ROWS if count else rows
    stays = np.ones(len(rows), dtype=bool)
    stays[np.searchsorted(rows, np.concatenate(parts))] = False
    return rows[stays]
