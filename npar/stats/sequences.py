"""Tests on the number of runs: in file order (the runs test) and in sorted order (Wald-Wolfowitz)."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from npar.errors import NotComputableError
from npar.stats import null
from npar.stats.asymptotic import normal, normal_cdf
from npar.stats.descriptives import mean_and_deviation
from npar.stats.inputs import Counts, Floats, SampleWeights, case_count, count_where, finite, one_of, some_cases
from npar.stats.methods import Permutation
from npar.stats.noise import on_a_value
from npar.stats.results import Alternative, Method, NormalResult, Significance, from_null, permutation_method
from npar.stats.tally import comparable_samples, pool, tally

Centre = Literal["median", "mean", "mode"]

_FEWEST_UNCORRECTED_CASES = 50
_MOST_EXACT_WALD_WOLFOWITZ_CASES = 30


@dataclass(frozen=True, slots=True)
class RunCount:
    cut: float
    below: int
    at_or_above: int
    runs: int
    has_several_modes: bool  # the cut point is then the largest of them


@dataclass(frozen=True, slots=True, kw_only=True)
class RunsResult(NormalResult):
    """The statistic is the number of runs."""

    count: RunCount


@dataclass(frozen=True, slots=True, kw_only=True)
class WaldWolfowitzResult(NormalResult):
    """The statistic is the most runs that ties between the samples allow, which gives the cautious p-value."""

    fewest: NormalResult = field(repr=False)  # the same test for the fewest runs
    sizes: tuple[int, ...]
    tied_values: int  # values that occur in both samples
    tied_cases: int


def count_runs(x: ArrayLike, cut: Centre | float, weights: ArrayLike | None) -> RunCount:
    (values,), counts = some_cases([x], weights)
    point, has_several_modes = _cut_point(values, counts, cut)
    is_below = values < point
    below = count_where(is_below, counts)
    changes = int(np.count_nonzero(is_below[1:] != is_below[:-1]))
    return RunCount(point, below, case_count(values, counts) - below, changes + 1, has_several_modes)


def _cut_point(values: Floats, counts: Counts | None, cut: Centre | float) -> tuple[float, bool]:
    if not isinstance(cut, str):
        return finite(cut, "cut"), False
    one_of(cut, get_args(Centre), "cut")
    sample = tally(values, counts)
    if cut == "median":
        return sample.quantile(0.5), False
    if cut == "mean":
        return on_a_value(mean_and_deviation(sample.values, sample.counts)[0], sample), False
    modes = sample.values[sample.counts == sample.counts.max()]
    return float(modes[-1]), len(modes) > 1


def runs(
    x: ArrayLike,
    cut: Centre | float = "median",
    *,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    continuity_correction: bool | None = None,
) -> RunsResult:
    """Runs test of randomness, on the values below `cut` against those at or above it.

    "less" means too few runs (clustering), "greater" too many (alternation). The copies of a weighted case are
    adjacent. By default the continuity correction applies below 50 cases.
    """
    permute = permutation_method(method, alternative)
    count = count_runs(x, cut, weights)
    if not count.below or not count.at_or_above:
        raise NotComputableError("All values lie on one side of the cut point.")
    test = _test_runs(count.below, count.at_or_above, count.runs, permute, continuity_correction)
    return RunsResult(
        statistic=test.statistic,
        alternative=alternative,
        n=test.n,
        z=test.z,
        standard_error=test.standard_error,
        asymptotic=test.asymptotic,
        permutation=test.permutation,
        count=count,
    )


def _test_runs(n1: int, n2: int, observed: int, permute: Permutation | None, correct: bool | None) -> NormalResult:
    n, pairs = n1 + n2, 2 * n1 * n2
    if n == 2:
        raise NotComputableError("Two cases always make two runs.")
    error = math.sqrt(pairs * (pairs - n) / (n * n * (n - 1)))
    deviation = ((observed - 1) * n - pairs) / n
    z, asymptotic = normal(deviation, error, n < _FEWEST_UNCORRECTED_CASES if correct is None else correct)
    return NormalResult(
        statistic=float(observed),
        n=n,
        z=z,
        standard_error=error,
        asymptotic=asymptotic,
        permutation=from_null(null.runs.number_of_runs(n1, n2, observed, permute), permute) if permute else None,
    )


def wald_wolfowitz(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    continuity_correction: bool | None = None,
) -> WaldWolfowitzResult:
    """Wald-Wolfowitz test that two independent samples come from one distribution.

    Only few runs speak against that, so the p-value is the lower tail. By default it is exact up to 30 cases, and the
    continuity correction applies below 50.
    """
    pooled = pool(comparable_samples([x, y], weights))
    permute = permutation_method(method, exact_by_default=pooled.whole.n <= _MOST_EXACT_WALD_WOLFOWITZ_CASES)
    (n1, n2), columns = pooled.sizes, np.stack([pooled.column(0), pooled.column(1)])
    is_shared = (columns[0] > 0) & (columns[1] > 0)
    bounds = _fewest_and_most_runs(columns, is_shared)
    tests = {count: _lower_tail(_test_runs(n1, n2, count, permute, continuity_correction)) for count in set(bounds)}
    most = tests[bounds[1]]
    return WaldWolfowitzResult(
        statistic=most.statistic,
        alternative="less",
        n=most.n,
        z=most.z,
        standard_error=most.standard_error,
        asymptotic=most.asymptotic,
        permutation=most.permutation,
        fewest=tests[bounds[0]],
        sizes=pooled.sizes,
        tied_values=int(is_shared.sum()),
        tied_cases=count_where(is_shared, pooled.whole.counts),
    )


def _lower_tail(test: NormalResult) -> NormalResult:
    p, found = normal_cdf(test.z), test.permutation
    return replace(
        test,
        alternative="less",
        asymptotic=Significance(two_tailed=None, one_tailed=p, less=p),
        permutation=found and replace(found, two_tailed=None, one_tailed=found.less, greater=None),
    )


def _fewest_and_most_runs(columns: Counts, is_shared: NDArray[np.bool_]) -> tuple[int, int]:
    """The extremes over all orders of the tied cases. `columns` has a row of counts for each sample."""
    if not is_shared.any():
        count = int(np.count_nonzero(np.diff(columns[0] > 0))) + 1
        return count, count
    # For each distinct value: the changes of sample among its cases, by the samples of the first and the last one.
    fewest, most = np.full((2, 2, 2, columns.shape[1]), np.inf)
    for side in (0, 1):
        own, other = columns[side], columns[1 - side]
        can_return = (own > 1) | (other == 0)
        fewest[side, side] = np.where(can_return, 2.0 * is_shared, np.inf)
        most[side, side] = np.where(can_return, -2.0 * np.minimum(own - 1, other), np.inf)
        fewest[side, 1 - side] = np.where(is_shared, 1.0, np.inf)
        most[side, 1 - side] = np.where(is_shared, 1 - 2.0 * np.minimum(own, other), np.inf)
    # The dearest path pays for one change ahead of the first case, and that stands for the first run.
    return int(_cheapest_path(fewest, 1.0)) + 1, int(-_cheapest_path(most, -1.0))


def _cheapest_path(within: Floats, change: float) -> float:
    """The min-plus product of 2 x 2 cost matrices. Joining neighbours in rounds needs no loop over the values."""
    steps = np.minimum(within, within[::-1] + change)
    while (length := steps.shape[2]) > 1:
        left, right = steps[:, :, 0 : length - 1 : 2], steps[:, :, 1::2]
        joined = np.minimum(left[:, :1] + right[:1], left[:, 1:] + right[1:])
        steps = np.concatenate([joined, steps[:, :, length - length % 2 :]], axis=2)
    return float(steps.min())
