"""The tests that SPSS lacks. The second routes are SciPy, R's coin, and enumeration from the plain definitions."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats as scipy_stats

from npar import stats
from npar.errors import NotComputableError
from npar.stats import scale_scores
from npar.stats.tally import Tally, tally

ALTERNATIVES = ["two-sided", "less", "greater"]


def plain_scores(name, n):
    """The score of each position."""
    if name == "siegel_tukey":
        left = list(range(n))
        order = [left.pop(0 if turn % 4 in (0, 3) else -1) for turn in range(n)]
        return np.argsort(order) + 1.0
    i = np.arange(1.0, n + 1)
    return {"mood": (i - (n + 1) / 2) ** 2, "savage": np.cumsum(1 / i[::-1]), "ansari_bradley": np.minimum(i, i[::-1])}[
        name
    ]


def averaged_scores(name, values):
    ordered, scores = np.sort(values), plain_scores(name, len(values))
    return np.array([scores[ordered == value].mean() for value in values])


def splits(values, m):
    for chosen in itertools.combinations(range(len(values)), m):
        yield values[list(chosen)], np.delete(values, chosen)


SCALE_TESTS = ["siegel_tukey", "mood", "savage", "ansari_bradley"]


@pytest.mark.parametrize("name", SCALE_TESTS)
def test_closed_forms_average_the_scores(name):
    for n in [*range(1, 14), 400, 401]:
        for kinds in (1, 2, 3, 1000):
            values = np.random.default_rng(n).integers(0, kinds, n).astype(float)
            first = np.unique(values, return_index=True)[1]
            assert getattr(scale_scores, name)(tally(values)) == pytest.approx(
                averaged_scores(name, values)[first], rel=1e-12
            )


def test_savage_scores_beside_a_trillion_cases():
    n = 10**12
    scores = scale_scores.savage(Tally(np.arange(4.0), np.array([n, 1, 1, n])))
    # The halves of an exponential sample have the means 1 -+ log 2, and neighbours differ by 1 over the cases left.
    assert scores[[0, 1, 3]] == pytest.approx([1 - math.log(2), math.log(2), 1 + math.log(2)], rel=1e-10)
    assert scores[2] - scores[1] == pytest.approx(1 / n, rel=1e-3)


@pytest.mark.parametrize("name", SCALE_TESTS)
@pytest.mark.parametrize("seed", range(4))
def test_scale_tests_against_enumeration(name, seed):
    values = np.random.default_rng(seed).integers(0, 7, 10).astype(float)
    scores = averaged_scores(name, values)
    sums, observed = np.array([x.sum() for x, _ in splits(scores, 4)]), scores[:4].sum()
    found = getattr(stats, name)(values[:4], values[4:], method="exact")
    tails = [(sums <= observed + 1e-9).mean(), (sums >= observed - 1e-9).mean()]
    assert (found.statistic, found.mean, found.standard_error) == pytest.approx((observed, sums.mean(), sums.std()))
    assert [found.permutation.less, found.permutation.greater] == pytest.approx(
        tails if name in ("mood", "savage") else tails[::-1]
    )
    assert found.pvalue == pytest.approx((abs(sums - sums.mean()) >= abs(observed - sums.mean()) - 1e-9).mean())


@pytest.mark.parametrize("name", SCALE_TESTS)
@pytest.mark.parametrize("n", [20, 21])
def test_without_ties_the_tie_correction_changes_nothing(name, n):
    x, y = np.split(np.random.default_rng(n).normal(size=n), [8])
    assert getattr(stats, name)(x, y, tie_correction=False).z == pytest.approx(getattr(stats, name)(x, y).z)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_scale_tests_against_scipy(alternative):
    random = np.random.default_rng(1)
    x, y = random.normal(0, 2, 60), random.normal(0, 1.5, 71)
    for ours, theirs in ((stats.mood, scipy_stats.mood), (stats.ansari_bradley, scipy_stats.ansari)):
        assert ours(x, y, alternative=alternative).pvalue == pytest.approx(theirs(x, y, alternative=alternative).pvalue)


@pytest.mark.parametrize(
    ("test", "z", "p"),
    [
        (stats.mood, 0.695308914572, 0.499285544177),
        (stats.savage, 1.344029768362, 0.190137107475),
        (stats.ansari_bradley, -0.477399756846, 0.650923689314),
    ],
)
def test_scale_tests_against_coin(test, z, p):
    """R's coin, with ties.method = "average-scores" and the exact split-up algorithm."""
    found = test([20, 33, 4, 34, 13, 6, 29, 17, 39], [10, 2, 32, 4, 33, 19, 11, 21, 9, 31, 12, 20], method="exact")
    assert (found.z, found.pvalue) == pytest.approx((z, p), rel=1e-10)


