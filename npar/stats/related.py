"""Tests for k related samples, which rank the values within each case."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from npar.errors import NotComputableError
from npar.stats import null
from npar.stats.asymptotic import chi_square_tail
from npar.stats.inputs import (
    Counts,
    Floats,
    InvalidArgumentError,
    case_count,
    count_where,
    some_cases,
    total,
    two_values,
)
from npar.stats.results import ChiSquareResult, Method, from_null, permutation_method

# Up to here, comparing every two variables is faster than sorting each case, and a case's squares fit 16 bits.
_MOST_VARIABLES_TO_COMPARE = 40


@dataclass(frozen=True, slots=True, kw_only=True)
class FriedmanResult(ChiSquareResult):
    mean_ranks: tuple[float, ...]
    rank_variance: float  # within a case, with divisor k - 1, averaged over the cases
    concordance: float  # Kendall's W


@dataclass(frozen=True, slots=True, kw_only=True)
class KendallWResult(ChiSquareResult):
    """The statistic is W."""

    chi_square: float
    mean_ranks: tuple[float, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class CochranResult(ChiSquareResult):
    """The statistic is Q."""

    values: tuple[float, float]
    success: float  # the value that comes first; Q does not depend on it
    counts: tuple[tuple[int, int], ...]  # for each sample, how often it has each of the values
    outcome_variance: float  # of the 0/1 outcomes within a case, with divisor k - 1, averaged over the cases


@dataclass(frozen=True, eq=False)
class BlockRanks:
    """Midranks within each case."""

    offsets: NDArray[Any]  # a row for each variable: twice the rank's distance from the middle rank, as integers
    counts: Counts | None

    @property
    def k(self) -> int:
        return len(self.offsets)

    @property
    def n(self) -> int:
        return case_count(self.offsets[0], self.counts)

    @cached_property
    def centred_sums(self) -> list[float]:
        return [total(row, self.counts) / 2 for row in self.offsets]

    def mean_ranks(self) -> tuple[float, ...]:
        n, middle = self.n, (self.k + 1) / 2
        return tuple((centred + n * middle) / n for centred in self.centred_sums)

    def variance(self, tie_correction: bool = True) -> float:
        if not tie_correction:
            return self.k * (self.k + 1) / 12
        return total(self._squares(), self.counts) / (4 * self.n * (self.k - 1))

    def tied_cases(self) -> "BlockRanks":
        """Any tie draws a case's ranks towards the middle."""
        is_tied = self._squares() < self.k * (self.k**2 - 1) // 3
        return BlockRanks(self.offsets[:, is_tied], None if self.counts is None else self.counts[is_tied])

    def _squares(self) -> NDArray[Any]:
        squares: NDArray[Any] = np.zeros_like(self.offsets[0])
        for row in self.offsets:
            squares += row * row
        return squares

    def table(self) -> tuple[Floats, Counts]:
        """The ranks with a row for each case, and the cases' counts."""
        counts = np.ones(self.offsets.shape[1], dtype=np.int64) if self.counts is None else self.counts
        return (self.offsets.T + (self.k + 1.0)) / 2, counts


def related_cases(samples: Sequence[ArrayLike], weights: ArrayLike | None) -> tuple[list[Floats], Counts | None]:
    if len(samples) < 2:
        raise InvalidArgumentError("The test needs at least two samples, each as an argument of its own.")
    return some_cases(samples, weights)


def rank_within_cases(columns: Sequence[Floats], counts: Counts | None) -> BlockRanks:
    if len(columns) > _MOST_VARIABLES_TO_COMPARE:
        return BlockRanks(_offsets_by_sorting(np.stack(columns, axis=1)).T, counts)
    offsets = np.zeros((len(columns), len(columns[0])), dtype=np.int16)
    for i, j in combinations(range(len(columns)), 2):
        order = (columns[i] > columns[j]).view(np.int8) - (columns[i] < columns[j]).view(np.int8)
        offsets[i] += order
        offsets[j] -= order
    return BlockRanks(offsets, counts)


def _offsets_by_sorting(cases: Floats) -> Counts:
    order = np.argsort(cases, axis=1)
    ordered = np.take_along_axis(cases, order, axis=1)

    def values_before(rows: Floats) -> Counts:
        """For each value of sorted rows, how many others stand ahead of its run of ties."""
        starts = np.zeros(rows.shape, dtype=np.int64)
        starts[:, 1:] = (rows[:, 1:] != rows[:, :-1]) * np.arange(1, rows.shape[1])
        return np.maximum.accumulate(starts, axis=1)

    offsets = np.empty(cases.shape, dtype=np.int64)
    np.put_along_axis(offsets, order, values_before(ordered) - values_before(ordered[:, ::-1])[:, ::-1], axis=1)
    return offsets


def friedman(
    *samples: ArrayLike, weights: ArrayLike | None = None, method: Method = "auto", tie_correction: bool = True
) -> FriedmanResult:
    """Friedman's test that k related samples, one argument each, have the same distribution."""
    permute = permutation_method(method)
    ranks = rank_within_cases(*related_cases(samples, weights))
    n, df, variance = ranks.n, ranks.k - 1, ranks.variance(tie_correction)
    if variance == 0:
        raise NotComputableError("The variables are tied in every case.")
    statistic = sum(centred**2 for centred in ranks.centred_sums) / (n * variance)
    return FriedmanResult(
        statistic=statistic,
        n=n,
        df=df,
        asymptotic=chi_square_tail(statistic, df),
        permutation=from_null(null.blocks.rank_sum_spread(*ranks.table(), permute), permute) if permute else None,
        mean_ranks=ranks.mean_ranks(),
        rank_variance=variance,
        concordance=min(statistic / (n * df), 1.0),
    )


def kendall_w(
    *samples: ArrayLike, weights: ArrayLike | None = None, method: Method = "auto", tie_correction: bool = True
) -> KendallWResult:
    """Kendall's coefficient of concordance. Each case is a judge, and each sample is one thing that they all rate."""
    test = friedman(*samples, weights=weights, method=method, tie_correction=tie_correction)
    return KendallWResult(
        statistic=test.concordance,
        n=test.n,
        df=test.df,
        asymptotic=test.asymptotic,
        permutation=test.permutation,
        chi_square=test.statistic,
        mean_ranks=test.mean_ranks,
    )


def cochran(*samples: ArrayLike, weights: ArrayLike | None = None, method: Method = "auto") -> CochranResult:
    """Cochran's Q test that k related samples with the same two values have the same proportions."""
    columns, counts = related_cases(samples, weights)
    values = two_values(columns)
    # Q is Friedman's statistic on dichotomous data, where the two ranks of a case lie k/2 apart.
    test = friedman(*columns, weights=counts, method=method)
    lows = [count_where(column == values[0], counts) for column in columns]
    return CochranResult(
        statistic=test.statistic,
        n=test.n,
        df=test.df,
        asymptotic=test.asymptotic,
        permutation=test.permutation,
        values=values,
        success=float(columns[0][0]),
        counts=tuple((low, test.n - low) for low in lows),
        outcome_variance=test.rank_variance / (len(columns) / 2) ** 2,
    )
