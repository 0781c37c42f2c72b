"""Exact work stops at its limits, and reports its progress."""

import itertools
import math

import numpy as np
import pytest

from npar.errors import OutOfReachError
from npar.stats.methods import Exact
from npar.stats.null import blocks, budget, k_sample, kolmogorov, multinomial, sign_flip, smirnov, two_sample

ORDERS = np.array(list(itertools.permutations([1.0, 2, 3])))
SCORES = np.sqrt(np.arange(1.0, 7))

ENGINES = {
    "score sum": lambda table, method: two_sample.score_sum(SCORES, table[:, :2], method),
    "sign flip": lambda table, method: sign_flip.positive_sum(SCORES, table[:, 0], table[:, 1], method),
    "K-W": k_sample.kruskal_wallis,
    "J-T": k_sample.jonckheere,
    "median": lambda table, method: k_sample.two_row_chi_square(table[:, :2].T, method),
    "chi-square": lambda table, method: multinomial.chi_square(table[:, 0], np.ones(6) / 6, method),
    "Friedman": lambda table, method: blocks.rank_sum_spread(ORDERS, table[:, 0], method),
    "Page": lambda table, method: blocks.treatment_score_sum(ORDERS, table[:, 0], np.multiply, method),
    "Smirnov": lambda table, method: smirnov.two_sample(table[:, :2], method),
    "Kolmogorov": lambda table, method: kolmogorov.one_sample(int(table.sum()), 1 / math.sqrt(table.sum()), method),
}


def table_of(cases):
    return np.random.default_rng(1).multinomial(cases - 18, np.ones(18) / 18).reshape(6, 3) + 1


@pytest.fixture
def _slow_clock(monkeypatch):
    """Each look at the clock takes a second."""
    monkeypatch.setattr(budget, "time", type("Clock", (), {"monotonic": itertools.count().__next__}))


@pytest.mark.usefixtures("_slow_clock")
@pytest.mark.parametrize("name", ENGINES)
def test_time_limit(name):
    with pytest.raises(OutOfReachError, match="not found within the time limit of 2 seconds"):
        ENGINES[name](table_of(30), Exact(2))


@pytest.mark.usefixtures("_slow_clock")
@pytest.mark.parametrize("name", ENGINES)
def test_progress_never_falls(name):
    shares = []
    ENGINES[name](table_of(30), Exact(None, shares.append))
    assert shares == sorted(shares)
    assert 0 <= shares[0] < shares[-1] <= 1


@pytest.mark.parametrize("name", ENGINES)
def test_memory_limit(name, monkeypatch):
    monkeypatch.setattr(budget, "MEMORY_LIMIT", 100)
    with pytest.raises(OutOfReachError, match="memory limit"):
        ENGINES[name](table_of(30), Exact())


@pytest.mark.parametrize(
    ("name", "cases"), [case for case in itertools.product(ENGINES, [10**9, 10**12]) if case != ("Smirnov", 10**9)]
)
def test_hopeless_work_is_refused_before_time_runs_out(name, cases):
    with pytest.raises(OutOfReachError, match=r"would take|would need|takes at most"):
        ENGINES[name](table_of(cases), Exact(30))
