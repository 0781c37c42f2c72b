"""The Jonckheere-Terpstra test of a trend over ordered groups."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from npar.stats import null
from npar.stats.asymptotic import normal
from npar.stats.inputs import Counts, SampleWeights
from npar.stats.rank_sums import first_sample_excess, pairs_won
from npar.stats.results import Alternative, Method, NormalResult, from_null, permutation_method
from npar.stats.tally import Tally, comparable_samples, pool

# A double holds halves up to here.
_MOST_EXACT_PAIRS = 2**52


@dataclass(frozen=True, slots=True, kw_only=True)
class JonckheereResult(NormalResult):
    """The statistic is J: the pairs of cases in which the later sample has the larger value, ties counting half."""

    mean: float
    levels: int  # samples that have cases
    sizes: tuple[int, ...]  # of those


def concordance_variance(first_ties: Counts, second_ties: Counts) -> float:
    """The null variance of concordant less discordant pairs, from the sizes of each variable's sets of ties.

    This is Kendall's form, in which no term is subtracted, so it stays accurate for any N.
    """
    n = int(first_ties.sum())

    def untied(ties: Counts) -> tuple[float, float]:
        """The ordered pairs, and triples, whose values are not all equal."""
        pairs = ties * (n - ties).astype(np.float64)
        return float(pairs.sum()), float((pairs * (ties + (n - 3))).sum())

    (pairs1, triples1), (pairs2, triples2) = untied(first_ties), untied(second_ties)
    from_triples = triples1 * triples2 / (9 * n * (n - 1) * (n - 2)) if n > 2 else 0.0
    return from_triples + pairs1 * pairs2 / (2 * n * (n - 1))


def _rising_pairs(groups: Sequence[Tally]) -> tuple[Tally, float, float]:
    """The pooled groups, J, and J less its mean. Halving the list keeps the time at N log k."""
    if len(groups) == 1:
        return groups[0], 0.0, 0.0
    middle = len(groups) // 2
    earlier, earlier_pairs, earlier_excess = _rising_pairs(groups[:middle])
    later, later_pairs, later_excess = _rising_pairs(groups[middle:])
    pooled = pool([earlier, later])
    rising, pairs = pairs_won(pooled, 1), earlier.n * later.n
    is_exact = pairs < _MOST_EXACT_PAIRS
    excess = rising - pairs / 2 if is_exact else -first_sample_excess(pooled, pooled.whole.centred_ranks)
    return pooled.whole, earlier_pairs + later_pairs + rising, earlier_excess + later_excess + excess


def jonckheere_terpstra(
    *samples: ArrayLike,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    continuity_correction: bool = False,
) -> JonckheereResult:
    """Jonckheere-Terpstra test for k independent samples in order. "greater" means that values rise along them."""
    permute = permutation_method(method, alternative)
    groups = [group for group in comparable_samples(samples, weights) if group.n]
    whole, statistic, excess = _rising_pairs(groups)
    n, sizes = whole.n, [group.n for group in groups]
    if tie_correction:
        variance = concordance_variance(np.array(sizes), whole.counts) / 4
    else:
        variance = (n * n * (2 * n + 3) - sum(size * size * (2 * size + 3) for size in sizes)) / 72
    z, asymptotic = normal(excess, math.sqrt(variance), continuity_correction)
    return JonckheereResult(
        statistic=statistic,
        alternative=alternative,
        n=n,
        z=z,
        standard_error=math.sqrt(variance),
        asymptotic=asymptotic,
        permutation=from_null(null.k_sample.jonckheere(pool(groups).table(), permute), permute) if permute else None,
        mean=(n * n - sum(size * size for size in sizes)) / 4,
        levels=len(groups),
        sizes=tuple(sizes),
    )
