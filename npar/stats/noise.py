"""Removes rounding error where it would show: in a printed half, a comparison with alpha, or a cut point."""

import math

import numpy as np

from npar.stats.inputs import Floats
from npar.stats.tally import Tally, are_whole

# The share of a stored value that a few steps of arithmetic can leave in it.
ROUNDING_NOISE = 16 * float(np.finfo(np.float64).eps)
_LONG_SUM_NOISE = 1e-12
_NOISE_IN_RANGE = 1e-9
_SHORT_DECIMALS = 6
_MOST_DECIMALS = 15
# Beyond these, sizes that are no decimals could pass for such.
_WIDEST_LEEWAY, _MOST_STEPS = 0.1, 1e9


def short_decimal(value: float, magnitude: float) -> float:
    """The value, or the short decimal that it stands for. `magnitude` is that of the terms which it came from.

    An exact 1/16 must print as .063, and an exact 1/20 must not fall below .05.
    """
    short = round(value, _SHORT_DECIMALS)
    return short if abs(value - short) <= _LONG_SUM_NOISE * magnitude else value


def on_a_value(point: float, sample: Tally) -> float:
    """A computed cut point, or the sample's value that it stands for: the midpoint of .1 and .7 is .4."""
    after = int(np.searchsorted(sample.values, point))
    nearest = min(sample.values[max(after - 1, 0) : after + 1].tolist(), key=lambda value: abs(value - point))
    most = sample.sum(np.abs(sample.values) * (ROUNDING_NOISE / sample.n))
    # Beside a large offset, only the last bit is surely noise.
    noise = min(most, max(math.ulp(point), _NOISE_IN_RANGE * (float(sample.values[-1]) - float(sample.values[0]))))
    return nearest if abs(nearest - point) <= noise and not are_whole(sample.values) else point


def decimal_steps(sizes: Floats, noise: float) -> Floats | None:
    """Positive sizes as counts of their last decimal place, if they are such but for `noise`."""
    for decimals in range(_MOST_DECIMALS + 1):
        leeway = noise * 10**decimals
        if leeway > _WIDEST_LEEWAY or float(sizes.max()) * 10**decimals > _MOST_STEPS:
            break
        scaled = sizes * 10**decimals
        steps = np.rint(scaled)
        if steps.all() and (np.abs(scaled - steps) <= leeway).all():
            return np.asarray(steps, dtype=np.float64)
    return None
