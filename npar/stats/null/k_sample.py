"""Statistics of k independent samples, over all assignments of the cases to groups of the observed sizes."""

import math

import numpy as np
from scipy.special import chdtrc

from npar.stats.methods import MonteCarlo, Permutation, Tails, UpperTail
from npar.stats.null import concordance, monte_carlo, network, pearson, two_sample
from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.budget import Budget
from npar.stats.null.equality import TOLERANCE, margin
from npar.stats.null.masses import log_binomial
from npar.stats.null.random_tables import random_rows, random_sums
from npar.stats.null.rank_sums import RankSums


def kruskal_wallis(table: Ints, method: Permutation) -> UpperTail:
    """The upper tail of H."""
    table = _without_empty_lines(table)
    if min(table.shape) < 2 or len(table) == 2:
        # With two values, H is a multiple of Pearson's statistic.
        return two_row_chi_square(table, method)
    totals, sizes = table.sum(axis=1), table.sum(axis=0)
    ranks = _centred_ranks(totals)
    scores = ranks.astype(float)
    value = float((scores @ table) ** 2 @ (1 / sizes))
    if isinstance(method, MonteCarlo):
        return monte_carlo.upper_tail(
            lambda batch: (random_sums(scores, table, batch) ** 2 / sizes[:, None]).sum(axis=0),
            value - margin(value),
            method,
            len(sizes),
        )
    if len(sizes) == 2:
        return two_sample.exact_distance(scores, table, Budget(method))
    table, ranks = table[:, np.argsort(sizes)], ranks - ranks[0]
    ranks //= np.gcd.reduce(ranks)
    walk = RankSums(ranks, totals, np.sort(sizes))
    observed = float(walk.statistic((ranks @ table)[:, None])[0])
    guess = float(chdtrc(len(sizes) - 1, value * (totals.sum() - 1) / (scores**2 @ totals)))
    return network.upper_tail(walk, observed, margin(observed), math.log(max(guess, 1e-300)), Budget(method))


def jonckheere(table: Ints, method: Permutation) -> Tails:
    """The tails of J, which counts the pairs whose values rise with their groups, and half of the tied pairs."""
    table = _without_empty_lines(table)
    if min(table.shape) < 2:
        return Tails(1.0, 1.0, 1.0, None if isinstance(method, MonteCarlo) else 1.0)
    if 2 in table.shape:
        # J is then the rank sum of the second group, or of the higher value, plus a constant.
        table = table if table.shape[1] == 2 else table.T
        return two_sample.score_sum(_centred_ranks(table.sum(axis=1)).astype(float), table[:, ::-1], method)
    if not isinstance(method, MonteCarlo):
        return concordance.exact_tails(table, Budget(method))

    def draw(batch: monte_carlo.Batch) -> Floats:
        excess, leads = np.zeros(batch.size), np.zeros((table.shape[1], batch.size))
        for row in random_rows(table, batch):
            # A row's own pairs cancel, so it does not matter that `leads` takes them in group by group.
            earlier = np.zeros(batch.size)
            total = int(row[:, 0].sum())
            for counts, lead in zip(row.astype(float), leads, strict=True):
                excess += counts * lead
                lead += 2 * earlier + counts - total
                earlier += counts
        return excess

    observed = float(concordance.observed_excess(table))
    return monte_carlo.tails(draw, observed, 0.0, TOLERANCE * abs(observed), method, table.shape[1])


def two_row_chi_square(table: Ints, method: Permutation) -> UpperTail:
    """The upper tail of Pearson's statistic for a table of two rows with fixed margins."""
    table = _without_empty_lines(table)
    if min(table.shape) < 2:
        return UpperTail(1.0, None if isinstance(method, MonteCarlo) else 1.0)
    # With fixed margins, the statistic is a multiple of one row's part of it.
    table = table[np.argsort(table.sum(axis=1))]
    sizes, total = table.sum(axis=0), int(table[0].sum())
    share = total / int(sizes.sum())
    expected = sizes * share
    if isinstance(method, MonteCarlo):
        value = float(pearson.statistic(table[0], expected))
        return monte_carlo.upper_tail(
            lambda batch: pearson.statistic(next(random_rows(table, batch)).T, expected),
            value - margin(value),
            method,
            len(sizes),
        )
    return pearson.exact_tail(
        table[0],
        expected,
        np.minimum(sizes, total),
        lambda cell, count: log_binomial(count, sizes[cell], share),
        float(log_binomial(total, sizes.sum(), share)),
        Budget(method),
    )


def _without_empty_lines(table: Ints) -> Ints:
    return table[table.any(axis=1)][:, table.any(axis=0)]


def _centred_ranks(totals: Ints) -> Ints:
    """Twice the distance of each midrank from the mean rank."""
    return concordance.lead(totals)
