"""The exact upper tail of Pearson's statistic, for counts with a fixed total and any independent law."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import chdtrc

from npar.stats.methods import UpperTail
from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.budget import Budget, with_floor
from npar.stats.null.conditional_sum import joint_ends, listed_terms, sparse_halves
from npar.stats.null.equality import LARGEST_SUM, margin, whole_multiples
from npar.stats.null.masses import likely_range

Values = Callable[[Ints, Ints], Ints]


def statistic(counts: Ints, expected: Floats) -> Floats:
    """Pearson's sum over the last axis."""
    sums: Floats = ((counts - expected) ** 2 / expected).sum(axis=-1)
    return sums


def exact_tail(
    observed: Ints,
    expected: Floats,
    most: Ints,
    log_mass: Callable[[Ints, Ints], Floats],
    log_chance_of_total: float,
    budget: Budget,
) -> UpperTail:
    """`most` bounds each cell's count, and `log_mass(cells, counts)` is their law before the total is fixed."""
    cells, total = np.arange(len(observed)), int(observed.sum())
    value, slack = _integer_values(observed, expected, most)
    cut = int(value(cells, observed).sum())
    cap = cut + slack + 1

    def compute(floor: float) -> tuple[UpperTail, float]:
        ranges = likely_range(expected, expected, most, floor)
        parts = listed_terms(ranges, log_mass, lambda cell, count: np.minimum(value(cell, count), cap), floor)
        if sum(int(part.values.max()) for part in parts) < cut - slack:
            return UpperTail(0.0, 0.0), 0.0
        # Neighbours with equal expected counts have the most sums in common.
        parts = [parts[cell] for cell in np.argsort(expected)]
        joint = joint_ends(sparse_halves(parts, total, floor, budget, cap), total, None, cut, slack, budget)[1]
        upper, point = np.minimum(joint / math.exp(log_chance_of_total), 1.0).tolist()
        return UpperTail(upper, point), float(joint[1])

    guess = float(chdtrc(len(observed) - 1, statistic(observed, expected)))
    return with_floor(compute, math.log(max(guess, 1e-300)))


def _integer_values(observed: Ints, expected: Floats, most: Ints) -> tuple[Values, int]:
    """Each cell's part of the statistic as an integer that is never negative, and the slack of their sum."""
    weights = whole_multiples(expected.max() / expected)
    if weights is not None and weights.min() > 0 and float(weights.max()) * float(most.max()) ** 2 < LARGEST_SUM / 8:
        # With a fixed total, the sum of weight * count**2 orders outcomes as the statistic does, and taking off a
        # multiple of each count changes nothing. This multiple puts each cell's least value at its expected count.
        slope = round(2 * float(weights[0] * expected[0]))
        nearest = np.rint(slope / (2 * weights)).astype(np.int64)
        least = (weights * nearest - slope) * nearest
        return lambda cell, count: (weights[cell] * count - slope) * count - least[cell], 0
    size = max(1.0, float(statistic(observed, expected)))
    scale = LARGEST_SUM / (4 * size)

    def value(cell: Ints, count: Ints) -> Ints:
        parts = np.minimum((count - expected[cell]) ** 2 / expected[cell], 2 * size)
        rounded: Ints = np.rint(parts * scale).astype(np.int64)
        return rounded

    return value, int(margin(size) * scale)
