"""The number of successes in independent trials."""

import math

from scipy.special import betainc, betaincc

from npar.stats.methods import MonteCarlo, Permutation, Tails
from npar.stats.null import monte_carlo
from npar.stats.null.equality import margin
from npar.stats.null.masses import log_binomial

# Counts are whole, so a margin near 1/2 would take in a neighbour.
_WIDEST_MARGIN = 0.01


def successes(n: int, proportion: float, observed: int, method: Permutation) -> Tails:
    """The tails of a binomial count. The exact ones are a closed form, for any n."""
    mean = n * proportion
    leeway = min(margin(mean), _WIDEST_MARGIN)
    if isinstance(method, MonteCarlo):
        return monte_carlo.tails(
            lambda batch: batch.random.binomial(n, proportion, batch.size), observed, mean, leeway, method
        )
    gap = abs(observed - mean) - leeway
    outer = _at_most(math.floor(mean - gap), n, proportion) + _at_least(math.ceil(mean + gap), n, proportion)
    lower, upper = _at_most(observed, n, proportion), _at_least(observed, n, proportion)
    point = min(math.exp(log_binomial(observed, n, proportion)), lower, upper)
    return Tails(lower, upper, 1.0 if gap <= 0 else min(1.0, outer), point)


def _at_most(count: int, n: int, p: float) -> float:
    return float(betaincc(count + 1, n - count, p)) if 0 <= count < n else float(count >= n)


def _at_least(count: int, n: int, p: float) -> float:
    return float(betainc(count, n - count + 1, p)) if 0 < count <= n else float(count <= 0)
