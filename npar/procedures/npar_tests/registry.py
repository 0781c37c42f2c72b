"""Every test of NPAR TESTS: its title, the shape of its data, and its layout."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from npar.procedures.npar_tests import (
    classical,
    distribution_fit,
    intervals,
    k_related,
    one_sample,
    rank_tests,
    two_independent,
    two_related,
)
from npar.syntax.commands.npar_tests import Parameters

# What a layout is called with, after the job:
#   variable: each variable's name          pairs: the two names of each pair          related: all names at once
#   two groups, group range: a Comparison for each variable; "either" takes (low, high) as a range, (high, low) as two
Shape = Literal["variable", "pairs", "related", "two groups", "group range", "either"]


@dataclass(frozen=True, slots=True)
class Procedure:
    title: str
    shape: Shape
    layout: Callable[..., None]
    has_heading: bool = True  # else it has one table, which bears the title
    has_direction: bool = True


PROCEDURES = {
    "chi_square": Procedure("Chi-Square Test", "variable", one_sample.chi_square, has_direction=False),
    "binomial": Procedure("Binomial Test", "variable", one_sample.binomial, has_heading=False),
    "runs": Procedure("Runs Test", "variable", one_sample.runs, has_heading=False),
    "kolmogorov_smirnov": Procedure(
        "One-Sample Kolmogorov-Smirnov Test", "variable", distribution_fit.kolmogorov_smirnov, has_heading=False
    ),
    "mcnemar": Procedure("McNemar Test", "pairs", two_related.mcnemar),
    "sign": Procedure("Sign Test", "pairs", two_related.sign),
    "wilcoxon": Procedure("Wilcoxon Signed Ranks Test", "pairs", two_related.wilcoxon),
    "marginal_homogeneity": Procedure(
        "Marginal Homogeneity Test", "pairs", two_related.marginal_homogeneity, has_heading=False
    ),
    "cochran": Procedure("Cochran Test", "related", k_related.cochran, has_direction=False),
    "friedman": Procedure("Friedman Test", "related", k_related.friedman, has_direction=False),
    "kendall_w": Procedure("Kendall's W Test", "related", k_related.kendall_w, has_direction=False),
    "mann_whitney": Procedure("Mann-Whitney Test", "two groups", rank_tests.mann_whitney),
    "kolmogorov_smirnov_two_sample": Procedure(
        "Two-Sample Kolmogorov-Smirnov Test", "two groups", two_independent.kolmogorov_smirnov
    ),
    "wald_wolfowitz": Procedure(
        "Wald-Wolfowitz Test", "two groups", two_independent.wald_wolfowitz, has_direction=False
    ),
    "moses": Procedure("Moses Test", "two groups", two_independent.moses, has_direction=False),
    "median_test": Procedure("Median Test", "either", rank_tests.median_test),
    "kruskal_wallis": Procedure("Kruskal-Wallis Test", "group range", rank_tests.kruskal_wallis, has_direction=False),
    "jonckheere_terpstra": Procedure(
        "Jonckheere-Terpstra Test", "group range", rank_tests.jonckheere_terpstra, has_heading=False
    ),
    # Our extensions
    "median_interval": Procedure(
        "Confidence Interval for the Median",
        "variable",
        intervals.median_interval,
        has_heading=False,
        has_direction=False,
    ),
    "rosenbaum": Procedure("Rosenbaum Test", "two groups", classical.end_count),
    "tukey_quick": Procedure("Tukey Quick Test", "two groups", classical.end_count),
    "siegel_tukey": Procedure("Siegel-Tukey Test", "two groups", classical.scale),
    "mood": Procedure("Mood Test", "two groups", classical.scale),
    "savage": Procedure("Savage Test", "two groups", classical.scale),
    "ansari_bradley": Procedure("Ansari-Bradley Test", "two groups", classical.scale),
    "hodges_lehmann": Procedure(
        "Hodges-Lehmann Estimate", "two groups", intervals.shift, has_heading=False, has_direction=False
    ),
    "hodges_lehmann_paired": Procedure(
        "Paired Hodges-Lehmann Estimate", "pairs", intervals.paired_shift, has_heading=False, has_direction=False
    ),
    "page": Procedure("Page Test", "related", k_related.page),
    "match": Procedure("Match Test", "related", k_related.match),
}
_ONE_SAMPLE_FORMS = {
    test: replace(PROCEDURES[test], title=f"One-Sample {PROCEDURES[test].title}", shape="variable")
    for test in ("sign", "wilcoxon")
}


def procedure_for(test: str, parameters: Parameters) -> Procedure:
    """A test value turns SIGN and WILCOXON into tests of one sample."""
    return PROCEDURES[test] if parameters.median is None else _ONE_SAMPLE_FORMS.get(test, PROCEDURES[test])
