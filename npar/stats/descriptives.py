"""Summaries of one variable."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from npar.stats.inputs import Floats, some_cases
from npar.stats.tally import Tally, tally


@dataclass(frozen=True, slots=True)
class Summary:
    n: int
    mean: float
    standard_deviation: float | None  # divisor N - 1; None for one case
    minimum: float
    maximum: float
    quartiles: tuple[float, float, float]


def binary_scale(values: Floats) -> float:
    """A power of two near the largest magnitude. Dividing by it is exact, and keeps squares within range."""
    return math.ldexp(1.0, math.frexp(max(-values.min(), values.max()))[1] - 1)


def _centred(scaled: Floats, weights: NDArray[Any]) -> tuple[float, float | None, Floats]:
    """The mean, the standard deviation, and each value less the mean."""
    weights = weights.astype(np.float64, copy=False)
    n = float(weights.sum())
    mean = float((scaled * weights).sum()) / n
    # A second pass removes the rounding error of the first, so that a constant has itself as its mean.
    mean += float(((scaled - mean) * weights).sum()) / n
    # What is left is the part of the mean that a double cannot hold beside a large offset.
    residuals = scaled - mean
    residuals -= float((residuals * weights).sum()) / n
    return mean, math.sqrt(float((residuals**2 * weights).sum()) / (n - 1)) if n > 1 else None, residuals


def mean_and_deviation(values: Floats, weights: NDArray[Any]) -> tuple[float, float | None]:
    """The mean and the standard deviation, for any positive weights."""
    scale = binary_scale(values)
    mean, deviation, _ = _centred(values / scale, weights)
    return mean * scale, None if deviation is None else deviation * scale


def z_scores(values: Floats, weights: NDArray[Any] | None) -> Floats | None:
    """None without spread. They do not pass through the rounded mean, so no offset or unit changes them."""
    if not len(values):
        return None
    _, deviation, residuals = _centred(
        values / binary_scale(values), np.ones(len(values)) if weights is None else weights
    )
    return residuals / deviation if deviation else None


def quartiles(sample: Tally) -> tuple[float, float, float]:
    return sample.quantile(0.25), sample.quantile(0.5), sample.quantile(0.75)


def summarize(x: ArrayLike, *, weights: ArrayLike | None = None) -> Summary:
    (values,), counts = some_cases([x], weights)
    sample = tally(values, counts)
    mean, deviation = mean_and_deviation(sample.values, sample.counts)
    return Summary(sample.n, mean, deviation, float(sample.values[0]), float(sample.values[-1]), quartiles(sample))
