"""Quick tests of location, which count the cases of one sample that lie beyond the whole of the other."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats import null
from npar.stats.inputs import SampleWeights
from npar.stats.results import Alternative, Method, Result, Significance, from_null, permutation_method, probability
from npar.stats.tally import Tally, comparable_samples, pool


@dataclass(frozen=True, slots=True, kw_only=True)
class EndCountResult(Result):
    """The statistic is the count for "x is higher". The two-sided p-value is that of the larger of `counts`."""

    counts: tuple[int, int]  # for "x is higher" and for "y is higher"; at most one is not 0
    sizes: tuple[int, ...]


def rosenbaum(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
) -> EndCountResult:
    """Rosenbaum's test: the values of one sample above the other's maximum. "greater" means that x is higher."""
    return _test(comparable_samples([x, y], weights), method, alternative, _rosenbaum_limit, both_ends=False)


def tukey_quick(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
) -> EndCountResult:
    """Tukey's quick test: the values of x above all of y, and those of y below all of x. "greater" means x is higher.

    The count is 0 unless there are both kinds.
    """
    return _test(comparable_samples([x, y], weights), method, alternative, _tukey_limit, both_ends=True)


def _count(high: Tally, low: Tally, both_ends: bool) -> int:
    above = high.n - high.count_up_to(low.values[-1])
    if not both_ends:
        return above
    below = low.count_up_to(math.nextafter(high.values[0], -math.inf))
    return above + below if above and below else 0


def _rosenbaum_limit(count: int, own: int, other: int) -> float:
    return math.exp(-count * math.log1p(other / own))


def _tukey_limit(count: int, own: int, other: int) -> float:
    """pq(q^h - p^h)/(q - p), in a form that holds where p is near q."""
    few, many = sorted((own, other))
    gap = (many - few) / many
    series = -math.expm1(count * math.log1p(-gap)) / gap if gap else count
    return few / (few + many) * _rosenbaum_limit(count, many, few) * series


def _test(
    groups: list[Tally],
    method: Method,
    alternative: Alternative,
    limit: Callable[[int, int, int], float],
    *,
    both_ends: bool,
) -> EndCountResult:
    permute = permutation_method(method, alternative)
    x, y = groups
    if x.values[0] == x.values[-1] == y.values[0] == y.values[-1]:
        raise NotComputableError("All cases have the same value.")
    counts = _count(x, y, both_ends), _count(y, x, both_ends)
    tails = [limit(max(counts), own.n, other.n) if any(counts) else 1.0 for own, other in ((x, y), (y, x))]
    greater, less = (tail if count else 1.0 for tail, count in zip(tails, counts, strict=True))
    permutation = None
    if permute:
        found = null.end_runs.end_count(pool(groups).table(), counts[0] - counts[1], permute, both_ends=both_ends)
        permutation = from_null(found, permute)
    return EndCountResult(
        statistic=float(counts[0]),
        alternative=alternative,
        n=x.n + y.n,
        asymptotic=Significance(
            two_tailed=probability(sum(tails)), one_tailed=min(less, greater), less=less, greater=greater
        ),
        permutation=permutation,
        counts=counts,
        sizes=(x.n, y.n),
    )
