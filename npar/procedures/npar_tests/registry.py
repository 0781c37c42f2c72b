"""Every test of NPAR TESTS: its title, the shape of its data, and its layout."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from npar.procedures.npar_tests import distribution_fit, k_related, one_sample, rank_tests, two_independent, two_related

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


PROCEDURES = {
    "chi_square": Procedure("Chi-Square Test", "variable", one_sample.chi_square),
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
    "cochran": Procedure("Cochran Test", "related", k_related.cochran),
    "friedman": Procedure("Friedman Test", "related", k_related.friedman),
    "kendall_w": Procedure("Kendall's W Test", "related", k_related.kendall_w),
    "mann_whitney": Procedure("Mann-Whitney Test", "two groups", rank_tests.mann_whitney),
    "kolmogorov_smirnov_two_sample": Procedure(
        "Two-Sample Kolmogorov-Smirnov Test", "two groups", two_independent.kolmogorov_smirnov
    ),
    "wald_wolfowitz": Procedure("Wald-Wolfowitz Test", "two groups", two_independent.wald_wolfowitz),
    "moses": Procedure("Moses Test", "two groups", two_independent.moses),
    "median_test": Procedure("Median Test", "either", rank_tests.median_test),
    "kruskal_wallis": Procedure("Kruskal-Wallis Test", "group range", rank_tests.kruskal_wallis),
    "jonckheere_terpstra": Procedure(
        "Jonckheere-Terpstra Test", "group range", rank_tests.jonckheere_terpstra, has_heading=False
    ),
}
