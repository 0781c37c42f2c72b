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


def mean_and_deviation(values: Floats, weights: NDArray[Any]) -> tuple[float, float | None]:
    """The mean and the standard deviation, for any positive weights."""
    scale = binary_scale(values)
    scaled, weights = values / scale, weights.astype(np.float64)
    n = float(weights.sum())
    mean = float((scaled * weights).sum()) / n
    # A second pass removes the rounding error of the first, so that a constant has itself as its mean.
    mean += float(((scaled - mean) * weights).sum()) / n
    if n <= 1:
        return mean * scale, None
    return mean * scale, math.sqrt(float(((scaled - mean) ** 2 * weights).sum()) / (n - 1)) * scale


def quartiles(sample: Tally) -> tuple[float, float, float]:
    return sample.quantile(0.25), sample.quantile(0.5), sample.quantile(0.75)


def summarize(x: ArrayLike, *, weights: ArrayLike | None = None) -> Summary:
    (values,), counts = some_cases([x], weights)
    sample = tally(values, counts)
    mean, deviation = mean_and_deviation(sample.values, sample.counts)
    return Summary(sample.n, mean, deviation, float(sample.values[0]), float(sample.values[-1]), quartiles(sample))
