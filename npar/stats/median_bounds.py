"""The distribution-free confidence interval for a median."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike
from scipy.special import ndtri

from npar.errors import NotComputableError
from npar.stats.inputs import one_of, some_cases, tail_share
from npar.stats.methods import Exact
from npar.stats.null import binomial
from npar.stats.null.equality import TOLERANCE
from npar.stats.tally import tally


@dataclass(frozen=True, slots=True, kw_only=True)
class MedianInterval:
    estimate: float
    interval: tuple[float, float]
    level: float  # as asked for, in percent
    coverage: float  # the real one for continuous data, as a probability; with ties it is at least that
    positions: tuple[int, int]  # of the limits among the ordered cases, from 1
    n: int


def median_interval(
    x: ArrayLike,
    *,
    level: float = 95.0,
    weights: ArrayLike | None = None,
    method: Literal["exact", "asymptotic"] = "exact",
) -> MedianInterval:
    """The median, and the narrowest interval between mirrored order statistics that covers it at `level` percent.

    `method="asymptotic"` takes the positions from the normal approximation, and may cover less.
    """
    share = tail_share(level)
    one_of(method, ("exact", "asymptotic"), "method")
    (values,), counts = some_cases([x], weights)
    sample = tally(values, counts)
    n = sample.n

    def at_most(count: int) -> float:
        return binomial.successes(n, 0.5, count, Exact()).lower

    if method == "exact":
        position = bisect_right(range(n // 2), share * (1 + TOLERANCE), key=at_most)
    else:
        position = math.floor(n / 2 + float(ndtri(share)) * math.sqrt(n) / 2 + 0.5)
    if position < 1:
        raise NotComputableError(f"There are too few cases for an interval that covers {level:g}%.")
    return MedianInterval(
        estimate=sample.quantile(0.5),
        interval=(sample.order_statistic(position), sample.order_statistic(n + 1 - position)),
        level=float(level),
        coverage=1 - 2 * at_most(position - 1),
        positions=(position, n + 1 - position),
        n=n,
    )
