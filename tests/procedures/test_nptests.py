"""NPTESTS against SciPy, NPAR TESTS and replicated cases."""

from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats

from jobs import cell, inline, run, run_ok, texts
from npar.output.plot_data import Plot

RANDOM = np.random.default_rng(5)
N = 48
DATA = pd.DataFrame(
    {
        "x": RANDOM.integers(0, 12, N) + np.arange(N) % 3 * 3.0,
        "y": RANDOM.integers(0, 12, N) + 0.5,
        "z": RANDOM.integers(0, 20, N) * 1.0,
        "two": np.arange(N) % 2 + 1.0,
        "three": 3.0 - np.arange(N) % 3,
        **{name: RANDOM.integers(1, 5, N) * 1.0 for name in ("o1", "o2")},
        **{f"b{i}": (RANDOM.random(N) < i / 4) * 1.0 for i in (1, 2, 3)},
        "w": RANDOM.integers(0, 4, N) * 1.0,
    }
).assign(s=lambda frame: frame.three.map({1: "ant", 2: "bee", 3: "cat"}))
LEVELS = "VARIABLE LEVEL x y z (SCALE) /two three b1 b2 b3 (NOMINAL) /o1 o2 (ORDINAL).\n"
EVERYTHING = """
NPTESTS /ONESAMPLE TEST(x y) RUNS BINOMIAL(CLOPPERPEARSON JEFFREYS LIKELIHOOD) WILCOXON(TESTVALUE=5)
    KOLMOGOROV_SMIRNOV(NORMAL=SAMPLE UNIFORM=SAMPLE EXPONENTIAL=CUSTOM(MEAN=5))
  /INDEPENDENT TEST(x y) GROUP(two) MANN_WHITNEY WALD_WOLFOWITZ KOLMOGOROV_SMIRNOV MOSES MEDIAN HODGES_LEHMAN
  /RELATED TEST(x y) SIGN WILCOXON HODGES_LEHMAN.
NPTESTS /ONESAMPLE TEST(three b1 s)
  /INDEPENDENT TEST(x) GROUP(s) KRUSKAL_WALLIS(COMPARE=PAIRWISE) MEDIAN(COMPARE=PAIRWISE)
    JONCKHEERE_TERPSTRA(COMPARE=PAIRWISE)
  /RELATED TEST(x y z) FRIEDMAN(COMPARE=PAIRWISE) KENDALL(COMPARE=STEPWISE).
NPTESTS /RELATED TEST(b1 b2 b3) COCHRAN(COMPARE=STEPWISE)
  /INDEPENDENT TEST(x) GROUP(three) MEDIAN(COMPARE=STEPWISE) JONCKHEERE_TERPSTRA(ORDER=DESCENDING COMPARE=STEPWISE).
NPTESTS /RELATED TEST(o1 o2) MARGINAL_HOMOGENEITY MCNEMAR(SUCCESS=LIST(1 2)).
"""
SIG = "Asymptotic Sig.(2-sided test)"


def nptests(subcommands, data=DATA, before="", **options):
    return run_ok(f"{LEVELS}{before}\nNPTESTS {subcommands}.", data, **options)


def table(output, part):
    return next(each for each in output.tables if part in each.title)


def summary(output, column):
    cells = [each for each in table(output, "Hypothesis").cells if each.column == (column,)]
    return [each.value if column == "Sig." else each.text for each in cells]


def samples(by, name="x"):
    return [group[name].to_numpy() for _, group in DATA.groupby(by)]


@pytest.mark.parametrize(
    ("subcommand", "tests"),
    [
        ("ONESAMPLE TEST(two s x)", ["Binomial", "Chi-Square", "Kolmogorov"]),
        ("INDEPENDENT TEST(x o1) GROUP(two)", ["Mann-Whitney"]),
        ("INDEPENDENT TEST(x) GROUP(s)", ["Kruskal"]),
        ("RELATED TEST(x y b1 b2)", ["McNemar", "Wilcoxon"]),
        ("RELATED TEST(x y z b1 b2 b3 o1 o2)", ["Cochran", "Friedman"]),
    ],
)
def test_automatic_choice(subcommand, tests):
    chosen = summary(nptests(f"/{subcommand}"), "Test")
    assert all(part in name for part, name in zip(tests, chosen, strict=True))


