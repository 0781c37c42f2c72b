"""When two values of a statistic are equal: on integers where possible, otherwise within one tolerance."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from npar.stats.null.arrays import Floats, Ints, Numbers

# Relative to the size of the statistic. Rounding errors are a thousand times smaller.
TOLERANCE = 1e-12

# Sums up to this size can be added and subtracted a few times in int64.
LARGEST_SUM = 2**59
_LARGEST_DENOMINATOR = 10**8


@dataclass(frozen=True, slots=True)
class Lattice:
    """Integers in proportion to some scores. Sums that differ by `slack` or less are equal."""

    scores: Ints
    slack: int


def margin(statistic: float) -> float:
    """How far a value may lie from this statistic and still equal it."""
    return TOLERANCE * max(1.0, abs(statistic))


def whole_multiples(values: Floats) -> Ints | None:
    """Small integers in proportion to the values, if there are any."""
    largest = float(np.abs(values).max(initial=0))
    if largest == 0:
        return np.zeros(len(values), np.int64)
    if largest < 2**52 and (2 * values == np.rint(2 * values)).all():
        doubled = (2 * values).astype(np.int64)
        return doubled // int(np.gcd.reduce(doubled))
    ratios, scale = values / largest, 1
    while scale <= _LARGEST_DENOMINATOR:
        scaled = ratios * scale
        misfits = np.flatnonzero(np.abs(scaled - np.rint(scaled)) > scale * TOLERANCE / 100)
        if not len(misfits):
            return np.rint(scaled).astype(np.int64)
        fraction = Fraction(float(ratios[misfits[0]])).limit_denominator(_LARGEST_DENOMINATOR // 10)
        factor = (fraction * scale).denominator
        if factor == 1:
            break
        scale *= factor
    return None


def lattice(scores: Floats, totals: Ints) -> Lattice:
    """Put scores, which occur `totals` times, on integers: exactly, or else on a grid finer than the tolerance."""
    whole = whole_multiples(scores)
    if whole is not None and np.abs(whole).astype(float) @ totals < LARGEST_SUM:
        return Lattice(whole, 0)
    ratios = scores / np.abs(scores).max()
    fine = np.rint(ratios * (LARGEST_SUM / (np.abs(ratios) @ totals))).astype(np.int64)
    return Lattice(fine, max(int(LARGEST_SUM * TOLERANCE), int(totals.sum())))


def unit_scale(scores: Numbers) -> Floats:
    """The scores times a power of two, at most 1 in size, so that no square overflows and nothing is rounded."""
    scaled: Floats = np.ldexp(np.asarray(scores, float), -np.frexp(np.abs(scores).max(initial=0))[1])
    return scaled
