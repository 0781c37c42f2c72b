"""Order statistics of all sums of a value from one sample and a value from another, without forming them.

The sums are a matrix whose rows and columns both ascend. Each row keeps a window of the columns that may still hold
the answer. Pivots drawn from the windows narrow them several hundredfold in a round. The draws affect only the time.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from npar.stats.inputs import Counts, Floats
from npar.stats.tally import Tally

_MOST_DRAWS = 100_000
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2
_WIDE_WINDOW = 50
# Rows are searched in blocks that stay in the processor's cache.
_BLOCK = 8192
_Columns = NDArray[np.intp]


def select_sum(rows: Tally, columns: Tally, position: int, *, diagonal_twice: bool = False) -> float:
    """The sum at this position, from 1 in ascending order. No sum may overflow.

    With `diagonal_twice` the two samples are one, and the sum of a case with itself counts twice, as all others do.
    """
    search = _Search(rows, columns, position, Tally(2 * rows.values, rows.counts) if diagonal_twice else None)
    while True:
        low, high = search.pivots()
        if search.narrow(low, expect_above=True):
            return low
        if high > low and search.upper.value > high and search.narrow(high, expect_above=False):
            return high
        search.drop_closed_rows()


@dataclass(frozen=True, eq=False)
class _Edge:
    """One side of the windows."""

    value: float
    columns: _Columns  # for each open row, how many columns lie ahead of the edge
    count: int  # the sums ahead of it


class _Search:
    def __init__(self, rows: Tally, columns: Tally, position: int, extra: Tally | None) -> None:
        self.position, self.extra = position, extra
        # In descending order, the rows ask for ascending columns, which is what makes the searches fast.
        self.values, self.counts = rows.values[::-1].copy(), rows.counts[::-1].copy()
        self.padded = np.concatenate([[-np.inf], columns.values, [np.inf]])
        self.column_numbers = np.arange(len(self.padded), dtype=np.float64)
        self.cases_before = np.concatenate([[0], columns.cumulative])
        self.closed_count = 0
        none = np.zeros(len(self.values), dtype=np.intp)
        self.lower = _Edge(-math.inf, none, 0)
        self.upper = _Edge(math.inf, none + len(columns.values), rows.n * columns.n + (extra.n if extra else 0))

    def pivots(self) -> tuple[float, float]:
        """Two sums within the windows that probably enclose the answer."""
        first = self.cases_before[self.lower.columns]
        widths = self.cases_before[self.upper.columns] - first
        remaining = self.upper.count - self.lower.count
        draws = min(_MOST_DRAWS, 100 + remaining, 1000 + len(widths) // 4)
        mass = np.cumsum(widths * self.counts.astype(np.float64))
        rows = np.searchsorted(mass, (np.arange(draws) + 0.5) * (mass[-1] / draws))
        cases = first[rows] + (np.arange(draws) * _GOLDEN_RATIO % 1 * widths[rows]).astype(np.int64)
        order = np.argsort(cases)
        columns = np.searchsorted(self.cases_before, cases[order], side="right")
        sums = np.sort(self.values[rows[order]] + self.padded[columns])
        centre = (self.position - self.lower.count - 0.5) / remaining * draws
        # The lattice of draws is more accurate than chance while the windows are wide.
        is_wide = (self.upper.columns - self.lower.columns).mean() > _WIDE_WINDOW
        margin = math.sqrt(draws) / (5 if is_wide else 1)
        return float(sums[max(int(centre - margin), 0)]), float(sums[min(int(centre + margin), draws - 1)])

    def narrow(self, pivot: float, *, expect_above: bool) -> bool:
        """Move an edge past the pivot, or else return True: it is the answer."""
        for is_lower in (expect_above, not expect_above):
            edge = self._edge(pivot if is_lower else math.nextafter(pivot, -math.inf))
            if is_lower and edge.count < self.position:
                self.lower = edge
                return False
            if not is_lower and edge.count >= self.position:
                self.upper = _Edge(pivot, edge.columns, edge.count)
                return False
        return True

    def drop_closed_rows(self) -> None:
        is_open = self.lower.columns < self.upper.columns
        if is_open.all():
            return
        self.closed_count += _exact_dot(self.counts[~is_open], self.cases_before[self.lower.columns[~is_open]])
        self.values, self.counts = self.values[is_open], self.counts[is_open]
        self.lower, self.upper = (_Edge(e.value, e.columns[is_open], e.count) for e in (self.lower, self.upper))

    def _edge(self, limit: float) -> _Edge:
        """Where the sums up to `limit` end."""
        columns, count = np.empty(len(self.values), dtype=np.intp), self.closed_count
        for start in range(0, len(columns), _BLOCK):
            rows = slice(start, start + _BLOCK)
            columns[rows] = self._columns_up_to(limit, rows)
            count += _exact_dot(self.counts[rows], self.cases_before[columns[rows]])
        return _Edge(limit, columns, count + (self.extra.count_up_to(limit) if self.extra else 0))

    def _columns_up_to(self, limit: float, rows: slice) -> _Columns:
        values, low, high = self.values[rows], self.lower.columns[rows], self.upper.columns[rows]
        window = slice(low[0] + 1, high[-1] + 1)
        # Unlike searchsorted, interp starts each search where the last one ended.
        with np.errstate(over="ignore", invalid="ignore"):
            guess = np.interp(limit - values, self.padded[window], self.column_numbers[window], left=low[0])
            columns = np.minimum(np.maximum(guess.astype(np.intp), low), high)
        # Rounding can spoil a guess: limit - a >= b and a + b <= limit need not agree, and it is the sum that counts.
        is_right = (values + self.padded[columns] <= limit) & (values + self.padded[1:][columns] > limit)
        if len(wrong := np.flatnonzero(~is_right)):
            columns[wrong] = self._bisect(values[wrong], low[wrong], high[wrong], limit)
        return np.asarray(columns, dtype=np.intp)

    def _bisect(self, values: Floats, low: _Columns, high: _Columns, limit: float) -> _Columns:
        while (low < high).any():
            middle = (low + high + 1) // 2
            fits = values + self.padded[middle] <= limit
            low, high = np.where(fits, middle, low), np.where(fits, high, middle - 1)
        return low


def _exact_dot(first: Counts, second: Counts) -> int:
    """Integers give the last 64 bits of a sum that overflows them, and floats the bits before."""
    wrapped, rough = int(first @ second), int((first * second.astype(np.float64)).sum())
    return rough + (wrapped - rough + 2**63) % 2**64 - 2**63
