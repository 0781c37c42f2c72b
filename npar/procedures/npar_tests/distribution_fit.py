"""The table of the one-sample K-S test, with KS_SIM."""

from collections.abc import Callable
from functools import partial

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import MISSING, Category, Entry, count, number
from npar.procedures import pictures
from npar.procedures.naming import Namer
from npar.procedures.npar_tests.conclusion import (
    Performed,
    add_advice,
    permuted_with_direction,
    put_one_sided,
)
from npar.procedures.npar_tests.job import ASYMPTOTIC, TWO_TAILED, Direction, Job
from npar.procedures.npar_tests.request import Analysis
from npar.procedures.npar_tests.rows import put_extremes, put_z
from npar.procedures.sections import Line
from npar.stats.distances import OneSampleDistanceResult
from npar.stats.lilliefors import FEWEST_CASES
from npar.syntax.commands.npar_tests import Options, Sampling

_MEAN = partial(Namer.measure, more_decimals=2)
# The heading of each distribution's parameters, and each one's label and format.
_PARAMETER_ROWS: dict[str, tuple[str, dict[str, Callable[[Namer, str, float], Entry]]]] = {
    "normal": ("Normal Parameters", {"Mean": _MEAN, "Std. Deviation": Namer.deviation}),
    "uniform": ("Uniform Parameters", {"Minimum": Namer.measure, "Maximum": Namer.measure}),
    "poisson": ("Poisson Parameter", {"Mean": _MEAN}),
    "exponential": ("Exponential Parameter", {"Mean": _MEAN}),
}
_LILLIEFORS = "Lilliefors Significance Correction."
_LOWER_BOUND = "This is a lower bound of the true significance."


def can_simulate(analysis: Analysis, options: Options) -> bool:
    """Whether this is a test to which the Monte Carlo form of Lilliefors's correction applies."""
    given = analysis.parameters
    is_estimated = analysis.test == "kolmogorov_smirnov" and given.parameters is None
    return (
        is_estimated and given.distribution != "poisson" and (given.distribution != "normal" or options.simulate_normal)
    )


def kolmogorov_smirnov(job: Job, name: str) -> None:
    given, release = job.analysis.parameters, job.out.settings.release
    test = partial(
        stats.kolmogorov_smirnov, job.cases.values(name), given.distribution, given.parameters, weights=job.cases.counts
    )
    put = job.out.table(job.numbered_title).column(job.names.variable(name))
    is_corrected = release.has_lilliefors and given.distribution == "normal" and given.parameters is None
    try:
        result = test(lilliefors=is_corrected)
    except NotComputableError:
        # With too few cases for Lilliefors's p-value, the distances can still be shown.
        result = test(lilliefors=False)
        job.out.warn(f"There is no Lilliefors significance for {name}", f"It needs at least {FEWEST_CASES} cases.")
    _put_fit(job, put, name, result)
    if is_corrected:
        put("Test Statistic", number(result.statistic))
        p = job.names.p(result.pvalue) if result.is_lilliefors else MISSING
        put(ASYMPTOTIC + TWO_TAILED, p, _LILLIEFORS, *[_LOWER_BOUND] * result.is_lower_bound)
    else:
        put_z(job, put, result, result.z, label="Kolmogorov-Smirnov Z")
    job.out.plot(lambda: pictures.fitted_ecdf(job.names, job.cases, name, given.distribution, result))
    direction = _direction(job, name, is_corrected)
    done = Performed(partial(test, lilliefors=False), result, name, [job.names.variable(name)], direction)
    put_one_sided(job, put, done)
    if uncorrected := permuted_with_direction(job, done):
        notes = ["The estimated parameters are treated as known, so this is conservative."] * (given.parameters is None)
        notes += ["The distribution is treated as continuous, so this is conservative."] * (
            given.distribution == "poisson"
        )
        job.put_method(put, uncorrected, TWO_TAILED, *notes, direction=direction)
    sampling = job.options.ks_simulation or (Sampling() if release.simulates_lilliefors else None)
    if sampling and can_simulate(job.analysis, job.options) and result.is_lilliefors == is_corrected:
        _put_simulation(job, put, name, test, sampling)
    add_advice(job, done, uncorrected, is_rated=given.parameters is not None and given.distribution != "poisson")


def _direction(job: Job, name: str, is_corrected: bool) -> Direction | None:
    less, greater = (
        f"the true distribution function lies {side} the test distribution's, so that values tend to be {how}"
        for side, how in (("below", "higher"), ("above", "lower"))
    )
    direction = job.direction(less, greater)
    if direction and is_corrected:
        cause = "Lilliefors's correction has no one-sided form. Give the mean and the standard deviation."
        job.out.warn(f"The {job.title} has no direction for {name}", cause)
        return None
    return direction


def _put_fit(job: Job, put: Line, name: str, result: OneSampleDistanceResult) -> None:
    given = job.analysis.parameters
    heading, rows = _PARAMETER_ROWS[given.distribution]
    origin = "Calculated from data." if given.parameters is None else "User-Specified"
    parameters = Category(heading, (f"Test distribution is {given.distribution.capitalize()}.", origin))
    put("N", count(result.n))
    for (label, show), value in zip(rows.items(), result.parameters, strict=True):
        put((parameters, label), show(job.names, name, value))
    put_extremes(put, result.differences)


def _put_simulation(
    job: Job, put: Line, name: str, test: Callable[..., OneSampleDistanceResult], sampling: Sampling
) -> None:
    method = job.monte_carlo(sampling)
    if result := job.within_reach(test, name, method):
        # METHOD=MC has taken the usual label.
        label = "Lilliefors " * (job.options.method == "monte-carlo") + "Monte Carlo Sig." + TWO_TAILED
        basis = f"Lilliefors' method based on {method.samples} Monte Carlo samples with starting seed {method.seed}."
        job.put_estimate(put, Category(label, (basis,)), result.significance, result.pvalue)
