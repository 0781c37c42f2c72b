"""The 14 tests of the benchmark's job, as a Python user would compute them without npar. It prints no tables."""

import sys

import numpy as np
import pyreadstat
from scipy import stats

items, scores, answers = [f"q{i}" for i in range(1, 6)], ["x1", "x2", "x3"], ["b1", "b2", "b3"]
data, _ = pyreadstat.read_sav(sys.argv[1], usecols=["g2", "g5", *items, *scores, *answers])


def by(group, name):
    return [values for _, values in data.groupby(group)[name]]


def sign_test(first, second):
    return stats.binomtest(int((data[first] > data[second]).sum()), int((data[first] != data[second]).sum()))


results = [
    stats.chisquare(data["q1"].value_counts()),
    stats.binomtest(int(data["b1"].sum()), len(data)),
    1 + np.count_nonzero(np.diff(data["x1"] >= data["x1"].median())),
    stats.kstest(data["x1"], "norm", (data["x1"].mean(), data["x1"].std()), method="asymp"),
    *(stats.mannwhitneyu(*by("g2", name), use_continuity=False, method="asymptotic") for name in ("x1", "q1")),
    *(stats.kruskal(*by("g5", name)) for name in ("x2", "q2")),
    stats.median_test(*by("g5", "x3")),
    stats.wilcoxon(data["x1"], data["x2"]),
    sign_test("q1", "q2"),
    sign_test("b1", "b2"),
    *(stats.friedmanchisquare(*(data[name] for name in names)) for names in (items, answers)),
]
