"""Distributions reduced to a bounded number of figures, for pictures."""

import numpy as np

from npar.stats.descriptives import quartiles
from npar.stats.inputs import Floats
from npar.stats.tally import Tally

_MOST_OUTLIERS = 50
_MOST_STEPS = 400
_BINS = 30


def whiskers_and_outliers(sample: Tally) -> tuple[tuple[float, float], Floats]:
    """Tukey's whiskers reach the last values within 1.5 interquartile ranges of the box."""
    low, _, high = quartiles(sample)
    is_inside = (sample.values >= low - 1.5 * (high - low)) & (sample.values <= high + 1.5 * (high - low))
    inside, outside = sample.values[is_inside], sample.values[~is_inside]
    kept = np.linspace(0, len(outside) - 1, min(len(outside), _MOST_OUTLIERS)).round().astype(np.intp)
    return (float(inside[0]), float(inside[-1])), outside[kept]


def ecdf_steps(sample: Tally) -> tuple[Floats, Floats]:
    """Values and the share of cases up to each, thinned so that no step is off by more than a line's width."""
    kept = np.unique(np.searchsorted(sample.cumulative, np.linspace(1, sample.n, _MOST_STEPS)))
    return sample.values[kept], sample.cumulative[kept] / sample.n


def histogram(sample: Tally) -> tuple[Floats, Floats]:
    """Edges and counts. A few whole numbers get a bar each."""
    low, high = float(sample.values[0]), float(sample.values[-1])
    if high - low <= _BINS and abs(low) < 1e9 and (sample.values == np.rint(sample.values)).all():
        edges = np.arange(low - 0.5, high + 1)
    else:
        margin = max(abs(low), abs(high)) * (0.05 if low == high else 1e-9)
        edges = np.linspace(low / 2 - margin, high / 2 + margin, min(_BINS, 2 * len(sample.values)) + 1) * 2
    return edges, np.histogram(sample.values, edges, weights=sample.counts.astype(np.float64))[0]
