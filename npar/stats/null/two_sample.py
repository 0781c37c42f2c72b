"""The sum of one group's scores, over all splits of the cases into two groups of the observed sizes."""

import math
from fractions import Fraction
from functools import partial

import numpy as np

from npar.stats.methods import MonteCarlo, Permutation, Tails, UpperTail
from npar.stats.null import monte_carlo
from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.budget import Budget, with_floor
from npar.stats.null.conditional_sum import joint_ends, listed_terms, sparse_halves
from npar.stats.null.dense_halves import dense_halves
from npar.stats.null.distribution import Cuts
from npar.stats.null.equality import TOLERANCE, lattice, unit_scale
from npar.stats.null.inversion import inverted_ends, log_guess
from npar.stats.null.masses import likely_range, log_binomial
from npar.stats.null.random_tables import random_sums
from npar.stats.null.selection import Selection


def score_sum(scores: Floats, table: Ints, method: Permutation) -> Tails:
    """The tails of S, the sum of the scores of column 0. The scores may be any real numbers, in any order."""
    scores, table = _blocks(scores, table)
    if isinstance(method, MonteCarlo):
        return _simulated(unit_scale(scores), table, method)
    # The smaller group has fewer states, and its sum falls as the other's rises.
    if table[:, 0].sum() > table[:, 1].sum():
        scores, table = -scores[::-1], table[::-1, ::-1]
    cuts, ends, _ = _exact(scores, table, Budget(method))
    return cuts.tails(ends)


def exact_distance(scores: Floats, table: Ints, budget: Budget) -> UpperTail:
    """The upper tail of |S - E S|, whose point probability has a part on each side of the mean."""
    scores, table = _blocks(scores, table[:, np.argsort(table.sum(axis=0))])
    cuts, ends, mean = _exact(scores, table, budget)
    mirrored = cuts.low < cuts.high and cuts.low + cuts.high == 2 * mean
    return UpperTail(cuts.tails(ends).distance, min(1.0, float(ends[:, 1].sum()) if mirrored else cuts.point(ends)))


def _blocks(scores: Floats, table: Ints) -> tuple[Floats, Ints]:
    """One row for each distinct score that some case has, ascending."""
    present = table.any(axis=1)
    distinct, rows = np.unique(np.asarray(scores, float)[present], return_inverse=True)
    blocks = np.zeros((len(distinct), 2), np.int64)
    np.add.at(blocks, rows, table[present])
    return distinct, blocks


def _simulated(scores: Floats, table: Ints, method: MonteCarlo) -> Tails:
    totals = table.sum(axis=1)
    scores = scores - scores[len(scores) // 2]
    mean = float(scores @ totals) * float(table[:, 0].sum() / totals.sum())
    margin = TOLERANCE * min(float(np.abs(scores) @ totals), float(np.abs(scores).max() * table[:, 0].sum()))
    observed = float(scores @ table[:, 0])
    return monte_carlo.tails(lambda batch: random_sums(scores, table, batch)[0], observed, mean, margin, method, 2)


def _exact(scores: Floats, table: Ints, budget: Budget) -> tuple[Cuts, Floats, Fraction]:
    totals, size = table.sum(axis=1), int(table[:, 0].sum())
    cases = int(totals.sum())
    if len(scores) < 2 or size == 0:
        return Cuts(0, 0, True, 0), np.ones((2, 2)), Fraction(0)
    # Halving first keeps the difference of huge scores finite.
    grid = lattice(scores / 2 - scores[0] / 2 if np.abs(scores).max() > 1e300 else scores - scores[0], totals)
    mean = Fraction(int(grid.scores @ totals) * size, cases)
    cuts = Cuts.around(mean, int(grid.scores @ table[:, 0]), grid.slack)
    selection = Selection(grid.scores, totals, size)
    ends = inverted_ends(selection, cuts, budget)
    if ends is None:
        compute = partial(_enumerated, selection, size, cuts, budget)
        ends = with_floor(compute, log_guess(selection, table[:, 0], cuts, budget))
    return cuts, ends, mean


def _enumerated(selection: Selection, size: int, cuts: Cuts, budget: Budget, floor: float) -> tuple[Floats, float]:
    scores, totals, share = selection.scores, selection.totals, selection.share
    dense = selection.dense_steps() < selection.sparse_steps() and not cuts.slack
    if dense:
        budget.foresee(selection.dense_steps() / 2)
    blocks = listed_terms(
        likely_range(totals * share, totals * share * (1 - share), np.minimum(totals, size), floor),
        lambda block, count: log_binomial(count, totals[block], share),
        lambda block, count: scores[block] * count,
        floor,
    )
    halves = (dense_halves if dense else sparse_halves)(blocks, size, floor, budget)
    ends = joint_ends(halves, size, cuts.low, cuts.high, cuts.slack, budget)
    return ends / math.exp(log_binomial(size, totals.sum(), share)), cuts.point(ends)
