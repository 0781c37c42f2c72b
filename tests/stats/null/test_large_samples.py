"""Samples beyond enumeration: against integer arithmetic, closed forms, SciPy, and each other's algorithms."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy import special, stats

from npar.stats.methods import Exact, MonteCarlo
from npar.stats.null import (
    binomial,
    blocks,
    inversion,
    k_sample,
    kolmogorov,
    multinomial,
    runs,
    sign_flip,
    smirnov,
    two_sample,
)
from npar.stats.null.masses import log_binomial

EXACT = Exact()


def close(expected, digits=9):
    return pytest.approx(expected, rel=10.0**-digits, abs=0)


def values_of(tails):
    return [tails.lower, tails.upper, tails.distance, tails.point]


def tabulated(*groups):
    labels = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    table = stats.contingency.crosstab(np.concatenate(groups), labels).count.astype(np.int64)
    return table, np.cumsum(table.sum(axis=1)) - (table.sum(axis=1) - 1) / 2


@pytest.mark.parametrize("shift", [0, -1, 2.5, 30])
@pytest.mark.parametrize(("sizes", "step"), [((25, 22), 0.01), ((110, 80), 1), ((6, 70), 0.2), ((40, 30), 0.4)])
def test_inversion_agrees_with_dynamic_programming(monkeypatch, sizes, step, shift):
    rng = np.random.default_rng(sizes)
    table, ranks = tabulated(
        *(
            np.rint(np.clip(rng.normal(size=n), -2, 2) / step + by / step)
            for n, by in zip(sizes, (shift, 0), strict=True)
        )
    )

    def results():
        tails = two_sample.score_sum(ranks, table, EXACT), sign_flip.positive_sum(ranks, *table.T, EXACT)
        return [p for each in tails for p in values_of(each)]

    monkeypatch.setattr(inversion, "_FEW_STEPS", math.inf)
    enumerated = results()
    monkeypatch.setattr(inversion, "_FEW_STEPS", 0)
    significant = inversion.significant
    monkeypatch.setattr(inversion, "significant", lambda grid, _, budget: significant(grid, 1e8, budget))
    assert results() == close(enumerated, 8)


@pytest.mark.parametrize("shift", [0.1, 0.9])
def test_signed_rank_against_integer_counting(shift):
    n = 250
    differences = np.random.default_rng(1).normal(shift, size=n)
    positive = (differences[np.argsort(abs(differences))] > 0).astype(np.int64)
    ways = np.zeros(n * (n + 1) // 2 + 1, object)
    ways[0] = 1
    for rank in range(1, n + 1):
        ways[rank:] = ways[rank:] + ways[:-rank]
    observed = positive @ np.arange(1, n + 1)
    tails = sign_flip.positive_sum(np.arange(1.0, n + 1), positive, 1 - positive, EXACT)
    assert [tails.upper, tails.point] == close([ways[observed:].sum() / 2**n, ways[observed] / 2**n])


def test_a_point_probability_far_below_its_tail_is_not_rounding_noise(monkeypatch):
    """Only the observed counts have the observed sum."""
    significant = inversion.significant
    monkeypatch.setattr(inversion, "_FEW_STEPS", 0)
    monkeypatch.setattr(inversion, "significant", lambda grid, _, budget: significant(grid, 1e8, budget))
    scores, positive = np.array([81.5, 277, 492.5, 706]), np.array([0, 0, 1, 5])
    tails = sign_flip.positive_sum(scores, positive, np.array([162, 229, 201, 220]), EXACT)
    assert tails.point == close(202 * math.comb(225, 5) / 2**818)


def test_rank_sum_against_scipy():
    rng = np.random.default_rng(2)
    x, y = rng.normal(0.5, size=110), rng.normal(size=90)
    table, ranks = tabulated(x, y)
    expected = stats.mannwhitneyu(x, y, alternative="greater", method="exact").pvalue
    assert two_sample.score_sum(ranks, table, EXACT).upper == close(expected)


def test_complete_separation_keeps_its_digits():
    table, ranks = tabulated(np.arange(200), np.arange(200, 400))
    one = 1 / math.comb(400, 200)
    assert values_of(two_sample.score_sum(ranks, table, EXACT)) == close([one, 1, 2 * one, one])
    assert smirnov.two_sample(table, EXACT).upper == close(2 * one)
    assert runs.number_of_runs(200, 200, 2, EXACT).lower == close(2 * one)
    assert sign_flip.positive_sum(ranks, np.ones(400, int), np.zeros(400, int), EXACT).upper == close(2.0**-400)
    assert multinomial.chi_square(np.array([300, 0, 0]), np.ones(3) / 3, EXACT).upper == close(3.0**-299)
    assert kolmogorov.one_sample(100, 0.995, EXACT).upper == close(2 * 0.005**100)


def test_perfect_order_keeps_its_digits():
    table = np.diag([75, 75, 75])
    one = math.factorial(75) ** 3 / math.factorial(225)
    assert k_sample.kruskal_wallis(table, EXACT).upper == close(6 * one)
    assert k_sample.jonckheere(np.diag([30, 30, 30]), EXACT).upper == close(
        math.factorial(30) ** 3 / math.factorial(90)
    )
    ranks, counts = np.array([[1.0, 2, 3]]), np.array([130])
    assert blocks.rank_sum_spread(ranks, counts, EXACT).upper == close(6.0**-129)
    assert blocks.treatment_score_sum(ranks, counts, np.multiply, EXACT).upper == close(6.0**-130)


@pytest.mark.parametrize("table", [[[40, 55], [60, 45]], [[900, 100], [300, 700]], [[2_501_000, 2_499_000]] * 2])
def test_two_by_two_against_the_hypergeometric(table):
    table = np.array(table)
    law = stats.hypergeom(table.sum(), table[1].sum(), table[:, 0].sum())
    tails = two_sample.score_sum(np.array([0.0, 1]), table, EXACT)
    assert [tails.lower, tails.point] == close([law.cdf(table[1, 0]), law.pmf(table[1, 0])], 7)


def test_real_scores_meet_in_the_middle():
    """Against all 2**18 subsets."""
    scores = np.cumsum(1 / np.arange(18, 0, -1))
    chosen = (np.arange(2**18)[:, None] >> np.arange(18)) & 1
    sums = chosen[chosen.sum(axis=1) == 9] @ scores
    first = np.arange(18) % 2
    tails = two_sample.score_sum(scores, np.column_stack([first, 1 - first]), EXACT)
    gaps = sums - first @ scores
    assert [tails.upper, tails.point] == close([np.mean(gaps > -1e-12), np.mean(abs(gaps) < 1e-12)])


@pytest.mark.parametrize("unit", [1e-300, 0.1, 1 / 3, 1e300])
@pytest.mark.parametrize("method", [EXACT, MonteCarlo(500)])
def test_the_unit_of_the_scores_does_not_matter(unit, method):
    scores, table = np.array([1.0, 2, 3, 7]), np.array([[3, 1], [2, 2], [0, 4], [1, 2]])
    assert two_sample.score_sum(scores * unit, table, method) == two_sample.score_sum(scores, table, method)
    assert sign_flip.positive_sum(scores * unit, *table.T, method) == sign_flip.positive_sum(scores, *table.T, method)


def test_states_of_several_words():
    """Cochran's test of 24 variables with one success in each case is the multinomial test."""
    successes = np.array([0, 0, 0, 1, 1, 2, 3, 3, 4])
    ranks = stats.rankdata(np.eye(24)[successes], axis=1)
    cochran = blocks.rank_sum_spread(ranks, np.ones(9, np.int64), EXACT)
    cells = multinomial.chi_square(np.bincount(successes, minlength=24), np.ones(24) / 24, EXACT)
    assert [cochran.upper, cochran.point] == close([cells.upper, cells.point])


