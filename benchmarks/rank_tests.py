"""Time the tests of npar.stats on a million cases, and NPAR TESTS as split groups and variables grow.

python benchmarks/rank_tests.py
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import npar
from npar import stats

CASES = 1_000_000
RANDOM = np.random.default_rng(1)


def seconds(work: Callable[[], object]) -> float:
    """The least processor time of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def calls(columns: np.ndarray) -> list[partial]:
    binary = (columns[:3] > columns.mean()).astype(float)
    by_samples = [
        ([binary[0]], "chi_square binomial"),
        ([columns[0]], "runs kolmogorov_smirnov median_interval"),
        (binary[:2], "mcnemar"),
        (columns[:2], "sign wilcoxon marginal_homogeneity"),
        (binary, "cochran"),
        (columns, "friedman page match"),
        (np.split(columns[0], 2), "mann_whitney kolmogorov_smirnov_two_sample wald_wolfowitz moses"),
        (np.split(columns[0], 2), "rosenbaum tukey_quick siegel_tukey mood savage ansari_bradley"),
        (np.split(columns[0], 5), "median_test kruskal_wallis jonckheere_terpstra"),
    ]
    return [partial(getattr(stats, name), *samples) for samples, names in by_samples for name in names.split()]


def mann_whitney_job(splits: int, variables: int) -> float:
    frame = pd.DataFrame(RANDOM.integers(1, 8, (100 * splits, variables)).astype(float)).add_prefix("v")
    frame = frame.assign(s=frame.index // 100, g=frame.index % 2)
    syntax = f"SPLIT FILE BY s.\nNPAR TESTS /M-W=v0 TO v{variables - 1} BY g(0,1)."
    return seconds(partial(npar.run, syntax, frame, strict=True))


def main() -> None:
    seven_point, continuous = RANDOM.integers(1, 8, (5, CASES)).astype(float), RANDOM.normal(50, 10, (5, CASES))
    print(f"{'seconds for a million cases':32}{'7-point':>10}{'continuous':>12}")
    for few, many in zip(calls(seven_point), calls(continuous), strict=True):
        print(f"{few.func.__name__:32}{seconds(few):10.3f}{seconds(many):12.3f}")
    for splits, variables in [(250, 1), (1000, 1), (1, 125), (1, 500)]:
        print(f"M-W, {splits} split groups, {variables} variables: {mann_whitney_job(splits, variables):.3f} s")


if __name__ == "__main__":
    main()
