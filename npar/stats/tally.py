"""Cases reduced to distinct values with counts. Ranks, ties, quantiles and ECDFs all start from here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from npar.errors import NotComputableError, OutOfReachError
from npar.stats.inputs import Counts, Floats, InvalidArgumentError, SampleWeights, complete_cases

# Whole numbers within this span are counted in an array instead of being sorted.
_COUNTING_SPAN = 1 << 16
_FEWEST_CASES_TO_COUNT = 256
_LARGEST_EXACT_INTEGER = 2.0**53
_MAX_TABLE_CELLS = 50_000_000


@dataclass(frozen=True, eq=False)
class Tally:
    """Distinct values in ascending order, each with its positive count."""

    values: Floats
    counts: Counts

    @cached_property
    def cumulative(self) -> Counts:
        return np.arange(1, self.n + 1) if self.is_untied else np.cumsum(self.counts)

    @cached_property
    def n(self) -> int:
        return int(self.counts.sum())

    @property
    def is_untied(self) -> bool:
        """Whether every count is 1, which spares most passes over the values."""
        return len(self.values) == self.n

    @cached_property
    def midranks(self) -> Floats:
        return np.arange(1.0, self.n + 1) if self.is_untied else self.cumulative - (self.counts - 1) * 0.5

    @cached_property
    def centred_ranks(self) -> Floats:
        """Midranks less their mean. Sums of these neither overflow nor cancel, as sums of t³ would."""
        return self.midranks - (self.n + 1) / 2

    def rank_variance(self, tie_correction: bool = True) -> float:
        """The variance of the ranks, with divisor N - 1."""
        if not tie_correction or self.is_untied:
            return self.n * (self.n + 1) / 12
        return self.sum(self.centred_ranks**2) / (self.n - 1)

    def sum(self, scores: NDArray[Any]) -> float:
        """The sum over cases of one score for each distinct value."""
        return float(scores.sum() if self.is_untied else (scores * self.counts).sum())

    def index_of_case(self, position: int) -> int:
        """Which distinct value the case at this position (from 1, in ascending order) has."""
        return int(np.searchsorted(self.cumulative, min(max(position, 1), self.n)))

    def order_statistic(self, position: int) -> float:
        return float(self.values[self.index_of_case(position)])

    def quantile(self, share: float) -> float:
        """SPSS's HAVERAGE: the value at position (N + 1) * share, interpolated."""
        fraction, position = math.modf((self.n + 1) * share)
        below, above = self.order_statistic(int(position)), self.order_statistic(int(position) + 1)
        return below if below == above else (1 - fraction) * below + fraction * above

    def count_up_to(self, value: float) -> int:
        return int(self.counts[: np.searchsorted(self.values, value, side="right")].sum())


@dataclass(frozen=True, eq=False)
class Pooled:
    """Several samples on one scale. Each lists only the values that it has, so many groups cost no more than few."""

    whole: Tally
    groups: tuple[Tally, ...]
    places: tuple[NDArray[np.intp], ...]  # for each group, where its values stand among the whole's

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(group.n for group in self.groups)

    def group_sum(self, group: int, scores: Floats) -> float:
        """One group's sum of the scores that belong to the pooled values."""
        return self.groups[group].sum(scores[self.places[group]])

    def column(self, group: int) -> Counts:
        """One group's count of every pooled value."""
        counts = np.zeros(len(self.whole.values), dtype=np.int64)
        counts[self.places[group]] = self.groups[group].counts
        return counts

    def merged(self, is_first: NDArray[np.bool_]) -> "Pooled":
        """The same samples, with each pooled value tied to the one before it, except where `is_first` holds."""
        whole = _merge_neighbours(self.whole.values, self.whole.counts, is_first)
        new_place = np.cumsum(is_first) - 1
        groups, places = [], []
        for group, old in zip(self.groups, self.places, strict=True):
            moved = new_place[old]
            stays = _first_of_kind(moved)
            groups.append(_merge_neighbours(whole.values[moved], group.counts, stays))
            places.append(moved[stays])
        return Pooled(whole, tuple(groups), tuple(places))

    def table(self) -> Counts:
        """A row for each value and a column for each group that has cases."""
        filled = [index for index, size in enumerate(self.sizes) if size]
        if len(self.whole.values) * len(filled) > _MAX_TABLE_CELLS:
            raise OutOfReachError("The table of values by groups would pass the memory limit.")
        return np.column_stack([self.column(index) for index in filled])