def test_friedman_against_unpruned_counting():
    ranks = stats.rankdata(np.random.default_rng(3).integers(4, size=(25, 3)) + np.array([0, 0, 1]), axis=1)
    ways = Counter({(0, 0, 0): 1})
    for a, b, c in ranks.tolist():
        before, ways = ways, Counter()
        for (x, y, z), count in before.items():
            for i, j, k in ((a, b, c), (a, c, b), (b, a, c), (b, c, a), (c, a, b), (c, b, a)):
                ways[x + i, y + j, z + k] += count
    observed = (ranks.sum(axis=0) ** 2).sum()
    expected = sum(count for (x, y, z), count in ways.items() if x * x + y * y + z * z >= observed) / 6**25
    assert blocks.rank_sum_spread(ranks, np.ones(25, np.int64), EXACT).upper == close(expected)


@pytest.mark.parametrize(
    ("side", "alternative"), [("both", "two-sided"), ("positive", "greater"), ("negative", "less")]
)
def test_smirnov_against_scipy(side, alternative):
    rng = np.random.default_rng(4)
    x, y = rng.normal(size=300), rng.normal(0.1, 1.5, size=200)
    expected = stats.ks_2samp(x, y, alternative, method="exact").pvalue
    assert smirnov.two_sample(tabulated(x, y)[0], EXACT, side).upper == close(expected)


