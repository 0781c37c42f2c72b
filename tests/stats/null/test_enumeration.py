"""Every exact engine against plain enumeration of small random data, and Monte Carlo against the exact result."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from npar.stats.methods import Exact, MonteCarlo, Tails
from npar.stats.null import binomial, blocks, k_sample, multinomial, runs, sign_flip, smirnov, two_sample

SAMPLES = 20_000
seeds = pytest.mark.parametrize("seed", range(16))


def check(engine, values, observed, weights=None):
    """`values` is the statistic of every possible outcome."""
    values = np.asarray(values, float)
    mean = np.average(values, weights=weights)
    regions = {
        "lower": values <= observed + 1e-9,
        "upper": values >= observed - 1e-9,
        "distance": abs(values - mean) >= abs(observed - mean) - 1e-9,
        "point": abs(values - observed) <= 1e-9,
    }
    exact, simulated = engine(Exact()), engine(MonteCarlo(SAMPLES))
    assert simulated.point is None
    for name in regions if isinstance(exact, Tails) else ("upper", "point"):
        p = np.average(regions[name], weights=weights)
        assert getattr(exact, name) == pytest.approx(p, rel=1e-10, abs=0), name
        assert getattr(exact, name) <= 1
        if name != "point":
            assert abs(getattr(simulated, name) - p) <= 4.5 * math.sqrt(max(0, p * (1 - p)) / SAMPLES) + 1e-4, name


def random_table(rng, groups, cases, levels=None):
    values = rng.integers(levels or rng.choice([2, 3, 5, 50]), size=cases)
    labels = np.concatenate([np.arange(groups), rng.integers(groups, size=cases - groups)])
    return stats.contingency.crosstab(values, labels).count.astype(np.int64)


def all_tables(table):
    """The table of every assignment of the cases to groups of the same sizes."""
    rows, groups = np.repeat(np.arange(len(table)), table.sum(axis=1)), range(table.shape[1])
    labels = np.array(list(itertools.product(groups, repeat=len(rows))))
    members = labels[:, :, None] == np.array(groups)
    members = members[(members.sum(axis=1) == table.sum(axis=0)).all(axis=1)]
    return np.einsum("cr,acg->arg", np.eye(len(table), dtype=int)[rows], members.astype(int))


def midranks(table):
    totals = table.sum(axis=1)
    return np.cumsum(totals) - (totals - 1) / 2


def some_scores(rng, count):
    return [
        rng.integers(1, 20, count) / 2,
        rng.integers(1, 30, count) / rng.choice([3, 7, 10], count),
        rng.random(count) + 0.01,
        rng.integers(1, 4, count) * math.pi + rng.integers(0, 3, count) * math.e,
    ][rng.integers(4)]


@seeds
def test_score_sum(seed):
    rng = np.random.default_rng(seed)
    table = random_table(rng, 2, rng.integers(2, 14))
    scores = some_scores(rng, len(table)) - 2
    check(lambda m: two_sample.score_sum(scores, table, m), all_tables(table)[:, :, 0] @ scores, table[:, 0] @ scores)


@seeds
def test_positive_sum(seed):
    rng = np.random.default_rng(seed)
    positive, negative = random_table(rng, 2, rng.integers(2, 14)).T
    scores = some_scores(rng, len(positive))
    each = np.repeat(scores, positive + negative)
    sums = np.array(list(itertools.product([0, 1], repeat=len(each)))) @ each
    check(lambda m: sign_flip.positive_sum(scores, positive, negative, m), sums, positive @ scores)


def k_groups(seed, levels=None):
    rng = np.random.default_rng(seed)
    groups = rng.integers(2, 5)
    return random_table(rng, groups, {2: 12, 3: 9, 4: 8}[groups], levels)


@seeds
def test_kruskal_wallis(seed):
    table = k_groups(seed)

    def spread(tables):
        return ((midranks(table) @ tables) ** 2 / table.sum(axis=0)).sum(axis=-1)

    check(lambda m: k_sample.kruskal_wallis(table, m), spread(all_tables(table)), spread(table))


@seeds
def test_jonckheere(seed):
    table = k_groups(seed)
    rising = np.triu(np.ones((len(table), len(table))), 1) + np.eye(len(table)) / 2
    later = np.triu(np.ones((table.shape[1], table.shape[1])), 1)

    def pairs(tables):
        return ((rising @ tables @ later.T) * tables).sum(axis=(-1, -2))

    check(lambda m: k_sample.jonckheere(table, m), pairs(all_tables(table)), pairs(table))


@seeds
def test_two_row_chi_square(seed):
    rng = np.random.default_rng(seed)
    table = rng.integers(1, 7, (2, rng.integers(2, 5)))
    sizes, expected = table.sum(axis=0), stats.contingency.expected_freq(table)
    tops = np.array([top for top in itertools.product(*map(range, sizes + 1)) if sum(top) == table[0].sum()])
    values = ((np.stack([tops, sizes - tops], axis=1) - expected) ** 2 / expected).sum(axis=(1, 2))
    weights = stats.multivariate_hypergeom.pmf(tops, sizes, table[0].sum())
    check(lambda m: k_sample.two_row_chi_square(table, m), values, ((table - expected) ** 2 / expected).sum(), weights)


@seeds
@pytest.mark.parametrize("side", ["both", "positive", "negative"])
def test_smirnov(seed, side):
    rng = np.random.default_rng(seed)
    table = random_table(rng, 2, rng.integers(2, 13))

    def gap(tables):
        gaps = (np.cumsum(tables, axis=-2) / table.sum(axis=0)) @ [1, -1]
        return {"both": abs(gaps), "positive": gaps, "negative": -gaps}[side].max(axis=-1)

    check(lambda m: smirnov.two_sample(table, m, side), gap(all_tables(table)), gap(table))


@seeds
def test_multinomial(seed):
    rng = np.random.default_rng(seed)
    cells, total = rng.integers(2, 6), rng.integers(1, 10)
    proportions = some_scores(rng, cells) if seed % 3 else np.ones(cells)
    proportions /= proportions.sum()
    outcomes = np.array([each for each in itertools.product(range(total + 1), repeat=cells) if sum(each) == total])
    values = ((outcomes - total * proportions) ** 2 / (total * proportions)).sum(axis=1)
    weights, seen = stats.multinomial.pmf(outcomes, total, proportions), rng.integers(len(outcomes))
    check(lambda m: multinomial.chi_square(outcomes[seen], proportions, m), values, values[seen], weights)


def related(seed):
    """Ranks, counts, and every arrangement of the replicated cases."""
    rng = np.random.default_rng(seed)
    width = rng.integers(2, 5)
    counts = np.array({2: [3, 1, 4, 2], 3: [2, 1, 2], 4: [1, 2]}[width])
    ranks = stats.rankdata(rng.integers(rng.choice([2, 3, 50]), size=(len(counts), width)), axis=1)
    orders = [list(itertools.permutations(row)) for row in np.repeat(ranks, counts, axis=0).tolist()]
    return ranks, counts, np.array(list(itertools.product(*orders)))


@seeds
def test_rank_sum_spread(seed):
    ranks, counts, outcomes = related(seed)
    values = (outcomes.sum(axis=1) ** 2).sum(axis=1)
    check(lambda m: blocks.rank_sum_spread(ranks, counts, m), values, ((counts @ ranks) ** 2).sum())


def match_score(ranks, columns):
    return (ranks == columns) / 2 + (abs(ranks - columns) <= 1.5) / 2


@seeds
@pytest.mark.parametrize("score", [np.multiply, match_score])
def test_treatment_score_sum(seed, score):
    ranks, counts, outcomes = related(seed)
    columns = np.arange(1, ranks.shape[1] + 1)
    values, observed = score(outcomes, columns).sum(axis=(1, 2)), counts @ score(ranks, columns).sum(axis=1)
    check(lambda m: blocks.treatment_score_sum(ranks, counts, score, m), values, observed)


@seeds
def test_number_of_runs(seed):
    rng = np.random.default_rng(seed)
    n1, n2 = rng.integers(1, 8, 2)
    orders = np.array([order for order in itertools.product([0, 1], repeat=n1 + n2) if sum(order) == n1])
    values = 1 + (np.diff(orders) != 0).sum(axis=1)
    observed = rng.choice(np.unique(values))
    check(lambda m: runs.number_of_runs(n1, n2, observed, m), values, observed)


@seeds
def test_successes(seed):
    rng = np.random.default_rng(seed)
    n, p = rng.integers(1, 30), rng.choice([0.5, 0.1, 0.3, 0.75])
    observed, counts = rng.integers(n + 1), np.arange(n + 1)
    check(lambda m: binomial.successes(n, p, observed, m), counts, observed, stats.binom.pmf(counts, n, p))
