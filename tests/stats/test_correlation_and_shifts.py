"""Rank correlations against SciPy and the textbooks; Hodges-Lehmann against sorting every pair."""

import numpy as np
import pytest
from scipy import stats as scipy_stats

from npar.errors import NotComputableError, OutOfReachError
from npar.stats.confidence import correlation_interval, proportion_interval
from npar.stats.correlation import kendall_tau, spearman
from npar.stats.shifts import Shifts, hodges_lehmann, hodges_lehmann_paired
from npar.stats.tally import tally

# Fahoome (2002), samples 1 and 5.
FIRST = [20, 33, 4, 34, 13, 6, 29, 17, 39, 26, 13, 9, 33, 16, 36]
FIFTH = [10, 2, 32, 4, 33, 19, 11, 21, 9, 31, 12, 20, 33, 15, 15]


def sample(seed):
    random = np.random.default_rng(seed)
    n = random.integers(6, 60)
    x, y = random.normal(size=(2, n)) * 3
    decimals = [0, 1, 12][seed % 3]
    return x.round(decimals) + 1e9 * (seed % 5 == 0), (x / 2 + y).round(decimals), random.integers(0, 4, n) + (x > 0)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_weighted_correlations_equal_scipy_on_replicated_cases(seed, alternative):
    x, y, weights = sample(seed)
    copies = np.repeat(x, weights), np.repeat(y, weights)
    for ours, theirs in [
        (spearman, scipy_stats.spearmanr(*copies, alternative=alternative)),
        (kendall_tau, scipy_stats.kendalltau(*copies, alternative=alternative, method="asymptotic")),
    ]:
        for found in (ours(x, y, weights=weights, alternative=alternative), ours(*copies, alternative=alternative)):
            assert (found.statistic, found.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue), rel=1e-9)


def test_textbook_forms_match_fahoome():
    rho = spearman(FIRST, FIFTH, tie_correction=False, approximation="normal")
    assert (rho.statistic, rho.z) == pytest.approx((-0.498, -1.864), abs=5e-4)
    assert rho.pvalue == pytest.approx(2 * scipy_stats.norm.cdf(rho.z))
    tau = kendall_tau(FIRST, FIFTH, tie_correction=False)
    assert (tau.discordant, tau.statistic, tau.z) == pytest.approx((68, -0.295, -1.534), abs=5e-4)


@pytest.mark.parametrize("test", [spearman, kendall_tau])
def test_degenerate_correlations(test):
    for x, y in [([], []), ([1], [2]), ([1, 1, 1], [1, 2, 3])]:
        with pytest.raises(NotComputableError):
            test(x, y)
    assert test([-1e300, 0, 1e300], [3, 2, 1], weights=[1e14, 1, 3]).statistic == -1
    assert test([1, 2], [1, 2]).pvalue > 0.3


@pytest.mark.parametrize("seed", range(20))
def test_every_order_statistic_equals_that_of_the_sorted_pairs(seed):
    x, y, weights = sample(seed)
    a, b = np.repeat(x, weights), np.repeat(y, weights)[3:]
    walsh = np.add.outer(a / 2, a / 2)[np.triu_indices(len(a))]
    for shifts, pairs in [
        (Shifts.between(tally(a), tally(b)), np.sort(np.subtract.outer(a, b), axis=None)),
        (Shifts.within(tally(a)), np.sort(walsh)),
    ]:
        assert shifts.count == len(pairs)
        positions = np.linspace(1, len(pairs), 12).astype(int)
        assert [shifts.at(int(position)) for position in positions] == pairs[positions - 1].tolist()


@pytest.mark.parametrize("seed", range(6))
def test_weighted_estimates_equal_the_median_of_replicated_pairs(seed):
    x, y, weights = sample(seed)
    a, b = np.repeat(x, weights), np.repeat(y, weights)
    found = hodges_lehmann(x, y, weights=[weights, weights])
    assert found == hodges_lehmann(a, b)
    assert found.estimate == pytest.approx(np.median(np.subtract.outer(a, b)))
    assert hodges_lehmann_paired(x, y, weights=weights) == hodges_lehmann_paired(a, b)


