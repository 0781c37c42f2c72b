"""MATCH FILES and ADD FILES: datasets side by side, or one below another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from npar.data.dataset import Dataset, LazyColumn, Rows, name_key
from npar.data.restructure.building import add_new, inherited_doubt, loaded, permanent_names, whole_number, widest
from npar.data.restructure.groups import group_codes, group_count, places_in_runs, run_starts
from npar.data.variable import Column, MissingValues, Variable
from npar.errors import NparError


@dataclass(frozen=True, eq=False)
class Part:
    """One input."""

    dataset: Dataset
    is_table: bool = False  # a lookup table gives values but no cases
    indicator: str | None = None  # IN: a new variable that is 1 where this input has the case
    description: str = ""  # for messages


def match_files(
    parts: Sequence[Part],
    by: Sequence[str] = (),
    *,
    first: str | None = None,
    last: str | None = None,
    warn: Callable[[str], None] = lambda text: None,
) -> Dataset:
    """Join cases with equal keys or, without keys, in equal positions."""
    if all(part.is_table for part in parts):
        raise NparError("MATCH FILES needs at least one FILE.")
    if not by and any(part.is_table for part in parts):
        raise NparError("TABLE needs BY.")
    keys, key_count = _keys(parts, by)
    sizes = np.zeros(key_count, dtype=np.intp)
    repeating = []
    for position, (part, codes) in enumerate(zip(parts, keys, strict=True)):
        if by and len(repeats := np.flatnonzero(np.diff(codes) == 0)):
            repeating.append(f"Case {repeats[0] + 2:,} of {_called(parts, position)} has a duplicate key.")
            if part.is_table:
                raise NparError(f"{repeating[-1]} The keys of a TABLE must be unique.")
        if not part.is_table:
            sizes = np.maximum(sizes, np.bincount(codes, minlength=key_count))
    if repeating and sum(not part.is_table for part in parts) > 1:
        warn(f"{repeating[0]} Cases with equal keys are matched one to one, in file order.")
    result_keys, offsets = np.repeat(np.arange(key_count), sizes), np.cumsum(sizes) - sizes
    sources = []
    for part, codes in zip(parts, keys, strict=True):
        rows = np.full(key_count if part.is_table else len(result_keys), -1, dtype=np.intp)
        rows[codes if part.is_table else offsets[codes] + places_in_runs(codes)] = np.arange(len(codes))
        sources.append(rows[result_keys] if part.is_table else rows)
    return _combined(parts, sources, result_keys, by, first, last)


def add_files(
    parts: Sequence[Part], by: Sequence[str] = (), *, first: str | None = None, last: str | None = None
) -> Dataset:
    """All cases of all inputs: one input after another, or interleaved by keys."""
    if any(part.is_table for part in parts):
        raise NparError("ADD FILES cannot take a TABLE.")
    keys = _keys(parts, by)[0]
    stacked = np.concatenate(keys)
    order = np.argsort(stacked, kind="stable")
    sources, start = [], 0
    for codes in keys:
        sources.append(np.where((order >= start) & (order < start + len(codes)), order - start, -1))
        start += len(codes)
    return _combined(parts, sources, stacked[order], by, first, last, is_stacked=True)


def _called(parts: Sequence[Part], position: int) -> str:
    return parts[position].description or f"input {position + 1}"


def _keys(parts: Sequence[Part], by: Sequence[str]) -> tuple[list[Rows], int]:
    """Each input's keys on one scale, checked for order, and the number of distinct keys."""
    for name in by:
        for position, part in enumerate(parts):
            if name not in part.dataset:
                raise NparError(f"The BY variable {name} is not in {_called(parts, position)}.")
        widest([part.dataset.variable(name) for part in parts])
    ends = np.cumsum([part.dataset.case_count for part in parts])
    codes = group_codes([np.concatenate([part.dataset.column(name) for part in parts]) for name in by], ends[-1])
    keys = np.split(codes, ends[:-1])
    for position, own in enumerate(keys):
        if len(drops := np.flatnonzero(np.diff(own) < 0)):
            raise NparError(
                f"Case {drops[0] + 2:,} of {_called(parts, position)} is out of order. "
                f"Run SORT CASES BY {' '.join(by)} on it first."
            )
    return keys, group_count(codes)


def _combined(
    parts: Sequence[Part],
    sources: Sequence[Rows],
    keys: Rows,
    by: Sequence[str],
    first: str | None,
    last: str | None,
    *,
    is_stacked: bool = False,
) -> Dataset:
    """`sources` has each input's row for each new case, or -1."""
    if (first or last) and not by:
        raise NparError("FIRST and LAST need BY.")
    result = Dataset(len(keys))
    holders: dict[str, list[tuple[Dataset, Rows]]] = {}
    for part, rows in zip(parts, sources, strict=True):
        dataset = part.dataset
        result.doubt = result.doubt or dataset.doubt or inherited_doubt(dataset, by)
        result.unseen_additions += dataset.unseen_additions
        if not result.weight and not part.is_table:
            result.weight = dataset.weight
            if doubt := dataset.setting_doubts.get("WEIGHT"):
                result.setting_doubts = {"WEIGHT": doubt}
        for name in permanent_names(dataset):
            holders.setdefault(name_key(name), []).append((dataset, rows))
    uncertain = [part for part in parts if part.dataset.unseen_additions] if is_stacked else []
    for name, held in holders.items():
        variable = _merged([dataset.variable(name) for dataset, _ in held])
        # A stacked input that lacks the variable here may have it in SPSS, from a command that was not run.
        unseen = (part.dataset.unseen_additions[0] for part in uncertain if name not in part.dataset)
        variable = replace(variable, doubt=variable.doubt or next(unseen, None))
        columns = [(dataset.lazy_column(name), rows) for dataset, rows in held]
        result.put(variable, LazyColumn(partial(_gathered, variable, columns)))
    starts = run_starts([keys], len(keys))
    flags = [(part.indicator, rows >= 0) for part, rows in zip(parts, sources, strict=True)]
    for flag, is_set in [*flags, (first, starts), (last, np.roll(starts, -1))]:
        if flag:
            add_new(result, whole_number(flag, 1), is_set.astype(float))
    return result


def _merged(variables: Sequence[Variable]) -> Variable:
    """Labels and missing values come from the first input that has any."""
    return replace(
        widest(variables),
        label=next(filter(None, (each.label for each in variables)), ""),
        value_labels=next((each.value_labels for each in variables if each.value_labels), {}),
        missing=next(filter(None, (each.missing for each in variables)), MissingValues()),
    )


def _gathered(variable: Variable, columns: Sequence[tuple[LazyColumn, Rows]]) -> Column:
    """The first input that has the case gives the value."""
    values = variable.blank_column(len(columns[0][1]))
    for column, rows in reversed(columns):
        values[rows >= 0] = loaded(column)[rows[rows >= 0]]
    return values
