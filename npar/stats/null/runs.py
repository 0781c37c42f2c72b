"""The number of runs in a random order of two kinds of item."""

import math
from fractions import Fraction

import numpy as np

from npar.stats.methods import MonteCarlo, Permutation, Tails
from npar.stats.null import monte_carlo
from npar.stats.null.arrays import Floats, Ints, chunks
from npar.stats.null.budget import Budget
from npar.stats.null.distribution import Cuts
from npar.stats.null.hypergeometric import hypergeometric
from npar.stats.null.masses import log_binomial

# A tail is summed outwards until a term is this small beside the sum.
_NEGLIGIBLE = 1e-22


def number_of_runs(n1: int, n2: int, runs: int, method: Permutation) -> Tails:
    """The tails of the number of runs among n1 items of one kind and n2 of the other."""
    n1, n2, runs = int(n1), int(n2), int(runs)
    if n1 == 0 or n2 == 0:
        return Tails(1.0, 1.0, 1.0, None if isinstance(method, MonteCarlo) else 1.0)
    cuts = Cuts.around(Fraction(2 * n1 * n2, n1 + n2) + 1, runs)
    if isinstance(method, MonteCarlo):
        return monte_carlo.tails(lambda batch: _draw(n1, n2, batch), runs, (cuts.low + cuts.high) / 2, 0, method)
    budget = Budget(method)
    low = _tail(n1, n2, range(cuts.low, 1, -1), budget)
    budget.check(0.5)
    high = _tail(n1, n2, range(cuts.high, 2 * min(n1, n2) + 2), budget)
    return cuts.tails(np.array([low, high]))


def _tail(n1: int, n2: int, outwards: range, budget: Budget) -> tuple[float, float]:
    """The probability of all these numbers of runs, and of the first."""
    total = point = 0.0
    for part in chunks(len(outwards), 8):
        budget.check()
        some = outwards[part]
        masses = _masses(n1, n2, np.arange(some.start, some.stop, some.step))
        if part.start == 0:
            point = float(masses[0])
        total += float(masses.sum())
        if masses[-2:].sum() <= _NEGLIGIBLE * total:
            break
    return total, point


def _masses(n1: int, n2: int, runs: Ints) -> Floats:
    p, q = n1 / (n1 + n2), n2 / (n1 + n2)

    def ways(first: Ints, second: Ints) -> Floats:
        """C(n1 - 1, first - 1) C(n2 - 1, second - 1) / C(N, n1), through binomial probabilities."""
        logs = log_binomial(first - 1, n1 - 1, q) + log_binomial(second - 1, n2 - 1, p) - log_binomial(n1, n1 + n2, p)
        masses: Floats = np.exp(logs + (first - second + 1) * math.log(p) + (second - first + 1) * math.log(q))
        return masses

    fewer, more = runs // 2, (runs + 1) // 2
    return ways(fewer, more) + ways(more, fewer)


def _draw(n1: int, n2: int, batch: monte_carlo.Batch) -> Ints:
    """Given how many of the two ends are of the second kind, the breaks in the first kind are hypergeometric."""
    first, second = np.full(batch.size, n1), np.full(batch.size, n2)
    ends = hypergeometric(batch.random, second, first, np.full(batch.size, 2))
    return 2 * hypergeometric(batch.random, first - 1, second - 1, n2 - ends) + ends + 1
