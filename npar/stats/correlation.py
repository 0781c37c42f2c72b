"""Rank correlations: Spearman's rho and Kendall's tau. Their permutation p-values are for small samples."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from npar.errors import NotComputableError
from npar.stats.asymptotic import normal
from npar.stats.inputs import Counts, Floats, one_of, some_cases, total
from npar.stats.methods import Permutation
from npar.stats.pairings import Score, concordance, pairing_tails, rank_products
from npar.stats.results import Alternative, Method, Result, Significance, from_null, permutation_method, probability
from npar.stats.tally import Tally
from npar.stats.trend import concordance_variance

Approximation = Literal["t", "normal"]
_Places = NDArray[np.intp]


@dataclass(frozen=True, slots=True, kw_only=True)
class SpearmanResult(Result):
    """The statistic is rho."""

    z: float  # rho * sqrt(N - 1), also where the p-value comes from t


@dataclass(frozen=True, slots=True, kw_only=True)
class KendallTauResult(Result):
    """The statistic is tau."""

    z: float
    concordant: float
    discordant: float


@dataclass(frozen=True, eq=False)
class _Ranked:
    """One variable's distinct values, and which of them each case has."""

    tally: Tally
    places: _Places

    def centred_ranks(self) -> Floats:
        return self.tally.centred_ranks[self.places]


def _rank(values: Floats, counts: Counts | None) -> _Ranked:
    distinct, places = np.unique(values, return_inverse=True)
    return _Ranked(Tally(distinct, np.bincount(places, counts).astype(np.int64)), places)


def _ranked_pair(x: ArrayLike, y: ArrayLike, weights: ArrayLike | None) -> tuple[_Ranked, _Ranked, Counts | None]:
    columns, counts = some_cases([x, y], weights)
    first, second = (_rank(column, counts) for column in columns)
    if first.tally.n < 2:
        raise NotComputableError("There is only one valid case.")
    if len(first.tally.values) == 1 or len(second.tally.values) == 1:
        raise NotComputableError("One of the two variables is constant.")
    return first, second, counts


def _permuted(
    score: Score, first: _Ranked, second: _Ranked, counts: Counts | None, method: Permutation | None
) -> Significance | None:
    if method is None:
        return None
    return from_null(pairing_tails(score, first.centred_ranks(), second.centred_ranks(), counts, method), method)


def _within_unit(coefficient: float) -> float:
    return min(max(coefficient, -1.0), 1.0)


def spearman(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
    approximation: Approximation = "t",
) -> SpearmanResult:
    """Spearman's rank correlation. "greater" means a positive association.

    Rho is the correlation of the midranks or, without `tie_correction`, 1 - 6 sum(d²) / (N³ - N). The p-value comes
    from t with N - 2 degrees of freedom or, with `approximation="normal"`, from z = rho * sqrt(N - 1).
    """
    one_of(approximation, get_args(Approximation), "approximation")
    permute = permutation_method(method, alternative)
    first, second, counts = _ranked_pair(x, y, weights)
    n = first.tally.n
    a, b = first.centred_ranks(), second.centred_ranks()
    if tie_correction:
        rho = _within_unit(total(a * b, counts) / math.sqrt(total(a * a, counts) * total(b * b, counts)))
    else:
        rho = _within_unit(1 - 6 * total((a - b) ** 2, counts) / (n**3 - n))
    z, by_z = normal(rho, 1 / math.sqrt(n - 1))
    asymptotic = _student(rho, n - 2) if approximation == "t" else by_z
    permutation = _permuted(rank_products, first, second, counts, permute)
    return SpearmanResult(
        statistic=rho, alternative=alternative, n=n, z=z, asymptotic=asymptotic, permutation=permutation
    )


def _student(rho: float, df: int) -> Significance:
    if df == 0:
        # Two cases are always perfectly correlated, in one direction or the other.
        less, greater = (1.0, 0.5) if rho > 0 else (0.5, 1.0)
    else:
        t = rho * math.sqrt(df / ((1 - rho) * (1 + rho))) if abs(rho) < 1 else rho * math.inf
        less, greater = (probability(float(special.stdtr(float(df), side))) for side in (t, -t))
    smaller = min(less, greater)
    return Significance(two_tailed=probability(2 * smaller), one_tailed=smaller, less=less, greater=greater)


def kendall_tau(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    tie_correction: bool = True,
) -> KendallTauResult:
    """Kendall's tau-b, in time that grows as N log N. "greater" means a positive association.

    Without `tie_correction` it is the textbook form 1 - 4 * discordant / (N² - N), in which a tied pair counts as
    concordant, with the variance of untied data.
    """
    permute = permutation_method(method, alternative)
    first, second, counts = _ranked_pair(x, y, weights)
    n = first.tally.n
    discordant, cells = _discordant_pairs(first, second, counts)
    unequal = [_unequal_pairs(ties) for ties in (first.tally.counts, second.tally.counts)]
    concordant = sum(unequal) - _unequal_pairs(cells) - discordant
    if tie_correction:
        excess, pairs = concordant - discordant, math.sqrt(unequal[0] * unequal[1])
        variance = concordance_variance(first.tally.counts, second.tally.counts)
    else:
        pairs = n * (n - 1) / 2
        excess, variance = pairs - 2 * discordant, pairs * (2 * n + 5) / 9
    z, asymptotic = normal(excess, math.sqrt(variance))
    return KendallTauResult(
        statistic=_within_unit(excess / pairs),
        alternative=alternative,
        n=n,
        z=z,
        asymptotic=asymptotic,
        permutation=_permuted(concordance, first, second, counts, permute),
        concordant=concordant,
        discordant=discordant,
    )


def _unequal_pairs(ties: Counts) -> float:
    return total(ties.sum() - ties, ties) / 2


def _discordant_pairs(first: _Ranked, second: _Ranked, counts: Counts | None) -> tuple[float, Counts]:
    """Their number, and the counts of the distinct pairs of values."""
    coarse, fine = sorted((first, second), key=lambda ranked: len(ranked.tally.values))
    levels = len(coarse.tally.values)
    cells, places = np.unique(fine.places * levels + coarse.places, return_inverse=True)
    sizes = np.bincount(places, counts).astype(np.float64)
    return _inversions((cells % levels).astype(np.uint32), sizes), sizes.astype(np.int64)


def _inversions(codes: NDArray[np.uint32], sizes: Floats) -> float:
    """The weighted pairs in which the earlier code is the larger.

    A pair is counted at the highest bit in which its codes differ. Partitioning by each bit in turn keeps the codes
    that agree on all higher bits together and in their order.
    """
    found = 0.0
    for bit in reversed(range(int(codes.max()).bit_length())):
        is_set, higher = (codes & (1 << bit)) > 0, codes >> (bit + 1)
        set_sizes = sizes * is_set
        set_before = np.cumsum(set_sizes) - set_sizes
        set_before[1:] -= np.maximum.accumulate(set_before[1:] * (higher[1:] != higher[:-1]))
        found += float((set_before * (sizes - set_sizes)).sum())
        order = np.concatenate([np.flatnonzero(~is_set), np.flatnonzero(is_set)])
        codes, sizes = codes[order], sizes[order]
    return found
