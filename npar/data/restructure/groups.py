"""Groups of cases by key variables, as one whole number for each case."""

from collections.abc import Collection, Sequence

import numpy as np

from npar.data.dataset import Dataset, Rows
from npar.data.sorting import sortable
from npar.data.variable import Column, Mask


def group_codes(columns: Sequence[Column], case_count: int, descending: Collection[int] = ()) -> Rows:
    """Groups numbered from 0 in sorted order. `descending` holds the positions of keys that sort downward."""
    codes = np.zeros(case_count, dtype=np.intp)
    for position, column in enumerate(columns):
        values, own = np.unique(sortable(column) * (-1 if position in descending else 1), return_inverse=True)
        codes = np.unique(codes * len(values) + own, return_inverse=True)[1] if position else own
    return codes


def run_starts(columns: Sequence[Column], case_count: int) -> Mask:
    """Which cases differ from the case before on some key. The first case does."""
    starts = np.zeros(case_count, dtype=bool)
    starts[:1] = True
    for column in columns:
        starts[1:] |= differs(column[1:], column[:-1])
    return starts


def run_codes(columns: Sequence[Column], case_count: int) -> Rows:
    """Runs of neighbours with equal keys, numbered from 0."""
    return np.cumsum(run_starts(columns, case_count), dtype=np.intp) - 1


def differs(first: Column, second: Column) -> Mask:
    """System-missing equals itself."""
    unequal: Mask = first != second
    return unequal if first.dtype == object else unequal & ~(np.isnan(first) & np.isnan(second))


def is_null(column: Column) -> Mask:
    """System-missing or blank."""
    null: Mask = column == "" if column.dtype == object else np.isnan(column)
    return null


def group_count(codes: Rows) -> int:
    return int(codes.max(initial=-1)) + 1


def first_rows(codes: Rows, count: int) -> Rows:
    """Where each group first occurs; past the end for a group that does not."""
    rows = np.full(count, len(codes), dtype=np.intp)
    np.minimum.at(rows, codes, np.arange(len(codes)))
    return rows


def places_in_runs(codes: Rows) -> Rows:
    """Each case's place, from 0, among its neighbours with the same code."""
    rows = np.arange(len(codes))
    places: Rows = rows - np.maximum.accumulate(np.where(run_starts([codes], len(codes)), rows, 0))
    return places


def running_sums(weights: Column, codes: Rows) -> Column:
    """Cumulative weights that start anew with each run of codes."""
    # Extended precision keeps the rounding of earlier groups out of later ones.
    totals = np.concatenate([[0], np.cumsum(weights, dtype=np.longdouble)])
    sums: Column = (totals[1:] - totals[np.arange(len(codes)) - places_in_runs(codes)]).astype(float)
    return sums


def case_weights(dataset: Dataset) -> Column:
    """Unrounded weights, with 0 for a case that is filtered out or whose weight is missing or not positive."""
    weights = np.ones(dataset.case_count)
    if dataset.weight:
        stored = dataset.column(dataset.weight)
        weights = np.where(dataset.variable(dataset.weight).valid(stored) & (stored > 0), stored, 0.0)
    unfiltered = dataset.unfiltered()
    return weights if unfiltered is None else np.where(unfiltered, weights, 0.0)
