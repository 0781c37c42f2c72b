"""The tests of ONESAMPLE."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from npar import stats
from npar.data.variable import Value
from npar.errors import NotComputableError
from npar.output.builder import Category, number
from npar.procedures import pictures
from npar.procedures.advice.table import Finding
from npar.procedures.cases import Cases
from npar.procedures.naming import shortest
from npar.procedures.npar_tests.rows import put_extremes
from npar.procedures.nptests.job import ASYMPTOTIC, STATISTIC, TWO_SIDED, Job, proportion_text, small_cells_note
from npar.procedures.sections import Line
from npar.stats.confidence import proportion_interval
from npar.stats.descriptives import summarize
from npar.stats.distances import OneSampleDistanceResult
from npar.stats.frequencies import BinomialResult
from npar.stats.inputs import Floats
from npar.stats.noise import on_a_value
from npar.stats.tally import tally

_MOST_EXACT_TRIALS = 25
_MOST_VALUES_NAMED = 10
_PARAMETERS = {
    "normal": ("mean", "standard deviation"),
    "uniform": ("minimum", "maximum"),
    "exponential": ("mean",),
    "poisson": ("mean",),
}


@dataclass(frozen=True, eq=False)
class _Dichotomy:
    cases: Cases
    is_first: Floats  # 1 or 0
    first: str  # how the two groups are defined, such as "= Yes" and "No"
    second: str
    cut: float | None = None


def _is_cut(job: Job) -> bool:
    """A cut point without a list, or a list without a cut point, overrules a level that is only guessed."""
    variable, has_cut = job.cases.dataset.variable(job.field), job.choice.cut is not None
    is_guessed = variable.level == "unknown" and not variable.is_string
    return has_cut if is_guessed and has_cut != bool(job.choice.listed) else job.is_continuous


def _dichotomy(job: Job) -> _Dichotomy:
    if _is_cut(job):
        return _at_cut_point(job)
    found = job.categories()
    chosen, (is_first,) = job.successes(found)
    others = [value for value in found.values if value not in chosen]
    return _Dichotomy(found.cases, is_first, f"= {_values_text(job, chosen)}", _values_text(job, others))


def _values_text(job: Job, values: Sequence[Value]) -> str:
    if not 0 < len(values) <= _MOST_VALUES_NAMED:
        return "any other value"
    named = ", ".join(job.names.value_text(job.field, value) for value in values)
    return f"({named})" if len(values) > 1 or job.choice.test == "runs" else named


def _at_cut_point(job: Job) -> _Dichotomy:
    cases = job.cases.counted(job.fields)
    values, cut = cases.column(job.field), job.choice.cut
    if cut is None or isinstance(cut, str):
        summary = summarize(values, weights=cases.counts)
        if summary.minimum == summary.maximum:
            raise NotComputableError("It is constant.")
        usual = summary.quartiles[1] if job.choice.test == "runs" else summary.minimum / 2 + summary.maximum / 2
        cut = on_a_value(summary.mean if cut == "mean" else usual, tally(values, cases.counts))
    shown = _point_text(job, cut)
    return _Dichotomy(cases, (values <= cut).astype(np.float64), f"<={shown}", f">{shown}", cut)


def _point_text(job: Job, value: float) -> str:
    """In the field's format, with up to three more decimals where that would hide some."""
    decimals = job.cases.dataset.variable(job.field).format.decimals
    return job.names.measure(job.field, value, min(max((shortest(value).decimals or 0) - decimals, 0), 3)).text


def binomial(job: Job) -> None:
    groups, proportion = _dichotomy(job), job.choice.value or 0.5
    shares = proportion_text(proportion), proportion_text(round(1 - proportion, 15))
    job.hypotheses.state(
        f"The categories defined by {job.label} {groups.first} and {groups.second} "
        f"occur with probabilities {shares[0]} and {shares[1]}."
    )
    test = partial(stats.binomial, groups.is_first, proportion, categories=(1, 0), weights=groups.cases.counts)
    result = test(method="asymptotic")
    if result.n <= _MOST_EXACT_TRIALS:
        result = test(method="exact")
    if proportion != 0.5:
        result = replace(result, alternative=min(("less", "greater"), key=result.significance.pvalue))
    job.decide(result.pvalue, is_exact=result.method == "exact")
    job.put_normal(job.summary(result), result)
    _put_success_rate(job, groups, result)
    job.advise(Finding("", result))
    labels = [groups.first.removeprefix("= "), groups.second]
    series = {"Observed": result.proportions, "Hypothesized": (proportion, 1 - proportion)}
    job.out.plot(lambda: pictures.bars(f"Proportions: {job.label}", job.label, "Proportion", labels, series))


def _put_success_rate(job: Job, groups: _Dichotomy, result: BinomialResult) -> None:
    for method in job.choice.intervals:
        limits = proportion_interval(result.counts[0], result.n, method, job.options.level)
        entries = [number(value) for value in (result.proportions[0], *limits)]
        kind = f"One-Sample Binomial Success Rate ({method.title()})"
        job.put_interval(kind, f"Probability({job.label} {groups.first}).", entries)


