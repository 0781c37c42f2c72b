"""What the public functions accept and refuse."""

import dataclasses
import doctest
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from npar import stats
from npar.errors import NotComputableError, NparError

X, Y = [1, 4, 2, 8, 5], [3, 9, 7, 6, 10]


@pytest.mark.parametrize(
    "sample",
    [
        [*X, None],
        pd.Series([*X, None], dtype="Int64"),
        pd.Series([*X, pd.NA], dtype=object),
        pd.Series([*X, None], dtype="category"),
        np.ma.masked_equal([*X, 99], 99),
        np.array([*X, "NaT"], dtype="datetime64[s]"),
    ],
)
def test_array_likes_with_missing_values(sample):
    assert stats.mann_whitney(sample, Y) == stats.mann_whitney(X, Y)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: stats.wilcoxon(X, Y[:3]), "equally long"),
        (lambda: stats.wilcoxon(X, Y, median=2), "not both"),
        (lambda: stats.wilcoxon(X, Y, weights=[1, 2]), "2 weights for 5 cases"),
        (lambda: stats.sign(X, weights=[1, 1, 1, 1, np.inf]), "weights must be finite"),
        (lambda: stats.mann_whitney([1, np.inf], Y), "infinite"),
        (lambda: stats.mann_whitney(["1", "2"], Y), "sequence of numbers"),
        (lambda: stats.mann_whitney([X], Y), "one dimension"),
        (lambda: stats.mann_whitney(X, Y, weights=[1, 2]), "one array"),
        (lambda: stats.mann_whitney(X, Y, method="fast"), "method must be one of"),
        (lambda: stats.mann_whitney(X, Y, alternative="up"), "alternative must be one of"),
        (lambda: stats.mann_whitney(X, Y, method=stats.MonteCarlo(0)), "samples must be"),
        (lambda: stats.friedman(X), "at least two samples"),
        (lambda: stats.binomial(X, 1.5), "between 0 and 1"),
        (lambda: stats.binomial([0, 1], 0.3, method="monte-carlo", alternative="two-sided"), "doubled tail"),
        (lambda: stats.runs(X, "middle"), "cut must be one of"),
        (lambda: stats.chi_square(X, value_range=(1, 1e12)), "more than 100,000"),
        (lambda: stats.kolmogorov_smirnov(X, "normal", (0, -1)), "must be positive"),
        (lambda: stats.kolmogorov_smirnov(X, method="exact"), "lilliefors=False"),
        (lambda: stats.median_test(X, Y, X, alternative="less"), "only for two samples"),
        (lambda: stats.moses(X, Y, method="asymptotic"), "no asymptotic form"),
    ],
)
def test_bad_arguments_name_their_cause(call, cause):
    with pytest.raises(NparError, match=cause) as caught:
        call()
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: stats.mann_whitney(X, [np.nan]), "Fewer than two groups"),
        (lambda: stats.chi_square([1, 1]), "only one category"),
        (lambda: stats.chi_square(X, expected=[1, 2]), "5 categories, but 2 expected"),
        (lambda: stats.binomial(X), "not dichotomous"),
        (lambda: stats.mcnemar([0, 1], [1, 2]), "not dichotomous"),
        (lambda: stats.friedman(X, X), "tied in every case"),
        (lambda: stats.kolmogorov_smirnov([2] * 5), "no variance"),
        (lambda: stats.kolmogorov_smirnov([0.5, 2], "poisson"), "integer"),
        (lambda: stats.sign([]), "no valid cases"),
    ],
)
def test_degenerate_data_are_not_computable(call, cause):
    with pytest.raises(NotComputableError, match=cause):
        call()


@pytest.mark.parametrize(("n", "method"), [(25, "exact"), (26, "asymptotic")])
def test_sign_test_is_exact_up_to_25(n, method):
    assert stats.sign([1] * n + [0] * 5).method == method
    assert stats.sign([1] * n, method="asymptotic").method == "asymptotic"


def test_results_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        stats.sign(X).pvalue = 0


def test_documented_examples_run():
    outcome = doctest.testfile(str(Path(__file__).parents[2] / "docs/stats-api.md"), module_relative=False)
    assert outcome.attempted
    assert not outcome.failed
