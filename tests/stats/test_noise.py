"""Rounding error changes no result. The second route is enumeration, or the same data as small whole numbers."""

import itertools

import numpy as np
import pytest
from scipy.stats import rankdata

from npar import stats
from npar.stats.comparisons import dunn
from npar.stats.moments import moments

X, Y = np.array([1, 4, 0, 4, 3, 4, 2, 6, 0]), np.array([0, 1, 3, 2, 3, 3, 5, 2, 2])


def test_exact_sixteenths_are_exact():
    """Otherwise .0625 can print as .062."""
    for sizes in itertools.combinations_with_replacement([1, 2, 3], 5):
        signs = np.array(list(itertools.product([-1, 1], repeat=5)))
        sums = signs @ rankdata(sizes)
        for row, observed in zip(signs[::3], sums[::3], strict=True):
            found = stats.wilcoxon(row * sizes, method="exact").significance
            assert (found.two_tailed, found.point) == ((abs(sums) >= abs(observed)).mean(), (sums == observed).mean())


def test_one_in_twenty_is_not_beside_alpha():
    assert stats.mann_whitney([1, 2, 3], [4, 5, 6], method="exact", alternative="less").pvalue == 1 / 20
    assert stats.moses([10.1, 10.2], range(38), trim=0).pvalue == 2 / 40


def test_differences_of_shares_keep_their_halves():
    assert dunn([2.0125, 1.975], [40, 40], 1, 0, 1).statistic == 0.0375
    assert stats.kolmogorov_smirnov_two_sample([0] * 9 + [1] * 7, [0] * 11 + [1] * 9).statistic == 0.0125


@pytest.mark.parametrize("method", ["exact", "monte-carlo"])
@pytest.mark.parametrize(("unit", "offset"), [(0.01, 1e6), (0.1, 1.4e10), (0.001, 1.4e10), (1 / 11, 0), (np.pi, 1)])
def test_equal_sums_of_noisy_differences_are_equal(unit, offset, method):
    found = stats.marginal_homogeneity(X * unit + offset, Y * unit + offset, method=method).significance
    expected = stats.marginal_homogeneity(X, Y, method=method).significance
    assert (found.less, found.greater, found.point) == pytest.approx((expected.less, expected.greater, expected.point))


def test_change_scores_that_differ_by_noise_are_tied():
    first, second = (X / 10 + 100) - 100, Y / 10
    assert stats.sign(first, second).ties == np.count_nonzero(X == Y) == 1
    assert stats.wilcoxon(first, second).z == pytest.approx(stats.wilcoxon(X, Y).z)


def test_a_value_at_the_mean_is_not_below_it():
    thirds = [0.666666666666667, 0.333333333333333, 0.333333333333333, 0.666666666666667, 0, 0]
    assert stats.runs(thirds, "mean").count.below == 2
    assert stats.runs(np.array([0] * 15 + [1] + [2] * 16) / 1000 + 1.4e10, "mean").count.below == 16


@pytest.mark.parametrize(("unit", "offset"), [(1, 1e15), (5e-324, 0), (5.9e307, 0)])
def test_shape_and_fit_ignore_unit_and_offset(unit, offset):
    whole = np.array([-3.0, -3, -3, -3, -2, -2, 0, 3, -3])
    moved = whole * unit + offset
    assert moments(moved, None).skewness == pytest.approx(moments(whole, None).skewness)
    assert stats.kolmogorov_smirnov(moved, "uniform").z == pytest.approx(stats.kolmogorov_smirnov(whole, "uniform").z)
    assert stats.kolmogorov_smirnov(moved).z == pytest.approx(stats.kolmogorov_smirnov(whole).z)


def test_a_given_normal_distribution_near_the_largest_double():
    found = stats.kolmogorov_smirnov([1.5e308], "normal", (-1e308, 1e308))
    assert found.statistic == pytest.approx(stats.kolmogorov_smirnov([1.5], "normal", (-1, 1)).statistic)
