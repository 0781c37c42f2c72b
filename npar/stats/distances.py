"""Kolmogorov-Smirnov tests: the largest distance between two distribution functions."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

from numpy.typing import ArrayLike

from npar.stats import null
from npar.stats.asymptotic import smirnov
from npar.stats.descriptives import z_scores
from npar.stats.families import Family, cdf, fit
from npar.stats.inputs import Floats, InvalidArgumentError, SampleWeights, one_of, some_cases
from npar.stats.lilliefors import LOWER_BOUND, lilliefors_pvalue
from npar.stats.methods import Exact, MonteCarlo
from npar.stats.noise import short_decimal
from npar.stats.results import Alternative, Method, Result, Significance, from_null, permutation_method
from npar.stats.tally import comparable_samples, pool, tally

_SIDES: dict[Alternative, Literal["both", "positive", "negative"]] = {
    "two-sided": "both",
    "greater": "positive",
    "less": "negative",
}


@dataclass(frozen=True, slots=True)
class Differences:
    """The extremes of the first distribution function less the second."""

    positive: float
    negative: float  # with its sign
    at: float  # the value at which the absolute difference is largest
    heights: tuple[float, float]  # the two functions there

    @property
    def absolute(self) -> float:
        return max(self.positive, -self.negative)

    def towards(self, alternative: Alternative) -> float:
        return max(0.0, {"two-sided": self.absolute, "greater": self.positive, "less": -self.negative}[alternative])


@dataclass(frozen=True, slots=True, kw_only=True)
class DistanceResult(Result):
    """The statistic is the largest difference in the direction of the alternative."""

    z: float  # SPSS's Kolmogorov-Smirnov Z, from the absolute difference
    differences: Differences = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class OneSampleDistanceResult(DistanceResult):
    parameters: tuple[float, ...]
    is_lilliefors: bool  # the asymptotic p-value is Lilliefors's, not Smirnov's
    is_lower_bound: bool  # that p-value is .2, and the true one is at least that


@dataclass(frozen=True, slots=True, kw_only=True)
class TwoSampleDistanceResult(DistanceResult):
    sizes: tuple[int, ...]


def _extremes(values: Floats, highs: tuple[Floats, Floats], lows: tuple[Floats, Floats]) -> Differences:
    """`highs` are the two functions where their difference can peak, and `lows` where it can dip."""
    above, below = highs[0] - highs[1], lows[0] - lows[1]
    top, bottom = int(above.argmax()), int(below.argmin())
    index, (first, second) = (top, highs) if above[top] >= -below[bottom] else (bottom, lows)
    heights = float(first[index]), float(second[index])
    positive, negative = (short_decimal(float(extreme), 1.0) for extreme in (above[top], below[bottom]))
    return Differences(positive, negative, float(values[index]), heights)


def kolmogorov_smirnov(
    x: ArrayLike,
    distribution: Family = "normal",
    parameters: ArrayLike | None = None,
    *,
    weights: ArrayLike | None = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
    lilliefors: bool = True,
) -> OneSampleDistanceResult:
    """One-sample Kolmogorov-Smirnov test. "greater" means that the sample's distribution function lies above.

    `parameters` are (mean, standard deviation) for "normal", (minimum, maximum) for "uniform", and (mean,) for
    "poisson" and "exponential". By default they are estimated. Lilliefors's correction for that then applies to the
    asymptotic p-value of "normal", and to the Monte Carlo p-value of all but "poisson". It has no exact or one-sided
    form; `lilliefors=False` treats the estimates as known, which makes the test conservative.
    """
    permute = permutation_method(method, alternative)
    one_of(distribution, get_args(Family), "distribution")
    corrected = distribution if lilliefors and parameters is None and distribution != "poisson" else None
    if corrected and (isinstance(permute, Exact) or alternative != "two-sided"):
        raise InvalidArgumentError(
            "Lilliefors's test has no exact or one-sided form. Give the parameters, or pass lilliefors=False."
        )
    (values,), counts = some_cases([x], weights)
    sample = tally(values, counts)
    fitted, n = fit(distribution, sample, parameters), sample.n
    scores = z_scores(sample.values, sample.counts) if distribution == "normal" and parameters is None else None
    at = cdf(distribution, fitted, sample.values) if scores is None else cdf("normal", (0.0, 1.0), scores)
    before = cdf(distribution, fitted, sample.values - 1) if distribution == "poisson" else at
    found = _extremes(sample.values, (sample.cumulative / n, at), ((sample.cumulative - sample.counts) / n, before))
    distance = found.towards(alternative)
    if corrected == "normal":
        asymptotic = Significance(two_tailed=lilliefors_pvalue(distance, n))
    else:
        asymptotic = smirnov(n, found.positive, found.negative)
    if corrected and isinstance(permute, MonteCarlo):
        tail = null.kolmogorov.lilliefors(n, distance, corrected, permute)
    elif permute:
        tail = null.kolmogorov.one_sample(n, distance, permute, _SIDES[alternative])
    return OneSampleDistanceResult(
        statistic=distance,
        alternative=alternative,
        n=n,
        z=math.sqrt(n) * found.absolute,
        asymptotic=asymptotic,
        permutation=from_null(tail, permute, alternative) if permute else None,
        differences=found,
        parameters=fitted,
        is_lilliefors=corrected == "normal",
        is_lower_bound=corrected == "normal" and asymptotic.two_tailed == LOWER_BOUND,
    )


def kolmogorov_smirnov_two_sample(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: SampleWeights = None,
    method: Method = "auto",
    alternative: Alternative = "two-sided",
) -> TwoSampleDistanceResult:
    """Two-sample Kolmogorov-Smirnov test.

    "greater" means that the distribution function of `x` lies above that of `y`, so that `x` tends to be *smaller*.
    """
    permute = permutation_method(method, alternative)
    pooled = pool(comparable_samples([x, y], weights))
    n1, n2 = pooled.sizes
    functions = pooled.column(0).cumsum() / n1, pooled.column(1).cumsum() / n2
    found = _extremes(pooled.whole.values, functions, functions)
    effective_n = n1 * n2 / (n1 + n2)
    return TwoSampleDistanceResult(
        statistic=found.towards(alternative),
        alternative=alternative,
        n=n1 + n2,
        z=math.sqrt(effective_n) * found.absolute,
        asymptotic=smirnov(effective_n, found.positive, found.negative),
        permutation=from_null(
            null.smirnov.two_sample(pooled.table(), permute, _SIDES[alternative]), permute, alternative
        )
        if permute
        else None,
        differences=found,
        sizes=pooled.sizes,
    )
