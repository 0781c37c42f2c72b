"""The median test for independent samples."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats import null
from npar.stats.asymptotic import chi_square_tail, normal
from npar.stats.fourfold import first_cell_tails
from npar.stats.frequencies import SmallCells, pearson
from npar.stats.inputs import Counts, InvalidArgumentError, SampleWeights, finite, one_of
from npar.stats.methods import Permutation
from npar.stats.results import Alternative, ChiSquareResult, Method, Significance, from_null, permutation_method
from npar.stats.tally import Tally, comparable_samples, pool

_MOST_CASES_FOR_FISHER = 30


@dataclass(frozen=True, slots=True)
class MedianSplit:
    """How many cases of each sample lie above the median, and how many do not."""

    median: float
    above: tuple[int, ...]
    not_above: tuple[int, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class MedianResult(ChiSquareResult):
    """The statistic is Pearson's chi-square. The last three fields are for two samples only."""

    split: MedianSplit
    small_cells: SmallCells
    z: float | None  # the first sample's count above the median, standardized by its hypergeometric moments
    yates_statistic: float | None
    yates_pvalue: float | None


def split_at_median(groups: Sequence[Tally], median: float | None, drop_ties: bool = False) -> MedianSplit:
    """The groups must have a case among them."""
    cut = pool(groups).whole.quantile(0.5) if median is None else finite(median, "median")
    highest_below = math.nextafter(cut, -math.inf) if drop_ties else cut
    above = tuple(group.n - group.count_up_to(cut) for group in groups)
    return MedianSplit(cut, above, tuple(group.count_up_to(highest_below) for group in groups))


def median_test(
    *samples: ArrayLike,
    median: float | None = None,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    ties: Literal["below", "drop"] = "below",
) -> MedianResult:
    """Median test for k independent samples, one argument each, about `median` or else their pooled median.

    Values equal to the median count as below it, or are dropped. For two samples, "greater" means that the first is
    higher, and by default the p-value is Fisher's up to 30 cases. `method="exact"` orders tables by their chi-square.
    """
    permute = permutation_method(method, alternative)
    drop_ties = one_of(ties, ("below", "drop"), "ties") == "drop"
    split = split_at_median(comparable_samples(samples, weights), median, drop_ties)
    table = np.array([split.above, split.not_above], dtype=np.int64)
    table = table[:, table.any(axis=0)]
    n, df = int(table.sum()), table.shape[1] - 1
    if not table.any(axis=1).all():
        raise NotComputableError("All values lie on one side of the median.")
    if df == 0:
        raise NotComputableError("Fewer than two groups have values that differ from the median.")
    if df > 1 and alternative != "two-sided":
        raise InvalidArgumentError("The median test has a direction only for two samples.")
    statistic, small_cells = pearson(table, np.outer(table.sum(axis=1, dtype=np.float64), table.sum(axis=0)) / n)
    asymptotic, z, yates = chi_square_tail(statistic, df), None, None
    permutation = _permute(table, permute, alternative) if permute else None
    if df == 1:
        z, by_z, yates = _two_by_two(table)
        asymptotic = replace(asymptotic, less=by_z.less, greater=by_z.greater)
        if method == "auto" and n <= _MOST_CASES_FOR_FISHER:
            permutation = _fisher(table)
    return MedianResult(
        statistic=statistic,
        alternative=alternative,
        n=n,
        df=df,
        asymptotic=asymptotic,
        permutation=permutation,
        split=split,
        small_cells=small_cells,
        z=z,
        yates_statistic=yates,
        yates_pvalue=None if yates is None else chi_square_tail(yates, 1).two_tailed,
    )


def _permute(table: Counts, method: Permutation, alternative: Alternative) -> Significance:
    if alternative == "two-sided":
        return from_null(null.k_sample.two_row_chi_square(table, method), method)
    return first_cell_tails(table, method)


def _two_by_two(table: Counts) -> tuple[float, Significance, float]:
    """z with its probabilities, and Yates's chi-square."""
    (a, b), (c, d) = table.tolist()
    n, cross, margins = a + b + c + d, a * d - b * c, (a + b) * (c + d) * (a + c) * (b + d)
    z, significance = normal(cross / n, math.sqrt(margins / (n * n * (n - 1))))
    return z, significance, n * max(2 * abs(cross) - n, 0) ** 2 / (4 * margins)


def _fisher(table: Counts) -> Significance:
    (a, b), (c, d) = table.tolist()
    ways = [math.comb(a + c, above) * math.comb(b + d, a + b - above) for above in range(a + b + 1)]
    tables = sum(ways)
    return Significance(
        two_tailed=sum(count for count in ways if count <= ways[a]) / tables,
        less=sum(ways[: a + 1]) / tables,
        greater=sum(ways[a:]) / tables,
        point=ways[a] / tables,
    )
