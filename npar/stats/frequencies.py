"""Tests of how the cases of one variable fall into categories: chi-square and binomial."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats import null
from npar.stats.asymptotic import chi_square_tail, normal
from npar.stats.inputs import (
    Counts,
    Floats,
    InvalidArgumentError,
    case_count,
    count_where,
    finite,
    finite_numbers,
    numbers,
    some_cases,
)
from npar.stats.methods import MonteCarlo
from npar.stats.null import binomial as binomial_null
from npar.stats.results import (
    Alternative,
    ChiSquareResult,
    Method,
    NormalResult,
    Significance,
    from_null,
    permutation_method,
)
from npar.stats.tally import Tally, tally

MAX_RANGE_CELLS = 100_000
SMALL_EXPECTED_COUNT = 5


@dataclass(frozen=True, slots=True)
class SmallCells:
    """How far the expected counts support the chi-square approximation."""

    count: int  # cells that expect fewer than 5 cases
    percent: float
    minimum: float


@dataclass(frozen=True, slots=True, kw_only=True)
class GoodnessOfFitResult(ChiSquareResult):
    categories: tuple[float, ...] = field(repr=False)
    observed: tuple[int, ...] = field(repr=False)
    expected: tuple[float, ...] = field(repr=False)
    small_cells: SmallCells

    @property
    def residuals(self) -> tuple[float, ...]:
        return tuple(seen - expected for seen, expected in zip(self.observed, self.expected, strict=True))


@dataclass(frozen=True, slots=True, kw_only=True)
class BinomialResult(NormalResult):
    """The statistic is the number of cases in the first group."""

    counts: tuple[int, int]
    proportions: tuple[float, float]
    test_proportion: float
    categories: tuple[float, ...]  # each group's value: none with a cut point, one for a constant


def pearson(observed: Counts, expected: Floats) -> tuple[float, SmallCells]:
    """Pearson's chi-square."""
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        statistic = float(((observed - expected) ** 2 / expected).sum())
    if not math.isfinite(statistic):
        raise NotComputableError("An expected count is too close to zero.")
    # An expected count of exactly 5 may have been computed as just less.
    small = int(np.count_nonzero(expected < SMALL_EXPECTED_COUNT * (1 - 1e-12)))
    return statistic, SmallCells(small, 100 * small / expected.size, float(expected.min()))


def chi_square(
    x: ArrayLike,
    *,
    expected: ArrayLike | None = None,
    value_range: tuple[float, float] | None = None,
    weights: ArrayLike | None = None,
    method: Method = "auto",
) -> GoodnessOfFitResult:
    """Chi-square test of goodness of fit.

    `x` holds one value for each case, and each distinct value is a category. For counts that are already tallied,
    pass the categories as `x` and the counts as `weights`. With `value_range`, every integer in it is a category, even
    an empty one; values are truncated and those outside are dropped. `expected` gives relative frequencies in
    ascending order of category; by default they are equal.
    """
    permute = permutation_method(method)
    (values,), counts = some_cases([x], weights)
    sample = tally(values, counts)
    categories, observed = (sample.values, sample.counts) if value_range is None else _cells(sample, value_range)
    n = int(observed.sum())
    if n == 0:
        raise NotComputableError("There are no valid cases in the range.")
    if len(observed) < 2:
        raise NotComputableError("There is only one category.")
    shares = _relative_frequencies(expected, len(observed))
    expected_counts = n * shares / shares.sum()
    statistic, small_cells = pearson(observed, expected_counts)
    return GoodnessOfFitResult(
        statistic=statistic,
        n=n,
        df=len(observed) - 1,
        asymptotic=chi_square_tail(statistic, len(observed) - 1),
        permutation=from_null(null.multinomial.chi_square(observed, shares / shares.sum(), permute), permute)
        if permute
        else None,
        categories=tuple(categories.tolist()),
        observed=tuple(observed.tolist()),
        expected=tuple(expected_counts.tolist()),
        small_cells=small_cells,
    )