def test_siegel_tukey_drops_a_middle_case_that_belongs_to_one_group():
    dropped, even = stats.siegel_tukey([1, 5, 9], [2, 4, 6, 7]), stats.siegel_tukey([1, 9], [2, 4, 6, 7])
    assert (dropped.sizes, dropped.n, dropped.statistic, dropped.z) == ((2, 4), 7, 3, even.z)
    assert stats.siegel_tukey([1, 5, 9], [2, 5, 6, 7]).sizes == (3, 4)
    with pytest.raises(NotComputableError, match="only the middle case"):
        stats.siegel_tukey([2], [1, 3])


def end_count(name, x, y):
    above, below = (x > y.max()).sum(), (y < x.min()).sum()
    return above if name == "rosenbaum" else (above + below) * (above > 0 and below > 0)


@pytest.mark.parametrize("name", ["rosenbaum", "tukey_quick"])
@pytest.mark.parametrize(
    ("values", "m"),
    [(range(8), 4), (range(7), 1), (range(7), 5), ([1, 1, 2, 3, 3, 3, 4, 5, 5], 4), ([1, 1, 2, 2, 3], 3)],
)
def test_end_counts_against_enumeration(name, values, m):
    every = list(splits(np.array(values, float), m))
    signed = np.array([end_count(name, x, y) - end_count(name, y, x) for x, y in every])
    for observed, index in zip(*np.unique(signed, return_index=True), strict=True):
        exact = getattr(stats, name)(*every[index], method="exact")
        estimate = getattr(stats, name)(*every[index], method=stats.MonteCarlo(20_000)).permutation
        expected = [
            (abs(signed) >= abs(observed)).mean(),
            (signed <= observed).mean() if observed < 0 else 1,
            (signed >= observed).mean() if observed > 0 else 1,
        ]
        assert exact.counts == (max(observed, 0), max(-observed, 0))
        assert list(map(exact.permutation.pvalue, ALTERNATIVES)) == pytest.approx(expected)
        assert exact.permutation.point == pytest.approx((signed == observed).mean())
        assert list(map(estimate.pvalue, ALTERNATIVES)) == pytest.approx(expected, abs=0.015)


@pytest.mark.parametrize("name", ["rosenbaum", "tukey_quick"])
@pytest.mark.parametrize("ratio", [1, 3])
def test_end_counts_reach_their_limit_in_huge_samples(name, ratio):
    weights = [[1e11, 1, 1, 1], [1, 1, ratio * 1e11 + 1]]
    found = getattr(stats, name)([5, 7, 8, 9], [1, 2, 5], weights=weights, method="exact")
    # With ties between the ends, only one pair of run lengths can give Tukey's count.
    p = 1 / (1 + ratio)
    assert found.permutation.greater == pytest.approx(p**3 * ((1 - p) ** 2 if name == "tukey_quick" else 1), rel=1e-6)


def test_tukeys_limit_for_unequal_samples():
    x, y = np.r_[np.arange(20_000.0) + 0.5, 5e4, 6e4], np.r_[-1, np.linspace(0, 20_000, 60_000)]
    found = stats.tukey_quick(x, y, method="exact")
    assert found.pvalue == pytest.approx(found.asymptotic.two_tailed, rel=1e-3)


def match_score(ranks):
    gaps = np.abs(ranks - np.arange(1, ranks.shape[-1] + 1))
    return (gaps == 0).sum(axis=-1) + ((gaps > 0) & (gaps <= 1.5)).sum(axis=-1) / 2


