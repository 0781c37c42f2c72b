"""The hypergeometric tails of the top left cell of a 2 x 2 table with fixed margins."""

import math

import numpy as np

from npar.stats import null
from npar.stats.inputs import Counts, Floats
from npar.stats.methods import MonteCarlo, Permutation
from npar.stats.null.arrays import chunks
from npar.stats.null.budget import Budget
from npar.stats.null.masses import log_binomial
from npar.stats.results import Significance, from_null, probability


def first_cell_tails(table: Counts, method: Permutation) -> Significance:
    """The exact ones take a time that grows as the square root of N, and have no two-tailed value."""
    if isinstance(method, MonteCarlo):
        return from_null(null.two_sample.score_sum(np.array([0.0, 1.0]), table[::-1], method), method)
    (a, b), (c, d) = table.tolist()
    n, share, budget = a + b + c + d, (a + b) / (a + b + c + d), Budget(method)

    def masses(cells: Counts) -> Floats:
        joint = log_binomial(cells, a + c, share) + log_binomial(a + b - cells, b + d, share)
        return np.exp(joint - log_binomial(a + b, n, share))

    # Sum the tail that leads away from the mean. Past ten standard deviations its terms no longer count.
    step, room = (1, min(b, c)) if a * d >= b * c else (-1, min(a, d))
    terms = min(room, 50 + int(10 * math.sqrt(share * (1 - share) * (a + c) * (b + d) / n)))
    beyond, point = 0.0, probability(masses(np.array([a]))[0])
    for part in chunks(terms):
        budget.check(part.start / terms)
        beyond += float(masses(a + step * np.arange(part.start + 1, part.stop + 1)).sum())
    less, greater = (probability(1 - beyond), probability(point + beyond))[::step]
    return Significance(two_tailed=None, one_tailed=min(less, greater), less=less, greater=greater, point=point)
