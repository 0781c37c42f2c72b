"""Every test of NPTESTS, in the order in which the summary lists them."""

from collections.abc import Callable
from dataclasses import dataclass

from npar.data.variable import Level
from npar.procedures.nptests import independent, one_sample, related
from npar.procedures.nptests.job import Job
from npar.syntax.commands.nptests import Design

_CATEGORICAL: tuple[Level, ...] = ("nominal", "ordinal")
_ORDERED: tuple[Level, ...] = ("scale", "ordinal")
_ANY: tuple[Level, ...] = (*_CATEGORICAL, "scale")

_ACROSS = "The distribution of {fields} is the same across categories of {group}."
_SAME = "The distributions of {fields} are the same."
_NO_SHIFT = "The median of differences between {fields} equals 0."
_NO_CHANGE = "The distributions of different values across {fields} are equally likely."


@dataclass(frozen=True, slots=True)
class Procedure:
    name: str
    layout: Callable[[Job], None]
    hypothesis: str  # a layout restates one that depends on the data; "" for an estimate, which tests none
    levels: tuple[Level, ...] = _ORDERED
    is_for_pairs: bool = False

    @property
    def needs_numbers(self) -> bool:
        return "nominal" not in self.levels


_PREFIXES: dict[Design, str] = {
    "onesample": "One-Sample",
    "independent": "Independent-Samples",
    "related": "Related-Samples",
}
PROCEDURES: dict[Design, dict[str, Procedure]] = {
    "onesample": {
        "runs": Procedure("Runs Test", one_sample.runs, "The sequence of values of {fields} is random.", _ANY),
        "binomial": Procedure(
            "Binomial Test", one_sample.binomial, "The categories of {fields} occur with the given probabilities.", _ANY
        ),
        "chisquare": Procedure(
            "Chi-Square Test",
            one_sample.chi_square,
            "The categories of {fields} occur with equal probabilities.",
            _CATEGORICAL,
        ),
        "wilcoxon": Procedure(
            "Wilcoxon Signed Rank Test", one_sample.wilcoxon, "The median of {fields} equals the test value."
        ),
        "kolmogorov_smirnov": Procedure(
            "Kolmogorov-Smirnov Test",
            one_sample.kolmogorov_smirnov,
            "The distribution of {fields} is the given one.",
            ("scale",),
        ),
    },
    "independent": {
        "wald_wolfowitz": Procedure("Wald-Wolfowitz Runs Test", independent.wald_wolfowitz, _ACROSS),
        "median": Procedure(
            "Median Test", independent.median_test, "The medians of {fields} are the same across categories of {group}."
        ),
        "moses": Procedure(
            "Moses Test of Extreme Reaction",
            independent.moses,
            "The range of {fields} is the same across categories of {group}.",
        ),
        "mann_whitney": Procedure("Mann-Whitney U Test", independent.mann_whitney, _ACROSS),
        "kolmogorov_smirnov": Procedure("Kolmogorov-Smirnov Test", independent.kolmogorov_smirnov, _ACROSS),
        "kruskal_wallis": Procedure("Kruskal-Wallis Test", independent.kruskal_wallis, _ACROSS),
        "jonckheere_terpstra": Procedure(
            "Jonckheere-Terpstra Test for Ordered Alternatives", independent.jonckheere_terpstra, _ACROSS
        ),
        "hodges_lehman": Procedure("Hodges-Lehman Median Difference", independent.shift, ""),
    },
    "related": {
        "sign": Procedure("Sign Test", related.sign, _NO_SHIFT, is_for_pairs=True),
        "wilcoxon": Procedure("Wilcoxon Signed Rank Test", related.wilcoxon, _NO_SHIFT, is_for_pairs=True),
        "mcnemar": Procedure("McNemar Change Test", related.mcnemar, _NO_CHANGE, _CATEGORICAL, is_for_pairs=True),
        "cochran": Procedure("Cochran's Q Test", related.cochran, _SAME, _CATEGORICAL),
        "marginal_homogeneity": Procedure(
            "Marginal Homogeneity Test", related.marginal_homogeneity, _NO_CHANGE, ("ordinal",), is_for_pairs=True
        ),
        "friedman": Procedure("Friedman's Two-Way Analysis of Variance by Ranks", related.friedman, _SAME),
        "kendall": Procedure("Kendall's Coefficient of Concordance", related.friedman, _SAME),
        "hodges_lehman": Procedure("Hodges-Lehman Median Difference", related.shift, "", is_for_pairs=True),
    },
}


def title(design: Design, test: str) -> str:
    return f"{_PREFIXES[design]} {PROCEDURES[design][test].name}"
