"""When a large-sample approximation can be trusted, and when the exact p-value is quick to find instead."""

import math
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

_CLOSED_FORMS = {"sign", "mcnemar", "wilcoxon", "rosenbaum", "tukey_quick", "kolmogorov_smirnov"}
# The most cases in two samples, and the most orders of the cases as a power of ten, for well under a second.
_MOST_CASES = {
    "mann_whitney": 400,
    "kruskal_wallis": 400,
    "jonckheere_terpstra": 400,
    "kolmogorov_smirnov_two_sample": 3000,
}
_MOST_ORDERS = {"kruskal_wallis": 10.1, "jonckheere_terpstra": 10.1, "friedman": 13, "kendall_w": 13}
_MOST_ORDERS_OF_ANY_SCORES = 11.2
_MOST_CASES_ON_SCORE_LATTICE = 60
_MOST_GROUPS = {"friedman": 6, "kendall_w": 6, "page": 8, "match": 8}
_MOST_INDEPENDENT_GROUPS = 6
_FEW_RELATED_SAMPLES = 4


def smallest_sample(result: Result, sizes: Sequence[int]) -> int:
    """The size that counts for the approximation. Pairs without a difference add nothing to it."""
    match result:
        case SignResult() | WilcoxonResult():
            return result.n - result.ties
        case McNemarResult(table=((_, up), (down, _))):
            return up + down
    return min((size for size in sizes if size), default=result.n)


def exact_is_quick(test: str, sizes: Sequence[int]) -> bool:
    """Judged from the sizes alone, so that every machine decides alike. The smallest is below the test's minimum.

    Related samples have one size for each variable.
    """
    sizes = [size for size in sizes if size]
    n, k = sum(sizes), len(sizes)
    if test in _CLOSED_FORMS:
        return True
    if test in _MOST_GROUPS:
        orders = max(sizes) * _log_factorial(k)
        return k <= _FEW_RELATED_SAMPLES or (k <= _MOST_GROUPS[test] and orders <= _MOST_ORDERS.get(test, math.inf))
    if k == 2 and test in _MOST_CASES:
        return n <= _MOST_CASES[test]
    if test in ("siegel_tukey", "ansari_bradley") and n <= _MOST_CASES_ON_SCORE_LATTICE:
        return True
    orders = _log_factorial(n) - sum(map(_log_factorial, sizes))
    return k <= _MOST_INDEPENDENT_GROUPS and orders <= _MOST_ORDERS.get(test, _MOST_ORDERS_OF_ANY_SCORES)


def _log_factorial(n: int) -> float:
    return math.lgamma(n + 1) / math.log(10)
