"""What every test returns, and the one form in which all of them carry their probabilities."""

from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from npar.stats.inputs import InvalidArgumentError, finite, one_of
from npar.stats.methods import Exact, MonteCarlo, Permutation, Tails, UpperTail
from npar.stats.noise import short_decimal
from npar.stats.null import monte_carlo

Alternative = Literal["two-sided", "less", "greater"]
MethodName = Literal["asymptotic", "exact", "monte-carlo"]
Method = Literal["auto"] | MethodName | Exact | MonteCarlo


@dataclass(frozen=True, slots=True, kw_only=True)
class Significance:
    """The probabilities of a result under one null distribution. Those that a test lacks are None."""

    two_tailed: float | None  # for a test with no direction, such as a chi-square test, its only p-value
    one_tailed: float | None = None  # SPSS's one-tailed p-value: the smaller tail, where the test has two
    less: float | None = None
    greater: float | None = None
    point: float | None = None
    sampling: MonteCarlo | None = None  # the settings, if these are Monte Carlo estimates

    def pvalue(self, alternative: Alternative = "two-sided") -> float:
        chosen = {"two-sided": self.two_tailed, "less": self.less, "greater": self.greater}
        p = chosen[one_of(alternative, get_args(Alternative), "alternative")]
        if p is None:
            raise InvalidArgumentError(f"This result has no p-value for the alternative {alternative!r}.")
        return p

    def interval(self, p: float) -> tuple[float, float] | None:
        """The confidence interval of one of these probabilities, if it is a Monte Carlo estimate."""
        return None if self.sampling is None else monte_carlo.interval(p, self.sampling)


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """`pvalue` is that of `alternative` by `method`: from `permutation` if there is one, else from `asymptotic`."""

    statistic: float
    pvalue: float = field(init=False)
    method: MethodName = field(init=False)
    alternative: Alternative = "two-sided"
    n: int  # valid cases, weighted
    asymptotic: Significance | None = field(repr=False)
    permutation: Significance | None = field(repr=False)  # exact or Monte Carlo

    def __post_init__(self) -> None:
        method = "asymptotic" if self.permutation is None else "monte-carlo" if self.permutation.sampling else "exact"
        object.__setattr__(self, "method", method)
        object.__setattr__(self, "pvalue", self.significance.pvalue(self.alternative))

    @property
    def significance(self) -> Significance:
        """All probabilities by the method that was used."""
        used = self.permutation or self.asymptotic
        assert used is not None
        return used

    @property
    def pvalue_interval(self) -> tuple[float, float] | None:
        """The confidence interval of a Monte Carlo `pvalue`."""
        return self.significance.interval(self.pvalue)


@dataclass(frozen=True, slots=True, kw_only=True)
class NormalResult(Result):
    """A test with a normal approximation. `z` keeps its sign: it is positive where the statistic passes its mean."""

    z: float
    standard_error: float


@dataclass(frozen=True, slots=True, kw_only=True)
class ChiSquareResult(Result):
    """A test with a chi-square approximation."""

    df: int


@dataclass(frozen=True, slots=True)
class RankSum:
    """The ranks of one group. Without cases, their mean is 0, as SPSS prints it."""

    n: int
    total: float

    @property
    def mean(self) -> float:
        return self.total / self.n if self.n else 0.0


def permutation_method(
    method: Method, alternative: Alternative = "two-sided", *, exact_by_default: bool = False
) -> Permutation | None:
    """Check a test's options ahead of any long work. None stands for the asymptotic distribution."""
    one_of(alternative, get_args(Alternative), "alternative")
    if isinstance(method, Exact | MonteCarlo):
        _check_settings(method)
        return method
    one_of(method, ("auto", *get_args(MethodName)), "method")
    if method == "exact" or (method == "auto" and exact_by_default):
        return Exact()
    return MonteCarlo() if method == "monte-carlo" else None


def _check_settings(method: Permutation) -> None:
    if isinstance(method, Exact):
        if method.seconds is not None and finite(method.seconds, "seconds") <= 0:
            raise InvalidArgumentError("seconds must be positive, or None for no limit.")
        return
    for name, value, least in (("samples", method.samples, 1), ("seed", method.seed, 0)):
        if not isinstance(value, int | np.integer) or value < least:
            raise InvalidArgumentError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    if not 0 < finite(method.level, "level") < 100:
        raise InvalidArgumentError("level is a percentage, and must lie between 0 and 100.")


def probability(p: float) -> float:
    """A plain float that rounding has not pushed out of [0, 1], or off a value such as .05."""
    return min(max(short_decimal(float(p), p), 0.0), 1.0)


def from_null(found: Tails | UpperTail, method: Permutation, alternative: Alternative = "two-sided") -> Significance:
    """What an engine found. A single tail is the p-value of `alternative`."""
    point = None if found.point is None else probability(found.point)
    sampling = method if isinstance(method, MonteCarlo) else None
    upper = probability(found.upper)
    if isinstance(found, UpperTail):
        return Significance(
            two_tailed=upper if alternative == "two-sided" else None,
            less=upper if alternative == "less" else None,
            greater=upper if alternative == "greater" else None,
            point=point,
            sampling=sampling,
        )
    lower = probability(found.lower)
    return Significance(
        two_tailed=probability(found.distance),
        one_tailed=min(lower, upper),
        less=lower,
        greater=upper,
        point=point,
        sampling=sampling,
    )


def certain(method: Permutation) -> Significance:
    """The probabilities of a statistic that can take only one value."""
    return from_null(Tails(1.0, 1.0, 1.0, 1.0 if isinstance(method, Exact) else None), method)
