"""The exact distribution of the Jonckheere-Terpstra statistic, with ties.

Concordant less discordant pairs, C - D, is 2 (J - E J). What a block of ties adds to it depends only on how many lower
cases each group holds, so a state is those counts, with the distribution of C - D so far.
"""

from fractions import Fraction

import numpy as np

from npar.stats.methods import Tails
from npar.stats.null.arrays import Floats, Ints, Numbers
from npar.stats.null.budget import Budget, reserve
from npar.stats.null.distribution import Cuts, from_dense
from npar.stats.null.independent_sum import ZERO, sum_tails
from npar.stats.null.splits import Dealer, splits

_BYTES_PER_STATE = 400
# One turn of a Python loop, in the steps of a budget.
_STEPS_PER_TURN = 200

States = dict[tuple[int, ...], Floats]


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
    states: States = {(0,) * len(sizes): np.ones(1)}
    for stage, total in enumerate(totals):
        states = _dealt(states, splits(total, sizes), sizes, dealer, budget)
        budget.check((stage + 1) / len(totals))
    (masses,) = states.values()
    excess = from_dense(-(len(masses) // 2), masses, 0.0)
    return sum_tails([excess, ZERO], Cuts.around(Fraction(0), observed_excess(table)), 0.0, budget)[0]


def _dealt(states: States, ways: Ints, sizes: Ints, dealer: Dealer, budget: Budget) -> States:
    """The states after one more block. Each array is centred on 0, and reaches as far as there are pairs."""
    if len(states) > 1 and sum(next(iter(states))) + ways[:, 0].sum() < sizes.sum():
        budget.foresee(len(states) * ways.shape[1] * _STEPS_PER_TURN / 10)
    after: States = {}
    held = sum(masses.nbytes + _BYTES_PER_STATE for masses in states.values())
    for counts, masses in states.items():
        lower = np.array(counts)
        _, fitting, chances = dealer.deal(ways, (sizes - lower)[:, None])
        filled = np.flatnonzero(masses)
        if not len(filled):
            continue
        core = masses[filled[0] : filled[-1] + 1]
        starts = lead(lower) @ ways[:, fitting] + (filled[0] - len(masses) // 2)
        children = map(tuple, (ways[:, fitting].T + lower).tolist())
        for child, start, chance in zip(children, starts.tolist(), chances.tolist(), strict=True):
            budget.check()
            target = after.get(child)
            if target is None:
                length = sum(child) ** 2 - sum(count * count for count in child) + 1
                held += 8 * length + _BYTES_PER_STATE
                reserve(held)
                target = after[child] = np.zeros(length)
            start += len(target) // 2
            target[start : start + len(core)] += chance * core
    return after
