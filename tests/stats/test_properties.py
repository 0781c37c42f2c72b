"""Seeded properties that hold for every test. The second route is replicated, reordered or rescaled cases."""

import dataclasses
import math
from functools import partial

import numpy as np
import pytest

from npar import stats
from npar.errors import NotComputableError

# name: (function, samples, are they independent, distinct values)
TESTS = {
    "chi_square": (stats.chi_square, 1, False, 4),
    "binomial": (partial(stats.binomial, proportion=0.3, categories=(0, 1)), 1, False, 2),
    "runs": (stats.runs, 1, False, 7),
    "runs_mean": (partial(stats.runs, cut="mean"), 1, False, 7),
    "runs_mode": (partial(stats.runs, cut="mode"), 1, False, 7),
    "ks_normal": (partial(stats.kolmogorov_smirnov, lilliefors=False), 1, False, 7),
    "ks_uniform": (partial(stats.kolmogorov_smirnov, distribution="uniform", lilliefors=False), 1, False, 7),
    "ks_poisson": (partial(stats.kolmogorov_smirnov, distribution="poisson"), 1, False, 7),
    "ks_exponential": (partial(stats.kolmogorov_smirnov, distribution="exponential", lilliefors=False), 1, False, 7),
    "mcnemar": (stats.mcnemar, 2, False, 2),
    "sign": (stats.sign, 2, False, 7),
    "wilcoxon": (stats.wilcoxon, 2, False, 7),
    "marginal_homogeneity": (stats.marginal_homogeneity, 2, False, 5),
    "cochran": (stats.cochran, 3, False, 2),
    "friedman": (stats.friedman, 3, False, 5),
    "kendall_w": (stats.kendall_w, 3, False, 5),
    "mann_whitney": (stats.mann_whitney, 2, True, 7),
    "ks_two_sample": (stats.kolmogorov_smirnov_two_sample, 2, True, 7),
    "wald_wolfowitz": (stats.wald_wolfowitz, 2, True, 15),
    "moses": (stats.moses, 2, True, 15),
    "median_two": (stats.median_test, 2, True, 7),
    "median_three": (stats.median_test, 3, True, 7),
    "kruskal_wallis": (stats.kruskal_wallis, 3, True, 7),
    "jonckheere_terpstra": (stats.jonckheere_terpstra, 3, True, 7),
    "rosenbaum": (stats.rosenbaum, 2, True, 40),
    "tukey_quick": (stats.tukey_quick, 2, True, 40),
    "siegel_tukey": (stats.siegel_tukey, 2, True, 7),
    "mood": (stats.mood, 2, True, 7),
    "savage": (stats.savage, 2, True, 7),
    "ansari_bradley": (stats.ansari_bradley, 2, True, 7),
    "page": (stats.page, 3, False, 5),
    "match": (stats.match, 4, False, 5),
}
# These have no exact p-value, and files of their own.
ELSEWHERE = {"median_interval", "hodges_lehmann", "hodges_lehmann_paired", "spearman", "kendall_tau"}
ORDER_FREE = [name for name in TESTS if not name.startswith("runs")]
UNIT_FREE = [name for name in TESTS if name not in ("binomial", "ks_poisson", "ks_exponential", "runs_mean")]


def draw(name, seed, n=12):
    """Samples, and weights in the form that the test takes."""
    _, k, independent, values = TESTS[name]
    random = np.random.default_rng(seed)
    samples = [random.integers(0, values, n).astype(float) for _ in range(k)]
    weights = [random.choice([0, 0.4, 0.5, 1, 1.49, 2.5, -1, np.nan, 2, 1], n) for _ in range(k)]
    return samples, weights if independent else weights[0]


def outcome(name, samples, **options):
    try:
        return TESTS[name][0](*samples, **options)
    except NotComputableError:
        return None


def figures(value):
    """Every number in a result."""
    if dataclasses.is_dataclass(value):
        return figures([getattr(value, field.name) for field in dataclasses.fields(value)])
    if isinstance(value, list | tuple):
        return [figure for part in value for figure in figures(part)]
    return [] if value is None or isinstance(value, str) else [value]


