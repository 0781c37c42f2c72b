"""The Moses test of extreme reactions."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats.inputs import InvalidArgumentError, SampleWeights, finite
from npar.stats.medians import first_cell_tails
from npar.stats.methods import MonteCarlo
from npar.stats.null.arrays import chunks
from npar.stats.null.masses import log_binomial
from npar.stats.results import Method, Result, Significance, permutation_method, probability
from npar.stats.tally import comparable_samples, pool


@dataclass(frozen=True, slots=True, kw_only=True)
class MosesResult(Result):
    """The statistic is the span of the control group's ranks, after trimming."""

    trimmed: int  # cases dropped from each end of the control group
    sizes: tuple[int, ...]


def default_trim(controls: int) -> int:
    """Five percent of the control group, and at least one case."""
    return max(1, controls // 20)


def moses(
    control: ArrayLike,
    experimental: ArrayLike,
    *,
    trim: int | None = None,
    weights: SampleWeights = None,
    method: Method = "auto",
) -> MosesResult:
    """Moses test that the experimental group has more extreme values, at both ends, than the control group.

    `trim` cases are dropped from each end of the control group: by default 5%, and at least one; 0 drops none. The
    p-value is that of so short a span. It is exact for data without ties, and has no asymptotic form.
    """
    permute = permutation_method(method, exact_by_default=True)
    if permute is None:
        raise InvalidArgumentError("The Moses test has no asymptotic form.")
    if trim is not None and (finite(trim, "trim") < 0 or trim != int(trim)):
        raise InvalidArgumentError(f"trim must be a whole number of cases, not {trim!r}.")
    pooled = pool(comparable_samples([control, experimental], weights))
    controls, others = pooled.sizes
    trim = default_trim(controls) if trim is None else int(trim)
    kept = controls - 2 * trim
    if kept < 2:
        raise NotComputableError(f"The control group has fewer than two cases{' after trimming' * bool(trim)}.")
    ends = [pooled.places[0][pooled.groups[0].index_of_case(position)] for position in (trim + 1, controls - trim)]
    low, high = pooled.whole.midranks[ends].tolist()
    span = math.floor(high - low + 1.5)
    # The experimental cases inside the span follow a negative hypergeometric law. At most `inside` of them means that
    # kept - 1 + inside cases, drawn at random, hold at least kept - 1 controls.
    inside = min(max(span - kept, 0), others)
    table = [[kept - 1, inside], [2 * trim + 1, others - inside]]
    sampling = permute if isinstance(permute, MonteCarlo) else None
    p = first_cell_tails(np.array(table), sampling).pvalue("greater") if sampling else _upper_tail(*table[0], *table[1])
    return MosesResult(
        statistic=float(span),
        alternative="less",
        n=pooled.whole.n,
        asymptotic=None,
        permutation=Significance(two_tailed=None, one_tailed=p, less=p, sampling=sampling),
        trimmed=trim,
        sizes=pooled.sizes,
    )


def _upper_tail(a: int, b: int, c: int, d: int) -> float:
    """P(top left cell >= a) for the table [[a, b], [c, d]] with fixed margins, in time that grows as sqrt(N)."""
    if min(a, d) == 0:
        return 1.0
    n, share = a + b + c + d, (a + b) / (a + b + c + d)
    # Sum the tail that leads away from the mean. Past ten standard deviations its terms no longer count.
    is_above = a * d >= b * c
    first, step, room = (a, 1, min(b, c) + 1) if is_above else (a - 1, -1, min(a, d))
    reach = 50 + int(10 * math.sqrt(share * (1 - share) * (a + c) * (b + d) / n))
    tail = 0.0
    for part in chunks(min(room, reach)):
        cell = first + step * np.arange(part.start, part.stop)
        joint = log_binomial(cell, a + c, share) + log_binomial(a + b - cell, b + d, share)
        tail += float(np.exp(joint - log_binomial(a + b, n, share)).sum())
    return probability(tail if is_above else 1 - tail)
