"""Runs a request on a dataset."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from npar.data.dataset import Dataset
from npar.data.variable import MissingValues
from npar.procedures.cases import Cases, Groups, select_cases
from npar.procedures.nptests.choosing import ADVICE, Chooser
from npar.procedures.nptests.job import Hypotheses, Job, listing
from npar.procedures.nptests.levels import Levels, level_names
from npar.procedures.nptests.registry import PROCEDURES, title
from npar.procedures.nptests.request import Analysis, Request
from npar.procedures.report import Report
from npar.procedures.sections import Frame, Section
from npar.procedures.settings import Settings
from npar.syntax.commands.nptests import Choice, Options

_NO_GROUPS = Groups((), ())


def run_request(request: Request, dataset: Dataset, settings: Settings, report: Report) -> None:
    """Add the tables to the report. A field that allows no test gives a warning, and the other tests still run."""
    options = request.options
    reserved = [name for name in request.variables if name == dataset.weight or name in dataset.split]
    names = [name for name in request.variables if name not in reserved]
    levels = Levels(dataset, names, settings.scale_minimum)
    if options.include_user_missing:
        dataset = dataset.copy()
        for name in (name for name in names if levels[name] != "scale"):
            dataset.update(name, missing=MissingValues())
    frame = Frame("Nonparametric Tests", select_cases(dataset, settings), settings)
    for name in reserved:
        frame.warn(f"{name} is the weight or a split variable, which NPTESTS cannot use. Its tests are not performed.")
    _note_guesses(levels, frame)
    analyses = [usable for each in request.analyses if (usable := _usable_part(each, reserved, levels, frame))]
    frame.lay_out([("", partial(_lay_out, analyses, options, levels))], listwise=names if options.listwise else ())
    frame.finish(report)


def _note_guesses(levels: Levels, frame: Frame) -> None:
    for level in dict.fromkeys(levels[name] for name in levels.guessed):
        guessed = listing([name for name in levels.guessed if levels[name] == level])
        frame.note(f"No measurement level is set for {guessed}. The values suggest {level_names([level])}.")


def _usable_part(analysis: Analysis, reserved: Sequence[str], levels: Levels, frame: Frame) -> Analysis | None:
    group = analysis.group
    if group in reserved:
        return None
    if group and not levels.can_group(group):
        frame.warn(f"{group} is continuous, and GROUP needs a nominal or ordinal field. No test uses it. {ADVICE}")
        return None
    if group in analysis.fields:
        frame.warn(f"{group} defines the groups, so it is not tested.")
    return replace(analysis, fields=tuple(name for name in analysis.fields if name not in (*reserved, group)))


def _lay_out(analyses: Sequence[Analysis], options: Options, levels: Levels, out: Section, cases: Cases) -> None:
    hypotheses = Hypotheses(out, options.alpha)
    for analysis in analyses:
        for choice, fields, groups in _tests(Chooser(analysis, levels, cases, out)):
            procedure, name = PROCEDURES[analysis.design][choice.test], title(analysis.design, choice.test)
            is_continuous, by = levels[fields[0]] == "scale", analysis.group or ""
            job = Job(name, choice, fields, is_continuous, by, groups, options, cases, out, hypotheses)
            if procedure.hypothesis:
                hypotheses.begin(name, procedure.hypothesis.format(fields=job.label, group=job.group_label))
            subheading = job.label + (f" across {job.group_label}" if by else "")
            with out.part(subheading, (name, choice, fields)), out.attempt(name, job.subject):
                procedure.layout(job)


def _tests(chooser: Chooser) -> Iterator[tuple[Choice, tuple[str, ...], Groups]]:
    analysis = chooser.analysis
    if analysis.design == "related":
        yield from ((choice, fields, _NO_GROUPS) for choice, fields in chooser.for_related())
        return
    everyone = chooser.cases.groups_found(analysis.group) if analysis.group else _NO_GROUPS
    for name in analysis.fields:
        groups = everyone.valid_on(name)
        yield from ((choice, (name,), groups) for choice in chooser.for_field(name, len(groups.values)))
