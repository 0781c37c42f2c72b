"""Distribution functions (CDF, IDF, PDF, SIG) and random numbers (RV), with SPSS's parameters."""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np

from npar.data.variable import Column
from npar.runtime.transform.functions.domain import defined

# Takes scipy.special, a value and the parameters. SciPy is imported only when a job uses a distribution.
Curve = Callable[..., Any]


@dataclass(frozen=True, slots=True)
class Distribution:
    parameters: int
    allows: Callable[..., Any]
    cdf: Curve
    pdf: Curve
    idf: Curve | None = None
    sig: Curve | None = None
    # Takes a generator, the parameters and a count. Without it, draws go through `idf`.
    draw: Callable[..., Any] | None = None


def _positive(*parameters: Column) -> Any:
    return np.min(np.broadcast_arrays(*parameters), axis=0) > 0


def _has_scale(location: Column, scale: Column) -> Any:
    return scale > 0


def _is_share(p: Column) -> Any:
    return (p >= 0) & (p <= 1)


def _plus(x: Column) -> Any:
    return np.maximum(x, 0)


def _at_counts(x: Column, most: Any, chance: Any) -> Any:
    return np.where((x >= 0) & (x <= most) & (x % 1 == 0), chance, 0.0)


def _gamma_pdf(s: ModuleType, x: Column, shape: Any, rate: Any) -> Any:
    return np.where(x < 0, 0.0, rate * np.exp(s.xlogy(shape - 1, rate * x) - rate * x - s.gammaln(shape)))


def _beta_pdf(s: ModuleType, x: Column, a: Any, b: Any) -> Any:
    return np.where(_is_share(x), np.exp(s.xlogy(a - 1, x) + s.xlog1py(b - 1, -x) - s.betaln(a, b)), 0.0)


def _normal_pdf(s: ModuleType, x: Column, mean: Any, sd: Any) -> Any:
    return np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi))


def _binomial_cdf(s: ModuleType, x: Column, n: Any, p: Column) -> Any:
    return np.where(x < 0, 0.0, np.where(x >= n, 1.0, s.betainc(n - np.floor(x), np.floor(x) + 1, 1 - p)))


def _binomial_pdf(s: ModuleType, x: Column, n: Any, p: Column) -> Any:
    return _at_counts(x, n, _beta_pdf(s, p, x + 1, n - x + 1) / (n + 1))


