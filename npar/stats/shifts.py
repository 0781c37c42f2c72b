"""Hodges-Lehmann estimates of a shift, with their intervals."""

import math
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats.confidence import normal_quantile
from npar.stats.differences import paired_differences
from npar.stats.inputs import Floats, SampleWeights, one_of, tail_share
from npar.stats.null.equality import TOLERANCE
from npar.stats.pair_sums import select_sum
from npar.stats.paired import wilcoxon
from npar.stats.rank_sums import mann_whitney
from npar.stats.tally import Tally, comparable_samples, tally
from npar.stats.untied import mann_whitney_cdf, signed_rank_cdf

Rule = Literal["spss", "textbook", "large-sample"]

_MOST_STEPS_FOR_EXACT_U = 1_000_000  # m * m * n, for the smaller size m
_MOST_PAIRS_FOR_EXACT_W = 300


@dataclass(frozen=True, slots=True, kw_only=True)
class ShiftEstimate:
    """The median of `count` differences or averages. The interval's ends stand at `positions` among them, from 1."""

    estimate: float
    interval: tuple[float, float]
    positions: tuple[int, int]
    level: float  # in percent
    reaches_level: bool  # False where even the whole range falls short of it
    count: int
    n: int  # valid cases, weighted
    coverage: float | None = None  # the real one without ties, where an exact critical value placed the ends


@dataclass(frozen=True, eq=False)
class Shifts:
    """All differences of two samples, or all Walsh averages of one, in ascending order. They are never formed."""

    rows: Tally
    columns: Tally
    is_paired: bool

    @classmethod
    def between(cls, x: Tally, y: Tally) -> "Shifts":
        if not all(math.isfinite(float(x.values[end]) - float(y.values[-1 - end])) for end in (0, -1)):
            raise NotComputableError("The differences are too large to compute.")
        return cls(x, Tally(-y.values[::-1], y.counts[::-1]), is_paired=False)

    @classmethod
    def within(cls, differences: Tally) -> "Shifts":
        halves = Tally(differences.values / 2, differences.counts)
        return cls(halves, halves, is_paired=True)

    @property
    def count(self) -> int:
        return self.rows.n * (self.rows.n + 1) // 2 if self.is_paired else self.rows.n * self.columns.n

    def at(self, position: int) -> float:
        place = 2 * position if self.is_paired else position
        return select_sum(self.rows, self.columns, place, diagonal_twice=self.is_paired) + 0.0

    def estimate(self, lower_position: int, level: float) -> ShiftEstimate:
        """The median, and the interval from this position to its mirror image. One below 1 gives the whole range."""
        middle = (self.count + 1) // 2
        lower = min(max(lower_position, 1), middle)
        positions = lower, self.count + 1 - lower
        below = self.at(middle)
        above = below if self.count % 2 else self.at(middle + 1)
        return ShiftEstimate(
            estimate=below if below == above else below / 2 + above / 2,
            interval=(self.at(positions[0]), self.at(positions[1])),
            positions=positions,
            level=level,
            reaches_level=lower_position >= 1,
            count=self.count,
            n=self.rows.n + (0 if self.is_paired else self.columns.n),
        )


def spss_position(count: int, standard_error: float, level: float) -> int:
    """1 + floor(count / 2 - z * standard_error), in integers, as the count can pass what a double holds."""
    return 1 + (count - math.ceil(2 * normal_quantile(level) * standard_error)) // 2


def _check(level: float, rule: Rule) -> None:
    tail_share(level)
    one_of(rule, get_args(Rule), "rule")


def _textbook_estimate(shifts: Shifts, untied_error: float, cdf: Floats | None, level: float) -> ShiftEstimate:
    """The position is 1 more than the critical value in `cdf`, or else the integer nearest its normal approximation."""
    if cdf is None:
        return shifts.estimate(spss_position(shifts.count, untied_error, level) - 1, level)
    position = int(np.searchsorted(cdf, tail_share(level) * (1 + TOLERANCE), side="right"))
    found = shifts.estimate(position, level)
    return replace(found, coverage=1 - 2 * float(cdf[found.positions[0] - 1]))


def hodges_lehmann(
    x: ArrayLike, y: ArrayLike, *, weights: SampleWeights = None, level: float = 95.0, rule: Rule = "spss"
) -> ShiftEstimate:
    """The median of all differences x - y of two independent samples, with its interval at `level` percent.

    The `rule` places the interval's ends: "spss" as NPTESTS does, "textbook" by the exact critical value of U, and
    "large-sample" by Fahoome's approximation of that, which "textbook" also uses for large samples.
    """
    _check(level, rule)
    first, second = comparable_samples([x, y], weights)
    shifts = Shifts.between(first, second)
    if rule == "spss":
        error = mann_whitney(first.values, second.values, weights=[first.counts, second.counts]).standard_error
        return shifts.estimate(spss_position(shifts.count, error, level), level)
    few, many = sorted((first.n, second.n))
    is_exact = rule == "textbook" and few * shifts.count <= _MOST_STEPS_FOR_EXACT_U
    error = math.sqrt(shifts.count * (few + many + 1) / 12)
    return _textbook_estimate(shifts, error, mann_whitney_cdf(few, many) if is_exact else None, level)


def hodges_lehmann_paired(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    level: float = 95.0,
    rule: Rule = "spss",
) -> ShiftEstimate:
    """The median of the Walsh averages of x - y, or of x alone, with its interval at `level` percent. Zeros count.

    `rule` is as for `hodges_lehmann`, with the critical value of the signed-rank test.
    """
    _check(level, rule)
    differences = paired_differences(x, y, None, weights)
    shifts, n = Shifts.within(tally(differences.values, differences.counts)), differences.n
    error = wilcoxon([1.0], weights=[n], tie_correction=False).standard_error
    if rule == "spss":
        return shifts.estimate(spss_position(shifts.count, error, level), level)
    is_exact = rule == "textbook" and n <= _MOST_PAIRS_FOR_EXACT_W
    return _textbook_estimate(shifts, error, signed_rank_cdf(n) if is_exact else None, level)
