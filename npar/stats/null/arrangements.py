"""The orders in which the ranks of one case can stand, and random sums over them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from npar.errors import OutOfReachError
from npar.stats.null.arrays import Floats, Ints, chunks
from npar.stats.null.monte_carlo import Batch

Score = Callable[[Floats, Floats], Floats]

# Up to this many orders are listed for Monte Carlo; beyond it, each case is shuffled.
_MOST_LISTED = 50_000
# A binomial draw takes about as long as picking this many listed orders.
_PICKS_PER_BINOMIAL = 8
_MOST_SHUFFLED_CASES = 10**7


@dataclass(frozen=True, slots=True)
class Pattern:
    """The cases that share one set of ranks: its distinct values, how often each occurs, and how many cases."""

    ranks: Floats
    repeats: Ints
    cases: int

    @property
    def order_count(self) -> int:
        repeats = self.repeats.tolist()
        return math.factorial(sum(repeats)) // math.prod(map(math.factorial, repeats))

    def ascending(self) -> Floats:
        return np.repeat(self.ranks, self.repeats)

    def orders(self) -> Floats:
        """Every distinct order, one to a row."""
        chosen, left = np.zeros((1, 0), np.int64), self.repeats[None, :]
        for _ in range(int(self.repeats.sum())):
            parent, rank = np.nonzero(left)
            chosen, left = np.column_stack([chosen[parent], rank]), left[parent]
            left[np.arange(len(rank)), rank] -= 1
        return self.ranks[chosen]


def patterns(ranks: Floats, counts: Ints) -> list[Pattern]:
    """The cases, grouped by their ranks in any order."""
    rows = np.sort(ranks[counts > 0], axis=1)
    if not len(rows):
        return []
    order = np.lexsort(rows.T)
    rows = rows[order]
    starts = np.flatnonzero(np.concatenate(([True], (rows[1:] != rows[:-1]).any(axis=1))))
    cases = np.add.reduceat(counts[counts > 0][order], starts).tolist()
    return [Pattern(*np.unique(row, return_counts=True), n) for row, n in zip(rows[starts], cases, strict=True)]


def random_column_sums(groups: list[Pattern], score: Score, width: int, batch: Batch) -> Floats:
    """Each column's sum of scores when every case is put in random order, as an array of samples by columns."""
    if sum(group.cases for group in groups if group.order_count > _MOST_LISTED) > _MOST_SHUFFLED_CASES:
        raise OutOfReachError(
            f"With this many variables, the Monte Carlo p-value takes at most {_MOST_SHUFFLED_CASES:,} cases."
        )
    columns, sums = np.arange(1.0, width + 1), np.zeros((batch.size, width))
    cases, done = sum(group.cases for group in groups), 0
    for group in groups:
        count = group.order_count
        listed = (
            score(group.orders(), columns) if count <= min(_MOST_LISTED, group.cases * batch.size // width) else None
        )
        if listed is not None and group.cases > _PICKS_PER_BINOMIAL * count:
            for part in chunks(batch.size, count):
                sums[part] += batch.random.multinomial(group.cases, np.full(count, 1 / count), len(sums[part])) @ listed
                batch.report((done + group.cases * part.stop / batch.size) / cases)
        else:
            tiled = np.tile(group.ascending(), (batch.size, 1))
            for case in range(group.cases):
                if listed is None:
                    sums += score(batch.random.permuted(tiled, axis=1), columns)
                else:
                    sums += listed.take(batch.random.integers(count, size=batch.size), axis=0)
                if case % 64 == 63:
                    batch.report((done + case) / cases)
        done += group.cases
    return sums