def _cells(sample: Tally, value_range: tuple[float, float]) -> tuple[Floats, Counts]:
    low, high = finite_numbers(value_range, 2, "value_range")
    if not (low.is_integer() and high.is_integer() and low <= high):
        raise InvalidArgumentError("The range must be two whole numbers, the lower one first.")
    if high - low >= MAX_RANGE_CELLS:
        raise InvalidArgumentError(f"The range has more than {MAX_RANGE_CELLS:,} categories.")
    cells = int(high - low) + 1
    whole = np.trunc(sample.values)
    inside = (whole >= low) & (whole <= high)
    observed = np.bincount((whole[inside] - low).astype(np.intp), sample.counts[inside], cells)
    return low + np.arange(cells, dtype=np.float64), observed.astype(np.int64)


def _relative_frequencies(expected: ArrayLike | None, cells: int) -> Floats:
    if expected is None:
        return np.ones(cells)
    shares = numbers(expected, "expected")
    if not (np.isfinite(shares) & (shares > 0)).all():
        raise InvalidArgumentError("Every expected frequency must be a positive number.")
    if len(shares) != cells:
        raise NotComputableError(f"There are {cells} categories, but {len(shares)} expected values were specified.")
    return np.ldexp(shares, -math.frexp(shares.max())[1])


def binomial(
    x: ArrayLike,
    proportion: float = 0.5,
    *,
    categories: tuple[float, float] | None = None,
    cut: float | None = None,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative | None = None,
    continuity_correction: bool = True,
) -> BinomialResult:
    """Binomial test that the first of two groups has the given proportion. It is exact by default.

    The groups are the two `categories` (other cases are dropped), or the values up to `cut` and above it. With
    neither, `x` must have at most two values, and **the first group is the value that comes first**, as in SPSS.

    By default the test is SPSS's: two-sided for a proportion of .5, and otherwise one-sided in the observed direction.
    The result's `alternative` says which. A two-sided p-value is twice the smaller tail.
    """
    permute = permutation_method(method, alternative or "two-sided", exact_by_default=True)
    if not 0 < finite(proportion, "proportion") < 1:
        raise InvalidArgumentError("The test proportion must lie between 0 and 1.")
    if isinstance(permute, MonteCarlo) and alternative == "two-sided" and proportion != 0.5:
        raise InvalidArgumentError('A doubled tail has no Monte Carlo interval. Use method="exact", which is instant.')
    (values,), counts = some_cases([x], weights)
    first, second, found = _two_groups(values, counts, categories, cut)
    n = first + second
    if n == 0:
        raise NotComputableError("No case has either of the two values.")
    direction: Alternative = "less" if first / n < proportion else "greater"

    def by_direction(tails: Significance) -> Significance:
        doubled = min(1.0, 2 * min(tails.pvalue("less"), tails.pvalue("greater")))
        two_tailed = tails.two_tailed if proportion == 0.5 else doubled
        return replace(tails, two_tailed=two_tailed, one_tailed=tails.pvalue(direction))

    error = math.sqrt(n * proportion * (1 - proportion))
    z, asymptotic = normal(first - n * proportion, error, continuity_correction)
    return BinomialResult(
        statistic=float(first),
        alternative=alternative or ("two-sided" if proportion == 0.5 else direction),
        n=n,
        z=z,
        standard_error=error,
        asymptotic=by_direction(asymptotic),
        permutation=by_direction(from_null(binomial_null.successes(n, proportion, first, permute), permute))
        if permute
        else None,
        counts=(first, second),
        proportions=(first / n, second / n),
        test_proportion=float(proportion),
        categories=found,
    )


def _two_groups(
    values: Floats, counts: Counts | None, categories: tuple[float, float] | None, cut: float | None
) -> tuple[int, int, tuple[float, ...]]:
    n = case_count(values, counts)
    if cut is not None:
        if categories is not None:
            raise InvalidArgumentError("Give either categories or cut, not both.")
        first = count_where(values <= finite(cut, "cut"), counts)
        return first, n - first, ()
    if categories is not None:
        found = finite_numbers(categories, 2, "categories")
        if found[0] == found[1]:
            raise InvalidArgumentError("The two values must differ.")
    else:
        found = (float(values[0]), float(values[np.argmax(values != values[0])]))
        if found[0] == found[1]:
            return n, 0, found[:1]
    first, second = (count_where(values == value, counts) for value in found)
    if categories is None and first + second < n:
        raise NotComputableError("The variable is not dichotomous.")
    return first, second, found
