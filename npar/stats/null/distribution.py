"""A distribution on integers, and what the engines for sums do with one."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from npar.stats.methods import Tails
from npar.stats.null.arrays import CHUNK, Floats, Ints, chunks
from npar.stats.null.budget import Budget

# Bytes for each value held, with the copies that sorting and merging make.
BYTES_PER_VALUE = 80
# Index by value, rather than sort or search, while the range is at most this many times the number of values.
_DENSE = 4
# Multiplications that np.convolve does in the time of one step of a budget.
PRODUCTS_PER_STEP = 40


@dataclass(frozen=True, slots=True)
class Distribution:
    """Distinct values, ascending, and their probabilities."""

    values: Ints
    masses: Floats

    def __len__(self) -> int:
        return len(self.values)

    def negated(self) -> "Distribution":
        return Distribution(-self.values[::-1], self.masses[::-1])

    def dense(self) -> Floats:
        """The probability of every integer from the first value to the last."""
        masses = np.zeros(self.values[-1] - self.values[0] + 1)
        masses[self.values - self.values[0]] = self.masses
        return masses


@dataclass(frozen=True, slots=True)
class Cuts:
    """The observed sum and its mirror image about the mean, as the ends of the two tails S <= low and S >= high."""

    low: int
    high: int
    observed_high: bool
    slack: int

    @staticmethod
    def around(mean: Fraction, observed: int, slack: int = 0) -> "Cuts":
        mirror = 2 * mean - observed
        if observed >= mean:
            return Cuts(math.floor(mirror), observed, True, slack)
        return Cuts(observed, math.ceil(mirror), False, slack)

    def point(self, ends: Floats) -> float:
        return float(ends[int(self.observed_high), 1])

    def tails(self, ends: Floats) -> Tails:
        """`ends` has a row for the low cut and one for the high cut, each with the tail and the point probability."""
        near, point = (min(1.0, float(p)) for p in ends[int(self.observed_high)])
        # The tail that holds the mean is large, so the subtraction costs it no accuracy.
        far = min(1.0, 1 - near + point)
        central = self.high - self.low <= 2 * self.slack
        distance = 1.0 if central else min(1.0, float(ends[:, 0].sum()))
        return Tails(far, near, distance, point) if self.observed_high else Tails(near, far, distance, point)


def from_dense(first: int, masses: Floats, floor: float) -> Distribution:
    kept = np.flatnonzero(masses > floor)
    return Distribution(kept + first, masses[kept])


def merged(values: Ints, masses: Floats, floor: float) -> Distribution:
    """Add up the masses of equal values, and drop those at or below the floor."""
    if not len(values):
        return Distribution(values, masses)
    first = int(values.min())
    if int(values.max()) - first < _DENSE * len(values):
        return from_dense(first, np.bincount(values - first, masses).astype(float, copy=False), floor)
    # The input is a few ascending runs, which the stable sort merges fastest.
    order = np.argsort(values, kind="stable")
    values = values[order]
    starts = np.flatnonzero(np.concatenate(([True], values[1:] != values[:-1])))
    sums = np.add.reduceat(masses[order], starts)
    kept = sums > floor
    return Distribution(values[starts[kept]], sums[kept])


def convolve(first: Floats, second: Floats, budget: Budget) -> Floats:
    """np.convolve in pieces. Every product is positive, so unlike an FFT it keeps tiny probabilities accurate."""
    products = len(first) * len(second)
    if products <= CHUNK * PRODUCTS_PER_STEP:
        return np.convolve(first, second)
    budget.foresee(products / PRODUCTS_PER_STEP)
    short, long = sorted((first, second), key=len)
    result = np.zeros(len(short) + len(long) - 1)
    for piece in chunks(len(short), CHUNK // 1024):
        for part in chunks(len(long)):
            budget.check()
            result[piece.start + part.start : piece.stop + part.stop - 1] += np.convolve(short[piece], long[part])
    return result


class UpperEnd:
    """Answers P(X + Y >= cut) and P(X + Y = cut) for one X and many parts of a Y."""

    def __init__(self, x: Distribution, cut: int, slack: int, queries: int) -> None:
        self._cut, self._slack, self._values = cut, slack, x.values
        self._indexed = slack == 0 and x.values[-1] - x.values[0] < min(_DENSE * queries, 32 * CHUNK)
        self._masses = np.concatenate(([0.0], x.dense(), [0.0]) if self._indexed else (x.masses, [0.0]))
        self._tails = np.cumsum(self._masses[::-1])[::-1].copy()

    def given(self, values: Ints, masses: Floats) -> tuple[float, float]:
        if self._indexed:
            at = (self._cut - self._values[0] + 1) - values
            return _dot(self._tails.take(at, mode="clip"), masses), _dot(self._masses.take(at, mode="clip"), masses)
        needed = (self._cut - self._slack) - values
        at = np.searchsorted(self._values, needed)
        hits = np.flatnonzero(self._values.take(at, mode="clip") <= needed + 2 * self._slack)
        first = at[hits]
        stop = np.searchsorted(self._values, needed[hits] + 2 * self._slack, side="right")
        points = np.where(stop == first + 1, self._masses[first], self._tails[first] - self._tails[stop])
        return _dot(self._tails[at], masses), _dot(points, masses[hits])


def _dot(first: Floats, second: Floats) -> float:
    # Not BLAS, whose threads cost more than they save here.
    return float(np.einsum("i,i", first, second))
