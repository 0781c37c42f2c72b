"""The largest gap between an empirical distribution function and a continuous one, given or fitted."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
from scipy.special import gammaln, ndtri

from npar.errors import OutOfReachError
from npar.stats.methods import MonteCarlo, Permutation, UpperTail
from npar.stats.null import monte_carlo
from npar.stats.null.arrays import Flags, Floats, Numbers, chunks
from npar.stats.null.budget import Budget, reserve
from npar.stats.null.masses import log_binomial, log_poisson
from npar.stats.null.smirnov import Side

Family = Literal["normal", "uniform", "exponential"]

# The most random numbers, cases times samples, that one simulation draws; and the most cases in one sample.
MOST_DRAWS = 2_000_000_000
_MOST_CASES = 10_000_000
# Past this n d**2, a sample reaches d with a chance near exp(-60): no simulation would see one.
_NEVER_DRAWN = 30.0
# Past this n d**2, paths that cross on both sides are less than 1e-10 of those that cross on one.
_ONE_CROSSING = 4.0
# Past this n d**2, the p-value is below the smallest float.
_UNDERFLOW = 375.0
# In the smallest samples a fitted D has values of positive probability, and rounding must not decide those ties.
_SINGLE_ROUNDING = 1e-5
_STEPS_PER_TERM = 40
_PRODUCTS_PER_STEP = 400


def one_sample(n: int, d: float, method: Permutation, side: Side = "both") -> UpperTail:
    """The upper tail of D, D+ or D- for a continuous distribution that is fully specified."""
    if isinstance(method, MonteCarlo):
        return _simulated(n, d, _uniform_sample, lambda p: p, side, method)
    budget = Budget(method)
    if d <= (0.5 / n if side == "both" else 0):
        return UpperTail(1.0, 0.0)
    if side != "both":
        return UpperTail(min(1.0, _one_sided(n, d, budget)), 0.0)
    if d >= 0.5 or n * d * d > _ONE_CROSSING:
        return UpperTail(min(1.0, 2 * _one_sided(n, d, budget)), 0.0)
    # The p-value is above 1e-4 here, so the subtraction leaves it accurate.
    return UpperTail(min(1.0, 1 - _within(n, d, budget)), 0.0)


def lilliefors(n: int, d: float, family: Family, method: MonteCarlo) -> UpperTail:
    """The upper tail of D when each sample is compared with the member of the family that is fitted to it."""
    if family == "normal":
        return _simulated(n, d, _fitted_normal, ndtri, "both", method)
    if family == "uniform":
        return _simulated(n, d, _fitted_uniform, lambda p: p, "both", method)
    return _simulated(n, d, _fitted_exponential, lambda p: -np.log1p(-p), "both", method)


def _one_sided(n: int, d: float, budget: Budget) -> float:
    """The sum of Birnbaum and Tingey (1951)."""
    if d >= 1 or n * d * d > _UNDERFLOW:
        return 0.0
    count = math.ceil(n * (1 - d))
    budget.foresee(count * _STEPS_PER_TERM)
    total = 0.0
    for part in chunks(count, 4):
        budget.check(part.start / count)
        below = np.arange(part.start, part.stop)
        reached = np.minimum(d + below / n, 1.0)
        total += float((np.exp(log_binomial(below, n, reached)) * (d / reached)).sum())
    return total


def _within(n: int, d: float, budget: Budget) -> float:
    """P(D < d) by Durbin's matrix, as Marsaglia, Tsang and Wang (2003) give it, scaled to Poisson probabilities."""
    k = math.floor(n * d) + 1
    size, h = 2 * k - 1, k - n * d
    reserve(5 * 8 * size * size)
    budget.foresee(n.bit_length() * size**3 / _PRODUCTS_PER_STEP)
    jumps = np.subtract.outer(np.arange(size), np.arange(size)) + 1
    matrix = (jumps >= 0).astype(float)
    powers = h ** np.arange(1, size + 1)
    matrix[:, 0] -= powers
    matrix[-1] -= powers[::-1]
    matrix[-1, 0] += max(0.0, 2 * h - 1) ** size
    matrix *= np.exp(-1 - gammaln(np.arange(size + 1) + 1.0))[np.maximum(jumps, 0)]
    vector, left = np.eye(1, size, k - 1)[0], n
    # Squaring pays only while it saves more products with the vector than it costs.
    while left > size // 8 + 1:
        if left % 2:
            vector = vector @ matrix
        matrix, left = _squared(matrix, 1 - left.bit_length() / n.bit_length(), budget), left // 2
    for _ in range(left):
        budget.check()
        vector = vector @ matrix
    return float(vector[k - 1]) / math.exp(log_poisson(n, n))


