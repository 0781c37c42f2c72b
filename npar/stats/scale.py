"""Tests that two independent samples are equally spread: four sets of scores on one sum."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats import null, scale_scores
from npar.stats.asymptotic import normal
from npar.stats.inputs import Floats, InvalidArgumentError, SampleWeights, one_of
from npar.stats.rank_sums import first_sample_excess
from npar.stats.results import Alternative, Method, NormalResult, Significance, from_null, permutation_method
from npar.stats.tally import Pooled, Tally, comparable_samples, pool

# Scores that are this close, for their size, differ only by rounding.
_ROUNDING = 1e-14


@dataclass(frozen=True, slots=True, kw_only=True)
class ScaleResult(NormalResult):
    """The statistic is the sum of the scores of x. "greater" means that x is more spread, whichever tail that is."""

    mean: float
    sizes: tuple[int, ...]  # the cases that were scored
    score_sums: tuple[float, ...]
    is_large_at_ends: bool  # so that more spread gives a larger sum


@dataclass(frozen=True, slots=True)
class _Scoring:
    scores: Floats
    untied_mean: float  # of one score
    untied_variance: float  # of the sum, over m * n
    is_large_at_ends: bool


def siegel_tukey(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    continuity_correction: bool = False,
) -> ScaleResult:
    """Siegel-Tukey test, for samples with equal medians. "greater" means that x is more spread: a small sum.

    Of an odd number of cases, the middle one is left out of `sizes`. It stays if both samples have its value, since
    nothing then says whose it is.
    """
    given = pool(comparable_samples([x, y], weights))
    pooled = _without_middle(given)
    n = pooled.whole.n
    scoring = _Scoring(scale_scores.siegel_tukey(pooled.whole), (n + 1) / 2, (n + 1) / 12, False)
    return replace(_test(pooled, scoring, method, alternative, tie_correction, continuity_correction), n=given.whole.n)


def _without_middle(pooled: Pooled) -> Pooled:
    middle = pooled.whole.order_statistic(pooled.whole.n // 2 + 1)
    if pooled.whole.n % 2 == 0 or all(middle in group.values for group in pooled.groups):
        return pooled
    fewer = [(group.values, group.counts - (group.values == middle)) for group in pooled.groups]
    groups = [Tally(values[counts > 0], counts[counts > 0]) for values, counts in fewer]
    if not all(group.n for group in groups):
        raise NotComputableError("One group has only the middle case, which the test drops.")
    return pool(groups)


def mood(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    continuity_correction: bool = False,
    ties: Literal["average", "midranks"] = "average",
) -> ScaleResult:
    """Mood's test of scale, for samples with equal medians. "greater" means that x is more spread: a large sum.

    Tied cases get the average of their scores, or with `ties="midranks"` the score of their average rank.
    """
    by_midranks = one_of(ties, ("average", "midranks"), "ties") == "midranks"
    pooled = pool(comparable_samples([x, y], weights))
    n = pooled.whole.n
    scores = pooled.whole.centred_ranks**2 if by_midranks else scale_scores.mood(pooled.whole)
    scoring = _Scoring(scores, (n * n - 1) / 12, (n + 1) * (n * n - 4) / 180, True)
    return _test(pooled, scoring, method, alternative, tie_correction, continuity_correction)


def savage(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    ties: Literal["average", "x-first"] = "average",
) -> ScaleResult:
    """Savage's test, for positive data such as lifetimes. "greater" means that x has the larger scale: a large sum.

    Tied cases get the average of their scores. `ties="x-first"` gives x the lower positions instead; no ties are then
    left to correct for, and there is only the asymptotic p-value.
    """
    groups = comparable_samples([x, y], weights)
    pooled = pool(groups)
    if one_of(ties, ("average", "x-first"), "ties") == "x-first":
        if permutation_method(method):
            raise InvalidArgumentError('ties="x-first" has no exact or Monte Carlo form.')
        pooled = pool([Tally(2.0 * pooled.places[side] + side, groups[side].counts) for side in (0, 1)])
        tie_correction = False
    n = pooled.whole.n
    harmonic = float(scale_scores.harmonic_gap(np.array([0]), np.array([n]))[0])
    scoring = _Scoring(scale_scores.savage(pooled.whole), 1.0, (1 - harmonic / n) / (n - 1), True)
    return _test(pooled, scoring, method, alternative, tie_correction, False)


def ansari_bradley(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    continuity_correction: bool = False,
) -> ScaleResult:
    """Ansari-Bradley test, for samples with equal medians. "greater" means that x is more spread: a small sum."""
    pooled = pool(comparable_samples([x, y], weights))
    n = pooled.whole.n
    if n % 2:
        mean, variance = (n + 1) ** 2 / (4 * n), (n + 1) * (n * n + 3) / (48 * n * n)
    else:
        mean, variance = (n + 2) / 4, (n * n - 4) / (48 * (n - 1))
    scoring = _Scoring(scale_scores.ansari_bradley(pooled.whole), mean, variance, False)
    return _test(pooled, scoring, method, alternative, tie_correction, continuity_correction)


def _test(
    pooled: Pooled, scoring: _Scoring, method: Method, alternative: Alternative, by_ties: bool, continuity: bool
) -> ScaleResult:
    permute = permutation_method(method, alternative)
    whole, (m, n), scores = pooled.whole, pooled.sizes, scoring.scores
    if np.ptp(scores) <= _ROUNDING * scores.max():
        raise NotComputableError("All cases have the same score.")
    # Measured from the commonest score, so that a huge set of ties does not drown the other cases in rounding.
    commonest = float(scores[whole.counts.argmax()])
    offset = whole.sum(scores - commonest) / whole.n
    centred, average = scores - commonest - offset, commonest + offset
    excess = first_sample_excess(pooled, centred)
    if by_ties:
        variance = whole.sum(centred**2) / (whole.n * (whole.n - 1))
    else:
        excess += m * (average - scoring.untied_mean)
        average, variance = scoring.untied_mean, scoring.untied_variance
    error = math.sqrt(m * n * variance)
    z, asymptotic = normal(excess, error, continuity)

    def by_spread(tails: Significance) -> Significance:
        return tails if scoring.is_large_at_ends else replace(tails, less=tails.greater, greater=tails.less)

    sums = pooled.group_sum(0, scores), pooled.group_sum(1, scores)
    return ScaleResult(
        statistic=sums[0],
        alternative=alternative,
        n=whole.n,
        z=z,
        standard_error=error,
        asymptotic=by_spread(asymptotic),
        permutation=by_spread(from_null(null.two_sample.score_sum(scores, pooled.table(), permute), permute))
        if permute
        else None,
        mean=m * average,
        sizes=pooled.sizes,
        score_sums=sums,
        is_large_at_ends=scoring.is_large_at_ends,
    )
