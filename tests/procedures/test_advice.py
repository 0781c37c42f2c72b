"""--advise. The second routes are SciPy and the definitions of the effect sizes."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats

from jobs import cell, run_ok

RANDOM = np.random.default_rng(4)
FRAME = pd.DataFrame(RANDOM.normal(size=(18, 3)) + np.array([0, 0.5, 1]), columns=["x", "y", "z"]).assign(
    g=[1, 2, 3] * 6, a=[0, 1, 1] * 6, b=[0, 0, 1, 0, 0, 0, 1, 0, 0] * 2, w=[1, 1.4, 0.3, 1, 2, 1] * 3
)
X, Y, Z = FRAME.x, FRAME.y, FRAME.z
GROUPS = [X[FRAME.g == value].to_numpy() for value in (1, 2, 3)]
TESTS = [
    *["CHISQUARE=g", "BINOMIAL=a", "RUNS(MEAN)=x", "K-S(NORMAL)=x", "K-S(NORMAL 0 1)=x", "SIGN(0)=x", "CI-MEDIAN=x"],
    *["MCNEMAR=a b", "COCHRAN=a b", "MH=g a", "SIGN=x y", "WILCOXON=x y z", "HODGES-LEHMANN=x WITH y"],
    *(f"{name}=x y z" for name in ("FRIEDMAN", "KENDALL", "PAGE", "MATCH")),
    *(f"{name}=x y BY g(1,2)" for name in ("M-W", "K-S", "W-W", "MOSES", "TUKEY", "SAVAGE", "HODGES-LEHMANN")),
    *(f"{name}=x BY g(1,3)" for name in ("K-W", "J-T", "MEDIAN")),
]


def advice(subcommands, data=FRAME, before=""):
    table = run_ok(f"{before}\nNPAR TESTS {subcommands}.", data, advise=True).tables[-1]
    assert table.title == "Advice"
    return table


def warnings(table):
    return " ".join(note.text for note in table.footnotes if note.text.startswith("Warning"))


@pytest.mark.parametrize("options", ["", "/ALTERNATIVE=LESS", "/ALTERNATIVE=GREATER /METHOD=EXACT"])
def test_one_table_follows_each_test_and_the_others_stay(options):
    syntax = f"WEIGHT BY w.\nNPAR TESTS /{' /'.join(TESTS)} {options}."
    plain, advised = (run_ok(syntax, FRAME.assign(w=FRAME.w + 0.3), advise=advise) for advise in (False, True))
    assert [table for table in advised.tables if table.title != "Advice"] == list(plain.tables)
    assert sum(table.title == "Advice" for table in advised.tables) == len(TESTS)
    assert advised.messages == plain.messages


def test_effect_sizes():
    first, second, _ = GROUPS
    z = scipy_stats.ranksums(first, second).statistic
    ranks = scipy_stats.rankdata(abs(Y - X))
    for subcommand, label, expected in [
        ("M-W=x BY g(1,2)", "r", z / 12**0.5),
        ("M-W=x BY g(1,2)", "Rank-Biserial Correlation", np.sign(np.subtract.outer(first, second)).mean()),
        ("WILCOXON=x y", "Rank-Biserial Correlation", (ranks * np.sign(Y - X)).sum() / ranks.sum()),
        ("SIGN=x y", "r", np.sign(Y - X).mean()),
        ("K-W=x BY g(1,3)", "Epsilon Squared", scipy_stats.kruskal(*GROUPS).statistic / 17),
        ("FRIEDMAN=x y z", "Kendall's W", scipy_stats.friedmanchisquare(X, Y, Z).statistic / 36),
        ("PAGE=x y z", "r", np.mean([scipy_stats.spearmanr(row, [1, 2, 3])[0] for row in np.transpose([X, Y, Z])])),
        ("CHISQUARE=a", "Cohen's w", 1 / 3),
        ("BINOMIAL=a", "Cohen's w", 1 / 3),
    ]:
        assert cell(advice(subcommand), label).value == pytest.approx(expected), subcommand


def test_says_when_the_p_values_fall_on_different_sides():
    data = pd.DataFrame({"x": range(6), "g": [1, 1, 1, 2, 2, 2]})
    table = advice("M-W=x BY g(1,2)", data)
    assert cell(table, "Asymp. Sig. (2-tailed)").value < 0.05
    assert cell(table, "Exact Sig. (2-tailed)").value == pytest.approx(2 / 20)
    assert "different sides of .05" in warnings(table)
    assert cell(advice("M-W=x BY g(1,2) /ALTERNATIVE=GREATER", data), "Exact Sig. (1-tailed)").value == 1
    assert "different sides" not in warnings(advice("M-W=x BY g(1,2)"))


@pytest.mark.parametrize(("smallest", "warns"), [(14, True), (15, False)])
def test_the_minimum_applies_to_the_smallest_group(smallest, warns):
    table = advice("M-W=x BY g(1,2)", pd.DataFrame({"x": range(50), "g": [1] * smallest + [2] * (50 - smallest)}))
    assert ("Fahoome" in warnings(table)) == warns


def test_estimates_where_exact_would_be_slow():
    data = pd.DataFrame({"x": np.random.default_rng(1).normal(size=50), "g": [1, 2, 3, 4, 5] * 10})
    table = advice("K-W=x BY g(1,5)", data)
    assert cell(table, "Monte Carlo Sig.").value == pytest.approx(cell(table, "Asymp. Sig.").value, abs=0.03)
    assert table == advice("K-W=x BY g(1,5)", data)
    huge = advice("M-W=x BY g(1,2)", pd.DataFrame({"x": range(20_000), "g": [1] * 5 + [2] * 19_995}))
    assert any("/METHOD" in note.text for note in huge.footnotes)


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ([1, 2, 3], None),
        ([100.4, 100, 100], None),
        ([1.4, 1, 1], "1%"),
        ([100, 0.3, 100], "dropped"),
        ([1, 1, 0.3], None),
    ],
)
def test_rounded_weights(weights, expected):
    """The third weight is that of a group which is not tested."""
    table = advice("M-W=x BY g(1,2)", FRAME.assign(w=weights * 6), "WEIGHT BY w.")
    assert (expected in warnings(table)) if expected else ("weights" not in warnings(table))
