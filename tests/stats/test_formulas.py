"""Each formula by a second route: SciPy, enumeration, exact arithmetic or published output."""

import math
from fractions import Fraction
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy import stats as scipy

from npar import stats
from npar.stats.descriptives import summarize

ALTERNATIVES = ["two-sided", "less", "greater"]
RANDOM = np.random.default_rng(7)
X, Y, Z = RANDOM.integers(0, 9, (3, 40)).astype(float)
U, V = RANDOM.normal(size=(2, 30))


def test_mann_whitney_matches_published_spss_output():
    """Ramachandran and Tsokos (2021), example 12.7.12."""
    result = stats.mann_whitney([85, 99, 100, 110, 105, 87], [67, 69, 70, 93, 105, 90, 110, 115])
    assert (result.statistic, result.u, result.w) == (20, (28, 20), 56)
    assert (result.z, result.pvalue, result.untied_pvalue) == approx((0.518, 0.605, 0.662), abs=5e-4)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize("correct", [False, True])
def test_directed_tests_match_scipy(alternative, correct):
    options = {"alternative": alternative, "continuity_correction": correct}
    expected = scipy.mannwhitneyu(X, Y[:25], use_continuity=correct, alternative=alternative)
    result = stats.mann_whitney(X, Y[:25], **options)
    assert (result.u[0], result.pvalue) == approx(tuple(expected))
    expected = scipy.wilcoxon(X, Y, correction=correct, alternative=alternative, method="approx")
    assert stats.wilcoxon(X, Y, **options).pvalue == approx(expected.pvalue)
    expected = scipy.wilcoxon(X - 3, correction=correct, alternative=alternative, method="approx")
    assert stats.wilcoxon(X, median=3, **options).pvalue == approx(expected.pvalue)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_exact_directions_match_scipy(alternative):
    options = {"alternative": alternative, "method": "exact"}
    assert stats.mann_whitney(U, V, **options).pvalue == approx(scipy.mannwhitneyu(U, V, **options).pvalue)
    assert stats.wilcoxon(U, V, **options).pvalue == approx(scipy.wilcoxon(U, V, **options).pvalue)
    signs = scipy.binomtest(int((U > V).sum()), 30, alternative=alternative).pvalue
    assert stats.sign(U, V, **options).pvalue == approx(signs)
    assert stats.mcnemar(U > V, U < V, **options).pvalue == approx(signs)
    assert stats.marginal_homogeneity(U > V, U < V, **options).pvalue == approx(signs)
    for result, expected in [
        (stats.kolmogorov_smirnov_two_sample(U, V[:20], **options), scipy.ks_2samp(U, V[:20], **options)),
        (stats.kolmogorov_smirnov(U, "normal", (0, 1), **options), scipy.ks_1samp(U, scipy.norm.cdf, **options)),
    ]:
        assert (result.statistic, result.pvalue) == approx(tuple(expected))


@pytest.mark.parametrize(("n1", "n2"), [(1, 1), (1, 9), (20, 20), (5, 25), (7, 3)])
def test_untied_exact_row_matches_scipy(n1, n2):
    expected = scipy.mannwhitneyu(U[:n1], V[:n2], method="exact").pvalue
    assert stats.mann_whitney(U[:n1], V[:n2]).untied_pvalue == approx(expected)
    assert stats.mann_whitney(U[:20], V[:21]).untied_pvalue is None


def test_chi_square_tests_match_scipy():
    for result, expected in [
        (stats.kruskal_wallis(X, Y[:9], [], Z), scipy.kruskal(X, Y[:9], Z)),
        (stats.friedman(X, Y, Z), scipy.friedmanchisquare(X, Y, Z)),
        (stats.median_test(X, Y, Z), scipy.median_test(X, Y, Z)),
        (stats.median_test(X, Y, Z, ties="drop"), scipy.median_test(X, Y, Z, ties="ignore")),
        (stats.chi_square([1, 2, 3], weights=[7, 2, 11], expected=[1, 1, 2]), scipy.chisquare([7, 2, 11], [5, 5, 10])),
        (stats.chi_square([1.9, 1.2, 3, 8], value_range=(1, 3)), scipy.chisquare([2, 0, 1])),
    ]:
        assert (result.statistic, result.pvalue) == approx((expected.statistic, expected.pvalue))
    assert stats.median_test(X, Y).yates_pvalue == approx(scipy.median_test(X, Y).pvalue)


