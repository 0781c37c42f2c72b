"""Paired differences, freed of floating-point noise: 1.3 - 1.1 and 2.4 - 2.2 are a tie."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats.inputs import Counts, Floats, InvalidArgumentError, case_count, count_where, finite, some_cases
from npar.stats.noise import ROUNDING_NOISE, decimal_steps
from npar.stats.tally import Pooled, Tally, are_whole, pool, tally

# A share of the larger value of a pair. Within ROUNDING_NOISE, a gap is always noise, and beyond this never.
_LARGEST_NOISE = 1e-12
# In between, it is noise only if the difference dwarfs it. So dates that differ by a millisecond stay apart.
_NOISE_IN_DIFFERENCE = 1e-9
# Likewise, a difference is noise if the range of the data dwarfs it, as between 100.1 - 100 and .1.
_NOISE_IN_RANGE = 1e-13
_LAST_BITS = 0xFFFF


@dataclass(frozen=True, eq=False)
class PairedDifferences:
    values: Floats  # x - y for each case; 0 where that is only noise
    counts: Counts | None
    magnitudes: Floats | None  # the larger absolute value of each pair; None for whole numbers, which have no noise

    @property
    def n(self) -> int:
        return case_count(self.values, self.counts)

    def signs(self) -> tuple[int, int]:
        """How many differences are positive, and how many negative."""
        return count_where(self.values > 0, self.counts), count_where(self.values < 0, self.counts)

    def sizes(self) -> Pooled:
        """The absolute differences other than 0, as two groups: the positive and the negative ones."""
        signed = tally(self.values, self.counts)
        below, above = np.searchsorted(signed.values, 0.0), np.searchsorted(signed.values, 0.0, side="right")
        positive = Tally(signed.values[above:], signed.counts[above:])
        negative = Tally(-signed.values[:below][::-1], signed.counts[:below][::-1])
        pooled = pool([positive, negative])
        return pooled if self.magnitudes is None else _without_noise(pooled, self.values, self.magnitudes)

    def steps(self, sizes: Pooled) -> Floats | None:
        """Noisy decimal sizes as whole numbers in the same proportions, so that equal sums of them compare equal."""
        if self.magnitudes is None:
            return None
        return decimal_steps(sizes.whole.values, ROUNDING_NOISE * float(self.magnitudes[self.values != 0].max()))


def paired_differences(
    x: ArrayLike, y: ArrayLike | None, median: float | None, weights: ArrayLike | None
) -> PairedDifferences:
    """x - y, or x - median. With neither, x holds the differences."""
    if y is not None and median is not None:
        raise InvalidArgumentError("Give either a second sample or a median, not both.")
    columns, counts = some_cases([x] if y is None else [x, y], weights)
    first = columns[0]
    second = np.array([0.0 if median is None else finite(median, "median")]) if y is None else columns[1]
    with np.errstate(over="ignore"):
        values = first - second
    if not np.isfinite(values).all():
        raise NotComputableError("The differences are too large to compute.")
    if are_whole(first) and are_whole(second):
        return PairedDifferences(values, counts, None)
    magnitudes = np.maximum(np.abs(first), np.abs(second))
    sizes = np.abs(values)
    small = np.flatnonzero(sizes <= _LARGEST_NOISE * magnitudes)
    of_range = max(_NOISE_IN_RANGE * side.max() - _NOISE_IN_RANGE * side.min() for side in (first, second))
    values[small[sizes[small] <= np.maximum(of_range, ROUNDING_NOISE * magnitudes[small])]] = 0.0
    return PairedDifferences(values, counts, magnitudes)


def _without_noise(pooled: Pooled, differences: Floats, magnitudes: Floats) -> Pooled:
    """Tie neighbouring sizes whose gap is noise for a pair that has one of them."""
    values = pooled.whole.values
    gaps = np.diff(values)
    close = np.flatnonzero(gaps <= _LARGEST_NOISE * magnitudes.max())
    close = close[gaps[close] <= _noise(values[close + 1], magnitudes.max())]
    if not len(close):
        return pooled
    suspects, sizes = np.union1d(close, close + 1), np.abs(differences)
    # A look-up by the last bits rules out nearly every case before the search.
    has_suspect = np.zeros(_LAST_BITS + 1, dtype=bool)
    has_suspect[values[suspects].view(np.int64) & _LAST_BITS] = True
    cases = np.flatnonzero(has_suspect[sizes.view(np.int64) & _LAST_BITS])
    nearest = suspects[np.searchsorted(values[suspects[:-1]], sizes[cases])]
    is_found = values[nearest] == sizes[cases]
    largest = np.zeros(len(values))
    np.maximum.at(largest, nearest[is_found], magnitudes[cases[is_found]])
    is_first = np.ones(len(values), dtype=bool)
    is_first[close + 1] = gaps[close] > _noise(values[close + 1], np.maximum(largest[close], largest[close + 1]))
    return pooled if is_first.all() else pooled.merged(is_first)


def _noise(sizes: Floats, magnitudes: Floats | float) -> Floats:
    return np.clip(_NOISE_IN_DIFFERENCE * sizes, ROUNDING_NOISE * magnitudes, _LARGEST_NOISE * magnitudes)