def _squared(matrix: Floats, share: float, budget: Budget) -> Floats:
    # Products that underflow are many times slower than others.
    matrix[matrix < 1e-100] = 0.0
    square = np.empty_like(matrix)
    for part in chunks(len(matrix), len(matrix) // 4):
        budget.check(share)
        square[part] = matrix[part] @ matrix
    return square


def _simulated(
    n: int,
    d: float,
    sample: Callable[[np.random.Generator, int, int], Numbers],
    quantile: Callable[[Floats], Floats],
    side: Side,
    method: MonteCarlo,
) -> UpperTail:
    """D reaches d where an ordered value leaves its band, so no distribution function is taken of any sample."""
    if n * d * d > _NEVER_DRAWN:
        return UpperTail(0.0, None)
    if n * method.samples > MOST_DRAWS or n > _MOST_CASES:
        raise OutOfReachError(
            f"Simulating {method.samples:,} samples of {n:,} cases passes the limit of "
            f"{MOST_DRAWS:,} random numbers, or of {_MOST_CASES:,} in a sample."
        )
    least = d - _SINGLE_ROUNDING / n
    steps = np.arange(n + 1) / n
    with np.errstate(divide="ignore"):
        low = np.where(steps[1:] >= least, quantile(np.clip(steps[1:] - least, 0, 1)), -np.inf)
        high = np.where(steps[:-1] + least <= 1, quantile(np.clip(steps[:-1] + least, 0, 1)), np.inf)

    low, high = low.astype(np.float32), high.astype(np.float32)

    def draw(batch: monte_carlo.Batch) -> Flags:
        ordered = sample(batch.random, batch.size, n)
        outside: Flags = ordered <= low
        # D+ and D- have the same law.
        if side == "both":
            outside |= ordered >= high
        reached: Flags = np.any(outside, axis=1)
        return reached

    return monte_carlo.upper_tail(draw, 1, method, 4 * n)


def _uniforms(random: np.random.Generator, samples: int, n: int) -> Numbers:
    """Numbers in (0, 1]. Single precision halves the time of every step, and D needs no more."""
    bits = np.asarray(random.bit_generator.random_raw((samples * n + 1) // 2)).view(np.int32)[: samples * n]
    bits &= 2**31 - 1
    values = bits.astype(np.float32).reshape(samples, n)
    values += 0.5
    values *= 2.0**-31
    return values


def _uniform_sample(random: np.random.Generator, samples: int, n: int) -> Numbers:
    values = _uniforms(random, samples, n)
    values.sort(axis=1)
    return values


def _fitted_uniform(random: np.random.Generator, samples: int, n: int) -> Numbers:
    """Between the extremes, the other values are uniform."""
    values = _uniforms(random, samples, n)
    values[:, 0], values[:, -1] = 0, 1
    values.sort(axis=1)
    return values


def _fitted_exponential(random: np.random.Generator, samples: int, n: int) -> Numbers:
    values = _uniforms(random, samples, n)
    np.log(values, out=values)
    values /= np.minimum(values.mean(axis=1, keepdims=True), -1e-30)
    values.sort(axis=1)
    return values


def _fitted_normal(random: np.random.Generator, samples: int, n: int) -> Numbers:
    # Box and Muller's transform is several times faster than NumPy's own normal generator. Its scale does not matter.
    half = (n + 1) // 2
    radii, angles = _uniforms(random, samples, half), _uniforms(random, samples, half)
    np.sqrt(np.negative(np.log(radii, out=radii), out=radii), out=radii)
    angles *= 2 * math.pi
    values = np.empty((samples, n), np.float32)
    np.multiply(radii, np.cos(angles), out=values[:, :half])
    np.multiply(radii[:, : n - half], np.sin(angles, out=angles)[:, : n - half], out=values[:, half:])
    values -= values.mean(axis=1, keepdims=True)
    values /= np.sqrt(np.maximum(np.square(values).sum(axis=1, keepdims=True), 1e-30) / max(1, n - 1))
    values.sort(axis=1)
    return values
