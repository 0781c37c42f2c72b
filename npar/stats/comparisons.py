"""What follows a test of k samples: tests of every pair, and homogeneous subsets. Samples go by their indices."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from npar.errors import NotComputableError
from npar.stats.asymptotic import normal
from npar.stats.noise import short_decimal
from npar.stats.results import Result


@dataclass(frozen=True, slots=True)
class PairTest:
    statistic: float
    pvalue: float
    standard_error: float | None = None
    z: float | None = None


@dataclass(frozen=True, slots=True)
class Subset:
    members: tuple[int, ...]
    result: Result | None  # None for one sample, and where the samples allow no test
    adjusted: float | None


def dunn(means: Sequence[float], sizes: Sequence[int], variance: float, first: int, second: int) -> PairTest:
    """Dunn's test of two mean scores, with the variance of a score in all samples."""
    difference, error = means[first] - means[second], math.sqrt(variance * (1 / sizes[first] + 1 / sizes[second]))
    z, significance = normal(difference, error)
    return PairTest(short_decimal(difference, means[first]), significance.pvalue(), error, z)


def bonferroni(p: float, samples: int) -> float:
    return min(1.0, p * math.comb(samples, 2))


def homogeneous_subsets(order: Sequence[int], test: Callable[[Sequence[int]], Result], alpha: float) -> list[Subset]:
    """From each sample, the run of neighbours in `order` that grows until `test` tells them apart.

    Runs that lie within an earlier one are left out.
    """
    subsets, covered = [], 0
    for start in range(len(order)):
        run = Subset((order[start],), None, None)
        for stop in range(start + 2, len(order) + 1):
            longer = _tested(tuple(order[start:stop]), test, len(order))
            if longer.adjusted is not None and longer.adjusted < alpha:
                break
            run = longer
        if start + len(run.members) > covered:
            subsets.append(run)
            covered = start + len(run.members)
        if covered == len(order):
            break
    return subsets


def _tested(members: tuple[int, ...], test: Callable[[Sequence[int]], Result], samples: int) -> Subset:
    try:
        result = test(sorted(members))
    except NotComputableError:
        return Subset(members, None, None)
    p = result.pvalue
    # Campbell and Skillings (1985): 1 - (1 - p)^(k / l), except for the two largest sizes.
    if len(members) < samples - 1 and p < 1:
        p = -math.expm1(math.log1p(-p) * samples / len(members))
    return Subset(members, result, p)
