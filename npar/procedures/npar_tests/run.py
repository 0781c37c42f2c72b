"""Runs a request on a dataset."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from npar.data.dataset import Dataset
from npar.procedures.cases import Cases, Groups, select_cases
from npar.procedures.npar_tests.distribution_fit import can_simulate
from npar.procedures.npar_tests.grouped import Comparison
from npar.procedures.npar_tests.job import Job
from npar.procedures.npar_tests.registry import PROCEDURES, Shape
from npar.procedures.npar_tests.request import Analysis, Request
from npar.procedures.npar_tests.summary import describe
from npar.procedures.report import Report
from npar.procedures.sections import Frame, Section
from npar.procedures.settings import Settings
from npar.syntax.commands.npar_tests import Options


def run_request(request: Request, dataset: Dataset, settings: Settings, report: Report) -> None:
    """Add the tables to the report. Data that allow no test give a warning, and the other tests still run."""
    options = request.options
    strings = [name for name in request.variables if dataset.variable(name).is_string]
    numeric = [name for name in request.variables if not dataset.variable(name).is_string]
    cases = select_cases(dataset, settings, include_user_missing=options.include_user_missing)
    frame = Frame("NPar Tests", cases, settings)
    for name in strings:
        frame.warn(f"{name} is a string variable, and NPAR TESTS needs numeric ones. Its tests are not performed.")
    _note_idle_options(request, frame)

    layouts: list[tuple[str, Callable[[Section, Cases], None]]] = []
    if options.descriptives or options.quartiles:
        layouts.append(("", partial(describe, numeric, options)))
    seen: Counter[str] = Counter()
    for analysis in request.analyses:
        procedure = PROCEDURES[analysis.test]
        seen[analysis.test] += 1
        title = procedure.title + (f" {seen[analysis.test]}" if seen[analysis.test] > 1 else "")
        if usable := _usable_part(analysis, set(strings), frame):
            layouts.append((title if procedure.has_heading else "", partial(_lay_out, usable, options, title)))
    frame.lay_out(layouts, listwise=numeric if options.listwise else ())
    frame.finish(report)


def _note_idle_options(request: Request, frame: Frame) -> None:
    options = request.options
    if options.sample:
        frame.note("SAMPLE has no effect: all cases are used.")
    wants_simulation = options.ks_simulation and options.simulate_normal
    if wants_simulation and not any(can_simulate(analysis, options) for analysis in request.analyses):
        frame.note("KS_SIM has no effect: it applies to K-S(NORMAL, UNIFORM or EXPONENTIAL) with estimated parameters.")
    if options.method != "asymptotic" and any(analysis.test == "moses" for analysis in request.analyses):
        frame.note("METHOD does not change the Moses Test, which is always exact.")


def _usable_part(analysis: Analysis, strings: set[str], frame: Frame) -> Analysis | None:
    """The analysis without what no data could make testable."""
    procedure = PROCEDURES[analysis.test]
    if analysis.by in strings or (procedure.shape == "related" and strings.intersection(analysis.variables)):
        return None
    if procedure.shape == "two groups" and analysis.groups and len(set(analysis.groups)) == 1:
        frame.warn(f"The {procedure.title} cannot be performed. It needs two different values of {analysis.by}.")
        return None
    for first, second in analysis.pairs:
        if first == second:
            frame.warn(f"{first} is paired with itself. The {procedure.title} skips this pair.")
    return replace(
        analysis,
        variables=tuple(name for name in analysis.variables if name not in strings),
        pairs=tuple(pair for pair in analysis.pairs if pair[0] != pair[1] and strings.isdisjoint(pair)),
    )


def _lay_out(analysis: Analysis, options: Options, title: str, out: Section, cases: Cases) -> None:
    procedure = PROCEDURES[analysis.test]
    job = Job(analysis, options, cases, out, procedure.title, title)
    if analysis.by and analysis.groups:
        groups = _groups(cases, analysis.by, analysis.groups, procedure.shape)
        for name in analysis.variables:
            samples = Comparison(job, name, analysis.by, groups)
            with job.attempt(samples.subject):
                procedure.layout(job, samples)
        return
    units = [analysis.variables] if procedure.shape == "related" else [(name,) for name in analysis.variables]
    for position, names in enumerate([*units, *analysis.pairs]):
        with job.attempt(" and ".join(names) if len(names) == 2 else ", ".join(names)):
            procedure.layout(replace(job, position=position), *names)


def _groups(cases: Cases, by: str, values: tuple[float, float], shape: Shape) -> Groups:
    if shape == "two groups" or (shape == "either" and values[0] > values[1]):
        return cases.groups_of(by, values)
    return cases.groups_between(by, min(values), max(values))