@pytest.mark.parametrize("k", [40, 41, 70])
def test_friedman_with_many_variables_matches_scipy(k):
    columns = np.random.default_rng(k).integers(0, 200, (k, 9))
    assert stats.friedman(*columns).statistic == approx(scipy.friedmanchisquare(*columns).statistic)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_small_median_test_is_fishers(alternative):
    result = stats.median_test([1] * 4 + [0] * 10, [1] * 9 + [0] * 3, median=0.5, alternative=alternative)
    assert (result.method, result.pvalue) == (
        "exact",
        approx(scipy.fisher_exact([[4, 9], [10, 3]], alternative).pvalue),
    )


def test_binomial_takes_the_observed_tail_off_one_half():
    low, high = (stats.binomial([1, 0], p, weights=[8, 12]) for p in (0.6, 0.2))
    assert (low.alternative, low.pvalue) == ("less", approx(scipy.binom.cdf(8, 20, 0.6)))
    assert (high.alternative, high.pvalue) == ("greater", approx(scipy.binom.sf(7, 20, 0.2)))
    assert stats.binomial([1, 0], 0.2, weights=[8, 12], alternative="two-sided").pvalue == approx(2 * high.pvalue)


def test_textbook_forms_have_no_tie_correction():
    ranks = scipy.rankdata(np.concatenate([X, Y]))
    assert stats.kruskal_wallis(X, Y, tie_correction=False).statistic == approx(
        scipy.kruskal(X, Y).statistic * scipy.tiecorrect(ranks)
    )
    assert stats.mann_whitney(X, Y, tie_correction=False).z == approx(scipy.ranksums(X, Y).statistic)
    assert stats.jonckheere_terpstra(Y, X, tie_correction=False).z == approx(scipy.ranksums(X, Y).statistic)
    sums = scipy.rankdata([X, Y, Z], axis=0).sum(axis=1)
    assert stats.friedman(X, Y, Z, tie_correction=False).statistic == approx((sums**2).sum() / 40 - 3 * 40 * 4)
    assert stats.wilcoxon([1, 1, 1, -2], tie_correction=False).standard_error == approx(math.sqrt(4 * 5 * 9 / 24))


def test_jonckheere_matches_scipys_kendall_tau():
    groups = [X, Y[:10], Z[:25], U.round()]
    expected = scipy.kendalltau(np.repeat(range(4), [len(group) for group in groups]), np.concatenate(groups))
    result = stats.jonckheere_terpstra(*groups)
    pairs = sum((a < b) + (a == b) / 2 for low, high in combinations(groups, 2) for a in low for b in high)
    assert (result.statistic, result.pvalue) == approx((pairs, expected.pvalue))


def test_kendall_w_is_one_for_tied_agreement():
    assert stats.kendall_w([1] * 4, [1] * 4, [2] * 4).statistic == approx(1)


def test_cochran_matches_its_own_formula():
    table = np.array([X, Y, Z]) > 3
    columns, rows = table.sum(axis=1), table.sum(axis=0)
    expected = 2 * (3 * (columns**2).sum() - columns.sum() ** 2) / (3 * columns.sum() - (rows**2).sum())
    result = stats.cochran(*table)
    assert (result.statistic, result.outcome_variance) == approx((expected, table.var(axis=0, ddof=1).mean()))


def test_runs_moments_match_enumeration():
    counts = [1 + sum(a != b for a, b in pairwise(order)) for order in set(permutations("aaabbbb"))]
    result = stats.runs([0, 0, 1, 1, 1, 0, 1], 0.5, continuity_correction=False)
    assert result.z == approx((4 - np.mean(counts)) / np.std(counts))
    assert stats.runs([0, 0, 1, 1, 1, 0, 1], 0.5).z == 0


@pytest.mark.parametrize("seed", range(25))
def test_fewest_and_most_runs_match_enumeration(seed):
    random = np.random.default_rng(seed)
    x, y = random.integers(0, 4, 5), random.integers(0, 4, 4)
    orders = [""]
    for value in range(4):
        block = "x" * int((x == value).sum()) + "y" * int((y == value).sum())
        orders = [start + "".join(rest) for start in orders for rest in set(permutations(block))]
    counts = [1 + sum(a != b for a, b in pairwise(order)) for order in orders]
    result = stats.wald_wolfowitz(x, y)
    assert (result.fewest.statistic, result.statistic) == (min(counts), max(counts))


