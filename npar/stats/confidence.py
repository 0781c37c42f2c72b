"""Confidence intervals of a proportion and of a rank correlation. Levels are in percent."""

import math
from typing import Literal

from scipy import special

from npar.errors import NotComputableError
from npar.stats.inputs import InvalidArgumentError, finite

ProportionMethod = Literal["clopper-pearson", "jeffreys", "likelihood"]
CorrelationMethod = Literal["fhp", "bw", "cc", "kendall"]

_CASES_LOST = {"fhp": 3, "bw": 3, "cc": 2, "kendall": 4}


def _tail(level: float, sides: int = 2) -> float:
    if not 0 < finite(level, "level") < 100:
        raise InvalidArgumentError("level is a percentage, and must lie between 0 and 100.")
    return (100 - level) / (100 * sides)


def normal_quantile(level: float, sides: int = 2) -> float:
    return -float(special.ndtri(_tail(level, sides)))


def proportion_interval(successes: int, n: int, method: ProportionMethod, level: float) -> tuple[float, float]:
    return _lower_limit(successes, n, method, level), 1 - _lower_limit(n - successes, n, method, level)


def _lower_limit(x: int, n: int, method: ProportionMethod, level: float) -> float:
    if x == 0:
        return 0.0
    if method != "likelihood":
        a, b = (x + 0.5, n - x + 0.5) if method == "jeffreys" else (float(x), n - x + 1.0)
        return float(special.betaincinv(a, b, _tail(level)))
    # The deviance falls steadily from infinity at 0 to nothing at x / n.
    low, high, critical = 0.0, x / n, normal_quantile(level) ** 2
    while low < (p := (low + high) / 2) < high:
        gap = x - n * p
        deviance = 2 * (special.xlog1py(x, gap / (n * p)) + special.xlog1py(n - x, -gap / (n * (1 - p))))
        low, high = (p, high) if deviance > critical else (low, p)
    return high


def correlation_interval(
    coefficient: float, n: int, method: CorrelationMethod, level: float, *, one_sided: bool = False
) -> tuple[float, float]:
    """By Fisher's transformation. A one-sided interval is open on the side of the coefficient's sign.

    The variances are those of Fieller, Hartley and Pearson (also for Kendall's tau), Bonett and Wright, and Caruso and
    Cliff.
    """
    free = n - _CASES_LOST[method]
    if free < 1:
        raise NotComputableError(f"It needs at least {_CASES_LOST[method] + 1} cases.")
    if abs(coefficient) == 1:
        raise NotComputableError("The correlation is perfect.")
    centre = math.atanh(coefficient)
    if method == "cc":
        variance = 1 / free + abs(centre) / (6 * n + 4 * math.sqrt(n))
    else:
        variance = {"fhp": 1.06, "bw": 1 + coefficient**2 / 2, "kendall": 0.437}[method] / free
    reach = normal_quantile(level, 1 if one_sided else 2) * math.sqrt(variance)
    lower, upper = math.tanh(centre - reach), math.tanh(centre + reach)
    if one_sided:
        return (lower, 1.0) if coefficient >= 0 else (-1.0, upper)
    return lower, upper
