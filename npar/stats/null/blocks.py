"""Statistics of k related samples, over all orders of the ranks within each case.

`ranks` has a row of within-case midranks for each kind of case, and `counts` says how many cases have that row.
"""

import math
from fractions import Fraction

import numpy as np
from scipy.special import chdtrc

from npar.stats.methods import Exact, MonteCarlo, Permutation, Tails, UpperTail
from npar.stats.null import binomial, monte_carlo, network
from npar.stats.null.arrangements import Pattern, Score, patterns, random_column_sums
from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.budget import Budget, reserve, with_floor
from npar.stats.null.column_sums import ColumnSums
from npar.stats.null.distribution import Cuts, Distribution, from_dense
from npar.stats.null.equality import margin
from npar.stats.null.independent_sum import repeated, sum_tails


def rank_sum_spread(ranks: Floats, counts: Ints, method: Permutation) -> UpperTail:
    """The upper tail of the sum of squared rank sums, and so of Friedman's, Kendall's and Cochran's statistics."""
    varied = (np.ptp(ranks, axis=1) > 0) & (counts > 0)
    ranks, counts = ranks[varied], counts[varied]
    if not len(counts):
        return UpperTail(1.0, None if isinstance(method, MonteCarlo) else 1.0)
    groups, width = patterns(ranks, counts), ranks.shape[1]
    middle = (width + 1) / 2
    value = float(((counts @ (ranks - middle)) ** 2).sum())
    if isinstance(method, MonteCarlo):
        return monte_carlo.upper_tail(
            lambda batch: (random_column_sums(groups, lambda row, _: row - middle, width, batch) ** 2).sum(axis=1),
            value - margin(value),
            method,
            width,
        )
    if width == 2:
        return _two_columns(int(counts.sum()), int(counts[ranks[:, 0] > ranks[:, 1]].sum()), method)
    budget = Budget(method)
    # The states of each stage are at least as many as the cases before it.
    budget.foresee(float(counts.sum()) ** 2 * 10)
    doubled = np.rint(2 * (ranks - ranks.min(axis=1, keepdims=True))).astype(np.int64)
    unit = int(np.gcd.reduce(doubled, axis=None))
    walk = ColumnSums(groups, unit / 2)
    observed = float(((counts @ (doubled // unit)) ** 2).sum())
    guess = float(chdtrc(width - 1, (width - 1) * value / (counts @ ((ranks - middle) ** 2).sum(axis=1))))
    # The statistic is a whole number, so the margin only absorbs rounding in the bounds.
    return network.upper_tail(walk, observed, 0.25, math.log(max(guess, 1e-300)), budget)


def _two_columns(cases: int, first_higher: int, method: Exact) -> UpperTail:
    """The sign test, on both sides."""
    tails = binomial.successes(cases, 0.5, first_higher, method)
    assert tails.point is not None
    return UpperTail(tails.distance, min(1.0, tails.point * (1 if 2 * first_higher == cases else 2)))


def treatment_score_sum(ranks: Floats, counts: Ints, score: Score, method: Permutation) -> Tails:
    """The tails of the sum of `score(rank, column number)`, which broadcasts and gives multiples of 1/2."""
    groups, width = patterns(ranks, counts), ranks.shape[1]
    columns = np.arange(1.0, width + 1)

    def doubled(some: Floats) -> Ints:
        scores = np.broadcast_to(score(some, columns), (len(some), width))
        whole: Ints = np.rint(2 * scores).astype(np.int64)
        return whole

    observed = int(counts @ doubled(ranks).sum(axis=1))
    # For each pattern, the doubled score of each of its ranks in each column.
    gains = [doubled(np.repeat(group.ranks[:, None], width, axis=1)) for group in groups]
    pairs = list(zip(groups, gains, strict=True))
    mean = Fraction(sum(group.cases * int(group.repeats @ gain.sum(axis=1)) for group, gain in pairs), width)
    cuts = Cuts.around(mean, observed)
    if isinstance(method, MonteCarlo):
        return monte_carlo.tails(
            lambda batch: 2 * random_column_sums(groups, score, width, batch).sum(axis=1),
            observed,
            (cuts.low + cuts.high) / 2,
            0,
            method,
            width,
        )
    budget = Budget(method)
    singles = [(_one_case(group, gain, budget), group.cases) for group, gain in pairs]
    variance = sum(cases * float(np.cov(one.values, aweights=one.masses, ddof=0)) for one, cases in singles)
    # The last convolutions multiply arrays that each span some twenty standard deviations.
    budget.foresee(50 * variance)
    return with_floor(
        lambda floor: sum_tails([repeated(one, cases, floor, budget) for one, cases in singles], cuts, floor, budget),
        -((cuts.high - cuts.low) ** 2) / (8 * max(variance, 1.0)),
    )


def _one_case(group: Pattern, gains: Ints, budget: Budget) -> Distribution:
    """The distribution of one case's score. Columns are filled in turn; a state is the ranks that are left."""
    least = gains.min(axis=0)
    gains = gains - least
    length, width = int(gains.max(axis=0).sum()) + 1, gains.shape[1]
    subsets = math.prod(repeat + 1 for repeat in group.repeats.tolist())
    reserve(min(subsets, 1 << 60) * (8 * length + 200) / 2)
    states = {tuple(group.repeats.tolist()): np.eye(1, length)[0]}
    for column in range(width):
        after: dict[tuple[int, ...], Floats] = {}
        for left, masses in states.items():
            budget.check()
            for rank, gain in enumerate(gains[:, column].tolist()):
                if left[rank]:
                    rest = (*left[:rank], left[rank] - 1, *left[rank + 1 :])
                    if rest not in after:
                        after[rest] = np.zeros(length)
                    after[rest][gain:] += masses[: length - gain] * (left[rank] / (width - column))
        states = after
    (masses,) = states.values()
    return from_dense(int(least.sum()), masses, 0.0)