@pytest.mark.parametrize(("test", "score"), [(stats.page, lambda r: r @ [1, 2, 3, 4]), (stats.match, match_score)])
@pytest.mark.parametrize("kinds", [3, 1000])
def test_ordered_blocks_against_enumeration(test, score, kinds):
    rows = np.random.default_rng(kinds).integers(0, kinds, (3, 4))
    ranks = scipy_stats.rankdata(rows, axis=1)
    sums = sum(np.ix_(*(score(np.array(list(itertools.permutations(row)))) for row in ranks))).ravel()
    found, observed = test(*rows.T, method="exact"), score(ranks).sum()
    assert (found.statistic, found.mean, found.standard_error) == pytest.approx((observed, sums.mean(), sums.std()))
    assert (found.pvalue, found.permutation.less) == pytest.approx(
        ((sums >= observed).mean(), (sums <= observed).mean())
    )
    assert (test(*rows.T, tie_correction=False).z == pytest.approx(found.z)) == (kinds > 3)


@pytest.mark.parametrize("method", ["asymptotic", "exact"])
def test_page_against_scipy(method):
    rows = np.random.default_rng(3).normal(size=(9, 5)) + np.arange(5) / 4
    ours, theirs = stats.page(*rows.T, method=method), scipy_stats.page_trend_test(rows, method=method)
    assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))


@pytest.mark.parametrize("n", [8, 9, 30, 101])
@pytest.mark.parametrize("level", [75, 95, 99])
def test_median_interval_against_scipy(n, level):
    x = np.random.default_rng(n).normal(size=n)
    found = stats.median_interval(x, level=level)
    assert found.interval == tuple(scipy_stats.quantile_test(x).confidence_interval(level / 100))
    assert found.coverage == pytest.approx(1 - 2 * scipy_stats.binom.cdf(found.positions[0] - 1, n, 0.5))


def test_intervals_take_weights_as_counts():
    x, y, w = [3.0, 1, 4, 9, 5], [2.0, 7, 1, 8, 2], [2, 1, 4, 3, 2]
    many_x, many_y = np.repeat(x, w), np.repeat(y, w)
    assert stats.median_interval(x, weights=w) == stats.median_interval(many_x)
    for estimate, weights in ((stats.hodges_lehmann, [w, w]), (stats.hodges_lehmann_paired, w)):
        assert estimate(x, y, weights=weights, rule="textbook") == estimate(many_x, many_y, rule="textbook")
    assert stats.median_interval(x, weights=[1e12] * 5).coverage == pytest.approx(0.95, abs=1e-5)


@pytest.mark.parametrize(("m", "n"), [(4, 5), (9, 14), (40, 41)])
def test_textbook_shift_inverts_scipys_exact_tests(m, n):
    random = np.random.default_rng(m)
    x, y, z = random.normal(size=m), random.normal(size=n), random.normal(size=n + 2)
    for found, p in (
        (stats.hodges_lehmann(x, y, rule="textbook"), lambda d: scipy_stats.mannwhitneyu(x - d, y, method="exact")),
        (stats.hodges_lehmann_paired(z, rule="textbook"), lambda d: scipy_stats.wilcoxon(z - d, method="exact")),
    ):
        for end, inwards in zip(found.interval, (1e-10, -1e-10), strict=True):
            assert p(end - inwards).pvalue <= 0.05 < p(end + inwards).pvalue
            assert found.coverage == pytest.approx(1 - p(end - inwards).pvalue)


def test_too_few_cases_for_an_interval():
    with pytest.raises(NotComputableError, match="too few cases"):
        stats.median_interval([1, 2, 3, 4, 5])
    assert stats.median_interval([1, 2, 3], level=75).coverage == pytest.approx(0.75)
    assert not stats.hodges_lehmann([1, 2, 3], [4, 5, 6], rule="textbook").reaches_level
    with pytest.raises(ValueError, match="percentage"):
        stats.median_interval([1, 2, 3], level=0.95)
    with pytest.raises(ValueError, match="percentage"):
        stats.hodges_lehmann([1, 2, 3], [4, 5, 6], level=0.95)


@pytest.mark.parametrize(
    "table", [[[3, 9], [8, 2]], [[40, 31], [22, 50]], [[1_000_000, 1_002_000], [1_001_000, 999_000]]]
)
@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_one_sided_exact_median_test_against_scipy(table, alternative):
    options = {"median": 1.5, "weights": np.array(table).T, "method": "exact", "alternative": alternative}
    expected = scipy_stats.fisher_exact(table, alternative).pvalue
    assert stats.median_test([2, 1], [2, 1], **options).pvalue == pytest.approx(expected)
