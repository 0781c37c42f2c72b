"""The sum of one value for each of several independent counts, given the total of the counts.

Binomial counts with a fixed total are a random split of blocks of ties, and Poisson counts with a fixed total are a
multinomial. Two halves grow from opposite ends of the list of terms, and meet across the last term left.
"""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from npar.stats.null.arrays import CHUNK, Floats, Ints, spread
from npar.stats.null.budget import Budget, reserve
from npar.stats.null.distribution import BYTES_PER_VALUE, Distribution, UpperEnd, merged
from npar.stats.null.equality import LARGEST_SUM

_BYTES_PER_OUTCOME = 400
_BYTES_PER_STATE = 36
_MANY_ROWS = 100


@dataclass(frozen=True, slots=True)
class Term:
    """The counts first, first + 1, ..., with the value and the probability of each."""

    first: int
    values: Ints
    masses: Floats

    @property
    def last(self) -> int:
        return self.first + len(self.values) - 1


@dataclass(frozen=True, slots=True)
class Half:
    """A distribution of the sum for each total count from `first` on, laid end to end."""

    first: int
    starts: Ints
    values: Ints
    masses: Floats

    @staticmethod
    def of(counts: range, rows: list[Distribution]) -> "Half":
        lengths = np.array([len(row) for row in rows], np.int64)
        filled = np.flatnonzero(lengths)
        if not len(filled):
            return Half(counts.start, np.zeros(1, np.int64), np.zeros(0, np.int64), np.zeros(0))
        return Half(
            counts.start + int(filled[0]),
            np.concatenate(([0], np.cumsum(lengths[filled[0] : filled[-1] + 1]))),
            np.concatenate([row.values for row in rows]),
            np.concatenate([row.masses for row in rows]),
        )

    @property
    def last(self) -> int:
        return self.first + len(self.starts) - 2

    def row(self, count: int) -> Distribution:
        part = slice(self.starts[count - self.first], self.starts[count - self.first + 1])
        return Distribution(self.values[part], self.masses[part])

    def rows_for(self, term: Term, count: int) -> tuple[int, int]:
        """The range of rows that the term can bring to this count."""
        start = max(count - term.last, self.first) - self.first
        stop = min(count - term.first, self.last) - self.first + 1
        return (start, stop) if start < stop else (0, 0)

    def size_for(self, term: Term, count: int) -> int:
        start, stop = self.rows_for(term, count)
        return int(self.starts[stop] - self.starts[start])

    def plus(self, term: Term, count: int) -> Iterator[tuple[Ints, Floats]]:
        """The unmerged outcomes of this half and the term that have this count, some rows at a time."""
        start, stop = self.rows_for(term, count)
        while start < stop:
            end = stop
            if self.starts[stop] - self.starts[start] > CHUNK:
                end = min(stop, int(np.searchsorted(self.starts, self.starts[start] + CHUNK)))
            lengths = self.starts[start + 1 : end + 1] - self.starts[start:end]
            outcomes = (count - self.first - term.first) - np.arange(start, end)
            part = slice(self.starts[start], self.starts[end])
            yield (
                self.values[part] + term.values[outcomes].repeat(lengths),
                self.masses[part] * term.masses[outcomes].repeat(lengths),
            )
            start = end


Halves = tuple[Half, Term, Half]


def listed_terms(
    ranges: tuple[Ints, Ints],
    log_mass: Callable[[Ints, Ints], Floats],
    value: Callable[[Ints, Ints], Ints],
    floor: float,
) -> list[Term]:
    """One term for each range of counts. Both functions take the numbers of the terms and their counts."""
    first, last = ranges
    lengths = last - first + 1
    reserve(_BYTES_PER_OUTCOME * float(lengths.sum()))
    owners, offsets = spread(lengths)
    counts = first[owners] + offsets
    masses = np.exp(log_mass(owners, counts))
    kept = masses > floor
    owners, counts, masses = owners[kept], counts[kept], masses[kept]
    values = value(owners, counts)
    edges = np.searchsorted(owners, np.arange(len(first) + 1)).tolist()
    return [Term(int(counts[a]), values[a:b], masses[a:b]) for a, b in pairwise(edges)]


def sparse_halves(terms: list[Term], total: int, floor: float, budget: Budget, cap: int = 4 * LARGEST_SUM) -> Halves:
    """`cap` is for terms that are never negative: sums that reach it are past every cut, and merge."""
    waiting = deque(terms)
    halves = [Half(0, np.array([0, 1]), np.zeros(1, np.int64), np.ones(1))] * 2
    # The least and the most that the terms outside each half can count.
    outside = [np.array([sum(term.first for term in terms), sum(term.last for term in terms)]) for _ in halves]
    while len(waiting) > 1:
        side = int(len(halves[1].values) < len(halves[0].values))
        half, term = halves[side], waiting.pop() if side else waiting.popleft()
        outside[side] -= (term.first, term.last)
        first = max(half.first + term.first, total - int(outside[side][1]))
        counts = range(first, min(half.last + term.last, total - int(outside[side][0])) + 1)
        held = sum(len(each.values) for each in halves)
        halves[side] = _grown(half, term, counts, held, cap, floor, budget)
        budget.check(0.5 * (1 - len(waiting) / len(terms)) ** 3)
    return halves[0], waiting[0], halves[1]


def _grown(half: Half, term: Term, counts: range, held: int, cap: int, floor: float, budget: Budget) -> Half:
    if len(half.values) == 1 and len(half.starts) == 2 and counts:
        part = slice(counts.start - half.first - term.first, counts.stop - half.first - term.first)
        values, masses = np.minimum(half.values + term.values[part], cap), half.masses * term.masses[part]
        return Half(counts.start, np.arange(len(values) + 1), values, masses)
    budget.foresee(2 * len(half.values) * min(len(term.values), len(counts)))

    def row_at(count: int) -> Distribution:
        budget.check()
        reserve(_BYTES_PER_STATE * held + BYTES_PER_VALUE * half.size_for(term, count))
        parts = list(half.plus(term, count)) or [(half.values[:0], half.masses[:0])]
        values, masses = parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))
        return merged(np.minimum(values, cap), masses, floor)

    if len(counts) > _MANY_ROWS:
        # The middle row shows at once whether the others can fit.
        reserve(_BYTES_PER_STATE * len(row_at(counts[len(counts) // 2])) * len(counts) / 8)
    rows = []
    for count in counts:
        rows.append(row_at(count))
        held += len(rows[-1])
    return Half.of(counts, rows)


def joint_ends(halves: Halves, total: int, low: int | None, high: int, slack: int, budget: Budget) -> Floats:
    """The tail and the point at each cut (see `Cuts.tails`), jointly with the counts having their total."""
    middle = halves[1]
    small, large = sorted(halves[::2], key=lambda half: len(half.values))
    if len(small.values) == 1:
        # The loop is over the rows of one half, and here the smaller has only one.
        small, large = large, small
    budget.foresee(2 * len(small.values) * min(len(middle.values), len(large.starts)))
    ends = np.zeros((2, 2))
    for count in range(large.first, large.last + 1):
        row, size = large.row(count), small.size_for(middle, total - count)
        if not len(row) or not size:
            continue
        upper = UpperEnd(row, high, slack, size)
        lower = None if low is None else UpperEnd(row.negated(), -low, slack, size)
        for values, masses in small.plus(middle, total - count):
            budget.check(0.5 + 0.5 * (count - large.first) / len(large.starts))
            ends[1] += upper.given(values, masses)
            if lower is not None:
                ends[0] += lower.given(-values, masses)
    return ends
