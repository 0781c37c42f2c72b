"""The Moses test of extreme reactions."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from npar.errors import NotComputableError
from npar.stats.fourfold import first_cell_tails
from npar.stats.inputs import InvalidArgumentError, SampleWeights, finite
from npar.stats.methods import MonteCarlo
from npar.stats.results import Method, Result, Significance, permutation_method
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
    p = first_cell_tails(np.array(table), permute).pvalue("greater")
    return MosesResult(
        statistic=float(span),
        alternative="less",
        n=pooled.whole.n,
        asymptotic=None,
        permutation=Significance(two_tailed=None, one_tailed=p, less=p, sampling=sampling),
        trimmed=trim,
        sizes=pooled.sizes,
    )
