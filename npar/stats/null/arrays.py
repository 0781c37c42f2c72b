"""Array types, and the two array operations that several engines share."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Numbers = NDArray[Any]

# Elements in one NumPy call: few enough to stay in cache, and to let the clock and Ctrl-C be heard.
CHUNK = 1 << 17


def chunks(length: int, cost_each: int = 1) -> Iterator[slice]:
    """Cut range(length) into slices that cost about `CHUNK` each."""
    step = max(1, CHUNK // max(1, cost_each))
    for start in range(0, length, step):
        yield slice(start, min(start + step, length))


def spread(lengths: Ints) -> tuple[Ints, Ints]:
    """Every pair (i, j) with j < lengths[i], as two arrays."""
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) - (np.cumsum(lengths) - lengths)[owners]