def test_unknown_levels_come_from_the_values_and_yield_to_a_named_test():
    output = run_ok("NPTESTS /ONESAMPLE TEST(y o1) /INDEPENDENT TEST(o1) GROUP(two) MANN_WHITNEY.", DATA)
    assert [name.split()[1] for name in summary(output, "Test")] == ["Kolmogorov-Smirnov", "Chi-Square", "Mann-Whitney"]
    assert "No measurement level is set for y. The values suggest continuous." in texts(output, "note")
    assert "Kolmogorov" in summary(run_ok("SET SCALEMIN=4.\nNPTESTS /ONESAMPLE TEST(o1).", DATA), "Test")[0]


@pytest.mark.parametrize(
    ("subcommand", "expected"),
    [
        ("ONESAMPLE TEST(x) WILCOXON(TESTVALUE=7)", scipy_stats.wilcoxon(DATA.x - 7, method="approx")),
        (
            "ONESAMPLE TEST(s) CHISQUARE(EXPECTED=CUSTOM(CATEGORIES='cat' 'ant' 'elk' FREQUENCIES=4 3 1))",
            scipy_stats.chisquare([16, 16, 0], [16, 12, 4]),
        ),
        ("INDEPENDENT TEST(x) GROUP(s)", scipy_stats.kruskal(*samples("s"))),
        ("INDEPENDENT TEST(x) GROUP(two)", scipy_stats.mannwhitneyu(*samples("two")[::-1], use_continuity=False)),
        ("INDEPENDENT TEST(x) GROUP(s) MEDIAN", scipy_stats.median_test(*samples("s"))),
        ("INDEPENDENT TEST(x) GROUP(two) MEDIAN", scipy_stats.median_test(*samples("two"), correction=True)),
        ("RELATED TEST(x y z) KENDALL", scipy_stats.friedmanchisquare(DATA.x, DATA.y, DATA.z)),
    ],
)
def test_significance_equals_scipy(subcommand, expected):
    assert summary(nptests(f"/{subcommand}"), "Sig.") == pytest.approx([expected.pvalue])


@pytest.mark.parametrize(
    ("subcommand", "legacy", "row"),
    [
        ("ONESAMPLE TEST(x) RUNS(GROUPCONTINUOUS=CUTPOINT(8))", "RUNS(8.5)=x", "Asymp. Sig. (2-tailed)"),
        ("ONESAMPLE TEST(s) RUNS(GROUPCATEGORICAL=LIST('ant'))", "RUNS(2)=three", "Asymp. Sig. (2-tailed)"),
        ("ONESAMPLE TEST(x)", "K-S(NORMAL)=x", "Asymp. Sig. (2-tailed)"),
        ("ONESAMPLE TEST(x) KOLMOGOROV_SMIRNOV(POISSON=CUSTOM(MEAN=8))", "K-S(POISSON,8)=x", "Asymp. Sig. (2-tailed)"),
        ("INDEPENDENT TEST(x) GROUP(two) KOLMOGOROV_SMIRNOV", "K-S=x BY two(1,2)", "Asymp. Sig. (2-tailed)"),
        ("INDEPENDENT TEST(x) GROUP(s) JONCKHEERE_TERPSTRA", "J-T=x BY three(1,3)", "Asymp. Sig. (2-tailed)"),
        (
            "INDEPENDENT TEST(x) GROUP(two) MOSES",
            "MOSES=x BY two(1,2)",
            ("Trimmed Control Group Span", "Sig. (1-tailed)"),
        ),
        ("INDEPENDENT TEST(x) GROUP(two) WALD_WOLFOWITZ", "W-W=x BY two(1,2)", "Maximum Possible"),
        ("RELATED TEST(x y) SIGN", "SIGN=x y", "Asymp. Sig. (2-tailed)"),
        ("RELATED TEST(o1 o2) MARGINAL_HOMOGENEITY", "MH=o1 o2", "Asymp. Sig. (2-tailed)"),
    ],
)
def test_significance_equals_npar_tests(subcommand, legacy, row):
    column = "Asymp. Sig. (1-tailed)" if "W-W" in legacy else None
    expected = cell(run_ok(f"NPAR TESTS /{legacy}.", DATA).tables[-1], row, column).value
    assert summary(nptests(f"/{subcommand}"), "Sig.") == pytest.approx([expected])