def chi_square(job: Job) -> None:
    found, listed = job.categories(), job.listed()
    values, (codes,) = listed or found.values, found.codes
    if listed:
        job.hypotheses.state(f"The categories of {job.label} occur with the specified probabilities.")
        place = {value: index for index, value in enumerate(listed)}
        codes = np.array([place.get(value, np.nan) for value in found.values])[codes.astype(np.intp)]
        if np.isnan(codes).all():
            raise NotComputableError("No case is in a listed category.")
        if np.isnan(codes).any():
            job.out.warn(f"The {job.title} leaves out some cases of {job.field}", "CATEGORIES does not list them.")
    result = stats.chi_square(
        codes,
        expected=job.choice.frequencies or None,
        value_range=(0, len(listed) - 1) if listed else None,
        weights=found.cases.counts,
    )
    job.decide(result.pvalue)
    job.put_chi_square(job.summary(result), result, small_cells_note(result.small_cells))
    job.advise(Finding("", result))
    series = {"Observed": result.observed, "Hypothesized": result.expected}
    labels = (job.names.value_text(job.field, value) for value in values)
    job.out.plot(lambda: pictures.bars(f"Counts: {job.label}", job.label, "Count", list(labels), series))


def runs(job: Job) -> None:
    groups = _dichotomy(job)
    job.hypotheses.state(f"The sequence of values defined by {job.label} {groups.first} and {groups.second} is random.")
    if len(groups.is_first) and groups.is_first.min() == groups.is_first.max():
        raise NotComputableError("All cases are in one of the two groups.")
    result = stats.runs(groups.is_first, 0.5, weights=groups.cases.counts)
    job.decide(result.pvalue)
    job.put_normal(job.summary(result), result)
    job.advise(Finding("", result))
    if (cut := groups.cut) is not None:
        job.out.plot(lambda: pictures.sequence(job.names, job.cases, job.field, cut))


def wilcoxon(job: Job) -> None:
    median = job.choice.value or 0.0
    job.hypotheses.state(f"The median of {job.label} equals {_point_text(job, median)}.")
    test = partial(stats.wilcoxon, *job.columns(), median=median, weights=job.cases.counts)
    result = test()
    if result.ties == result.n:
        job.out.warn(f"The {job.title} has no differences to test for {job.field}", "Every value is the test value.")
    job.decide(result.pvalue)
    job.put_normal(job.summary(result), result)
    job.advise(Finding("wilcoxon", result, recompute=test, positive_means="values lie above the test value"))
    job.out.plot(lambda: pictures.histogram(job.names, job.cases, job.field))


def kolmogorov_smirnov(job: Job) -> None:
    given, release = job.choice, job.out.settings.release
    family = "Poisson" if given.distribution == "poisson" else given.distribution
    job.hypotheses.state(f"The distribution of {job.label} is {family}.")
    can_simulate = given.parameters is None and given.distribution != "poisson"
    simulates = can_simulate and (release.simulates_lilliefors if given.simulate is None else given.simulate)
    test = partial(
        stats.kolmogorov_smirnov, job.columns()[0], given.distribution, given.parameters, weights=job.cases.counts
    )
    if simulates:
        seed, report = job.options.seed or job.out.settings.seed, job.out.settings.progress
        result = test(
            method=stats.MonteCarlo(given.samples, given.sampling_level, seed, report and partial(report, job.title))
        )
    else:
        result = test(lilliefors=release.has_lilliefors and given.distribution == "normal")
    job.hypotheses.state(f"The distribution of {job.label} is {family} with {_parameters_text(job, result)}.")
    put = job.summary(result, f"One-Sample Kolmogorov-Smirnov {family.capitalize()} Test")
    put_extremes(put, result.differences)
    _put_fit(job, put, result)
    is_known = given.parameters is not None and given.distribution != "poisson"
    job.advise(Finding("kolmogorov_smirnov" if is_known else "", result, recompute=test))
    job.out.plot(lambda: pictures.fitted_ecdf(job.names, job.cases, job.field, given.distribution, result))


def _parameters_text(job: Job, result: OneSampleDistanceResult) -> str:
    shown = [job.names.measure(job.field, value).text for value in result.parameters]
    if job.choice.distribution == "normal":
        shown[1] = job.names.deviation(job.field, result.parameters[1]).text
    return " and ".join(map(" ".join, zip(_PARAMETERS[job.choice.distribution], shown, strict=True)))


def _put_fit(job: Job, put: Line, result: OneSampleDistanceResult) -> None:
    sampling, interval = result.significance.sampling, result.pvalue_interval
    put(STATISTIC, number(result.statistic if sampling or result.is_lilliefors else result.z))
    notes = ["Lilliefors Corrected"] * result.is_lilliefors
    notes += ["This is a lower bound of the true significance."] * result.is_lower_bound
    if result.asymptotic and (result.is_lilliefors or not sampling):
        put(ASYMPTOTIC + TWO_SIDED, job.names.p(result.asymptotic.two_tailed), *notes)
    if sampling and interval:
        notes = [
            f"Lilliefors' method based on {sampling.samples} Monte Carlo samples with starting seed {sampling.seed}."
        ]
        heading = Category(f"Monte Carlo Sig.{TWO_SIDED}", tuple(notes))
        put((heading, "Sig."), job.names.p(result.pvalue))
        for end, bound in zip(("Lower Bound", "Upper Bound"), interval, strict=True):
            put((heading, f"{shortest(sampling.level).text}% Confidence Interval", end), number(bound))
    job.decide(result.pvalue, *notes)
