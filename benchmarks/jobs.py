"""Writes the data and syntax that `whole_job.py` times."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from npar.data.dataset import Dataset
from npar.data.sav_writer import write_sav
from npar.data.variable import Variable

FOURTEEN_TESTS = """\
NPAR TESTS /CHISQUARE=q1 /BINOMIAL(0.5)=b1 /RUNS(MEDIAN)=x1 /K-S(NORMAL)=x1.
NPAR TESTS /M-W=x1 q1 BY g2(1,2) /K-W=x2 q2 BY g5(1,5) /MEDIAN=x3 BY g5(1,5).
NPAR TESTS /WILCOXON=x1 WITH x2 (PAIRED) /SIGN=q1 WITH q2 (PAIRED) /MCNEMAR=b1 WITH b2 (PAIRED).
NPAR TESTS /FRIEDMAN=q1 TO q5 /COCHRAN=b1 TO b3.
"""


def write_job(folder: Path, columns: Mapping[str, np.ndarray], syntax: str) -> Path:
    folder.mkdir(parents=True)
    dataset = Dataset(len(next(iter(columns.values()))))
    for name, values in columns.items():
        dataset.put(Variable(name), values.astype(float, copy=False))
    write_sav(dataset, folder / "survey.sav")
    (folder / "job.sps").write_text("GET FILE='survey.sav'.\n" + syntax)
    return folder


def codes(seed: int, low: int, high: int, cases: int) -> np.ndarray:
    return np.random.default_rng(seed).integers(low, high + 1, cases).astype(float)


def survey(folder: Path, cases: int) -> Path:
    """40 variables, of which the 14 tests use 13."""
    columns = {"g2": codes(0, 1, 2, cases), "g5": codes(1, 1, 5, cases)}
    columns |= {f"q{i}": codes(10 + i, 1, 7, cases) for i in range(1, 6)}
    columns |= {f"x{i}": np.random.default_rng(20 + i).normal(50, 10, cases) for i in range(1, 4)}
    columns |= {f"b{i}": codes(30 + i, 0, 1, cases) for i in range(1, 4)}
    columns |= dict.fromkeys((f"f{i}" for i in range(1, 28)), codes(40, 1, 5, cases))
    return write_job(folder, columns, FOURTEEN_TESTS)


def wide(folder: Path, variables: int) -> Path:
    """50,000 cases, of whose variables 3 are used."""
    columns = {f"v{i}": codes(i, 1, 7, 50_000) for i in range(1, 4)}
    columns |= dict.fromkeys((f"v{i}" for i in range(4, variables + 1)), columns["v1"])
    syntax = "COMPUTE total=v1+v2.\nSELECT IF v1>1.\nSORT CASES BY v3.\nNPAR TESTS /K-W=total BY v3(1,7).\n"
    return write_job(folder, columns, syntax)


def split(folder: Path, groups: int) -> Path:
    """50 cases in each split group."""
    cases = 50 * groups
    columns = {"part": np.arange(cases) // 50, "g": codes(0, 1, 2, cases), "x": codes(1, 1, 7, cases)}
    return write_job(folder, columns, "SPLIT FILE BY part.\nNPAR TESTS /M-W=x BY g(1,2).\n")


def many_variables(folder: Path, variables: int) -> Path:
    columns = {"g": codes(0, 1, 2, 200)} | {f"v{i}": codes(i, 1, 7, 200) for i in range(1, variables + 1)}
    return write_job(folder, columns, f"NPAR TESTS /M-W=v1 TO v{variables} BY g(1,2).\n")
