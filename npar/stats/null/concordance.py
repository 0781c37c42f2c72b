"""The exact distribution of the Jonckheere-Terpstra statistic, with ties.

Concordant less discordant pairs, C - D, is 2 (J - E J). What a block of ties adds to it depends only on how many lower
cases each group holds, so a state is those counts, with the distribution of C - D so far.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from npar.stats.methods import Tails
from npar.stats.null.arrays import Floats, Ints, Numbers, chunks
from npar.stats.null.budget import Budget, reserve
from npar.stats.null.distribution import BYTES_PER_VALUE, Cuts, from_dense
from npar.stats.null.independent_sum import sum_tails
from npar.stats.null.splits import Dealer, splits

_BYTES_PER_STATE = 400
# One turn of a Python loop, in the steps of a budget.
_STEPS_PER_TURN = 200

# For each state, the least C - D and the probability of each value from there on.
Laws = list[tuple[int, Floats]]


def lead(lower: Numbers) -> Numbers:
    """What one more case in each group (the first axis) adds to C - D, given the counts of lower cases."""
    result: Numbers = 2 * np.cumsum(lower, axis=0) - lower - lower.sum(axis=0)
    return result


def observed_excess(table: Ints) -> int:
    """C - D, in Python's integers, since weights can take it past int64."""
    lower = np.cumsum(table, axis=0) - table
    exact = object if table.sum() > 2**31 else np.int64
    return int((lead(lower.T).astype(exact) * table.T.astype(exact)).sum())


def exact_tails(table: Ints, budget: Budget) -> Tails:
    # C - D is the same for the transposed table, and the shorter side has fewer states.
    if np.log1p(table.sum(axis=1)).sum() < np.log1p(table.sum(axis=0)).sum():
        table = table.T
    totals, sizes = table.sum(axis=1).tolist(), table.sum(axis=0)
    dealer = Dealer(int(sizes.sum()))
    # Every vector of counts is a state once, unless ties skip it.
    budget.foresee(math.exp(min(100.0, np.log1p(sizes).sum())) / max(totals) * _STEPS_PER_TURN)
    counts, laws = np.zeros((len(sizes), 1), np.int64), [(0, np.ones(1))]
    for stage, total in enumerate(totals):
        counts, laws = _dealt(counts, laws, splits(total, sizes), sizes, dealer, budget)
        budget.check((stage + 1) / len(totals))
    return sum_tails([from_dense(*laws[0], 0.0)], Cuts.around(Fraction(0), observed_excess(table)), 0.0, budget)[0]


def _dealt(counts: Ints, laws: Laws, ways: Ints, sizes: Ints, dealer: Dealer, budget: Budget) -> tuple[Ints, Laws]:
    """The states after one more block: their counts, as groups by states, and their distributions."""
    after = splits(int(counts[:, 0].sum() + ways[:, 0].sum()), sizes)
    # The splits are in the order of these keys.
    keys = np.cumprod([1, *(sizes[:0:-1] + 1)])[::-1]
    after_keys, firsts = keys @ after, np.array([first for first, _ in laws])
    lengths = np.array([len(masses) for _, masses in laws])
    budget.foresee(len(laws) * min(ways.shape[1], after.shape[1]) * _STEPS_PER_TURN)

    def moves() -> Iterator[tuple[Ints, Ints, Ints, Floats]]:
        """The parent, the child, the least C - D and the probability of each way from each state."""
        for part in chunks(len(laws), ways.size):
            budget.check()
            lower = counts[:, part]
            parent, way, chances = dealer.deal(ways, sizes[:, None] - lower)
            child = np.searchsorted(after_keys, (keys @ lower)[parent] + (keys @ ways)[way])
            starts = firsts[part][parent] + (lead(lower)[:, parent] * ways[:, way]).sum(axis=0)
            yield parent + part.start, child, starts, chances

    least, stops = np.full(len(after_keys), 2**62), np.full(len(after_keys), -(2**62))
    for parent, child, starts, _ in moves():
        np.minimum.at(least, child, starts)
        np.maximum.at(stops, child, starts + lengths[parent])
    edges = np.concatenate(([0], np.cumsum(stops - least)))
    # The final distribution is copied a few times when its tails are taken.
    copies = _BYTES_PER_STATE * len(after_keys) + BYTES_PER_VALUE * int((stops - least).max())
    reserve(8 * float(lengths.sum() + edges[-1]) + copies)
    sums = np.zeros(edges[-1])
    for parent, child, starts, chances in moves():
        places = starts + (edges[child] - least[child])
        for number, place, chance in zip(parent.tolist(), places.tolist(), chances.tolist(), strict=True):
            budget.check()
            masses = laws[number][1]
            sums[place : place + len(masses)] += chance * masses
    return after, list(zip(least.tolist(), np.split(sums, edges[1:-1]), strict=True))
