"""When a large-sample approximation can be trusted, and when the exact p-value is quick to find instead."""

from collections.abc import Sequence

from npar.stats.paired import McNemarResult, SignResult, WilcoxonResult
from npar.stats.results import Result

# Fahoome (2002), Table 2: the cases in each sample from which the type I error stayed within 10% of alpha = .05.
# Of her ranges for Tukey's and Kendall's tests this is the upper end. For one-sample K-S, the range is where it held.
LARGEST_STUDIED = 150
MINIMA = {
    "kolmogorov_smirnov": 25,
    **dict.fromkeys(["sign", "mcnemar", "kolmogorov_smirnov_two_sample"], LARGEST_STUDIED + 1),
    "wilcoxon": 10,
    "rosenbaum": 16,
    "tukey_quick": 18,
    "mann_whitney": 15,
    "siegel_tukey": 25,
    "mood": 5,
    "savage": 11,
    "ansari_bradley": 16,
    "kruskal_wallis": 11,
    **dict.fromkeys(["friedman", "kendall_w"], 13),
    "jonckheere_terpstra": 4,
    "match": 86,
    "page": 11,
    "spearman": 12,
    "kendall_tau": 24,
}

_ALWAYS_QUICK = {"sign", "mcnemar", "wilcoxon", "rosenbaum", "tukey_quick", "kolmogorov_smirnov"}
# How far exact tests reach in under a second. Two samples: the most cases.
_TWO_SAMPLE_REACH = {
    **dict.fromkeys(["mann_whitney", "kruskal_wallis", "jonckheere_terpstra"], 400),
    **dict.fromkeys(["siegel_tukey", "ansari_bradley"], 80),
    "kolmogorov_smirnov_two_sample": 3000,
    "mood": 60,
    "savage": 34,
}
# Independent samples: the most cases in all for each number of samples.
_K_SAMPLE_REACH = {3: 32, 4: 20, 5: 15, 6: 12}
# Related samples: the most cases for each number of variables.
_RANK_SUM_REACH = {2: 100, 3: 100, 4: 20, 5: 10, 6: 4, 7: 2}
_MOST_ORDERED_VARIABLES = 8
_MOST_CORRELATED_CASES = 8


def smallest_sample(result: Result, sizes: Sequence[int]) -> int:
    """The size that counts for the approximation. Pairs without a difference add nothing to it."""
    match result:
        case SignResult() | WilcoxonResult():
            return result.n - result.ties
        case McNemarResult(table=((_, up), (down, _))):
            return up + down
    return min((size for size in sizes if size), default=result.n)


def exact_is_quick(test: str, sizes: Sequence[int]) -> bool:
    """For a sample below the test's minimum. The sizes alone decide, so that every machine decides alike.

    Related samples have one size for each variable.
    """
    sizes = [size for size in sizes if size]
    n, k = sum(sizes), len(sizes)
    if test in _ALWAYS_QUICK:
        return True
    if test in ("spearman", "kendall_tau"):
        return n <= _MOST_CORRELATED_CASES
    if test in ("page", "match"):
        return k <= _MOST_ORDERED_VARIABLES
    if test in ("friedman", "kendall_w"):
        return sizes[0] <= _RANK_SUM_REACH.get(k, 0)
    return n <= (_TWO_SAMPLE_REACH.get(test, 0) if k == 2 else _K_SAMPLE_REACH.get(k, 0))
