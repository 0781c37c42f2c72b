"""Tests on the rank sums of independent samples: Mann-Whitney and Kruskal-Wallis."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from npar.stats import null
from npar.stats.asymptotic import chi_square_tail, normal
from npar.stats.inputs import Floats, SampleWeights
from npar.stats.results import (
    Alternative,
    ChiSquareResult,
    Method,
    NormalResult,
    RankSum,
    from_null,
    permutation_method,
)
from npar.stats.tally import Pooled, comparable_samples, pool
from npar.stats.untied import mann_whitney_cdf

_MOST_PAIRS_FOR_UNTIED_P = 400


@dataclass(frozen=True, slots=True, kw_only=True)
class MannWhitneyResult(NormalResult):
    """The statistic is SPSS's U, the smaller of the two."""

    u: tuple[float, float]  # for each sample, the pairs in which it is larger, and half of the tied ones
    w: float  # the rank sum of the sample with the smaller U; that of y if they are equal
    ranks: tuple[RankSum, ...]
    untied_pvalue: float | None  # SPSS's "2*(1-tailed Sig.)", which ignores ties; only for small samples


@dataclass(frozen=True, slots=True, kw_only=True)
class KruskalWallisResult(ChiSquareResult):
    """The statistic is H."""

    ranks: tuple[RankSum, ...]
    rank_variance: float  # of the pooled ranks, with divisor N - 1


def rank_sums(pooled: Pooled) -> tuple[RankSum, ...]:
    return tuple(RankSum(n, pooled.group_sum(group, pooled.whole.midranks)) for group, n in enumerate(pooled.sizes))


def first_sample_excess(pooled: Pooled, centred_scores: Floats) -> float:
    """How far the score sum of the first of two samples lies above its mean.

    The two sums cancel, and that of the smaller sample has the smaller rounding error.
    """
    n1, n2 = pooled.sizes
    return pooled.group_sum(0, centred_scores) if n1 <= n2 else -pooled.group_sum(1, centred_scores)


def pairs_won(pooled: Pooled, group: int) -> float:
    """Mann and Whitney's U of one of two samples. Counted directly, since rank sums of 1e24 would cancel."""
    own = pooled.groups[group]
    return own.sum(pooled.whole.midranks[pooled.places[group]] - own.midranks)


def mann_whitney(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    continuity_correction: bool = False,
) -> MannWhitneyResult:
    """Mann-Whitney U test for two independent samples. "greater" means that x tends to be larger."""
    permute = permutation_method(method, alternative)
    pooled = pool(comparable_samples([x, y], weights))
    whole, (n1, n2), ranks = pooled.whole, pooled.sizes, rank_sums(pooled)
    excess = first_sample_excess(pooled, whole.centred_ranks)
    error = math.sqrt(n1 * n2 / whole.n * whole.rank_variance(tie_correction))
    z, asymptotic = normal(excess, error, continuity_correction)
    loser = 0 if excess < 0 else 1
    u = pairs_won(pooled, loser)
    is_small = n1 * n2 <= _MOST_PAIRS_FOR_UNTIED_P
    return MannWhitneyResult(
        statistic=u,
        alternative=alternative,
        n=whole.n,
        z=z,
        standard_error=error,
        asymptotic=asymptotic,
        permutation=from_null(null.two_sample.score_sum(whole.midranks, pooled.table(), permute), permute)
        if permute
        else None,
        u=(u, n1 * n2 - u) if loser == 0 else (n1 * n2 - u, u),
        w=ranks[loser].total,
        ranks=ranks,
        untied_pvalue=min(1.0, 2 * float(mann_whitney_cdf(min(n1, n2), max(n1, n2))[int(u)])) if is_small else None,
    )


def kruskal_wallis(
    *samples: ArrayLike, weights: SampleWeights = None, method: Method = "auto", tie_correction: bool = True
) -> KruskalWallisResult:
    """Kruskal-Wallis test for k independent samples, one argument each. Empty samples do not count towards k."""
    permute = permutation_method(method)
    pooled = pool(comparable_samples(samples, weights))
    whole, variance = pooled.whole, pooled.whole.rank_variance(tie_correction)
    terms = [pooled.group_sum(group, whole.centred_ranks) ** 2 / n for group, n in enumerate(pooled.sizes) if n]
    statistic = sum(terms) / variance if variance else 0.0
    return KruskalWallisResult(
        statistic=statistic,
        n=whole.n,
        df=len(terms) - 1,
        asymptotic=chi_square_tail(statistic, len(terms) - 1),
        permutation=from_null(null.k_sample.kruskal_wallis(pooled.table(), permute), permute) if permute else None,
        ranks=rank_sums(pooled),
        rank_variance=variance,
    )
