"""Binomial and Poisson probabilities that keep their accuracy for counts up to 1e12.

Differences of log-factorials lose a digit for each tenfold count. These use the saddle-point form of Loader (2000).
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, xlog1py, xlogy

from npar.stats.null.arrays import Floats, Ints

_STIRLING_FROM = 30
_SERIES_BELOW = 0.01


def _log_poisson_at_mean(x: Floats) -> Floats:
    large = np.maximum(x, _STIRLING_FROM)
    square = 1 / (large * large)
    stirling = (1 / 12 - (1 / 360 - (1 / 1260 - square / 1680) * square) * square) / large
    result = np.asarray(-0.5 * np.log(2 * math.pi * large) - stirling)
    small = x < _STIRLING_FROM
    few = x[small]
    result[small] = xlogy(few, few) - few - gammaln(few + 1)
    return result


def _deviance(x: Floats, mean: Floats) -> Floats:
    """x log(x / mean) + mean - x, without cancellation."""
    gap = x - mean
    v = gap / np.maximum(x + mean, 1e-300)
    square = v * v
    series = gap * v + 2 * x * v * square * (1 / 3 + square * (1 / 5 + square * (1 / 7 + square / 9)))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        direct = xlog1py(x, gap / mean) - gap
    return np.where(np.abs(v) < _SERIES_BELOW, series, direct)


def log_poisson(x: ArrayLike, mean: ArrayLike) -> Floats:
    """log P(X = x); minus infinity where x is negative."""
    counts = np.asarray(x, float)
    valid = np.asarray(np.maximum(counts, 0))
    return np.where(counts < 0, -np.inf, _log_poisson_at_mean(valid) - _deviance(valid, np.asarray(mean, float)))


def log_binomial(x: ArrayLike, n: ArrayLike, p: ArrayLike) -> Floats:
    """log P(X = x); minus infinity outside 0..n."""
    trials = np.asarray(n, float)
    mean = trials * np.asarray(p, float)
    return log_poisson(x, mean) + log_poisson(trials - np.asarray(x), trials - mean) - _log_poisson_at_mean(trials)


def likely_range(mean: ArrayLike, variance: ArrayLike, most: ArrayLike, floor: float) -> tuple[Ints, Ints]:
    """The first and last count in 0..most outside which a binomial or Poisson tail is below `floor` (Bernstein)."""
    third = -math.log(floor) / 3
    reach = third + np.sqrt(third * third + 6 * third * np.asarray(variance))
    first = np.maximum(np.ceil(np.asarray(mean) - reach), 0)
    return first.astype(np.int64), np.minimum(np.asarray(mean) + reach, most).astype(np.int64)
