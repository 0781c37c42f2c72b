"""The moments of one variable. Unlike those of the tests, these weights are not rounded."""

import math
from dataclasses import dataclass

import numpy as np

from npar.stats.descriptives import binary_scale, mean_and_deviation, z_scores
from npar.stats.inputs import Floats


@dataclass(frozen=True, slots=True)
class Moments:
    """None where there are too few cases or no spread, and infinite where a double cannot hold the value."""

    n: float
    minimum: float | None = None
    maximum: float | None = None
    range: float | None = None
    sum: float | None = None
    mean: float | None = None
    mean_error: float | None = None
    standard_deviation: float | None = None
    variance: float | None = None
    skewness: float | None = None
    skewness_error: float | None = None
    kurtosis: float | None = None
    kurtosis_error: float | None = None


def moments(values: Floats, weights: Floats | None, *, with_shape: bool = True) -> Moments:
    """Of finite values with positive weights. `with_shape` adds skewness and kurtosis."""
    if not len(values):
        return Moments(0.0)
    weights = np.ones(len(values)) if weights is None else weights
    n, low, high, scale = float(weights.sum()), float(values.min()), float(values.max()), binary_scale(values)
    mean, deviation = mean_and_deviation(values, weights)
    scores = z_scores(values, weights) if with_shape else None
    skewness = skewness_error = kurtosis = kurtosis_error = None
    if scores is not None and n > 2:
        squares = scores * scores
        skewness = n * float((squares * scores * weights).sum()) / ((n - 1) * (n - 2))
        skewness_error = math.sqrt(6 * n * (n - 1) / ((n - 2) * (n + 1) * (n + 3)))
        if n > 3:
            fourth = float((squares * weights * squares).sum())
            kurtosis = (n * (n + 1) * fourth / (n - 1) - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))
            kurtosis_error = 2 * skewness_error * math.sqrt((n * n - 1) / ((n - 3) * (n + 5)))
    return Moments(
        n=n,
        minimum=low,
        maximum=high,
        range=high - low,
        sum=float((values / scale * weights).sum()) * scale,
        mean=mean,
        mean_error=None if deviation is None else deviation / math.sqrt(n),
        standard_deviation=deviation,
        variance=None if deviation is None else deviation * deviation,
        skewness=skewness,
        skewness_error=skewness_error,
        kurtosis=kurtosis,
        kurtosis_error=kurtosis_error,
    )
