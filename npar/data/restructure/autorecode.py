"""AUTORECODE: values as consecutive whole numbers, labelled with what they were."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from npar.data.dataset import Dataset
from npar.data.formats import format_value
from npar.data.restructure.building import add_new, whole_number, widest
from npar.data.restructure.groups import first_rows, group_codes, group_count
from npar.data.variable import Column, MissingValues, Value
from npar.errors import NparError

_MOST_SINGLE_MISSING_VALUES = 3


def autorecode(
    dataset: Dataset,
    variables: Sequence[str],
    into: Sequence[str],
    *,
    descending: bool = False,
    group: bool = False,
    blank_is_missing: bool = False,
) -> Dataset:
    """The data with the new variables. With `group`, all share one numbering."""
    if len(variables) != len(into):
        raise NparError(f"AUTORECODE has {len(variables)} variables but {len(into)} names after INTO.")
    result = dataset.copy()
    batches = [(variables, into)] if group else [([old], [new]) for old, new in zip(variables, into, strict=True)]
    for old_names, new_names in batches:
        sources = [dataset.variable(name) for name in old_names]
        pooled = replace(widest(sources), missing=next(filter(None, (s.missing for s in sources)), MissingValues()))
        values = np.concatenate([dataset.column(name) for name in old_names])
        present = pooled.valid(values, include_user_missing=True)
        codes, distinct = _distinct(values[present], descending)
        # User-missing values come after the valid ones, and a missing blank comes last.
        tiers = np.where(pooled.valid(distinct), 0, 1)
        if blank_is_missing and pooled.is_string:
            tiers[distinct == ""] = 2
        order = np.argsort(tiers, kind="stable")
        numbers = np.full(len(values), np.nan)
        numbers[present] = np.argsort(order)[codes] + 1
        known = {value: label for source in reversed(sources) for value, label in source.value_labels.items()}
        labels: dict[Value, str] = {
            float(number): known.get(value) or format_value(value, pooled.format)
            for number, value in enumerate(distinct[order].tolist(), 1)
        }
        missing = _missing(int((tiers == 0).sum()) + 1, len(distinct))
        for source, name, column in zip(sources, new_names, np.split(numbers, len(sources)), strict=True):
            variable = whole_number(name, len(str(len(distinct))), source.label)
            add_new(result, replace(variable, value_labels=labels, missing=missing, doubt=pooled.doubt), column)
    return result


def _distinct(values: Column, descending: bool) -> tuple[Column, Column]:
    codes = group_codes([values], len(values), [0] if descending else [])
    return codes, values[first_rows(codes, group_count(codes))]


def _missing(first: int, last: int) -> MissingValues:
    if last - first >= _MOST_SINGLE_MISSING_VALUES:
        return MissingValues(range=(float(first), float(last)))
    return MissingValues(tuple(map(float, range(first, last + 1))))