def test_small_binomial_is_exact_and_one_sided_away_from_a_half():
    options = "TESTVALUE=.2 SUCCESSCATEGORICAL=LIST('ant') CLOPPERPEARSON"
    output = nptests(f"/ONESAMPLE TEST(s) BINOMIAL({options}) /CRITERIA CILEVEL=90", DATA[:21])
    assert summary(output, "Sig.") == pytest.approx([scipy_stats.binomtest(7, 21, 0.2, "greater").pvalue])
    assert summary(output, "Null Hypothesis") == [
        "The categories defined by s = ant and (bee, cat) occur with probabilities .200 and .800."
    ]
    limits = [each.value for each in table(output, "Confidence").cells[-2:]]
    assert limits == pytest.approx(tuple(scipy_stats.binomtest(7, 21).proportion_ci(0.9)))


def test_dunn_pairs_equal_the_formula_on_scipy_ranks():
    pairs = table(nptests("/INDEPENDENT TEST(x) GROUP(s)"), "Pairwise Comparisons of s")
    ranks = pd.Series(scipy_stats.rankdata(DATA.x))
    means, error = ranks.groupby(DATA.s).mean(), (ranks.var() * 2 / 16) ** 0.5
    assert [row[0].text for row in pairs.rows] == ["cat-bee", "cat-ant", "bee-ant"]
    for low, high in combinations(["cat", "bee", "ant"], 2):
        z = (means[high] - means[low]) / error
        assert cell(pairs, f"{low}-{high}", "Std. Test Statistic").value == pytest.approx(z)
        assert cell(pairs, f"{low}-{high}", "Adj. Sig.").value == pytest.approx(min(1, 6 * scipy_stats.norm.sf(z)))


def test_pairs_of_trend_and_median_tests_equal_scipy():
    ant, bee, _ = samples("s")
    trend = nptests("/INDEPENDENT TEST(x) GROUP(s) JONCKHEERE_TERPSTRA(ORDER=DESCENDING COMPARE=PAIRWISE)")
    expected = scipy_stats.mannwhitneyu(bee, ant, alternative="less", use_continuity=False)
    found = [cell(table(trend, "Pairwise"), "bee-ant", column).value for column in ("Test Statistic", "Sig.")]
    assert found == pytest.approx(list(expected))
    medians = table(nptests("/INDEPENDENT TEST(x) GROUP(s) MEDIAN(COMPARE=PAIRWISE)"), "Pairwise")
    expected = scipy_stats.median_test(ant, bee, correction=False)
    assert cell(medians, "bee-ant", "Sig.").value == pytest.approx(expected.pvalue)


def test_stepwise_subsets_overlap_and_equal_scipy():
    groups = [np.arange(5.0) + start for start in (1, 3, 6, 11)]
    data = pd.DataFrame({"x": np.concatenate(groups), "g": np.repeat(list("abcd"), 5)})
    subsets = run_ok("NPTESTS /INDEPENDENT TEST(x) GROUP(g) KRUSKAL_WALLIS(COMPARE=STEPWISE).", data).tables[-1]
    members = [(each.column[-1], each.row[-1]) for each in subsets.cells if each.row[0] == "Sample"]
    assert sorted(members) == [("1", "a"), ("1", "b"), ("2", "b"), ("2", "c"), ("3", "d")]
    p = scipy_stats.kruskal(*groups[1:3]).pvalue
    assert cell(subsets, "Adjusted Sig. (2-sided test)", "2").value == pytest.approx(1 - (1 - p) ** 2)


