"""One function for each test: values and counts in, a frozen result out.

NaN drops a case. `weights` are rounded per case, halves up, and act as counts; independent samples take one array
each. `method` is "auto" (SPSS's choice), "asymptotic", "exact", "monte-carlo", or an `Exact` or `MonteCarlo` value.
Data that allow no test raise `npar.errors.NotComputableError`.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from npar.stats.correlation import kendall_tau, spearman
    from npar.stats.distances import kolmogorov_smirnov, kolmogorov_smirnov_two_sample
    from npar.stats.end_counts import rosenbaum, tukey_quick
    from npar.stats.frequencies import binomial, chi_square
    from npar.stats.median_bounds import median_interval
    from npar.stats.medians import median_test
    from npar.stats.methods import Exact, MonteCarlo
    from npar.stats.ordered_blocks import match, page
    from npar.stats.paired import marginal_homogeneity, mcnemar, sign, wilcoxon
    from npar.stats.rank_sums import kruskal_wallis, mann_whitney
    from npar.stats.related import cochran, friedman, kendall_w
    from npar.stats.results import Result, Significance
    from npar.stats.scale import ansari_bradley, mood, savage, siegel_tukey
    from npar.stats.sequences import runs, wald_wolfowitz
    from npar.stats.shifts import hodges_lehmann, hodges_lehmann_paired
    from npar.stats.spans import moses
    from npar.stats.trend import jonckheere_terpstra

__all__ = [
    "Exact",
    "MonteCarlo",
    "Result",
    "Significance",
    "ansari_bradley",
    "binomial",
    "chi_square",
    "cochran",
    "friedman",
    "hodges_lehmann",
    "hodges_lehmann_paired",
    "jonckheere_terpstra",
    "kendall_tau",
    "kendall_w",
    "kolmogorov_smirnov",
    "kolmogorov_smirnov_two_sample",
    "kruskal_wallis",
    "mann_whitney",
    "marginal_homogeneity",
    "match",
    "mcnemar",
    "median_interval",
    "median_test",
    "mood",
    "moses",
    "page",
    "rosenbaum",
    "runs",
    "savage",
    "siegel_tukey",
    "sign",
    "spearman",
    "tukey_quick",
    "wald_wolfowitz",
    "wilcoxon",
]

# No module may share its name with a function: importing it would replace the function here.
_MODULES = {
    "correlation": ("kendall_tau", "spearman"),
    "distances": ("kolmogorov_smirnov", "kolmogorov_smirnov_two_sample"),
    "end_counts": ("rosenbaum", "tukey_quick"),
    "frequencies": ("binomial", "chi_square"),
    "median_bounds": ("median_interval",),
    "medians": ("median_test",),
    "methods": ("Exact", "MonteCarlo"),
    "ordered_blocks": ("match", "page"),
    "paired": ("marginal_homogeneity", "mcnemar", "sign", "wilcoxon"),
    "rank_sums": ("kruskal_wallis", "mann_whitney"),
    "related": ("cochran", "friedman", "kendall_w"),
    "results": ("Result", "Significance"),
    "scale": ("ansari_bradley", "mood", "savage", "siegel_tukey"),
    "sequences": ("runs", "wald_wolfowitz"),
    "shifts": ("hodges_lehmann", "hodges_lehmann_paired"),
    "spans": ("moses",),
    "trend": ("jonckheere_terpstra",),
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
