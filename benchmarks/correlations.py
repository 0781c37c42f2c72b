"""Time the rank correlations and Hodges-Lehmann on a million cases, and trace their peak memory.

python benchmarks/correlations.py
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

from npar.stats.correlation import kendall_tau, spearman
from npar.stats.shifts import hodges_lehmann, hodges_lehmann_paired

CASES = 1_000_000


def measure(work: Callable[[], object]) -> tuple[float, float]:
    """Processor seconds and peak megabytes. Tracing slows the work, so each has a run of its own."""
    start = time.process_time()
    work()
    seconds = time.process_time() - start
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main() -> None:
    random = np.random.default_rng(1)
    x, noise = random.normal(50, 10, (2, CASES))
    y, half = x / 2 + noise, CASES // 2
    counts = random.integers(1, 2000, CASES)
    kinds = {"continuous": (x, y, None), "tied": (x.round(1), y.round(1), None), "weighted": (x, y, counts)}
    for kind, (first, second, weights) in kinds.items():
        by_group = None if weights is None else [weights[:half], weights[half:]]
        for call in (
            partial(spearman, first, second, weights=weights),
            partial(kendall_tau, first, second, weights=weights),
            partial(hodges_lehmann, first[:half], second[half:], weights=by_group),
            partial(hodges_lehmann_paired, first, second, weights=weights),
        ):
            seconds, megabytes = measure(call)
            print(f"{call.func.__name__:24}{kind:12}{seconds:6.2f} s{megabytes:6.0f} MB")


if __name__ == "__main__":
    main()
