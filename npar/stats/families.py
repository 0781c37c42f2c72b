"""The distributions that the one-sample Kolmogorov-Smirnov test can fit."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from npar.errors import NotComputableError
from npar.stats.descriptives import binary_scale, mean_and_deviation
from npar.stats.inputs import Floats, InvalidArgumentError, finite_numbers
from npar.stats.tally import Tally

Family = Literal["normal", "uniform", "poisson", "exponential"]

PARAMETER_COUNTS: dict[Family, int] = {"normal": 2, "uniform": 2, "poisson": 1, "exponential": 1}
# From this mean on, SPSS takes the Poisson distribution as normal.
_LARGE_POISSON_MEAN = 100_000


def checked_parameters(family: Family, given: ArrayLike) -> tuple[float, ...]:
    parameters = finite_numbers(given, PARAMETER_COUNTS[family], "parameters")
    if family == "uniform":
        if parameters[0] >= parameters[1]:
            raise InvalidArgumentError("The minimum of a uniform distribution must be less than its maximum.")
    elif parameters[-1] <= 0:
        name = "standard deviation" if family == "normal" else "mean"
        raise InvalidArgumentError(f"The {name} of the {family} distribution must be positive.")
    return parameters


def fit(family: Family, sample: Tally, given: ArrayLike | None) -> tuple[float, ...]:
    """The given parameters or their estimates, if the distribution can have produced the sample."""
    low, high = float(sample.values[0]), float(sample.values[-1])
    if family == "poisson" and (low < 0 or (sample.values != np.floor(sample.values)).any()):
        raise NotComputableError("A Poisson variable has only non-negative integer values.")
    if family == "exponential" and low < 0:
        raise NotComputableError("An exponential variable has no negative values.")
    if given is not None:
        parameters = checked_parameters(family, given)
        if family == "uniform" and (low < parameters[0] or high > parameters[1]):
            raise NotComputableError("There are values outside the specified range of the uniform distribution.")
        return parameters
    mean, deviation = mean_and_deviation(sample.values, sample.counts)
    if PARAMETER_COUNTS[family] == 1:
        if mean == 0:
            raise NotComputableError("The mean is zero.")
        return (mean,)
    if low == high or not deviation:
        raise NotComputableError("The distribution has no variance.")
    if not math.isfinite(deviation):
        raise NotComputableError("The values are too large.")
    return (low, high) if family == "uniform" else (mean, deviation)


def cdf(family: Family, parameters: tuple[float, ...], x: Floats) -> Floats:
    first, last = parameters[0], parameters[-1]
    # An infinite standard score still has the right probability.
    with np.errstate(over="ignore"):
        if family == "normal":
            shares = special.ndtr((x / 2 - first / 2) / last * 2)
        elif family == "uniform":
            scale = binary_scale(np.array(parameters))
            shares = (x / scale - first / scale) / (last / scale - first / scale)
        elif family == "exponential":
            shares = -np.expm1(-x / first)
        elif first >= _LARGE_POISSON_MEAN:
            shares = special.ndtr((x - first) / math.sqrt(first))
        else:
            shares = np.where(x < 0, 0.0, special.pdtr(np.clip(x, 0, 100 * _LARGE_POISSON_MEAN), first))
    return np.asarray(shares, dtype=np.float64)
