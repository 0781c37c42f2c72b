"""One function for each test: values and counts in, a frozen result out.

NaN drops a case. `weights` are rounded per case, halves up, and act as counts; independent samples take one array
each. `method` is "auto" (SPSS's choice), "asymptotic", "exact", "monte-carlo", or an `Exact` or `MonteCarlo` value.
Data that allow no test raise `npar.errors.NotComputableError`.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from npar.stats.distances import kolmogorov_smirnov, kolmogorov_smirnov_two_sample
    from npar.stats.frequencies import binomial, chi_square
    from npar.stats.medians import median_test
    from npar.stats.methods import Exact, MonteCarlo
    from npar.stats.paired import marginal_homogeneity, mcnemar, sign, wilcoxon
    from npar.stats.rank_sums import kruskal_wallis, mann_whitney
    from npar.stats.related import cochran, friedman, kendall_w
    from npar.stats.results import Result, Significance
    from npar.stats.sequences import runs, wald_wolfowitz
    from npar.stats.spans import moses
    from npar.stats.trend import jonckheere_terpstra

__all__ = [
    "Exact",
    "MonteCarlo",
    "Result",
    "Significance",
    "binomial",
    "chi_square",
    "cochran",
    "friedman",
    "jonckheere_terpstra",
    "kendall_w",
    "kolmogorov_smirnov",
    "kolmogorov_smirnov_two_sample",
    "kruskal_wallis",
    "mann_whitney",
    "marginal_homogeneity",
    "mcnemar",
    "median_test",
    "moses",
    "runs",
    "sign",
    "wald_wolfowitz",
    "wilcoxon",
]

# No module may share its name with a function: importing it would replace the function here.
_MODULES = {
    "distances": ("kolmogorov_smirnov", "kolmogorov_smirnov_two_sample"),
    "frequencies": ("binomial", "chi_square"),
    "medians": ("median_test",),
    "methods": ("Exact", "MonteCarlo"),
    "paired": ("marginal_homogeneity", "mcnemar", "sign", "wilcoxon"),
    "rank_sums": ("kruskal_wallis", "mann_whitney"),
    "related": ("cochran", "friedman", "kendall_w"),
    "results": ("Result", "Significance"),
    "sequences": ("runs", "wald_wolfowitz"),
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
