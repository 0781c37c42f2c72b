"""Tests that k related samples rise in the order in which they are given."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats import null
from npar.stats.asymptotic import normal
from npar.stats.inputs import Floats, count_where
from npar.stats.null.arrangements import Score, patterns
from npar.stats.related import BlockRanks, rank_within_cases, related_cases
from npar.stats.results import Alternative, Method, NormalResult, from_null, permutation_method

_FARTHEST_NEAR_MATCH = 1.5


@dataclass(frozen=True, slots=True, kw_only=True)
class OrderResult(NormalResult):
    mean: float
    mean_ranks: tuple[float, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class PageResult(OrderResult):
    """The statistic is L: each sample's rank sum times its number."""


@dataclass(frozen=True, slots=True, kw_only=True)
class MatchResult(OrderResult):
    """The statistic is L2: the matches, and half of the near matches."""

    matches: tuple[int, ...]  # for each sample
    near_matches: tuple[int, ...]


def page(
    *samples: ArrayLike,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "greater",
    tie_correction: bool = True,
    continuity_correction: bool = False,
) -> PageResult:
    """Page's test for k related samples, one argument each. "greater", the default, means that they rise in turn."""
    permute = permutation_method(method, alternative)
    ranks = _varied_ranks(samples, weights)
    n, k = ranks.n, ranks.k
    mean = n * k * (k + 1) ** 2 / 4
    excess = math.fsum((number - (k + 1) / 2) * centred for number, centred in enumerate(ranks.centred_sums, 1))
    error = math.sqrt(n * ranks.variance(tie_correction) * k * (k * k - 1) / 12)
    z, asymptotic = normal(excess, error, continuity_correction)
    return PageResult(
        statistic=mean + excess,
        alternative=alternative,
        n=n,
        z=z,
        standard_error=error,
        asymptotic=asymptotic,
        permutation=from_null(null.blocks.treatment_score_sum(*ranks.table(), np.multiply, permute), permute)
        if permute
        else None,
        mean=mean,
        mean_ranks=ranks.mean_ranks(),
    )


def match(
    *samples: ArrayLike,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "greater",
    tie_correction: bool = True,
    continuity_correction: bool = False,
) -> MatchResult:
    """Match test for k related samples, one argument each. "greater", the default, means that values rise along them.

    A rank that equals its sample's number is a match, and one that is up to 1.5 away is a near match.
    """
    permute = permutation_method(method, alternative)
    ranks = _varied_ranks(samples, weights)
    n, k = ranks.n, ranks.k
    gaps = [np.abs(row - (2 * number - k - 1)) for number, row in enumerate(ranks.offsets, 1)]
    matches = tuple(count_where(gap == 0, ranks.counts) for gap in gaps)
    near = tuple(count_where((gap > 0) & (gap <= 2 * _FARTHEST_NEAR_MATCH), ranks.counts) for gap in gaps)
    statistic = sum(matches) + sum(near) / 2
    mean, variance, untied = 0.0, 0.0, n
    if tie_correction:
        tied = ranks.tied_cases()
        mean, variance = _moments(tied, _match_score)
        untied = n - tied.n
    mean += untied * (2 - 1 / k)
    variance += untied / k * (3 * (k - 2) / 2 + 1 / (k * (k - 1)))
    z, asymptotic = normal(statistic - mean, math.sqrt(variance), continuity_correction)
    return MatchResult(
        statistic=statistic,
        alternative=alternative,
        n=n,
        z=z,
        standard_error=math.sqrt(variance),
        asymptotic=asymptotic,
        permutation=from_null(null.blocks.treatment_score_sum(*ranks.table(), _match_score, permute), permute)
        if permute
        else None,
        mean=mean,
        mean_ranks=ranks.mean_ranks(),
        matches=matches,
        near_matches=near,
    )


def _varied_ranks(samples: Sequence[ArrayLike], weights: ArrayLike | None) -> BlockRanks:
    ranks = rank_within_cases(*related_cases(samples, weights))
    if not ranks.offsets.any():
        raise NotComputableError("The variables are tied in every case.")
    return ranks


def _match_score(ranks: Floats, columns: Floats) -> Floats:
    gap = np.abs(ranks - columns)
    return np.where(gap == 0, 1.0, 0.5 * (gap <= _FARTHEST_NEAR_MATCH))


def _moments(ranks: BlockRanks, score: Score) -> tuple[float, float]:
    """The mean and variance of a sum of scores over all orders within each case, by Hoeffding's formula."""
    mean = variance = 0.0
    k = ranks.k
    for pattern in patterns(*ranks.table()):
        scores = score(pattern.ascending()[:, None], np.arange(1.0, k + 1))
        # Times k², which keeps the residuals whole multiples of 1/2, so that a variance of 0 is exactly that.
        residuals = k * (k * scores - scores.sum(axis=0) - scores.sum(axis=1, keepdims=True)) + scores.sum()
        mean += pattern.cases * float(scores.sum()) / k
        variance += pattern.cases * float((residuals**2).sum()) / (k**4 * (k - 1))
    return mean, variance
