"""DESCRIPTIVES: its request in plain values, its table and its z scores."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from npar.data.dataset import Dataset
from npar.data.name_rules import MAX_NAME_BYTES
from npar.data.restructure.building import add_new, inherited_doubt
from npar.data.variable import Column, Format, Variable
from npar.errors import NparError
from npar.output.builder import Category, Entry, count, number
from npar.procedures.cases import Cases, select_cases, split_groups
from npar.procedures.naming import Namer
from npar.procedures.report import Report
from npar.procedures.sections import Frame, Section
from npar.procedures.settings import Settings
from npar.stats.descriptives import z_scores
from npar.stats.moments import Moments, moments
from npar.syntax.commands.descriptives import Descriptives, Options
from npar.syntax.names import Dictionary, existing_names, valid_name

_STATISTIC, _ERROR = "Statistic", "Std. Error"
_COLUMNS = {
    "range": ("Range", _STATISTIC),
    "minimum": ("Minimum", _STATISTIC),
    "maximum": ("Maximum", _STATISTIC),
    "sum": ("Sum", _STATISTIC),
    "mean": ("Mean", _STATISTIC),
    "mean_error": ("Mean", _ERROR),
    "standard_deviation": ("Std. Deviation", _STATISTIC),
    "variance": ("Variance", _STATISTIC),
    "skewness": ("Skewness", _STATISTIC),
    "skewness_error": ("Skewness", _ERROR),
    "kurtosis": ("Kurtosis", _STATISTIC),
    "kurtosis_error": ("Kurtosis", _ERROR),
}
_SHAPES = {"skewness", "kurtosis"}
_SPARE_NAMES = [
    *(f"ZSC{index:03}" for index in range(1, 100)),
    *(f"{stem}{index:02}" for stem in ("STDZ", "ZZZZ", "ZQZQ") for index in range(1, 10)),
]


@dataclass(frozen=True, slots=True)
class Request:
    variables: tuple[str, ...]
    options: Options = field(default_factory=Options)
    z_names: Mapping[str, str] = field(default_factory=dict)  # the variables to standardize; "" picks SPSS's name


def resolve(command: Descriptives, dictionary: Dictionary) -> Request:
    variables: list[str] = []
    given = {}
    for part in command.lists:
        variables += existing_names(part.variables, dictionary, keep_repeats=True)
        if part.z_name and variables:
            given[variables[-1]] = valid_name(part.z_name)
    z_names = dict.fromkeys(variables if command.save else (), "") | given
    return Request(tuple(dict.fromkeys(variables)), command.options, z_names)


def run_request(request: Request, dataset: Dataset, settings: Settings, report: Report) -> None:
    """Add the table to the report. The z scores come from `with_z_scores`."""
    options, numeric = request.options, _numeric(request, dataset)
    cases = select_cases(dataset, settings, include_user_missing=options.include_user_missing)
    frame = Frame("Descriptives", cases, settings)
    for name in request.variables:
        if dataset.variable(name).is_string:
            frame.warn(f"{name} is a string variable, and DESCRIPTIVES needs numeric ones. It is left out.")
    if options.format:
        frame.note("FORMAT has no effect on the table.")
    if numeric:
        frame.lay_out([("", partial(_lay_out, request, numeric))], listwise=numeric if options.listwise else ())
    frame.finish(report)


def _numeric(request: Request, dataset: Dataset) -> list[str]:
    return [name for name in request.variables if not dataset.variable(name).is_string]


def _lay_out(request: Request, variables: Sequence[str], out: Section, cases: Cases) -> None:
    options = request.options
    with_shape = not _SHAPES.isdisjoint([*options.statistics, options.sort])
    found = {}
    for name in variables:
        valid = cases.complete([name])
        found[name] = moments(valid.column(name), valid.weights, with_shape=with_shape)
    wanted = {*options.statistics, *(f"{shape}_error" for shape in _SHAPES.intersection(options.statistics))}
    shown = [statistic for statistic in _COLUMNS if statistic in wanted]
    depth = 2 if any(_COLUMNS[statistic][1] == _ERROR for statistic in shown) else 1
    table, size = out.table("Descriptive Statistics"), ("N", _STATISTIC)[:depth]
    for name in _in_order(found, options):
        put, values = table.row(out.names.variable(name)), {each: getattr(found[name], each) for each in shown}
        put(size, count(found[name].n))
        for statistic, value in values.items() if found[name].n else ():
            put(_COLUMNS[statistic][:depth], _entry(out.names, name, statistic, value))
        if cause := _shortcoming(found[name], list(values.values())):
            out.warn(f"Some statistics cannot be computed for {name}", cause)
        if name in request.z_names and not found[name].standard_deviation:
            out.warn(f"The z scores of {name} are system-missing", _shortcoming(found[name], [None]))
    complete = cases.complete(variables)
    listwise = len(complete) if complete.weights is None else float(complete.weights.sum())
    table.row(Category("Valid N (listwise)"))(size, count(listwise))


def _shortcoming(found: Moments, values: Sequence[float | None]) -> str:
    if not found.n:
        return "There are no valid cases."
    if None in values:
        return "It is constant." if found.standard_deviation == 0 else "There are too few cases."
    return "The values are too large." if any(value and math.isinf(value) for value in values) else ""


def _in_order(found: Mapping[str, Moments], options: Options) -> list[str]:
    if (key := options.sort) is None:
        return list(found)
    if key == "name":
        return sorted(found, key=str.lower, reverse=options.descending)
    known = {name: value for name, each in found.items() if (value := getattr(each, key)) is not None}
    return [*sorted(known, key=known.__getitem__, reverse=options.descending), *(n for n in found if n not in known)]


def _entry(names: Namer, name: str, statistic: str, value: float | None) -> Entry:
    if statistic in ("minimum", "maximum", "mean"):
        return names.measure(name, value, 2 if statistic == "mean" else 0)
    if statistic in ("mean_error", "standard_deviation"):
        return names.deviation(name, value)
    return names.amount(name, value) if statistic in ("range", "sum") else number(value)


def with_z_scores(request: Request, dataset: Dataset, settings: Settings) -> Dataset:
    """A copy of the dataset with the z scores, each within its split group. They inherit any doubt."""
    options, numeric, result = request.options, _numeric(request, dataset), dataset.copy()
    listwise = numeric if options.listwise else []
    in_use = [*listwise, dataset.weight, dataset.filter, *dataset.split]
    shared_doubt = dataset.doubt or inherited_doubt(dataset, in_use, dataset.setting_doubts)
    cases = select_cases(dataset, settings, include_user_missing=options.include_user_missing)
    groups = [] if shared_doubt else [group.cases.complete(listwise) for group in split_groups(cases)]
    reserved = {name.lower() for name in request.z_names.values()}
    for source in (dataset.variable(name) for name in numeric if name in request.z_names):
        free = (name for name in _usual_names(source.name) if name not in result and name.lower() not in reserved)
        if not (name := request.z_names[source.name] or next(free, "")):
            raise NparError(f"No usual name is free for the z scores of {source.name}. Give one: {source.name} (name).")
        label = f"Zscore:  {source.label}" if source.label else f"Zscore({source.name})"
        doubt = shared_doubt or source.doubt
        variable = Variable(name, format=Format("F", 11, 5), label=label, level="scale", doubt=doubt)
        add_new(result, variable, _standardized(source.name, [] if doubt else groups, dataset.case_count))
    return result


def _usual_names(name: str) -> Iterator[str]:
    yield f"Z{name}".encode()[:MAX_NAME_BYTES].decode(errors="ignore")
    yield from _SPARE_NAMES


def _standardized(name: str, groups: Sequence[Cases], case_count: int) -> Column:
    column = np.full(case_count, np.nan)
    for cases in (group.complete([name]) for group in groups):
        if (scores := z_scores(cases.column(name), cases.weights)) is not None:
            column[cases.index] = scores
    return column