@pytest.mark.parametrize("trim", [0, 1])
def test_moses_matches_enumeration(trim):
    splits = list(combinations(range(9), 5))
    spans = np.array([split[-1 - trim] - split[trim] + 1 for split in splits])
    for split, span in zip(splits, spans, strict=True):
        result = stats.moses(split, sorted(set(range(9)) - set(split)), trim=trim)
        assert (result.statistic, result.pvalue) == (span, approx((spans <= span).mean()))


@pytest.mark.parametrize("outside", [4_900, 5_100, 6_000])
def test_large_moses_matches_scipy(outside):
    inside = 100_000 - 2 * outside
    weights = [[5_000, 1, 89_998, 1, 5_000], [outside, inside, outside]]
    result = stats.moses([0, 2, 3, 5, 7], [1, 4, 6], weights=weights)
    assert result.pvalue == approx(scipy.hypergeom.sf(89_998, 200_000, 100_000, 89_999 + inside), rel=1e-6)


@pytest.mark.parametrize("z", [0.2, 0.5, 0.99, 1.0, 2.0, 3.2])
def test_smirnov_series_is_the_kolmogorov_law(z):
    result = stats.kolmogorov_smirnov_two_sample([0, 1], [0, 1], weights=[[2500 + 100 * z, 2500 - 100 * z], [2500] * 2])
    assert result.pvalue == approx(scipy.kstwobign.sf(result.z), abs=1e-6)


def test_lilliefors_formula_agrees_with_simulation():
    sample = [15, 35, 16, 18, 19, 17, 27, 16, 13, 20]
    result = stats.kolmogorov_smirnov(sample, method=stats.MonteCarlo(40_000))
    assert result.asymptotic.two_tailed == approx(result.pvalue, abs=0.004)
    assert stats.kolmogorov_smirnov(scipy.norm.ppf(np.arange(1, 20) / 20)).is_lower_bound


def test_a_trillion_cases_match_exact_arithmetic():
    first, second = [3 * 10**11 + 10**6, 2 * 10**11], [3 * 10**11, 2 * 10**11 + 7]
    n1, n2, ties = sum(first), sum(second), [a + b for a, b in zip(first, second, strict=True)]
    n, u = n1 + n2, first[1] * second[0] + Fraction(first[0] * second[0] + first[1] * second[1], 2)
    variance = Fraction(n1 * n2, 12) * (n + 1 - Fraction(sum(t**3 - t for t in ties), n * (n - 1)))
    z, samples = float(u - Fraction(n1 * n2, 2)) / math.sqrt(variance), ([0, 1], [0, 1])
    assert stats.mann_whitney(*samples, weights=[first, second]).z == approx(z, rel=1e-8)
    assert stats.jonckheere_terpstra(*samples, weights=[first, second]).z == approx(-z, rel=1e-8)
    assert stats.kruskal_wallis(*samples, weights=[first, second]).statistic == approx(z * z, rel=1e-8)
    assert stats.mann_whitney([1, 3], [2, 4], weights=[[10**12, 1], [1, 10**12]]).statistic == 1


def test_wilcoxon_ties_noise_but_nothing_else():
    """The second route is the same differences as whole numbers."""
    expected = stats.wilcoxon(X, Y).z
    assert stats.wilcoxon(X * 0.1 + 73.3, Y / 10 + 73.3).z == approx(expected)
    assert stats.wilcoxon(X / 1000 + 1.4e10, Y / 1000 + 1.4e10).z == approx(expected)
    with_outlier = stats.wilcoxon([*X / 10, 1e200], [*Y / 10, 0])
    assert with_outlier.z == approx(stats.wilcoxon([*X, 99], [*Y, 0]).z)


def test_summary_matches_numpy():
    summary = summarize(U)
    assert (summary.mean, summary.standard_deviation) == approx((U.mean(), U.std(ddof=1)))
    assert summary.quartiles == approx(np.quantile(U, [0.25, 0.5, 0.75], method="weibull"))
    assert summarize(U * 1e300).standard_deviation == approx(U.std(ddof=1) * 1e300)
    assert (summarize([0.1] * 3).mean, summarize([4]).standard_deviation) == (0.1, None)