def test_pairs_wait_for_the_overall_test_unless_asked_for():
    for choice, shown in [("", False), ("KRUSKAL_WALLIS(COMPARE=PAIRWISE)", True)]:
        output = nptests(f"/INDEPENDENT TEST(x) GROUP(s) {choice} /CRITERIA ALPHA=1e-12")
        assert summary(output, "Decision") == ["Retain the null hypothesis."]
        assert any("Pairwise" in each.title for each in output.tables) == shown


def test_shift_estimates_are_medians_of_all_pairs():
    output = nptests("/INDEPENDENT TEST(x) GROUP(two) HODGES_LEHMAN /RELATED TEST(x y) HODGES_LEHMAN")
    halves = (DATA.y - DATA.x).to_numpy() / 2
    expected = [np.subtract.outer(*samples("two")), np.add.outer(halves, halves)[np.triu_indices(N)]]
    assert [cell(each, None, "Estimate").value for each in output.tables] == [np.median(each) for each in expected]


def test_missing_values():
    def sizes(missing):
        output = nptests(f"/ONESAMPLE TEST(o1 x y) /MISSING {missing}", before="MISSING VALUES o1 x (3).")
        return [cell(each, "Total N").value for each in output.tables[1:]]

    o1, x = DATA.o1 != 3, DATA.x != 3
    assert sizes("SCOPE=ANALYSIS") == [o1.sum(), x.sum(), N]
    assert sizes("USERMISSING=INCLUDE") == [N, x.sum(), N]
    assert sizes("SCOPE=LISTWISE") == [(o1 & x).sum()] * 3


def test_simulation_follows_the_seed():
    def p(seed):
        test = "/ONESAMPLE TEST(x) KOLMOGOROV_SMIRNOV(NSAMPLES=2000 NORMAL=SAMPLE(SIMULATION=TRUE))"
        return summary(nptests(f"{test} /CRITERIA SEED={seed}"), "Sig.")

    assert p(1) == p(1) != p(2)


def test_weighted_equals_replicated():
    weighted = run_ok(f"{LEVELS}WEIGHT BY w.{EVERYTHING}", DATA)
    copied = run_ok(LEVELS + EVERYTHING, DATA.loc[DATA.index.repeat(DATA.w)].reset_index(drop=True))
    assert not texts(weighted, "warning")
    assert [str(each) for each in weighted.tables] == [str(each) for each in copied.tables]


def test_each_layer_of_a_split_equals_its_own_run():
    test = "/INDEPENDENT TEST(x y) GROUP(s)"
    layered = nptests(test, before="SORT CASES BY two.\nSPLIT FILE BY two.")
    alone = [p for value in (1, 2) for p in summary(nptests(test, DATA[DATA.two == value]), "Sig.")]
    assert summary(layered, "Sig.") == alone