def test_positions_follow_the_normal_rule():
    # 15 * 15 / 2 - 1.96 * 24.07 = 65.3, and 15 * 16 / 4 - 1.96 * 17.61 = 25.5.
    assert hodges_lehmann(FIRST, FIFTH).positions == (66, 160)
    assert hodges_lehmann_paired(FIRST, FIFTH).positions == (26, 95)
    assert not hodges_lehmann([1, 2], [4]).reaches_level


def test_counts_beyond_64_bits_stay_exact():
    shifts = Shifts.between(tally(np.array([0.0, 1]), np.array([10**14, 1])), tally(np.zeros(1), np.array([10**14])))
    assert [shifts.at(10**28), shifts.at(10**28 + 1)] == [0, 1]


def test_shifts_too_large_are_refused():
    with pytest.raises(NotComputableError):
        hodges_lehmann([1.7e308], [-1.7e308])
    assert hodges_lehmann([1e300, 1.0], [-1e300, 2.0]).interval == (-1, 2e300)


@pytest.mark.parametrize(("x", "n"), [(6, 20), (0, 5), (5, 5), (1, 1000)])
def test_proportion_intervals_against_scipy(x, n):
    exact = scipy_stats.binomtest(x, n).proportion_ci(0.9)
    assert proportion_interval(x, n, "clopper-pearson", 90) == pytest.approx(tuple(exact))
    for method, check, expected in [
        ("jeffreys", lambda p: min(beta := scipy_stats.beta.cdf(p, x + 0.5, n - x + 0.5), 1 - beta), 0.05),
        ("likelihood", lambda p: -2 * np.diff(scipy_stats.binom.logpmf(x, n, [x / n, p]))[0], 2.705543454),
    ]:
        inner = [p for p in proportion_interval(x, n, method, 90) if 0 < p < 1]
        assert [check(p) for p in inner] == pytest.approx([expected] * (2 if 0 < x < n else 1))


@pytest.mark.parametrize(
    ("method", "variance"),
    [("fhp", 1.06 / 22), ("bw", 1.125 / 22), ("cc", 1 / 23 + np.arctanh(0.5) / 170), ("kendall", 0.437 / 21)],
)
def test_correlation_intervals_against_scipy(method, variance):
    fisher = scipy_stats.norm(np.arctanh(0.5), variance**0.5)
    assert correlation_interval(0.5, 25, method, 95) == pytest.approx(np.tanh(fisher.interval(0.95)))
    assert correlation_interval(0.5, 25, method, 95, one_sided=True) == pytest.approx((np.tanh(fisher.ppf(0.05)), 1))


def test_selection_across_several_blocks_of_rows():
    random = np.random.default_rng(3)
    x, y = random.normal(size=20_000), random.normal(size=30)
    pairs = np.sort(np.subtract.outer(x, y), axis=None)
    found = hodges_lehmann(x, y)
    assert found.estimate == np.median(pairs)
    assert found.interval == tuple(pairs[position - 1] for position in found.positions)


def test_exact_spearman_matches_the_enumeration_of_trimbitas_example():
    judge, score = [7, 4, 2, 6, 1, 3, 8, 5], [44, 72, 69, 70, 93, 82, 67, 80]
    found = spearman(judge, score, method="exact", alternative="less")
    assert (found.statistic, found.pvalue) == pytest.approx((-0.7142857, 1161 / 40320))
    exact = scipy_stats.kendalltau(judge, score, method="exact").pvalue
    assert kendall_tau(judge, score, method="exact").pvalue == pytest.approx(exact)


@pytest.mark.parametrize("test", [spearman, kendall_tau])
def test_monte_carlo_correlations_agree_with_exact_ones(test):
    x, y, weights = [1, 2, 2, 4, 5], [1, 3, 2, 2, 6], [2, 1, 1, 2, 1]
    low, high = test(x, y, weights=weights, method="monte-carlo").pvalue_interval
    assert low < test(np.repeat(x, weights), np.repeat(y, weights), method="exact").pvalue < high
    with pytest.raises(OutOfReachError):
        test(FIRST, FIFTH, method="exact")
