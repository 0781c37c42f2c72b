"""Hypergeometric random numbers, each with its own parameters, for populations of any size."""

import numpy as np

from npar.stats.null.arrays import Ints

_NUMPY_LIMIT = 10**9


def hypergeometric(random: np.random.Generator, good: Ints, bad: Ints, draws: Ints) -> Ints:
    """How many good items are among `draws` taken without replacement."""
    if (good + bad).max() >= _NUMPY_LIMIT:
        return _by_thinning(random, good, bad, draws)
    return random.hypergeometric(good, bad, draws)


def _by_thinning(random: np.random.Generator, good: Ints, bad: Ints, draws: Ints) -> Ints:
    """Take each item with a fixed chance, then put back the excess or make up the shortfall in the same way.

    No step favours any item, so the final subset is uniform. The error shrinks to its square root in each round.
    """
    items = np.array([good, bad])
    taken = np.zeros_like(items)
    while len(wrong := np.flatnonzero(taken.sum(axis=0) != draws)):
        held = taken[:, wrong]
        shortfall = draws[wrong] - held.sum(axis=0)
        pool = np.where(shortfall > 0, items[:, wrong] - held, held)
        taken[:, wrong] += np.sign(shortfall) * random.binomial(pool, np.abs(shortfall) / pool.sum(axis=0))
    result: Ints = taken[0]
    return result