@pytest.mark.parametrize("n", [1, 2, 5, 14, 60, 140])
@pytest.mark.parametrize("z", [0.3, 0.55, 0.9, 1.5, 1.99, 2.01, 3.5])
def test_kolmogorov_against_scipy(n, z):
    d = min(z / math.sqrt(n), 0.99)
    assert kolmogorov.one_sample(n, d, EXACT).upper == close(stats.kstwo.sf(d, n), 7)
    assert kolmogorov.one_sample(n, d, EXACT, "positive").upper == close(special.smirnov(n, d))


def test_kolmogorov_of_many_cases_against_scipy():
    assert kolmogorov.one_sample(5000, 0.015, EXACT).upper == close(stats.kstwo.sf(0.015, 5000), 5)


def test_runs_of_many_cases_approach_the_normal_law():
    n = 5 * 10**8
    deviation = math.sqrt(n * (n - 1) / (2 * n - 1))
    assert runs.number_of_runs(n, n, n + 1 - 30_000, EXACT).lower == close(special.ndtr(-29_999.5 / deviation), 6)


def test_binomial_of_a_trillion_trials_approaches_the_normal_law():
    tails = binomial.successes(10**12, 0.5, 5 * 10**11 + 10**6, EXACT)
    assert tails.point == close(stats.norm.pdf(2) / 5e5, 6)
    assert tails.upper == close(special.ndtr(-1.999999), 4)  # At this size, SciPy before 1.17 has no more digits.


@pytest.mark.parametrize(("x", "n"), [(0, 0), (0, 7), (7, 7), (29, 61), (300, 1000), (297, 1000), (10, 900)])
def test_log_binomial_against_fractions(x, n):
    expected = math.comb(n, x) * Fraction(3, 10) ** x * Fraction(7, 10) ** (n - x)
    assert math.exp(log_binomial(x, n, 0.3)) == close(float(expected), 12)


def test_worked_examples():
    """The first two are SPSS's figures as remembered; the others were found by a separate enumeration."""
    table, ranks = tabulated([94, 108, 110, 90], [80, 94, 85, 90, 90, 90, 108, 94, 78, 105, 88])
    tails = two_sample.score_sum(ranks, table, EXACT)
    assert np.round([tails.distance, tails.upper, tails.point], 5).tolist() == [0.09890, 0.05421, 0.01905]
    tails = runs.number_of_runs(4, 6, 3, EXACT)
    assert np.round([tails.distance, tails.point], 5).tolist() == [0.07143, 0.03810]
    table, _ = tabulated([1, 2, 2], [2, 3, 4], [3, 4, 4])
    tails, spread = k_sample.jonckheere(table, EXACT), k_sample.kruskal_wallis(table, EXACT)
    assert np.round([tails.distance, tails.upper, tails.point], 5).tolist() == [0.03333, 0.01667, 0.01429]
    assert np.round([spread.upper, spread.point], 5).tolist() == [0.1, 0.06429]
    fit = multinomial.chi_square(np.array([7, 1, 1, 1]), np.array([0.3, 0.3, 0.3, 0.1]), EXACT)
    assert np.round([fit.upper, fit.point], 5).tolist() == [0.05229, 0.02031]
