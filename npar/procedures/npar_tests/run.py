"""Runs a request on a dataset."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from npar.data.dataset import Dataset
from npar.procedures.advice.table import advise_on_weights
from npar.procedures.cases import Cases, select_cases
from npar.procedures.npar_tests.distribution_fit import can_simulate
from npar.procedures.npar_tests.grouped import Comparison
from npar.procedures.npar_tests.job import Job
from npar.procedures.npar_tests.registry import procedure_for
from npar.procedures.npar_tests.request import Analysis, Request
from npar.procedures.npar_tests.summary import describe
from npar.procedures.report import Report
from npar.procedures.sections import Frame, Section
from npar.procedures.settings import Settings
from npar.syntax.commands.npar_tests import Options

_INTERVALS = ("median_interval", "hodges_lehmann", "hodges_lehmann_paired")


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
        procedure = procedure_for(analysis.test, analysis.parameters)
        seen[procedure.title] += 1
        title = procedure.title + (f" {seen[procedure.title]}" if seen[procedure.title] > 1 else "")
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
    for analysis in request.analyses:
        procedure = procedure_for(analysis.test, analysis.parameters)
        if options.alternative in ("less", "greater") and not procedure.has_direction:
            frame.note(f"ALTERNATIVE does not change the {procedure.title}, which has no direction to choose.")
        if options.method != "asymptotic" and analysis.test in _INTERVALS:
            frame.note(f"METHOD does not change the {procedure.title}, which has no p-value.")


def _usable_part(analysis: Analysis, strings: set[str], frame: Frame) -> Analysis | None:
    """The analysis without what no data could make testable."""
    procedure = procedure_for(analysis.test, analysis.parameters)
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
    procedure = procedure_for(analysis.test, analysis.parameters)
    by, values = analysis.by, analysis.groups
    is_range = procedure.shape == "group range" or bool(
        procedure.shape == "either" and values and values[0] <= values[1]
    )
    groups = None
    if by and values:
        groups = cases.groups_between(by, min(values), max(values)) if is_range else cases.groups_of(by, values)
    units = [analysis.variables] if procedure.shape == "related" else [(name,) for name in analysis.variables]
    failed: dict[str, Job] = {}
    for position, names in enumerate([*units, *analysis.pairs]):
        job = Job(analysis, options, cases, out, procedure.title, title, is_range, position, names)
        samples = Comparison(job, names[0], by, groups) if by and groups else None
        subject = samples.subject if samples else (" and " if len(names) == 2 else ", ").join(names)
        with job.attempt(subject):
            failed[subject] = job
            procedure.layout(job, *([samples] if samples else names))
            del failed[subject]
    if out.settings.advise:
        # Rounded weights may be the very reason.
        for subject, job in failed.items():
            column = out.names.variable(job.variables[0]) if len(job.variables) == 1 else subject
            advise_on_weights(out, [column], job.tested_cases())
