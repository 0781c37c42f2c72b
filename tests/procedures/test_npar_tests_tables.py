"""Case selection, the frame and the layouts. The second route is the same job on data prepared by the test."""

import math

import numpy as np
import pytest
from scipy import stats as scipy

from jobs import cell, inline, run_ok, texts
from npar.data.dataset import Dataset
from npar.data.variable import Variable
from npar.output import plot_data
from npar.procedures.npar_tests.request import Analysis, Request
from npar.procedures.npar_tests.run import run_request
from npar.procedures.report import Report
from npar.procedures.settings import Settings

NAMES = "s g x y z a b w"
_RANDOM = np.random.default_rng(11)
ROWS = [
    (
        i // 15,
        1 + i % 3,
        *_RANDOM.integers(0, 7, 3).tolist(),
        *_RANDOM.integers(0, 2, 2).tolist(),
        [0.4, 1, 2.5, 1.2][i % 4],
    )
    for i in range(30)
]
EVERY_TEST = """NPAR TESTS /CHISQUARE=x /CHISQUARE=x(0,3) /BINOMIAL=a /RUNS(MEDIAN)=x /K-S(NORMAL)=x /K-S(POISSON)=x
  /MCNEMAR=a b /SIGN=x y /WILCOXON=x y /MH=x y /COCHRAN=a b /FRIEDMAN=x y z /KENDALL=x y z /M-W=x BY g(1,2)
  /K-S=x BY g(1,2) /W-W=x BY g(1,2) /MOSES=x BY g(1,2) /MEDIAN=x BY g(1,3) /MEDIAN=x BY g(2,1) /K-W=x BY g(1,3)
  /J-T=x BY g(1,3) /STATISTICS=ALL"""


def results(commands, rows=ROWS, **options):
    return run_ok(f"{inline(NAMES, *rows)}{commands}.", **options)


def shown(tables, layer=()):
    depth = len(layer)
    return [
        (table.title, each.row[depth:], each.column, each.text)
        for table in tables
        for each in table.cells
        if each.row[:depth] == layer and table.title != "Warnings"
    ]


def test_weights_equal_replicated_cases():
    replicated = [row for row in ROWS for _ in range(math.floor(row[-1] + 0.5))]
    assert shown(results(f"WEIGHT BY w.\n{EVERY_TEST}").tables) == shown(results(EVERY_TEST, replicated).tables)


def test_filter_and_split_equal_subsets():
    first, second = (shown(results(EVERY_TEST, rows).tables) for rows in (ROWS[:15], ROWS[15:]))
    assert shown(results(f"FILTER BY s.\n{EVERY_TEST}").tables) == second
    assert shown(results(f"SPLIT FILE SEPARATE BY s.\n{EVERY_TEST}").tables) == first + second
    layered = results(f"SPLIT FILE BY s.\n{EVERY_TEST}").tables
    assert (sorted(shown(layered, (".00",))), sorted(shown(layered, ("1.00",)))) == (sorted(first), sorted(second))


def test_unsorted_split_keeps_its_runs_apart():
    output = results("SPLIT FILE BY s.\nNPAR TESTS /BINOMIAL=a", [ROWS[0], ROWS[20], ROWS[1]])
    assert "not sorted" in texts(output, "warning")[0]
    assert [each.row[0] for each in output.tables[-1].cells if each.column == ("Test Prop.",)] == [".00", "1.00", ".00"]


@pytest.mark.parametrize(
    ("option", "sizes"), [("", (2, 3)), ("LISTWISE", (1, 1)), ("INCLUDE", (4, 3)), ("LIS INC", (3, 3))]
)
def test_missing_values(option, sizes):
    data = inline("x y", (1, 1), (9, 2), (9, 1), (2, None))
    table = run_ok(f"{data}MISSING VALUES x (9).\nNPAR TESTS /BINOMIAL=x y (1) /MISSING={option}.").tables[-1]
    assert tuple(cell(table, (name, "Total"), "N").value for name in "xy") == sizes


def test_many_groups_match_scipy():
    rows = [(i % 20, i * 7 % 13) for i in range(90)]
    table = run_ok(inline("g x", *rows, (None, 1)) + "NPAR TESTS /K-W=x BY g(1,19).").tables[-1]
    expected = scipy.kruskal(*([x for g, x in rows if g == group] for group in range(1, 20)))
    assert cell(table, "Kruskal-Wallis H").value == pytest.approx(expected.statistic)


