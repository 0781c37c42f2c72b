"""AGGREGATE: summaries of groups, as a new dataset or as new variables."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from npar.data.dataset import Dataset, Rows, name_key
from npar.data.restructure.building import add_new, inherited_doubt, picked
from npar.data.restructure.groups import case_weights, first_rows, group_codes, group_count, run_codes
from npar.data.restructure.summaries import ARITHMETIC, CHOICES, COUNTS, LIMIT_COUNTS, Grouped, chosen_rows, statistic
from npar.data.variable import Column, Format, Value, Variable
from npar.errors import NparError


@dataclass(frozen=True, slots=True)
class Summary:
    """One new variable."""

    name: str
    function: str
    source: str | None = None  # only N and NU can do without
    limits: Sequence[Value] = ()
    label: str = ""
    include_user_missing: bool = False


def aggregate(
    dataset: Dataset,
    by: Sequence[str],
    summaries: Sequence[Summary],
    *,
    descending: Collection[str] = (),
    presorted: bool = False,
    columnwise: bool = False,
) -> Dataset:
    """One case for each group, in sorted order. With `presorted`, one for each run of equal keys."""
    weights = case_weights(dataset)
    rows = np.flatnonzero(weights)
    cases, weights = (dataset, weights) if len(rows) == len(weights) else (dataset.take(rows), weights[rows])
    keys = [cases.column(name) for name in by]
    downward = [position for position, name in enumerate(by) if name_key(name) in map(name_key, descending)]
    groups = run_codes(keys, len(rows)) if presorted else group_codes(keys, len(rows), downward)
    result = Dataset(group_count(groups))
    result.doubt = dataset.doubt or inherited_doubt(dataset, _in_use(dataset, by), ["WEIGHT", "FILTER"])
    firsts = first_rows(groups, result.case_count)
    for name, key in zip(by, keys, strict=True):
        result.put(dataset.variable(name), key[firsts])
    for summary in summaries:
        add_new(result, _variable(dataset, summary), _column(cases, summary, groups, weights, columnwise))
    return result


def add_aggregates(
    dataset: Dataset,
    by: Sequence[str],
    summaries: Sequence[Summary],
    *,
    presorted: bool = False,
    columnwise: bool = False,
    overwrite: bool = False,
) -> Dataset:
    """The data with each case's group summaries. A case that takes no part in them still gets them."""
    keys, weights = [dataset.column(name) for name in by], case_weights(dataset)
    groups = group_codes(keys, dataset.case_count)
    doubt = inherited_doubt(dataset, _in_use(dataset, by), ["WEIGHT", "FILTER"])
    if presorted and not doubt and group_count(run_codes(keys, dataset.case_count)) > group_count(groups):
        raise NparError("PRESORTED was given, but the cases are not sorted by the break variables.")
    added = Dataset(dataset.case_count)
    for summary in summaries:
        if name_key(summary.name) in map(name_key, by):
            raise NparError(f"{summary.name} is a break variable, so it cannot also hold a summary.")
        if summary.name in dataset and not overwrite:
            raise NparError(f"There is already a variable named {summary.name}. OVERWRITEVARS=YES replaces it.")
        variable = _variable(dataset, summary)
        column = _column(dataset, summary, groups, weights, columnwise)[groups]
        add_new(added, replace(variable, doubt=variable.doubt or doubt), column)
    result = dataset.copy()
    result.keep(name for name in dataset.names if name not in added)
    for variable in added.variables:
        result.put(variable, added.column(variable.name))
    return result


def _in_use(dataset: Dataset, by: Sequence[str]) -> list[str | None]:
    return [*by, dataset.weight, dataset.filter]


def _variable(dataset: Dataset, summary: Summary) -> Variable:
    function = summary.function
    source = dataset.variable(summary.source) if summary.source else None
    _check(summary, source)
    if source and function in CHOICES:
        return replace(source, name=summary.name, label=summary.label or source.label)
    if function in ARITHMETIC:
        shown_as = Format("F", 8, 2)
    elif function[0] in "PF":
        shown_as = Format("F", 5, 1 if function[0] == "P" else 3)
    else:
        shown_as = Format("F", 8, 2) if dataset.weight and not function.startswith("NU") else Format("F", 7, 0)
    doubt = source.doubt if source else None
    return Variable(summary.name, format=shown_as, label=summary.label, level="scale", doubt=doubt)


def _check(summary: Summary, source: Variable | None) -> None:
    function = summary.function
    if function not in LIMIT_COUNTS:
        raise NparError(f"{function} is not a function of AGGREGATE.")
    if len(summary.limits) != LIMIT_COUNTS[function]:
        wanted = ("no value", "one value", "two values")[LIMIT_COUNTS[function]]
        raise NparError(f"{function} takes {wanted} after its variables.")
    if source is None:
        if function not in ("N", "NU"):
            raise NparError(f"{function} needs a variable in parentheses.")
    elif source.is_string and function in ARITHMETIC:
        raise NparError(f"{function} needs a numeric variable, and {source.name} is a string.")
    elif any(isinstance(limit, str) != source.is_string for limit in summary.limits):
        raise NparError(f"The values in {function} must be of the same type as {source.name}.")


def _column(dataset: Dataset, summary: Summary, groups: Rows, weights: Column, columnwise: bool) -> Column:
    function = summary.function
    source = dataset.variable(summary.source) if summary.source else Variable("")
    values = dataset.column(source.name) if summary.source else weights
    cases = Grouped(values, groups, weights, group_count(groups)).where(weights > 0)
    is_valid = source.valid(cases.values, include_user_missing=summary.include_user_missing)
    if function in COUNTS:
        counted = cases.where(~is_valid if function.endswith("MISS") else is_valid)
        return counted.sizes() if function.startswith("NU") else counted.sums()
    valid = cases.where(is_valid)
    if function in CHOICES:
        column = picked(source, valid.values, chosen_rows(valid, function))
    else:
        limits = [limit.rstrip(" ") if isinstance(limit, str) else limit for limit in summary.limits]
        column = statistic(valid, function, limits)
    if columnwise:
        column[cases.groups[~is_valid]] = "" if column.dtype == object else np.nan
    return column