DEGENERATE = {
    "no cases": "SELECT IF x < -1.",
    "one case": "N OF CASES 1.",
    "two cases": "N OF CASES 2.",
    "all missing": "RECODE x y z o1 b1 (ELSE=SYSMIS).",
    "constant": "RECODE x y z o1 o2 b1 b2 b3 (ELSE=1).",
    "one group": "SELECT IF two = 1 AND three = 1.",
    "huge": "COMPUTE x = x * 1e300.\nCOMPUTE y = -y * 1e300.",
    "tiny": "COMPUTE x = x * 1e-300.",
    "dates": "COMPUTE x = x * 86400 + 13e9.\nFORMATS x (DATE11).",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", DEGENERATE)
def test_degenerate_data_give_warnings_that_name_the_field(kind):
    output = run_ok(f"{LEVELS}{DEGENERATE[kind]}{EVERYTHING}", DATA, advise=True, plots=True)
    assert all(0 <= each.value <= 1 for t in output.tables for each in t.cells if each.value and "Sig." in each.column)
    assert any(" x" in text for text in texts(output, "warning")) == (kind not in ("huge", "tiny", "dates"))


@pytest.mark.parametrize(
    ("subcommand", "message"),
    [
        ("INDEPENDENT TEST(b1) GROUP(two) MANN_WHITNEY", "leaves out b1. It is nominal"),
        ("INDEPENDENT TEST(s) GROUP(two) MANN_WHITNEY", "leaves out s. It is a string"),
        ("INDEPENDENT TEST(x) GROUP(y)", "y is continuous"),
        ("INDEPENDENT TEST(x) GROUP(s) MANN_WHITNEY", "for x by s. It compares two groups, but there are 3."),
        ("RELATED TEST(x y z) SIGN", "x, y and z. It needs exactly two"),
        ("RELATED TEST(s b1)", "s and b1. Some of the variables are strings"),
    ],
)
def test_a_field_that_does_not_fit_is_named_and_the_rest_prints(subcommand, message):
    output = nptests(f"/{subcommand} /ONESAMPLE TEST(two)")
    assert any(message in text for text in texts(output, "warning"))
    assert cell(table(output, "Binomial"), SIG).value == 1


def test_hundreds_of_groups_keep_the_overall_test():
    data = pd.DataFrame({"x": np.arange(900) / 2, "g": [f"g{i // 3}" for i in range(900)]})
    output = run_ok("NPTESTS /INDEPENDENT TEST(x) GROUP(g).", data)
    assert cell(output.tables[-1], "Degree Of Freedom").value == 299
    assert "x by g. There are 300 samples" in texts(output, "warning")[0]


def test_advice_and_pictures_follow_each_test():
    output = nptests("/RELATED TEST(x y) SIGN WILCOXON", advise=True, plots=True)
    assert [each.title == "Advice" for each in output.tables] == [False, False, True, False, True]
    preceding = [before for before, item in pairwise(output.items) if isinstance(item, Plot)]
    assert [table.title for table in preceding] == ["Advice", "Advice"]


@pytest.mark.parametrize(
    ("subcommands", "message"),
    [
        ("/CRITERIA ALPHA=.05", "needs ONESAMPLE"),
        ("/INDEPENDENT TEST(x)", "needs GROUP"),
        ("/RELATED TEST(x y) SIGN SIGN", "SIGN is given twice"),
        ("/ONESAMPLE TEST(x) /CRITERIA ALPHA=5", "ALPHA must lie between 0 and 1"),
        ("/ONESAMPLE TEST(x) KOLMOGOROV_SMIRNOV(NORMAL=CUSTOM(MEAN=1))", "needs MEAN and SD"),
        ("/ONESAMPLE TEST(s) CHISQUARE(EXPECTED=CUSTOM(FREQUENCIES=1 2))", "2 FREQUENCIES for 0"),
    ],
)
def test_refusals(subcommands, message):
    assert message in texts(run(f"NPTESTS {subcommands}.", DATA), "error")[0]


def test_small_samples_match_figures_computed_apart_from_npar():
    first, second = [15, 35, 16, 18, 19, 17, 27, 16, 13, 20], [16, 15, 20, 15, 16, 13, 14, 19, 18, 18]
    data = pd.DataFrame({"x": first + second, "g": ["a"] * 10 + ["b"] * 10})
    output = run_ok("NPTESTS /INDEPENDENT TEST(x) GROUP(g) MANN_WHITNEY HODGES_LEHMAN.", data)
    shown = " ".join(each.text for each in table(output, "Mann-Whitney").cells)
    assert shown == "20 35.500 90.500 35.500 13.124 -1.105 .269 .280"
    assert [each.value for each in output.tables[-1].cells[1:]] == [1, -1, 5]
    data = pd.DataFrame({"x": second, "y": [5, 6, 30, 8, 9, 7, 6, 17, 3, 10]})
    output = run_ok("NPTESTS /RELATED TEST(x y) WILCOXON HODGES_LEHMAN.", data)
    assert " ".join(each.text for each in table(output, "Wilcoxon").cells) == "10 8.000 9.798 -1.990 .047"
    assert [each.value for each in output.tables[-1].cells[1:]] == [-7.5, -10.5, -0.5]


def test_a_value_at_the_midpoint_is_a_success():
    """As doubles, (.1 + .7) / 2 is less than .4."""
    output = run_ok(inline("x", (0.1,), (0.4,), (0.7,)) + "NPTESTS /ONESAMPLE TEST(x) BINOMIAL.")
    assert cell(output.tables[-1], "Test Statistic").value == 2