DISTRIBUTIONS = {
    "NORMAL": Distribution(
        2,
        _has_scale,
        lambda s, x, mean, sd: s.ndtr((x - mean) / sd),
        _normal_pdf,
        lambda s, p, mean, sd: mean + sd * s.ndtri(p),
        draw=lambda random, *rest: random.normal(*rest),
    ),
    "LNORMAL": Distribution(
        2,
        _positive,
        lambda s, x, a, b: s.ndtr(np.log(_plus(x) / a) / b),
        lambda s, x, a, b: np.where(x > 0, _normal_pdf(s, np.log(x), np.log(a), b) / x, 0.0),
        lambda s, p, a, b: a * np.exp(b * s.ndtri(p)),
    ),
    "T": Distribution(
        1,
        _positive,
        lambda s, x, df: s.stdtr(df, x),
        lambda s, x, df: np.exp(-(df + 1) / 2 * np.log1p(x * x / df) - s.betaln(df / 2, 0.5)) / np.sqrt(df),
        lambda s, p, df: np.where((p > 0) & (p < 1), s.stdtrit(df, p), np.nan),
    ),
    "CHISQ": Distribution(
        1,
        _positive,
        lambda s, x, df: s.chdtr(df, _plus(x)),
        lambda s, x, df: _gamma_pdf(s, x, df / 2, 0.5),
        lambda s, p, df: 2 * s.gammaincinv(df / 2, p),
        lambda s, x, df: s.chdtrc(df, _plus(x)),
    ),
    "F": Distribution(
        2,
        _positive,
        lambda s, x, m, n: s.fdtr(m, n, _plus(x)),
        lambda s, x, m, n: _beta_pdf(s, m * x / (m * x + n), m / 2, n / 2) * m * n / (m * x + n) ** 2,
        lambda s, p, m, n: s.fdtri(m, n, p),
        lambda s, x, m, n: s.fdtrc(m, n, _plus(x)),
    ),
    "BETA": Distribution(
        2,
        _positive,
        lambda s, x, a, b: s.betainc(a, b, np.clip(x, 0, 1)),
        _beta_pdf,
        lambda s, p, a, b: s.betaincinv(a, b, p),
    ),
    "GAMMA": Distribution(
        2,
        _positive,
        lambda s, x, shape, rate: s.gammainc(shape, rate * _plus(x)),
        _gamma_pdf,
        lambda s, p, shape, rate: s.gammaincinv(shape, p) / rate,
    ),
    "EXP": Distribution(
        1,
        _positive,
        lambda s, x, rate: -np.expm1(-rate * _plus(x)),
        lambda s, x, rate: _gamma_pdf(s, x, 1.0, rate),
        lambda s, p, rate: -np.log1p(-p) / rate,
    ),
    "UNIFORM": Distribution(
        2,
        np.less_equal,
        lambda s, x, low, high: np.clip((x - low) / (high - low), 0, 1),
        lambda s, x, low, high: ((x >= low) & (x <= high)) / (high - low),
        lambda s, p, low, high: low + p * (high - low),
    ),
    "LOGISTIC": Distribution(
        2,
        _has_scale,
        lambda s, x, a, b: s.expit((x - a) / b),
        lambda s, x, a, b: s.expit((x - a) / b) * s.expit((a - x) / b) / b,
        lambda s, p, a, b: a + b * s.logit(p),
    ),
    "CAUCHY": Distribution(
        2,
        _has_scale,
        lambda s, x, a, b: np.arctan2(b, a - x) / np.pi,
        lambda s, x, a, b: b / (np.pi * (b * b + (x - a) ** 2)),
        lambda s, p, a, b: np.where((p > 0) & (p < 1), a + b * np.tan(np.pi * (p - 0.5)), np.nan),
    ),
    "LAPLACE": Distribution(
        2,
        _has_scale,
        lambda s, x, a, b: np.where(x < a, np.exp((x - a) / b) / 2, 1 - np.exp((a - x) / b) / 2),
        lambda s, x, a, b: np.exp(-np.abs(x - a) / b) / (2 * b),
        lambda s, p, a, b: a + b * np.where(p < 0.5, np.log(2 * p), -np.log(2 - 2 * p)),
    ),
    "WEIBULL": Distribution(
        2,
        _positive,
        lambda s, x, a, b: -np.expm1(-((_plus(x) / a) ** b)),
        lambda s, x, a, b: np.where(x < 0, 0.0, b / a * (x / a) ** (b - 1) * np.exp(-((x / a) ** b))),
        lambda s, p, a, b: a * (-np.log1p(-p)) ** (1 / b),
    ),
    "BERNOULLI": Distribution(
        1,
        _is_share,
        lambda s, x, p: _binomial_cdf(s, x, 1.0, p),
        lambda s, x, p: _binomial_pdf(s, x, 1.0, p),
        draw=lambda random, p, count: random.random(count) < p,
    ),
    "BINOM": Distribution(
        2,
        lambda n, p: (n >= 0) & (n < 1e15) & (n % 1 == 0) & _is_share(p),
        _binomial_cdf,
        _binomial_pdf,
        draw=lambda random, n, p, count: random.binomial(n.astype(np.int64), p, count),
    ),
    "POISSON": Distribution(
        1,
        lambda mean: (mean > 0) & (mean < 1e15),
        lambda s, x, mean: np.where(x < 0, 0.0, s.gammaincc(np.floor(x) + 1, mean)),
        lambda s, x, mean: _at_counts(x, np.inf, _gamma_pdf(s, mean, x + 1, 1.0)),
        draw=lambda random, *rest: random.poisson(*rest),
    ),
    "GEOM": Distribution(
        1,
        lambda p: (p > 1e-15) & (p <= 1),
        lambda s, x, p: -np.expm1(s.xlog1py(np.floor(_plus(x)), -p)),
        lambda s, x, p: _at_counts(x - 1, np.inf, p * (1 - p) ** (x - 1)),
        draw=lambda random, *rest: random.geometric(*rest),
    ),
}


@np.errstate(all="ignore")
def distribution_function(kind: str, name: str, x: Column, *parameters: Any) -> Column:
    """For example ("CDF", "NORMAL", x, mean, sd)."""
    from scipy import special

    distribution = DISTRIBUTIONS[name]
    allowed = distribution.allows(*parameters) & (_is_share(x) if kind == "IDF" else True)
    values = getattr(distribution, kind.lower())(special, x, *parameters)
    return defined(np.where(allowed, values, np.nan), (x, *parameters), f"{kind}.{name}")


def cdfnorm(x: Column) -> Column:
    return distribution_function("CDF", "NORMAL", x, 0.0, 1.0)


def probit(p: Column) -> Column:
    return distribution_function("IDF", "NORMAL", p, 0.0, 1.0)


def random_values(name: str, random: "np.random.Generator", count: int, *parameters: Any) -> Column:
    distribution = DISTRIBUTIONS[name]
    if not distribution.draw:
        return distribution_function("IDF", name, random.random(count), *parameters)
    allowed = distribution.allows(*parameters) & np.isfinite(sum(parameters))
    values = distribution.draw(random, *(np.where(allowed, parameter, 1.0) for parameter in parameters), count)
    return defined(np.where(allowed, values, np.nan), parameters, f"RV.{name}")


def normal(random: "np.random.Generator", count: int, sd: Column) -> Column:
    return random_values("NORMAL", random, count, 0.0, sd)


def uniform(random: "np.random.Generator", count: int, most: Column) -> Column:
    return random.random(count) * most
