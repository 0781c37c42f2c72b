"""The scores of the scale tests, averaged over each set of ties.

A set takes the positions `before + 1` to `before + count` of the ordered cases. The averages are closed forms, so the
time does not grow with the counts.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import digamma

from npar.stats.inputs import Counts, Floats
from npar.stats.tally import Tally

# From here on, the series for harmonic numbers is exact to the last bit.
_HARMONIC_SERIES_FROM = 100


def mood(whole: Tally) -> Floats:
    """The squared distance from the middle position."""
    return whole.centred_ranks**2 + (whole.counts.astype(np.float64) ** 2 - 1) / 12


def ansari_bradley(whole: Tally) -> Floats:
    """The position, counted from the nearer end."""

    def outer_sum(cases: int) -> int:
        return cases * (cases + 1) // 2

    scores = np.minimum(whole.midranks, whole.n + 1 - whole.midranks)
    return _with_middle(scores, whole, outer_sum, outer_sum, (whole.n + 1) // 2)


def siegel_tukey(whole: Tally) -> Floats:
    """1, 4, 5, 8, ... upwards from the lowest case, and 2, 3, 6, 7, ... downwards from the highest."""
    n, counts, last = whole.n, whole.counts, whole.cumulative
    # Position i scores 2i, less 1 if it is odd from below, or even from above.
    from_below = 2 * whole.midranks - ((last + 1) // 2 - (last - counts + 1) // 2) / counts
    from_above = 2 * (n + 1 - whole.midranks) - ((n - last + counts) // 2 - (n - last) // 2) / counts
    return _with_middle(
        np.where(last <= n // 2, from_below, from_above),
        whole,
        lambda cases: cases * (cases + 1) - (cases + 1) // 2,
        lambda cases: cases * (cases + 1) - cases // 2,
        n,
    )


def _with_middle(
    scores: Floats, whole: Tally, lowest: Callable[[int], int], highest: Callable[[int], int], middle_score: int
) -> Floats:
    """Mend the one set that can reach into both halves. The functions sum the scores of so many cases from one end."""
    half = whole.n // 2
    index = whole.index_of_case(half + 1)
    count, last = int(whole.counts[index]), int(whole.cumulative[index])
    in_halves = lowest(half) - lowest(last - count) + highest(half) - highest(whole.n - last)
    scores[index] = (in_halves + middle_score * (whole.n % 2)) / count
    return scores


def savage(whole: Tally) -> Floats:
    """The expected order statistics of an exponential sample."""
    above = whole.n - whole.cumulative
    from_first = above + whole.counts
    within = 1 - above * harmonic_gap(above, from_first) / whole.counts
    return harmonic_gap(from_first, np.full_like(above, whole.n)) + within


def harmonic_gap(low: Counts, high: Counts) -> Floats:
    """The sum of 1/j for j = low + 1 to high, without the cancellation of two harmonic numbers."""

    def remainder(n: Floats) -> Floats:
        square = 1 / (n * n)
        return (1 / 12 - (1 / 120 - square / 252) * square) * square

    start = np.maximum(low, _HARMONIC_SERIES_FROM).astype(np.float64)
    terms = (high - low).astype(np.float64)
    stop = start + terms
    gap: Floats = np.log1p(terms / start) - terms / (2 * start * stop) + (remainder(start) - remainder(stop))
    small = np.flatnonzero(low < _HARMONIC_SERIES_FROM)
    gap[small] = digamma(high[small] + 1.0) - digamma(low[small] + 1.0)
    return gap