def test_every_public_test_is_covered():
    covered = {getattr(function, "func", function).__name__ for function, *_ in TESTS.values()}
    assert covered | ELSEWHERE == {name for name in stats.__all__ if name.islower()}


@pytest.mark.parametrize("name", TESTS)
@pytest.mark.parametrize(("method", "n"), [("auto", 12), ("auto", 600), ("exact", 6)])
def test_weighted_equals_replicated(name, method, n):
    computed = 0
    for seed in range(6):
        samples, weights = draw(name, seed, n)
        each = weights if TESTS[name][2] else [weights] * len(samples)
        copies = [[math.floor(w + 0.5) if w > 0 else 0 for w in part] for part in each]
        weighted = outcome(name, samples, weights=weights, method=method)
        replicated = outcome(name, list(map(np.repeat, samples, copies)), method=method)
        assert figures(weighted) == pytest.approx(figures(replicated), rel=1e-9, abs=1e-12)
        computed += weighted is not None
    assert computed


@pytest.mark.parametrize("name", ORDER_FREE)
def test_case_order_does_not_matter(name):
    samples, _ = draw(name, 1, 40)
    order = np.random.default_rng(2).permutation(40)
    before, after = outcome(name, samples), outcome(name, [sample[order] for sample in samples])
    assert (after.statistic, after.pvalue) == pytest.approx((before.statistic, before.pvalue))


@pytest.mark.parametrize("name", UNIT_FREE)
@pytest.mark.parametrize(
    ("scale", "offset"), [(0.1, 0), (1 / 3, 32.7), (1e300, 0), (1e-300, 0), (1, 1e15), (60, 1.4e10)]
)
def test_unit_does_not_matter(name, scale, offset):
    if (name, offset) == ("ks_normal", 1e15):
        offset = 1e9  # a double cannot hold the mean's fraction beside 1e15
    samples, _ = draw(name, 3, 300)
    before, after = outcome(name, samples), outcome(name, [sample * scale + offset for sample in samples])
    assert after.pvalue == pytest.approx(before.pvalue, rel=1e-5)


@pytest.mark.parametrize("name", TESTS)
@pytest.mark.parametrize("method", ["auto", "exact", stats.MonteCarlo(50)])
def test_tiny_samples_give_probabilities_or_say_why_not(name, method):
    for seed in range(24):
        samples, _ = draw(name, seed, seed % 6)
        if seed >= 18:
            samples = [np.ones_like(sample) for sample in samples]
        if result := outcome(name, samples, method=method):
            assert all(type(figure) in (int, float, bool) and math.isfinite(figure) for figure in figures(result))
            for found in filter(None, (result.asymptotic, result.permutation)):
                assert all(0 <= p <= 1 for p in figures(dataclasses.replace(found, sampling=None)))


@pytest.mark.parametrize("name", TESTS)
def test_missing_values_drop_their_cases(name):
    samples, _ = draw(name, 4, 30)
    padded = [[np.nan if index == 0 or TESTS[name][2] else 1.0, *sample] for index, sample in enumerate(samples)]
    assert outcome(name, padded) == outcome(name, samples)


@pytest.mark.parametrize("name", TESTS)
def test_a_trillion_cases(name):
    samples, _ = draw(name, 8, 20)
    weights = np.full(20, 5e10)
    result = outcome(name, samples, weights=[weights] * len(samples) if TESTS[name][2] else weights)
    assert result.n >= 1e12
    assert 0 <= result.pvalue <= 1
    assert all(map(math.isfinite, figures(result)))


@pytest.mark.parametrize("name", TESTS)
def test_monte_carlo_agrees_with_exact(name):
    samples, _ = draw(name, 6, 7)
    exact, estimate = (outcome(name, samples, method=m) for m in ("exact", stats.MonteCarlo(4000, 99.9, seed=1)))
    low, high = estimate.pvalue_interval
    assert low <= exact.pvalue <= high
    assert (exact.method, estimate.method, exact.pvalue_interval) == ("exact", "monte-carlo", None)
    assert exact.asymptotic == estimate.asymptotic
