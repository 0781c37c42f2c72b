"""The ways of drawing that only large counts use, the seed, the interval, and the simulated K-S tests."""

import math

import numpy as np
import pytest
from scipy import special, stats

from npar.errors import OutOfReachError
from npar.stats.methods import Exact, MonteCarlo
from npar.stats.null import blocks, hypergeometric, k_sample, kolmogorov, monte_carlo, sign_flip, smirnov, two_sample

METHOD = MonteCarlo(20_000)


def near(p, samples=METHOD.samples):
    return pytest.approx(p, abs=4.5 * math.sqrt(p * (1 - p) / samples))


def fits(drawn, law):
    """Pearson's test of the drawn counts, over the values that are expected often."""
    values = np.arange(drawn.max() + 1)
    expected, seen = law.pmf(values) * len(drawn), np.bincount(drawn)
    often = expected > 5
    assert (expected[seen > 0] > 0).all()
    return stats.chi2.sf(((seen - expected)[often] ** 2 / expected[often]).sum(), often.sum()) > 1e-4


@pytest.mark.parametrize(
    ("items", "draws"), [([30, 50, 20, 70], 60), ([3, 400], 200), ([5, 0, 9], 13), ([500, 700], 900)]
)
def test_tabulated_draws_follow_the_hypergeometric_law(items, draws):
    columns = np.repeat(np.array(items)[:, None], 100_000, axis=1)
    taken = hypergeometric.multivariate_hypergeometric(np.random.default_rng(1), columns, draws)
    assert (taken.sum(axis=0) == draws).all()
    assert all(fits(row, stats.hypergeom(sum(items), size, draws)) for row, size in zip(taken, items, strict=True))


def test_draws_from_a_huge_population_follow_the_hypergeometric_law():
    good, bad, draws = (np.full(50_000, count) for count in (40, 10**12, 3 * 10**11))
    assert fits(hypergeometric.hypergeometric(np.random.default_rng(2), good, bad, draws), stats.binom(40, 0.3))


def test_tied_tables_agree_with_exact():
    table = np.array([[30, 22], [41, 45], [3, 2], [25, 40], [60, 52]])
    scores = np.array([1.0, 2, 4, 5, 9])
    for engine in (
        lambda method: two_sample.score_sum(scores, table, method),
        lambda method: sign_flip.positive_sum(scores, *table.T, method),
        lambda method: smirnov.two_sample(table, method),
        lambda method: k_sample.two_row_chi_square(table.T, method),
        lambda method: k_sample.kruskal_wallis(np.array([[9, 5, 4], [6, 8, 9], [3, 7, 8]]), method),
        lambda method: k_sample.jonckheere(np.array([[9, 5, 4], [6, 8, 9], [3, 7, 8]]), method),
    ):
        assert engine(METHOD).upper == near(engine(Exact()).upper)


def test_blocks_agree_with_exact():
    ranks, counts = np.array([[1, 2, 3], [3, 2, 1], [1.5, 3, 1.5], [2.5, 1, 2.5]]), np.array([35, 26, 20, 18])
    assert blocks.rank_sum_spread(ranks, counts, METHOD).upper == near(
        blocks.rank_sum_spread(ranks, counts, Exact()).upper
    )
    wide = np.array([[2.0, 9, 1, 4, 7, 3, 8, 5, 6]]), np.array([3])
    for data in ((ranks, counts), wide):
        exact = blocks.treatment_score_sum(*data, np.multiply, Exact())
        assert blocks.treatment_score_sum(*data, np.multiply, METHOD).distance == near(exact.distance)


@pytest.mark.parametrize("each", [2 * 10**8, 10**11])
def test_huge_weights_agree_with_the_chi_square_limit(each):
    step = round(math.sqrt(each))
    table = each + step * np.array([[1, 0, -1], [0, 0, 0], [-1, 0, 1]])
    # With equal margins, H is 4 and J lies two standard deviations above its mean.
    assert k_sample.kruskal_wallis(table, METHOD).upper == near(special.chdtrc(2, 4))
    assert k_sample.jonckheere(table, METHOD).upper == near(special.ndtr(-2))
    assert k_sample.two_row_chi_square(table[::2], METHOD).upper == near(special.chdtrc(2, 4))


def test_the_seed_decides_the_result():
    table = np.array([[9, 5, 4], [6, 8, 9], [3, 7, 8]])
    first, again, other = (k_sample.jonckheere(table, MonteCarlo(5000, seed=seed)) for seed in (1, 1, 2))
    assert first == again != other


def test_progress_rises_to_one():
    shares = []
    table = np.tile(np.eye(2, dtype=np.int64), (70, 1))
    smirnov.two_sample(table, MonteCarlo(20_000, progress=shares.append))
    assert shares == sorted(shares)
    assert 0 < shares[0] < 0.5
    assert shares[-1] == 1


def test_interval():
    assert monte_carlo.interval(0.5, MonteCarlo(100, 95)) == pytest.approx((0.5 - 0.0979982, 0.5 + 0.0979982))
    assert monte_carlo.interval(0, MonteCarlo()) == pytest.approx((0, 1 - 0.01**0.0001))
    assert monte_carlo.interval(1, MonteCarlo()) == pytest.approx((0.01**0.0001, 1))
    assert monte_carlo.interval(0.0001, MonteCarlo())[0] == 0


@pytest.mark.parametrize("side", ["both", "positive", "negative"])
@pytest.mark.parametrize(("n", "d"), [(1, 0.8), (7, 0.3), (120, 0.1)])
def test_kolmogorov_agrees_with_exact(n, d, side):
    assert kolmogorov.one_sample(n, d, METHOD, side).upper == near(kolmogorov.one_sample(n, d, Exact(), side).upper)


@pytest.mark.parametrize("n", [3, 8, 51])
@pytest.mark.parametrize("family", ["normal", "uniform", "exponential"])
def test_lilliefors_agrees_with_plain_simulation(family, n):
    x = np.sort(getattr(np.random.default_rng(3), family)(size=(n, 20_000)), axis=0)
    fitted = {
        "normal": lambda: special.ndtr((x - x.mean(axis=0)) / x.std(axis=0, ddof=1)),
        "uniform": lambda: (x - x[0]) / (x[-1] - x[0]),
        "exponential": lambda: -np.expm1(-x / x.mean(axis=0)),
    }[family]()
    steps = np.arange(n + 1)[:, None] / n
    gaps = np.maximum(steps[1:] - fitted, fitted - steps[:-1]).max(axis=0)
    for d in np.quantile(gaps, [0.1, 0.9]):
        assert kolmogorov.lilliefors(n, d, family, METHOD).upper == near(np.mean(gaps >= d - 1e-12), 10_000)


def test_lilliefors_of_two_cases_has_one_value():
    assert kolmogorov.lilliefors(2, special.ndtr(math.sqrt(0.5)) - 0.5, "normal", METHOD).upper == 1
    assert kolmogorov.lilliefors(2, 0.5, "uniform", METHOD).upper == 1


def test_lilliefors_of_a_million_cases_is_refused_unless_no_sample_could_reach_the_gap():
    assert kolmogorov.lilliefors(10**6, 0.02, "normal", MonteCarlo()).upper == 0
    with pytest.raises(OutOfReachError, match="2,000,000,000 random numbers"):
        kolmogorov.lilliefors(10**6, 0.001, "normal", MonteCarlo())
