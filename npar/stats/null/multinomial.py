"""Pearson's goodness-of-fit statistic under a multinomial law."""

import numpy as np

from npar.stats.methods import MonteCarlo, Permutation, UpperTail
from npar.stats.null import monte_carlo, pearson
from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.budget import Budget
from npar.stats.null.equality import margin
from npar.stats.null.masses import log_poisson


def chi_square(observed: Ints, proportions: Floats, method: Permutation) -> UpperTail:
    """The upper tail of chi-square, for cells with these proportions, all above 0."""
    total = int(observed.sum())
    if total == 0 or len(observed) < 2:
        return UpperTail(1.0, None if isinstance(method, MonteCarlo) else 1.0)
    shares = proportions / proportions.sum()
    expected = total * shares
    if isinstance(method, MonteCarlo):
        value = float(pearson.statistic(observed, expected))
        return monte_carlo.upper_tail(
            lambda batch: pearson.statistic(batch.random.multinomial(total, shares, batch.size), expected),
            value - margin(value),
            method,
            len(observed),
        )
    return pearson.exact_tail(
        observed,
        expected,
        np.full(len(observed), total),
        lambda cell, count: log_poisson(count, expected[cell]),
        float(log_poisson(total, total)),
        Budget(method),
    )
