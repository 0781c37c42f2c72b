"""The tables of our extensions CI-MEDIAN and HODGES-LEHMANN."""

from npar import stats
from npar.output.builder import MISSING, Category, count, number
from npar.procedures import pictures
from npar.procedures.advice.table import advise_on_interval
from npar.procedures.naming import shortest
from npar.procedures.npar_tests.grouped import Comparison
from npar.procedures.npar_tests.job import Job
from npar.procedures.npar_tests.rows import EXTENSION, histogram
from npar.procedures.sections import Line
from npar.stats.shifts import ShiftEstimate

_ENDS = "Lower Bound", "Upper Bound"
_COVERAGE = Category(
    "Actual Coverage", ("For data without ties. With ties, the closed interval covers at least this.",)
)


def _interval_label(job: Job) -> str:
    return f"{shortest(job.analysis.parameters.level).text}% Confidence Interval"


def median_interval(job: Job, name: str) -> None:
    found = stats.median_interval(job.cases.values(name), level=job.analysis.parameters.level, weights=job.cases.counts)
    put = job.out.table(job.numbered_title, EXTENSION).column(job.names.variable(name))
    put("N", count(found.n))
    put("Median", job.names.measure(name, found.estimate, 2))
    for end, bound in zip(_ENDS, found.interval, strict=True):
        put((_interval_label(job), end), job.names.measure(name, bound, 2))
    put(_COVERAGE, number(found.coverage))
    advise_on_interval(job.out, [job.names.variable(name)], True, job.tested_cases())
    job.out.plot(lambda: histogram(job, name))


def shift(job: Job, samples: Comparison) -> None:
    level, groups = job.analysis.parameters.level, samples.groups
    found = stats.hodges_lehmann(*groups.samples(samples.name), weights=groups.counts, level=level, rule="textbook")
    put = samples.statistics(EXTENSION, title=job.numbered_title).column(samples.variable)
    meaning = f"Median of the differences, {' minus '.join(samples.group_texts())}."
    _put_shift(job, put, found, samples.subject, meaning)
    advise_on_interval(job.out, [samples.variable], found.coverage is not None, job.tested_cases())
    samples.plot_boxes()


def paired_shift(job: Job, first: str, second: str) -> None:
    cases, level, pair = job.cases, job.analysis.parameters.level, job.pair(first, "-", second)
    found = stats.hodges_lehmann_paired(
        cases.values(first), cases.values(second), weights=cases.counts, level=level, rule="textbook"
    )
    put = job.out.table(job.numbered_title, EXTENSION).column(pair)
    _put_shift(job, put, found, f"{first} - {second}", "Median of the Walsh averages of the differences.")
    advise_on_interval(job.out, [pair], found.coverage is not None, job.tested_cases())
    job.out.plot(lambda: pictures.differences(job.names, cases, first, second))


def _put_shift(job: Job, put: Line, found: ShiftEstimate, subject: str, meaning: str) -> None:
    name = job.variables[0]
    put("N", count(found.n))
    put(Category("Estimate", (meaning,)), job.names.deviation(name, found.estimate))
    notes = ["Based on Z Approximation."] * (found.coverage is None)
    for end, bound in zip(_ENDS, found.interval, strict=True):
        put((_interval_label(job), end), job.names.deviation(name, bound) if found.reaches_level else MISSING, *notes)
    if not found.reaches_level:
        job.out.warn(f"The {job.title} has no {_interval_label(job).lower()} for {subject}", "There are too few cases.")
    elif found.coverage is not None:
        put(_COVERAGE, number(found.coverage))