@pytest.mark.parametrize("method", ["ASYMPTOTIC", "EXACT", "MC SAMPLES(20) /KS_SIM SAMPLES(20)"])
@pytest.mark.parametrize(
    "rows",
    [
        [],
        ROWS[:1],
        ROWS[:2],
        [(None,) * 8] * 3,
        [(1, g, 1, 1, 1, 1, 1, 1) for g in (1, 1, 2, 2, 3)],
        [row for row in ROWS if row[1] == 1],
        [(*row[:2], *(value * 1e300 for value in row[2:])) for row in ROWS[:9]],
        [(*row[:2], *(value * 1e-300 for value in row[2:])) for row in ROWS[:9]],
    ],
    ids=["no cases", "one case", "two cases", "all missing", "all tied", "empty groups", "huge", "tiny"],
)
def test_degenerate_data_give_warnings_and_sound_cells(rows, method):
    output = results(f"{EVERY_TEST} /METHOD={method}", rows, plots=True)
    assert output.tables[0].title == "Warnings"
    assert {each.text for each in output.tables[0].cells} <= set(texts(output, "warning"))
    for each in (each for table in output.tables for each in table.cells if each.value is not None):
        assert math.isfinite(each.value)
        assert 0 <= each.value <= 1 or "Sig." not in "".join(each.row + each.column)


@pytest.mark.parametrize(
    ("subcommand", "cause"),
    [
        ("/M-W=name BY x(1,2)", "string variable"),
        ("/M-W=x BY name(1,2)", "string variable"),
        ("/M-W=x BY x(1,1)", "two different values"),
        ("/CHISQUARE=x /EXPECTED=1 2 3", "2 categories, but 3 expected"),
        ("/CHISQUARE=x /EXPECTED=1 0", "positive"),
        ("/CHISQUARE=x(1,1e15)", "more than 100,000"),
        ("/CHISQUARE=x(2,1)", "lower one first"),
        ("/SIGN=x WITH x", "paired with itself"),
        ("/K-S(UNIFORM 0 1)=x", "outside the specified range"),
    ],
)
def test_one_bad_test_leaves_the_others(subcommand, cause):
    output = run_ok(
        f"DATA LIST LIST /x (F1.0) name (A1).\nBEGIN DATA\n1 a\n2 b\nEND DATA.\nNPAR TESTS {subcommand} /BINOMIAL=x."
    )
    assert [table.title for table in output.tables] == ["Warnings", "Binomial Test"]
    assert cause in output.tables[0].cells[0].text


def test_out_of_reach_keeps_the_asymptotic_result():
    output = results("NPAR TESTS /K-W=x BY g(1,3) /METHOD=EXACT TIMER(1e-12)")
    assert "METHOD=MC" in texts(output, "warning")[0]
    assert shown(output.tables) == shown(results("NPAR TESTS /K-W=x BY g(1,3)").tables)


def test_monte_carlo_follows_the_seed_and_covers_the_exact_p():
    command = "NPAR TESTS /M-W=x BY g(1,2) /METHOD="
    table, again, other = (results(f"{command}MC CIN(99.9) SAMPLES(3000)", seed=seed).tables[-1] for seed in (5, 5, 6))
    assert table == again
    assert table.cells != other.cells
    assert "Based on 3000 sampled tables with starting seed 5." in [note.text for note in table.footnotes]
    interval = "Monte Carlo Sig. (2-tailed)", "99.9% Confidence Interval"
    exact = cell(results(f"{command}EXACT").tables[-1], "Exact Sig. (2-tailed)").value
    assert cell(table, (*interval, "Lower Bound")).value < exact < cell(table, (*interval, "Upper Bound")).value


def test_exact_trend_over_six_groups_is_estimated():
    output = results("NPAR TESTS /J-T=y BY x(0,6) /METHOD=EXACT")
    assert "more than 5 groups" in texts(output, "warning")[0]
    assert cell(output.tables[-1], ("Monte Carlo Sig. (2-tailed)", "Sig.")).value > 0


@pytest.mark.parametrize(
    ("subcommand", "label", "has", "lacks"),
    [
        ("/BINOMIAL=a", "Asymp. Sig. (2-tailed)", 18, 19),
        ("/K-S(NORMAL)=x", "Kolmogorov-Smirnov Z", 21, 22),
        ("/K-W=x BY g(1,3)", "Chi-Square", 24, 25),
        ("/K-S(UNIFORM)=x", "Monte Carlo Sig. (2-tailed)", 27, 26),
        ("/BINOMIAL(.01)=a", "<.001", 27, 26),
    ],
)
def test_release_differences(subcommand, label, has, lacks):
    def words(release):
        table = results(f"NPAR TESTS {subcommand}", spss_version=release).tables[-1]
        return {word for each in table.cells for word in (*each.row, *each.column, each.text)}

    assert label in words(has) - words(lacks)


