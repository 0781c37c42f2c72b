"""Tests for two related samples. Differences are x - y."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats import null
from npar.stats.asymptotic import normal
from npar.stats.descriptives import binary_scale
from npar.stats.differences import paired_differences
from npar.stats.inputs import Floats, count_where, some_cases, total, two_values
from npar.stats.methods import Permutation
from npar.stats.null import binomial
from npar.stats.results import (
    Alternative,
    ChiSquareResult,
    Method,
    NormalResult,
    RankSum,
    Significance,
    certain,
    from_null,
    permutation_method,
)
from npar.stats.tally import Pooled, tally

_MOST_EXACT_SIGNS = 25


@dataclass(frozen=True, slots=True, kw_only=True)
class SignResult(NormalResult):
    """The statistic is the number of positive differences."""

    positive: int
    negative: int
    ties: int


@dataclass(frozen=True, slots=True, kw_only=True)
class McNemarResult(ChiSquareResult):
    """The statistic is the chi-square, also where the p-value is exact."""

    values: tuple[float, float]
    table: tuple[tuple[int, ...], ...]  # rows are the values of x, columns those of y


@dataclass(frozen=True, slots=True, kw_only=True)
class WilcoxonResult(NormalResult):
    """The statistic is the sum of the positive ranks."""

    positive: RankSum
    negative: RankSum
    ties: int


@dataclass(frozen=True, slots=True, kw_only=True)
class MarginalHomogeneityResult(NormalResult):
    """The statistic is the sum of x over the cases in which x and y differ."""

    mean: float
    off_diagonal: int
    distinct_values: int


def sign(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    median: float | None = None,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    continuity_correction: bool = True,
) -> SignResult:
    """Sign test of x - y, or of one sample against `median` (by default 0). "greater" means that x is larger.

    Zero differences are dropped. By default the p-value is exact up to 25 other differences.
    """
    differences = paired_differences(x, y, median, weights)
    positive, negative = differences.signs()
    n = positive + negative
    permute = permutation_method(method, alternative, exact_by_default=n <= _MOST_EXACT_SIGNS)
    error = math.sqrt(n) / 2
    z, asymptotic = normal(positive - n / 2, error, continuity_correction)
    return SignResult(
        statistic=float(positive),
        alternative=alternative,
        n=differences.n,
        z=z,
        standard_error=error,
        asymptotic=asymptotic,
        permutation=(from_null(binomial.successes(n, 0.5, positive, permute), permute) if n else certain(permute))
        if permute
        else None,
        positive=positive,
        negative=negative,
        ties=differences.n - n,
    )


def mcnemar(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    continuity_correction: bool = True,
) -> McNemarResult:
    """McNemar's test for two variables with the same two values. "greater" means that x more often has the higher.

    By default the p-value is exact up to 25 changes.
    """
    (first, second), counts = some_cases([x, y], weights)
    values = two_values([first, second])
    rows, columns = ([column == value for value in values] for column in (first, second))
    table = tuple(tuple(count_where(row & column, counts) for column in columns) for row in rows)
    changes = sign(
        [0, -1, 1, 0],
        weights=table[0] + table[1],
        method=method,
        alternative=alternative,
        continuity_correction=continuity_correction,
    )
    return McNemarResult(
        statistic=changes.z**2,
        alternative=alternative,
        n=changes.n,
        df=1,
        asymptotic=changes.asymptotic,
        permutation=changes.permutation,
        values=values,
        table=table,
    )


def wilcoxon(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    median: float | None = None,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    continuity_correction: bool = False,
) -> WilcoxonResult:
    """Wilcoxon signed-rank test of x - y, or of one sample against `median` (by default 0).

    "greater" means that x is larger. Zero differences are dropped, and differences that only floating-point noise
    tells apart are tied.
    """
    permute = permutation_method(method, alternative)
    differences = paired_differences(x, y, median, weights)
    sizes = differences.sizes()
    ranks, n = sizes.whole.midranks, sizes.whole.n
    positive, negative = (RankSum(size, sizes.group_sum(side, ranks)) for side, size in enumerate(sizes.sizes))
    error = math.sqrt(sizes.whole.sum(ranks**2) / 4 if tie_correction else n * (n + 1) * (2 * n + 1) / 24)
    z, asymptotic = normal((positive.total - negative.total) / 2, error, continuity_correction)
    return WilcoxonResult(
        statistic=positive.total,
        alternative=alternative,
        n=differences.n,
        z=z,
        standard_error=error,
        asymptotic=asymptotic,
        permutation=_flip_signs(ranks, sizes, permute) if permute else None,
        positive=positive,
        negative=negative,
        ties=differences.n - n,
    )


def _flip_signs(scores: Floats, sizes: Pooled, method: Permutation) -> Significance:
    if not len(scores):
        return certain(method)
    return from_null(null.sign_flip.positive_sum(scores, sizes.column(0), sizes.column(1), method), method)


def marginal_homogeneity(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
) -> MarginalHomogeneityResult:
    """Marginal homogeneity test for ordered categories, whose values are the scores. "greater" means x is larger."""
    permute = permutation_method(method, alternative)
    (first, second), counts = some_cases([x, y], weights)
    differences = paired_differences(first, second, None, counts)
    sizes = differences.sizes()
    if not sizes.whole.n:
        raise NotComputableError("The two variables are equal in every case.")
    scale, value_scale = binary_scale(sizes.whole.values), binary_scale(first)
    scores = sizes.whole.values / scale
    deviation = (sizes.group_sum(0, scores) - sizes.group_sum(1, scores)) / 2
    error = math.sqrt(sizes.whole.sum(scores**2)) / 2
    z, asymptotic = normal(deviation, error)
    observed = total(first / value_scale * (differences.values != 0), counts) * value_scale
    steps = differences.steps(sizes) if permute else None
    return MarginalHomogeneityResult(
        statistic=observed,
        alternative=alternative,
        n=differences.n,
        z=z,
        standard_error=error * scale,
        asymptotic=asymptotic,
        permutation=_flip_signs(scores if steps is None else steps, sizes, permute) if permute else None,
        mean=observed - deviation * scale,
        off_diagonal=sizes.whole.n,
        distinct_values=len(tally(np.concatenate([first, second])).values),
    )
