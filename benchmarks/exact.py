"""Time the exact and Monte Carlo engines, in process.

    python benchmarks/exact.py            the targets, beside R's coin; exits 1 if one is missed
    python benchmarks/exact.py --reach    the largest sample that each exact test finishes within --seconds

Each timing starts from raw cases, so it includes counting and ranking them.
"""

import argparse
import math
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from scipy.stats import rankdata

from npar.errors import OutOfReachError
from npar.stats.methods import Exact, MonteCarlo
from npar.stats.null import blocks, k_sample, kolmogorov, multinomial, sign_flip, smirnov, two_sample

SCALES = {
    "7-point": lambda x: np.clip(np.rint(4 + 1.5 * x), 1, 7),
    "two-decimal": lambda x: np.round(x, 2),
    "untied": lambda x: x,
}
# How far the last group lies above the first, in standard errors of their difference. Chance alone gives about 1.
EFFECTS = {"null": 1.0, "moderate": 3.0}
GIGABYTE = 1 << 30


def sample(rows: int, groups: int, scale: str, effect: float) -> np.ndarray:
    """A column for each group, or for each related variable."""
    noise = np.random.default_rng([rows, groups]).standard_normal((rows, groups))
    noise -= noise.mean(axis=0)
    return SCALES[scale](noise + np.linspace(-0.5, 0.5, groups) * effect * math.sqrt(2 / rows))


def counted(data):
    distinct, rows = np.unique(data, return_inverse=True)
    return np.column_stack([np.bincount(column, minlength=len(distinct)) for column in rows.reshape(data.shape).T])


def midranks(totals):
    return np.cumsum(totals) - (totals - 1) / 2


def mann_whitney(data, method):
    table = counted(data)
    return two_sample.score_sum(midranks(table.sum(axis=1)), table, method).distance


def scale_test(score, data, method):
    table = counted(data)
    totals = table.sum(axis=1)
    averages = np.add.reduceat(score(np.arange(1.0, data.size + 1), data.size), np.cumsum(totals) - totals) / totals
    return two_sample.score_sum(averages, table, method).distance


def wilcoxon(data, method):
    differences = np.round(data[:, 1] - data[:, 0], 12)
    differences = differences[differences != 0]
    _, rows, totals = np.unique(np.abs(differences), return_inverse=True, return_counts=True)
    positive = np.bincount(rows[differences > 0], minlength=len(totals))
    return sign_flip.positive_sum(midranks(totals), positive, totals - positive, method).distance


def kruskal_wallis(data, method):
    return k_sample.kruskal_wallis(counted(data), method).upper


def jonckheere(data, method):
    return k_sample.jonckheere(counted(data), method).distance


def friedman(data, method):
    return blocks.rank_sum_spread(rankdata(data, axis=1), np.ones(len(data), np.int64), method).upper


def page(data, method):
    return blocks.treatment_score_sum(rankdata(data, axis=1), np.ones(len(data), np.int64), np.multiply, method).upper


def median(data, method):
    # Groups of unequal sizes are the harder case.
    groups = [column[number:] > np.median(data) for number, column in enumerate(data.T)]
    return k_sample.two_row_chi_square(np.array([[sum(g), sum(~g)] for g in groups]).T, method).upper


def chi_square(cells, data, method):
    observed = np.random.default_rng(len(data)).multinomial(len(data), np.full(cells, 1 / cells))
    return multinomial.chi_square(observed, np.full(cells, 1 / cells), method).upper


@dataclass(frozen=True)
class Target:
    name: str
    test: Callable
    rows: int
    groups: int
    seconds: float | None = None
    coin_test: str | None = None
    times_coin: float | None = None
    method: Exact | MonteCarlo = Exact()  # noqa: RUF009 (both are frozen)
    scales: tuple[str, ...] = tuple(SCALES)


TARGETS = [
    Target("Exact M-W, 200 + 200", mann_whitney, 200, 2, coin_test="mann-whitney", times_coin=10),
    Target(
        "Monte Carlo K-W, 4 x 250",
        kruskal_wallis,
        250,
        4,
        coin_test="kruskal-wallis",
        times_coin=4,
        method=MonteCarlo(100_000),
        scales=("7-point",),
    ),
    Target("Exact Wilcoxon, 500 pairs", wilcoxon, 500, 2, seconds=1),
    Target("Exact K-W, 3 x 10", kruskal_wallis, 10, 3, seconds=5),
    Target("Exact J-T, 3 x 10", jonckheere, 10, 3, seconds=5),
    Target("Exact Friedman, 4 x 20", friedman, 20, 4, seconds=5),
]

