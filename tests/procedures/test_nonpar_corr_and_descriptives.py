"""NONPAR CORR and DESCRIPTIVES against SciPy and replicated cases."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats

from jobs import cell, data_after, inline, run, run_ok, texts

RANDOM = np.random.default_rng(2)
DATA = pd.DataFrame(RANDOM.integers(0, 9, (30, 3)) * 1.0, columns=["x", "y", "z"]).assign(
    y=lambda frame: frame.x + frame.y,
    z=lambda frame: frame.z.mask(frame.index < 4),
    g=np.arange(30) // 15 * 1.0,
    w=RANDOM.integers(0, 4, 30) * 1.0,
    c=1.0,
    s="text",
)
COEFFICIENT = "Correlation Coefficient"


def test_pairwise_and_listwise_coefficients_equal_scipy():
    for missing, data in [("PAIRWISE", DATA), ("LISTWISE", DATA.dropna())]:
        (table,) = run_ok(f"NONPAR CORR x y z /PRINT=BOTH ONETAIL NOSIG /MISSING={missing}.", DATA).tables
        for title, test in [("Spearman's rho", scipy_stats.spearmanr), ("Kendall's tau_b", scipy_stats.kendalltau)]:
            found = [cell(table, (title, "y", row), "x") for row in (COEFFICIENT, "Sig. (1-tailed)")]
            assert [each.value for each in found] == pytest.approx(list(test(data.x, data.y, alternative="greater")))
            assert found[0].marks == ("**",)
    assert "a. Listwise N = 26" in table.notes


def test_lists_and_triangles():
    output = run_ok("NONPAR CORR x WITH y z /VARIABLES=x y z /PRINT=LNODIAG /SAMPLE.", DATA)
    shown = [[c.row[1] + c.column[0] for c in table.cells if c.row[-1] == "N"] for table in output.tables]
    assert shown == [["xy", "xz"], ["yx", "zx", "zy"]]
    assert any("SAMPLE has no effect" in text for text in texts(output, "note"))


def test_interval_by_fishers_transformation():
    table = run_ok("NONPAR CORR x y /CI METHOD(BW) CILEVEL(90).", DATA).tables[-1]
    rho = scipy_stats.spearmanr(DATA.x, DATA.y).statistic
    expected = np.tanh(scipy_stats.norm.interval(0.9, np.arctanh(rho), ((1 + rho**2 / 2) / 27) ** 0.5))
    assert [cell(table, "x - y", end).value for end in ("Lower", "Upper")] == pytest.approx(expected)


def test_matrix_replaces_the_data_or_fills_a_dataset():
    matrix = data_after("SPLIT FILE BY g.\nNONPAR CORR x z /PRINT=BOTH /MATRIX=OUT(*).", DATA)
    assert list(matrix) == ["g", "ROWTYPE_", "VARNAME_", "x", "z"]
    assert matrix["ROWTYPE_"] == ["N", "N", "RHO", "RHO"] * 2
    assert matrix["z"][:4] == pytest.approx([11, 11, scipy_stats.spearmanr(DATA.x[4:15], DATA.z[4:15]).statistic, 1])
    command = "NONPAR CORR x z /PRINT=KENDALL /MISSING=LISTWISE /MATRIX=OUT(m)."
    matrix = data_after(f"DATASET NAME d.\nDATASET DECLARE m.\n{command}\nDATASET ACTIVATE m.", DATA)
    assert (matrix["ROWTYPE_"], matrix["x"][0]) == (["N", "TAUB", "TAUB"], 26)


def test_matrix_goes_to_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_ok("NONPAR CORR x y /MATRIX=OUT('m.sav').", DATA)
    assert data_after("GET FILE='m.sav'.")["VARNAME_"] == ["x", "y", "x", "y"]


def test_small_samples_get_an_exact_p_as_advice():
    data = pd.DataFrame({"a": [1, 2, 3, 4, 5, 6], "b": [2, 1, 3, 5, 4, 6]})
    advice = run_ok("NONPAR CORR a b /PRINT=KENDALL.", data, advise=True).tables[-1]
    assert cell(advice, "Fahoome's Minimum").value == 24
    assert cell(advice, "Exact Sig. (2-tailed)").value == pytest.approx(scipy_stats.kendalltau(data.a, data.b).pvalue)


@pytest.mark.parametrize("command", ["NONPAR CORR x y z /PRINT=BOTH /CI.", "DESCRIPTIVES x y z /STATISTICS=ALL."])
def test_weighted_equals_replicated(command):
    copied = run_ok(command, DATA.loc[DATA.index.repeat(DATA.w)].reset_index(drop=True))
    assert list(map(str, run_ok(f"WEIGHT BY w.\n{command}", DATA).tables)) == list(map(str, copied.tables))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("command", ["NONPAR CORR x y c s /PRINT=BOTH /CI.", "DESCRIPTIVES x y c s /STAT=ALL /SAVE."])
@pytest.mark.parametrize(
    ("before", "named"),
    [
        ("", "for c. It is constant"),
        ("SELECT IF x < 0.", "for x."),
        ("N OF CASES 1.", "for x."),
        ("N OF CASES 2.", " x"),
        ("COMPUTE x = x * 1e300.", "s is a string"),
        ("FORMATS x (DATE11).", "s is a string"),
    ],
)
def test_degenerate_data_are_named(command, before, named):
    output = run_ok(f"{before}\n{command}", DATA, advise=True)
    assert any(named in text for text in texts(output, "warning"))
    assert len(output.tables) > 1


def test_descriptives_equal_scipy():
    (table,) = run_ok("DESCRIPTIVES VARIABLES=x y z /STATISTICS=ALL /SORT=MEAN (D).", DATA).tables
    z = DATA.z.dropna()
    expected = [26, np.ptp(z), z.min(), z.max(), z.sum(), z.mean(), z.sem(), z.std(), z.var()]
    expected += [scipy_stats.skew(z, bias=False), 0.45556, scipy_stats.kurtosis(z, bias=False), 0.88651]
    assert [each.value for each in table.cells if each.row == ("z",)] == pytest.approx(expected, rel=1e-4)
    order = DATA[["x", "y", "z"]].mean().sort_values(ascending=False).index
    assert [row[0].text for row in table.rows] == [*order, "Valid N (listwise)"]


def test_descriptives_do_not_round_weights():
    (table,) = run_ok(inline("x w", (1, 0.4), (3, 1.2)) + "WEIGHT BY w.\nDESCRIPTIVES x /SORT=NAME.").tables
    assert [cell(table, "x", column).value for column in ("N", "Mean")] == pytest.approx([1.6, 2.5])


def test_z_scores_by_split_group_leave_filtered_cases_missing():
    saved = data_after("FILTER BY w.\nSPLIT FILE BY g.\nDESCRIPTIVES z /SAVE.", DATA)["Zz"]
    expected = DATA.z.where(DATA.w > 0).groupby(DATA.g).transform(lambda z: (z - z.mean()) / z.std())
    np.testing.assert_allclose(np.array(saved, dtype=float), expected)


def test_z_names_and_labels():
    syntax = "VARIABLE LABELS y 'Why'.\nDESCRIPTIVES x y (mine) z.\nDESCRIPTIVES x y /SAVE.\nDESCRIPTIVES x /SAVE.\n"
    assert list(data_after(syntax, DATA))[-4:] == ["mine", "Zx", "Zy", "ZSC001"]
    rows = run_ok(f"{syntax}DESCRIPTIVES Zx mine.", DATA).tables[-1].rows
    assert [row[0].text for row in rows[:2]] == ["Zscore(x)", "Zscore:  Why"]
    assert "already a variable named y" in texts(run("DESCRIPTIVES x (y).", DATA), "error")[0]


def test_z_scores_under_temporary_are_permanent():
    saved = data_after("TEMPORARY.\nSELECT IF g = 1.\nDESCRIPTIVES x /SAVE.", DATA)["Zx"]
    assert saved[:15] == [None] * 15
    assert saved[15:] == pytest.approx(scipy_stats.zscore(DATA.x[15:], ddof=1).tolist())


def test_doubt_passes_to_the_z_scores():
    output = run("COMPUTE x = NOSUCH(x).\nDESCRIPTIVES x y /SAVE.\nDESCRIPTIVES Zx.\nDESCRIPTIVES Zy.", DATA)
    assert [table.rows[0][0].text for table in output.tables] == ["Zscore(y)"]
    assert "Zx may depend on COMPUTE" in texts(output, "error")[-1]


RISING = inline("x y", *((i, i + 3 * (i % 2)) for i in range(20)))


def test_short_subcommands_need_no_equals_sign():
    short, full = ("/PRI KEN NOS /MIS LIS", "/PRINT=KENDALL NOSIG /MISSING=LISTWISE")
    assert run_ok(f"{RISING}NONPAR CORR x y {short}.").tables == run_ok(f"{RISING}NONPAR CORR x y {full}.").tables


@pytest.mark.parametrize(("release", "flag"), [(30, "**"), (32, "***")])
def test_release_32_has_a_third_flag(release, flag):
    (table,) = run_ok(f"{RISING}NONPAR CORR x y /PRINT=NOSIG.", spss_version=release).tables
    assert cell(table, ("x", "Correlation Coefficient"), "y").marks == (flag,)
