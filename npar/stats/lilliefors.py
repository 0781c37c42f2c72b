"""SPSS's p-value for the Kolmogorov-Smirnov distance from a fitted normal distribution."""

import math

import numpy as np

from npar.errors import NotComputableError

LOWER_BOUND = 0.2
FEWEST_CASES = 4

# Critical distances for p = .20 and .15 (Dallal and Wilkinson 1986), by sample size.
_SIZES, _AT_20, _AT_15 = zip(
    *((4, 0.303, 0.321), (5, 0.289, 0.303), (6, 0.269, 0.281), (7, 0.252, 0.264), (8, 0.239, 0.250)),
    *((9, 0.227, 0.238), (10, 0.217, 0.228), (11, 0.208, 0.218), (12, 0.200, 0.210), (13, 0.193, 0.202)),
    *((14, 0.187, 0.196), (15, 0.181, 0.190), (16, 0.176, 0.184), (17, 0.171, 0.179), (18, 0.167, 0.175)),
    *((19, 0.163, 0.170), (20, 0.159, 0.166), (25, 0.143, 0.150), (30, 0.131, 0.138), (40, 0.115, 0.120)),
    *((100, 0.074, 0.077), (400, 0.037, 0.039), (900, 0.025, 0.026)),
    strict=True,
)


def lilliefors_pvalue(distance: float, n: int) -> float:
    """Dallal and Wilkinson's formula up to .1, interpolation in their table up to .2, and .2 beyond."""
    if n < FEWEST_CASES:
        raise NotComputableError(f"The Lilliefors significance needs at least {FEWEST_CASES} cases.")
    if n <= 100:
        a, b = -7.01256 * (n + 2.78019), 2.99587 * math.sqrt(n + 2.78019)
        c = 2.1804661 + 0.974598 / math.sqrt(n) + 1.67997 / n
    else:
        a, b, c = -7.90289126054 * n**0.98, 3.180370175721 * n**0.49, 2.2947256
    at_10 = (-b - math.sqrt(b * b - 4 * a * c)) / (2 * a)
    if distance >= at_10:
        return math.exp(a * distance**2 + b * distance + c - 2.3025851)
    # Between distant rows the interpolated distances can pass at_10, so the order of these tests matters.
    at_15, at_20 = float(np.interp(n, _SIZES, _AT_15)), float(np.interp(n, _SIZES, _AT_20))
    if distance >= at_15:
        return 0.15 - 0.05 * (distance - at_15) / (at_10 - at_15)
    if distance >= at_20:
        return LOWER_BOUND - 0.05 * (distance - at_20) / (at_15 - at_20)
    return LOWER_BOUND
