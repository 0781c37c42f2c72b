"""Every procedure on degenerate and extreme data. The second route is the same job on small whole numbers."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest

from jobs import run_ok

_RANDOM = np.random.default_rng(3)
MEASURES = {name: _RANDOM.integers(0, 7, 12).astype(float) for name in "xyz"}
CODES = {name: _RANDOM.integers(0, 2, 12) for name in "ab"} | {"g": np.arange(12) % 3, "h": np.arange(12) % 2}
TWO_GROUPS = "M-W K-S W-W MOSES MEDIAN ROSENBAUM TUKEY SIEGEL-TUKEY MOOD SAVAGE ANSARI-BRADLEY HODGES-LEHMANN"
TESTS = f"""NPAR TESTS /CHISQUARE=x /BINOMIAL=a /RUNS(MEAN)=x /RUNS(MEDIAN)=x /K-S(NORMAL)=x /K-S(UNIFORM)=x
  /MCNEMAR=a b /SIGN=x y /WILCOXON=x y /MH=x y /COCHRAN=a b /FRIEDMAN=x y z /KENDALL=x y z
  /PAGE=x y z /MATCH=x y z /CI-MEDIAN=x
  /HODGES-LEHMANN=x WITH y /K-W=x BY g(0,2) /J-T=x BY g(0,2) /MEDIAN=x BY g(0,2) /STATISTICS=ALL
  {" ".join(f"/{test}=x BY g(0,1)" for test in TWO_GROUPS.split())}"""
UNIT_FREE = f"""{TESTS} /METHOD=MC SAMPLES(100) /KS_SIM SAMPLES(100) /ALTERNATIVE=GREATER.
NPTESTS /ONESAMPLE TEST(x a) BINOMIAL(JEFFREYS LIKELIHOOD) RUNS CHISQUARE KOLMOGOROV_SMIRNOV
  /INDEPENDENT TEST(x) GROUP(g) KRUSKAL_WALLIS(COMPARE=STEPWISE) MEDIAN JONCKHEERE_TERPSTRA(COMPARE=PAIRWISE)
  /RELATED TEST(x y z) FRIEDMAN(COMPARE=PAIRWISE) KENDALL(COMPARE=STEPWISE).
NPTESTS /INDEPENDENT TEST(x) GROUP(h) MANN_WHITNEY WALD_WOLFOWITZ KOLMOGOROV_SMIRNOV HODGES_LEHMAN MOSES
  /RELATED TEST(x y a b) SIGN WILCOXON HODGES_LEHMAN MCNEMAR COCHRAN.
NONPAR CORR x y z /PRINT=BOTH /CI.
DESCRIPTIVES x y /STATISTICS=ALL /SAVE.
"""
OTHERS = (
    "NPAR TESTS /K-S(POISSON)=x /K-S(EXPONENTIAL)=x /K-S(NORMAL 1 2)=x /CHISQUARE=x(0,3) /SIGN(2)=x /WILCOXON(2)=x."
)


def data(unit=1.0, offset=0.0, **columns):
    return pd.DataFrame(
        {name: values * unit + offset for name, values in MEASURES.items()} | CODES | {"w": 1} | columns
    )


def results(commands, frame):
    levels = "VARIABLE LEVEL x y z (SCALE) /a b g h (NOMINAL).\nWEIGHT BY w.\n"
    return run_ok(levels + commands, frame, advise=True, plots=True)


def labelled(output, pattern):
    cells = ((" ".join(each.row + each.column), each.value) for table in output.tables for each in table.cells)
    return [value for label, value in cells if re.search(pattern, label)]


@cache
def unit_free_figures(unit, offset):
    output = results(f"{TESTS} /METHOD=EXACT.\n{UNIT_FREE}", data(unit, offset))
    return labelled(output, r"Sig|Probability|\bZ\b|Extreme|Skewness|Kurtosis|Coefficient")


@pytest.mark.parametrize(("unit", "offset"), [(0.1, 0.7), (1e-300, 0), (2.9e307, 0), (0.1, 1.4e10), (1, 1e15)])
def test_unit_and_offset_change_no_test(unit, offset):
    assert unit_free_figures(unit, offset) == pytest.approx(unit_free_figures(1, 0), abs=1e-4)


FRAMES = {
    **{f"{n} cases": data()[:n] for n in range(4)},
    "all missing": data(np.nan, a=np.nan),
    "all tied": data(0, 2, a=1, b=1),
    "tied within cases": data(y=MEASURES["x"], z=MEASURES["x"], b=CODES["a"]),
    "one group": data(g=1, h=1),
    "both ends of the doubles": data(**{name: (values - 3) * 5.9e307 for name, values in MEASURES.items()}),
    "every magnitude": data(**{name: 10 ** (100 * values - 300) for name, values in MEASURES.items()}),
    "no weight": data(w=0.3),
    "odd weights": data(w=[-1, np.nan, 0, 0.4, 1.5, 2.5] * 2),
    "a billion": data(w=np.arange(1, 13) * 1.3e7),
    "a trillion in one case": data(w=[1e12] + [1] * 11),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_every_figure_is_sound(kind):
    output = results(f"{TESTS} /METHOD=EXACT TIMER(.0002).\n{UNIT_FREE}{OTHERS}", FRAMES[kind])
    assert not re.search(r"\b(nan|inf)\b", output.to_text(), re.IGNORECASE)
    assert all(p is None or 0 <= p <= 1 for p in labelled(output, "Sig|Probability|Coverage"))