# The name, the test, the number of groups or variables, and the scales that differ for it.
REACHES = [
    ("M-W", mann_whitney, 2, SCALES),
    ("Mood", partial(scale_test, lambda i, n: (i - (n + 1) / 2) ** 2), 2, SCALES),
    ("Savage", partial(scale_test, lambda i, n: np.cumsum(1 / (n + 1 - i))), 2, SCALES),
    ("Wilcoxon", wilcoxon, 2, SCALES),
    ("K-S, two samples", lambda data, method: smirnov.two_sample(counted(data), method), 2, SCALES),
    *[(f"K-W, {k} groups", kruskal_wallis, k, SCALES) for k in (3, 4, 5)],
    *[(f"J-T, {k} groups", jonckheere, k, SCALES) for k in (3, 4, 5)],
    *[(f"Friedman, {k} variables", friedman, k, SCALES) for k in (3, 4, 5, 6)],
    ("Page, 5 variables", page, 5, SCALES),
    *[(f"Cochran, {k} variables", lambda data, method: friedman(data > 0, method), k, ["untied"]) for k in (3, 6)],
    *[(f"Median, {k} groups", median, k, ["untied"]) for k in (3, 6)],
    *[(f"Chi-square, {k} equal cells", partial(chi_square, k), 1, ["untied"]) for k in (3, 6, 12)],
    (
        "K-S, one sample",
        lambda data, method: kolmogorov.one_sample(len(data), 1.9 / len(data) ** 0.5, method),
        1,
        ["untied"],
    ),
]
SIZES = [3, 4, 5, 7, 10, 15, 20, 30, 50, 70, *(m * 10**e for e in range(2, 6) for m in (1, 2, 5)), 10**6]


def coin(test: str, data: np.ndarray) -> tuple[float, float]:
    """Seconds and p-value."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cases.csv")
        cases = np.column_stack([data.T.ravel(), np.repeat(np.arange(data.shape[1]), len(data))])
        np.savetxt(path, cases, "%.17g", ",", header="value,group", comments="")
        command = ["Rscript", Path(__file__).with_name("exact_coin.R"), test, path]
        seconds, p = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()
    return float(seconds), float(p)


def measure(target: Target, data: np.ndarray) -> tuple[str, bool]:
    """The figures of one row, and whether they meet the target."""
    started = time.perf_counter()
    p = target.test(data, target.method)
    seconds = time.perf_counter() - started
    # Tracing slows the work, so memory has a run of its own.
    tracemalloc.start()
    target.test(data, target.method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    figures = f"{p:.4g} | {seconds:.3f} | {peak / 2**20:.0f}"
    if target.coin_test is None:
        return f"{figures} | | under {target.seconds} s", seconds < target.seconds and peak < GIGABYTE
    coin_seconds, coin_p = coin(target.coin_test, data)
    allowed = (
        1e-6 * p if isinstance(target.method, Exact) else 5 * math.sqrt(2 * max(p, coin_p) / target.method.samples)
    )
    if abs(p - coin_p) > allowed:
        sys.exit(f"{target.name}: p is {p}, but coin finds {coin_p}")
    ratio = coin_seconds / seconds
    met = ratio >= target.times_coin and peak < GIGABYTE
    return f"{figures} | {coin_seconds:.2f} ({ratio:.1f} times) | {target.times_coin} times", met


def targets() -> bool:
    if shutil.which("Rscript") is None:
        sys.exit("The comparison needs Rscript with the package coin (on Debian: r-cran-coin).")
    print("| Work | Data | Effect | p | Seconds | MB | coin's seconds | Target | Met |\n" + "|---" * 9 + "|")
    all_met = True
    for target in TARGETS:
        for scale in target.scales:
            for effect, size in EFFECTS.items():
                figures, met = measure(target, sample(target.rows, target.groups, scale, size))
                print(f"| {target.name} | {scale} | {effect} | {figures} | {'yes' if met else 'NO'} |", flush=True)
                all_met &= met
    return all_met


def largest(test: Callable, groups: int, scale: str, seconds: float) -> str:
    """The last size before the first that fails, with either effect."""
    reached = "none"
    for rows in SIZES:
        try:
            for effect in reversed(EFFECTS.values()):
                test(sample(rows, groups, scale, effect), Exact(seconds))
        except OutOfReachError:
            return reached
        reached = f"{rows:,}"
    return f"{reached}+"


def reach(seconds: float, only: str) -> Iterator[str]:
    yield f"| Test | {' | '.join(SCALES)} |\n|---|{'--:|' * len(SCALES)}"
    for name, test, groups, scales in REACHES:
        if only in name:
            found = {scale: largest(test, groups, scale, seconds) for scale in scales}
            yield f"| {name} | {' | '.join(found.get(scale, found['untied']) for scale in SCALES)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "--reach", nargs="?", const="", metavar="TEST", help="all tests, or those with this in the name"
    )
    parser.add_argument("--seconds", type=float, default=5.0, help="the time limit of --reach (default 5)")
    arguments = parser.parse_args()
    if arguments.reach is None:
        return 0 if targets() else 1
    for line in reach(arguments.seconds, arguments.reach):
        print(line, flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