def test_old_releases_round_weights_at_random():
    job = inline("x w", *[(i % 2, 0.25) for i in range(800)]) + "WEIGHT BY w.\nNPAR TESTS /BINOMIAL=x."
    assert 150 < cell(run_ok(job, spss_version=10).tables[-1], "Total", "N").value < 250
    assert "no valid cases" in texts(run_ok(job), "warning")[0]


@pytest.mark.parametrize(
    ("setting", "row"),
    [
        ("TVARS=LABELS", ("Score", "One")),
        ("TVARS=NAMES TNUMBERS=VALUES", ("x", "1.00")),
        ("TVA=BOTH TNU=BOTH", ("x Score", "1.00 One")),
    ],
)
def test_naming(setting, row):
    labels = f"VARIABLE LABELS x 'Score'.\nVALUE LABELS g 1 'One'.\nSET {setting}.\n"
    assert results(f"{labels}NPAR TESTS /M-W=x BY g(2,1)").tables[0].cells[0].row == row


def test_repeats_are_numbered_and_repeated_pairs_kept():
    tables = results("NPAR TESTS /SIGN=x y /RUNS(3)=x /SIGN=x x WITH y y (PAIRED) /RUNS(2)=x").tables
    assert [(table.heading, table.title) for table in tables[-2:]] == [
        ("Sign Test 2", "Test Statistics"),
        ("NPar Tests", "Runs Test 2"),
    ]
    assert len(tables[-2].columns) == 2


def test_a_request_runs_without_syntax_and_its_plots_are_bounded():
    dataset, random, report = Dataset(20_000), np.random.default_rng(3), Report()
    for name, column in {
        "x": random.standard_cauchy(20_000),
        "y": random.random(20_000),
        "g": np.arange(20_000.0) % 2,
    }.items():
        dataset.put(Variable(name), column)
    analyses = (
        Analysis("mann_whitney", ("x",), by="g", groups=(0, 1)),
        Analysis("wilcoxon", pairs=(("x", "y"),)),
        Analysis("kolmogorov_smirnov", ("x",)),
        Analysis("friedman", ("x", "y")),
        Analysis("runs", ("x",)),
    )
    run_request(Request(analyses), dataset, Settings(plots=True), report)
    box, histogram, ecdf, bars, sequence = (item for item in report.items if isinstance(item, plot_data.Plot))
    assert box.boxes[0].quartiles[1] == pytest.approx(np.median(dataset.column("x")[::2]))
    assert sum(histogram.counts) == 20_000
    assert abs(ecdf.gap[0] - ecdf.gap[1]) == pytest.approx(
        scipy.kstest(scipy.zscore(dataset.column("x"), ddof=1), "norm")[0]
    )
    assert sum(bars.series[0][1]) == pytest.approx(3)
    assert max(map(len, (box.boxes[0].outliers, histogram.counts, ecdf.curves[0].x, sequence.values))) <= 500


def test_every_table_of_a_separate_split_names_its_group():
    """As SPSS 26 does for Correlations."""
    tables = [
        table for table in results(f"SPLIT FILE SEPARATE BY s.\n{EVERY_TEST}").tables if table.title != "Warnings"
    ]
    assert {table.footnotes[0].text for table in tables} == {"s = .00", "s = 1.00"}


def test_median_groups_ascend_where_the_first_split_lacks_one():
    frequencies = results("SELECT IF s = 1 OR g > 1.\nSPLIT FILE BY s.\nNPAR TESTS /MEDIAN=x BY g(1,3)").tables[0]
    assert [column[-1].text for column in frequencies.columns] == ["1.00", "2.00", "3.00"]


@pytest.mark.parametrize(
    ("test", "label"), [("FRIEDMAN", "Chi-Square"), ("KENDALL", "Kendall's W"), ("COCHRAN", "Cochran's Q")]
)
def test_variables_that_are_tied_in_every_case_leave_the_statistic_missing(test, label):
    _, _, table = results(f"COMPUTE b = a.\nNPAR TESTS /{test}=a b").tables
    assert [cell(table, row).text for row in ("N", label, "df", "Asymp. Sig.")] == ["30", ".", "1", "."]


def test_two_cases_leave_the_z_of_runs_missing():
    assert cell(results("NPAR TESTS /RUNS(MEAN)=g", ROWS[:2]).tables[-1], "Z").text == "."


def test_mh_gives_way_to_mcnemar_also_without_changes():
    assert cell(results("COMPUTE b = a.\nNPAR TESTS /MH=a b").tables[-1], "Exact Sig. (2-tailed)").value == 1


@pytest.mark.parametrize("cut", ["14000000000.5", "1E-20", ".000125", "1200"])
def test_a_given_number_shows_in_full(cut):
    table = results(f"NPAR TESTS /BINOMIAL=x({cut})").tables[0]
    assert cell(table, "Group 1", "Category").text == f"<= {cut}"