def tally(values: Floats, counts: Counts | None = None) -> Tally:
    """Reduce finite values with positive counts."""
    if len(values) >= _FEWEST_CASES_TO_COUNT and (counted := _count_whole_numbers(values, counts)):
        return counted
    if counts is None:
        ordered = np.sort(values)
        return _count_neighbours(ordered, _first_of_kind(ordered))
    order = np.argsort(values)
    ordered = values[order]
    return _merge_neighbours(ordered, counts[order], _first_of_kind(ordered))


def _count_neighbours(ordered: Floats, is_first: NDArray[np.bool_]) -> Tally:
    """`_merge_neighbours` for counts that are all 1."""
    if is_first.all():
        return Tally(ordered, np.ones(len(ordered), dtype=np.int64))
    starts = np.flatnonzero(is_first)
    return Tally(ordered[starts], np.diff(starts, append=len(ordered)))


def _merge_neighbours(ordered: Floats, counts: Counts, is_first: NDArray[np.bool_]) -> Tally:
    """Join each value to the one before it, except where `is_first` holds."""
    if is_first.all():
        return Tally(ordered, counts)
    starts = np.flatnonzero(is_first)
    return Tally(ordered[starts], np.add.reduceat(counts, starts))


def _first_of_kind(ordered: NDArray[Any]) -> NDArray[np.bool_]:
    is_first = np.ones(len(ordered), dtype=bool)
    np.not_equal(ordered[1:], ordered[:-1], out=is_first[1:])
    return is_first


def are_whole(values: Floats) -> bool:
    """Whether all values are integers that a double holds exactly. The first few settle most cases."""
    return all(np.array_equal(part, np.rint(part)) for part in (values[:32], values)) and bool(
        max(-values.min(initial=0.0), values.max(initial=0.0)) < _LARGEST_EXACT_INTEGER
    )


def _count_whole_numbers(values: Floats, counts: Counts | None) -> Tally | None:
    if not are_whole(values):
        return None
    low = values.min()
    if values.max() - low > _COUNTING_SPAN:
        return None
    codes = values.astype(np.intp)
    codes -= int(low)
    found = np.bincount(codes, weights=counts).astype(np.int64)
    present = np.flatnonzero(found)
    return Tally(present + low, found[present])


def pool(groups: Sequence[Tally]) -> Pooled:
    values = np.concatenate([group.values for group in groups])
    # A stable sort merges runs that are already in order.
    order = np.argsort(values, kind="stable")
    ordered = values[order]
    is_first = _first_of_kind(ordered)
    places = np.empty(len(values), dtype=np.intp)
    places[order] = np.arange(len(values)) if is_first.all() else np.cumsum(is_first) - 1
    if all(group.is_untied for group in groups):
        whole = _count_neighbours(ordered, is_first)
    else:
        whole = _merge_neighbours(ordered, np.concatenate([group.counts for group in groups])[order], is_first)
    bounds = np.cumsum([len(group.values) for group in groups[:-1]], dtype=np.intp)
    return Pooled(whole, tuple(groups), tuple(np.split(places, bounds)))


def tally_sample(sample: ArrayLike, weights: ArrayLike | None) -> Tally:
    (values,), counts = complete_cases([sample], weights)
    return tally(values, counts)


def tally_samples(samples: Sequence[ArrayLike], weights: SampleWeights) -> list[Tally]:
    """Reduce independent samples as a caller passes them, with one array of weights for each."""
    if weights is None:
        weights = [None] * len(samples)
    if not hasattr(weights, "__len__") or len(weights) != len(samples) or any(map(np.isscalar, weights)):
        raise InvalidArgumentError(f"weights must hold one array (or None) for each of the {len(samples)} samples.")
    return [tally_sample(sample, weight) for sample, weight in zip(samples, weights, strict=True)]


def comparable_samples(samples: Sequence[ArrayLike], weights: SampleWeights) -> list[Tally]:
    """Independent samples, of which at least two have cases."""
    groups = tally_samples(samples, weights)
    if sum(group.n > 0 for group in groups) < 2:
        raise NotComputableError("Fewer than two groups have valid cases.")
    return groups
