"""Large-sample null distributions."""

import math

from scipy import special

from npar.stats.results import Significance, probability


def normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


def normal(deviation: float, standard_error: float, continuity_correction: bool = False) -> tuple[float, Significance]:
    """z and its probabilities, for a statistic that lies `deviation` above its mean."""
    if standard_error == 0:
        return 0.0, Significance(two_tailed=1.0, one_tailed=1.0, less=1.0, greater=1.0)
    half = 0.5 if continuity_correction else 0.0
    z = math.copysign(max(abs(deviation) - half, 0.0), deviation) / standard_error + 0.0
    less, greater = normal_cdf((half + deviation) / standard_error), normal_cdf((half - deviation) / standard_error)
    return z, Significance(
        two_tailed=2 * normal_cdf(-abs(z)), one_tailed=min(less, greater), less=less, greater=greater
    )


def chi_square_tail(statistic: float, df: int) -> Significance:
    return Significance(two_tailed=probability(float(special.chdtrc(df, statistic))))


def smirnov(n: float, positive: float, negative: float) -> Significance:
    """The limit law of the Kolmogorov-Smirnov distances, for an effective sample size n."""
    return Significance(
        two_tailed=_smirnov_series(math.sqrt(n) * max(positive, -negative)),
        less=math.exp(-2 * n * min(negative, 0.0) ** 2),
        greater=math.exp(-2 * n * max(positive, 0.0) ** 2),
    )


def _smirnov_series(z: float) -> float:
    """SPSS's truncated series, with its constants, so that the digits agree."""
    if z < 0.27:
        return 1.0
    if z < 1:
        q = math.exp(-1.233701 / z**2)
        return 1 - 2.506628 / z * (q + q**9 + q**25)
    if z < 3.1:
        q = math.exp(-2 * z**2)
        return 2 * (q - q**4 + q**9 - q**16)
    return 0.0
