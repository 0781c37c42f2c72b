"""The runs of one group at the ends of the ordered cases, over all splits into two groups of the observed sizes.

A run counts only whole sets of ties. The statistic has a sign: it is positive where column 0 holds the top. Rosenbaum's
is the run at the top. Tukey's adds the other group's run at the bottom, and is 0 unless there are both.
"""

import math
from dataclasses import replace

import numpy as np

from npar.stats.methods import MonteCarlo, Permutation, Tails
from npar.stats.null import monte_carlo
from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.masses import log_binomial


def end_count(table: Ints, observed: int, method: Permutation, *, both_ends: bool) -> Tails:
    """`upper` is the tail of column 0's count and `lower` that of column 1's. A count of 0 has the tail 1."""
    totals, (m, n) = table.sum(axis=1), table.sum(axis=0).tolist()
    # The lengths that a run can have.
    tops, bottoms = (np.concatenate(([0], np.cumsum(part))) for part in (totals[::-1], totals))
    if isinstance(method, MonteCarlo):
        found = monte_carlo.tails(lambda batch: _draw(m, n, tops, bottoms, both_ends, batch), observed, 0, 0, method)
        return replace(found, lower=found.lower if observed < 0 else 1.0, upper=found.upper if observed > 0 else 1.0)

    def at_least(count: int) -> Floats:
        return np.array([_tail(own, m + n - own, tops, bottoms, count, both_ends) for own in (m, n)])

    beyond = at_least(abs(observed) + 1)
    if observed == 0:
        return Tails(1.0, 1.0, 1.0, 1 - float(beyond.sum()))
    tails, holder = at_least(abs(observed)), int(observed < 0)
    upper, lower = (float(tails[side]) if side == holder else 1.0 for side in (0, 1))
    return Tails(lower, upper, float(tails.sum()), float(tails[holder] - beyond[holder]))


def _tail(own: int, other: int, tops: Ints, bottoms: Ints, count: int, both_ends: bool) -> float:
    """The probability that the group with `own` cases has this positive count or more."""
    if count > own + other:
        return 0.0
    if not both_ends:
        return float(np.exp(_log_pure_ends(own, other, tops[[np.searchsorted(tops, count)]], np.zeros(1, np.int64)))[0])
    # One term for each length of the top run. The last stands for all that are long enough with any bottom run.
    last = max(1, int(np.searchsorted(tops, min(count - 1, own + 1))))
    runs = tops[1 : last + 1]
    needed = bottoms[np.searchsorted(bottoms, np.maximum(count - runs, 1))]
    terms = np.exp(_log_pure_ends(own, other, runs, needed))
    terms[:-1] -= np.exp(_log_pure_ends(own, other, runs[1:], needed[:-1]))
    return float(terms.sum())


def _log_pure_ends(own: int, other: int, top: Ints, bottom: Ints) -> Floats:
    """log P(the `top` highest cases are all of one group, and the `bottom` lowest all of the other)."""
    n, is_possible = own + other, (top <= own) & (bottom <= other)
    top, bottom = top * is_possible, bottom * is_possible
    # The smaller group's share has the smaller rounding error.
    few, taken, rest = (own, top, bottom) if own <= other else (other, bottom, top)
    share = few / n
    ways = log_binomial(few - taken, n - top - bottom, share) - log_binomial(few, n, share)
    return np.where(is_possible, ways + taken * math.log(share) + rest * math.log1p(-share), -np.inf)


def _draw(m: int, n: int, tops: Ints, bottoms: Ints, both_ends: bool, batch: monte_carlo.Batch) -> Ints:
    random = batch.random

    def ahead(cases: Ints, rivals: Ints) -> Ints:
        """How many of the cases come before the first rival in a random order."""
        return np.asarray(random.binomial(cases, random.beta(1, rivals)))

    def whole_sets(run: Ints, lengths: Ints) -> Ints:
        return lengths[np.searchsorted(lengths, run, side="right") - 1]

    is_first = random.random(batch.size) < m / (m + n)
    own, other = np.where(is_first, m, n), np.where(is_first, n, m)
    run = 1 + ahead(own - 1, other)
    count = whole_sets(run, tops)
    if both_ends:
        # One case of the other group has ended the top run.
        bottom = whole_sets(np.where(run == own, other, ahead(other - 1, np.maximum(own - run, 1))), bottoms)
        count = (count + bottom) * ((count > 0) & (bottom > 0))
    return np.where(is_first, count, -count)
