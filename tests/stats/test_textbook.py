"""The worked examples in fixtures/textbook.json, which names their sources.

`printed` holds published results, matched to their last digit. `computed` holds values that were worked out apart from
npar: by the source's own rule where it has a misprint or prints nothing, and under "spss_" by SPSS's rule.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from npar import stats
from npar.stats.confidence import proportion_interval

FIXTURE = json.loads((Path(__file__).parents[2] / "fixtures" / "textbook.json").read_text(encoding="utf-8"))
PLAIN = {"tie_correction": False}


def one_sample_ks(x, cumulative):
    # The test takes a uniform distribution, so each value is replaced by its share of the population.
    found = stats.kolmogorov_smirnov(np.array(cumulative)[x] / cumulative[-1], "uniform", (0, 1))
    return {"D": found.statistic, "max_at_step": found.differences.positive}


def sign(x, y):
    tested = {"median": y} if np.isscalar(y) else {"y": y}
    plain = stats.sign(x, **tested, method="asymptotic", continuity_correction=False)
    exact, n = stats.sign(x, **tested).significance, plain.positive + plain.negative
    low, high = proportion_interval(plain.positive, n, "clopper-pearson", 90)
    return {
        **dict.fromkeys(["plus", "successes", "M"], plain.positive),
        "minus": plain.negative,
        "zero": plain.ties,
        "n": n,
        "z": plain.z,
        "spss_exact_2": exact.two_tailed,
        "p": exact.one_tailed,
        "exact_upper": exact.greater,
        "p_upper": exact.greater,
        "p_lower": exact.less,
        "lower_limit": low,
        "upper_limit": high,
        "size_0_to_2_8_to_10": exact.two_tailed,
    }


def signed_rank(x, y):
    tested = {"median": y} if np.isscalar(y) else {"y": y}
    found = stats.wilcoxon(x, **tested, method="exact")
    return {
        **dict.fromkeys(["T_plus", "W_plus", "V_decimal", "W_plus_decimal"], found.statistic),
        **dict.fromkeys(["exact_two_sided_with_ties", "exact_two_sided_decimal"], found.pvalue),
        "T_minus": found.negative.total,
        "n": found.n - found.ties,
        "z": stats.wilcoxon(x, **tested, **PLAIN).z,
        "exact_lower": found.permutation.less,
        "spss_Z": -abs(found.z),
        "spss_asymp_2": found.asymptotic.two_tailed,
    }


def negated_z(solve):
    """Fahoome standardizes the negative side."""
    return lambda *data: (found := solve(*data)) | {"z": -found["z"]}


def after_less_before(before, after):
    return sign(after, before)


def median_interval(x, level):
    found = stats.median_interval(x, level=100 * level)
    return {"r": found.positions[0] - 1, "usual_interval": found.interval, "usual_coverage": found.coverage}


def fahoome_interval(x, level):
    found, by_z = median_interval(x, level), stats.median_interval(x, level=100 * level, method="asymptotic")
    return {"r": found["r"], "interval": by_z.interval, "coverage": found["usual_coverage"]}


def two_sample_ks(x, y):
    found = stats.kolmogorov_smirnov_two_sample(x, y)
    return {"nD": found.statistic * len(x), "spss_Z": found.z, "spss_asymp_2": found.pvalue}


def without_ties(x, y):
    """Tied values of x go a little above those of y at the bottom, and below them at the top."""
    return np.array(x) + np.linspace(0.1, 0.2, len(x)) * np.sign(20 - np.array(x)), np.array(y) + np.arange(
        len(y)
    ) / 1e3


def rosenbaum(x, y):
    found = stats.rosenbaum(x, y, alternative="greater")
    exact = stats.rosenbaum(*without_ties(x, y), alternative="greater", method="exact")
    return {"R": found.statistic, "p": found.pvalue, "exact_one_sided_no_ties": exact.pvalue}


def tukey(x, y):
    # Four is the count of these ranks too, which have no ties.
    untied = stats.tukey_quick([2, *range(5, 26, 2), 28, 29, 30], [1, 3, *range(4, 27, 2), 27], method="exact")
    found = stats.tukey_quick(x, y)
    return {"T": found.statistic, "p_two_sided": found.pvalue, "exact_two_sided_no_ties": untied.pvalue}


def rank_sum(x, y):
    found = stats.mann_whitney(x, y, method="exact")
    spss = {"U": found.statistic, "W": found.w, "Z": -abs(found.z), "asymp_2": found.asymptotic.two_tailed}
    return {f"spss_{key}": value for key, value in (spss | {"exact_2x1": found.untied_pvalue}).items()} | {
        "rank_sums": [group.total for group in found.ranks],
        "mean_ranks": [group.mean for group in found.ranks],
        "rank_sum_I": found.ranks[0].total,
        "exact_one_sided_with_ties": found.permutation.one_tailed,
    }


def fahoome_rank_sum(x, y):
    found = stats.mann_whitney(y, x, **PLAIN, continuity_correction=True)
    return rank_sum(x, y) | {"U": found.statistic, "z": found.z}


def trimbitas_rank_sum(x, y):
    found = stats.mann_whitney(x, y)
    half = found.untied_pvalue / 2
    return rank_sum(x, y) | {"U": found.u[1], "W": found.ranks[0].total, "P_U_le_2": half} | {"p": half}


def trimbitas_two_sided(x, y):
    return trimbitas_rank_sum(x, y) | {"p": stats.mann_whitney(x, y, method="exact").pvalue}


def second_rank_sum(x, y):
    found = stats.mann_whitney(y, x, **PLAIN)
    return rank_sum(x, y) | {"R": found.ranks[0].total, "W": found.u[0], "z": found.z}


def r_rank_sum(x, y):
    found = stats.mann_whitney(x, y, continuity_correction=True)
    return rank_sum(x, y) | {"W": found.u[0], "p": found.pvalue}


def spss_rank_sum(x, y):
    return {key.removeprefix("spss_"): value for key, value in rank_sum(x, y).items()}


def shift(x, y, level):
    found, by_z = (stats.hodges_lehmann(x, y, level=100 * level, rule=rule) for rule in ("textbook", "large-sample"))
    return {
        "ranks": by_z.positions,
        "interval": found.interval,
        "estimate": found.estimate,
        "exact_l": found.positions[0],
    }


def siegel_tukey(x, y):
    found = stats.siegel_tukey(x, y, **PLAIN, continuity_correction=True)
    return {"rank_sums": found.score_sums, "z": found.z, "z_conditional_variance": stats.siegel_tukey(x, y).z}


def mood(x, y):
    found, ours = stats.mood(x, y, **PLAIN, ties="midranks"), stats.mood(x, y)
    return {
        "M": found.statistic,
        "mean": found.mean,
        "variance": found.standard_error**2,
        "z": found.z,
        "M_average_scores": ours.statistic,
        "z_average_scores_conditional": ours.z,
    }


def savage(x, y):
    found, ours = stats.savage(x, y, ties="x-first"), stats.savage(x, y)
    return {
        "S": found.statistic,
        "numerator": found.statistic - found.mean,
        "sd": found.standard_error,
        "z": found.z,
        "S_average_scores": ours.statistic,
        "z_average_scores_conditional": ours.z,
        "z_average_scores_untied_variance": stats.savage(x, y, **PLAIN).z,
    }


def ansari_bradley(x, y):
    found, ours = stats.ansari_bradley(y, x, **PLAIN), stats.ansari_bradley(x, y)
    return {
        "W_sample5": found.statistic,
        "mean": found.mean,
        "variance": found.standard_error**2,
        "z": found.z,
        "W_sample1": ours.statistic,
        "z_sample1_conditional": ours.z,
    }


def kruskal_wallis(*samples):
    found, spss = stats.kruskal_wallis(*samples, **PLAIN), stats.kruskal_wallis(*samples)
    return {
        "rank_sums": [group.total for group in found.ranks],
        "mean_ranks": [group.mean for group in found.ranks],
        "H": found.statistic,
        "df": found.df,
        "p": found.pvalue,
        "spss_H": spss.statistic,
        "spss_asymp": spss.pvalue,
    }


def friedman(*samples):
    samples = samples if len(samples) > 1 else np.transpose(samples[0])
    found, spss = stats.friedman(*samples, **PLAIN), stats.friedman(*samples)
    return {
        **dict.fromkeys(["M", "F", "S", "chi2"], found.statistic),
        "rank_sums": np.multiply(found.mean_ranks, found.n),
        "df": found.df,
        "p": found.pvalue,
        "spss_chi2": spss.statistic,
        "spss_asymp": spss.pvalue,
        "exact_p": stats.friedman(*samples, method="exact").pvalue if len(samples) == 3 else None,
    }


def jonckheere(*samples):
    found, spss = stats.jonckheere_terpstra(*samples, **PLAIN), stats.jonckheere_terpstra(*samples)
    return {"mean": found.mean, "sd": found.standard_error, "spss_JT": spss.statistic, "spss_Z": spss.z}


def ordered(test, *samples):
    found = test(*samples, **PLAIN, continuity_correction=True)
    # The critical value is the statistic at which this z would be 1.645.
    critical = found.mean + 0.5 + 1.6448536269514722 * found.standard_error
    return found, {"mean": found.mean, "sd": found.standard_error, "critical": critical}


def page(*samples):
    found, moments = ordered(stats.page, *samples)
    return moments | {"L": found.statistic}


def match(*samples):
    found, moments = ordered(stats.match, *samples)
    return moments | {"L2": found.statistic, "matches": found.matches, "near_matches": found.near_matches}


def spearman(x, y):
    found, spss = stats.spearman(x, y, **PLAIN), stats.spearman(x, y)
    return {"rho": found.statistic, "z": found.z, "spss_rho": spss.statistic, "spss_sig_2": spss.pvalue}


def kendall(x, y):
    found, spss = stats.kendall_tau(x, y, **PLAIN), stats.kendall_tau(x, y)
    return {
        "tau": found.statistic,
        "z": found.z,
        "discordant": found.discordant,
        "concordant": found.concordant,
        "spss_tau_b": spss.statistic,
        "spss_sig_2": spss.pvalue,
    }


def letter_runs(letters):
    found = stats.runs([letter == letters[0] for letter in letters], 0.5, method="exact")
    return {
        "runs": found.statistic,
        "n": [found.count.at_or_above, found.count.below],
        "spss_Z": found.z,
        "P_R_le_7": found.permutation.less,
        "P_R_le_15": 1 - found.permutation.greater,
        "alpha": found.pvalue,
    }


def median_runs(x):
    found = stats.runs(x)
    return {"median": found.count.cut, "runs": found.statistic, "spss_asymp_2": found.pvalue}


def mean_runs(x):
    found = stats.runs(x, "mean", continuity_correction=False)
    return {
        "K": found.count.cut,
        "runs": found.statistic,
        "p": found.pvalue,
        "spss_Z": stats.runs(x, "mean").z,
        "above_below": [found.count.at_or_above, found.count.below],
    }


def median_test(x, y):
    found = stats.median_test(x, y, ties="drop")
    return {"median": found.split.median, "above": found.split.above, "z": found.z, "spss_exact_2": found.pvalue}


SOLVERS = {
    example: solve
    for solve, examples in [
        (one_sample_ks, "F01"),
        (negated_z(sign), "F02"),
        (sign, "T01 T02 R12.3.1 R12.3.2 R12.7.1 R12.7.7"),
        (after_less_before, "R12.3.6 R12.7.3 R12.7.9"),
        (negated_z(signed_rank), "F03"),
        (signed_rank, "T03 R12.3.3 R12.3.4 R12.3.5 R12.7.2 R12.7.8"),
        (fahoome_interval, "F04"),
        (median_interval, "R12.2.1 R12.2.2"),
        (two_sample_ks, "F05"),
        (rosenbaum, "F06"),
        (tukey, "F07"),
        (fahoome_rank_sum, "F08"),
        (rank_sum, "T04 R12.7.14"),
        (trimbitas_two_sided, "T05"),
        (trimbitas_rank_sum, "T06"),
        (second_rank_sum, "R12.4.2 R12.4.3"),
        (r_rank_sum, "R12.7.4"),
        (spss_rank_sum, "R12.7.12"),
        (shift, "F09"),
        (siegel_tukey, "F10"),
        (mood, "F11"),
        (savage, "F12"),
        (ansari_bradley, "F13"),
        (kruskal_wallis, "F14 T07 R12.5.1 R12.7.5 R12.7.10 R12.7.13 R12.7.15"),
        (friedman, "F15 T08 R12.5.2 R12.5.3 R12.7.6 R12.7.11"),
        (jonckheere, "F16"),
        (page, "F17"),
        (match, "F18"),
        (spearman, "F19 T12"),
        (kendall, "F20"),
        (letter_runs, "T09 T10 T11 R12B.a"),
        (median_runs, "R12B.b"),
        (mean_runs, "R12.B.1"),
        (median_test, "R12.4.1"),
    ]
    for example in examples.split()
}


@pytest.mark.parametrize("name", FIXTURE["examples"])
def test_worked_example(name):
    example = FIXTURE["examples"][name]
    found = SOLVERS[name](*example["data"].values())
    assert name[0] in FIXTURE["sources"]
    assert example["printed"] or example["computed"]
    for key, printed in example["printed"].items():
        for ours, digits in zip(np.atleast_1d(found[key]), np.atleast_1d(printed), strict=True):
            assert ours == pytest.approx(float(digits), abs=0.501 * 10.0 ** -len(digits.partition(".")[2])), key
    for key, value in example["computed"].items():
        assert list(np.atleast_1d(found[key])) == pytest.approx(list(np.atleast_1d(value)), rel=1e-6), key
