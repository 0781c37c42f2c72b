"""Datasets from pandas DataFrames, and back."""

import math
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from npar.data.columns import number_format, string_column, string_variable
from npar.data.dataset import Dataset
from npar.data.dates import DAY, UNIX_EPOCH_SECONDS, seconds_of
from npar.data.format_types import DATE_TYPES, DURATION_TYPES
from npar.data.naming import valid_names
from npar.data.sav_reader import load_together
from npar.data.source import Tell
from npar.data.variable import Column, Format, Level, Value, Variable
from npar.errors import NparError

if TYPE_CHECKING:
    import pandas as pd

_SECOND = np.timedelta64(1, "s")
_LARGEST_EXACT_INTEGER = 2**53
# Microseconds up to this many seconds fit in 64 bits.
_MOST_SECONDS = 9e12


def from_frame(frame: "pd.DataFrame", *, tell: Tell) -> Dataset:
    """The columns of a frame as variables. The frame is not changed, and its index is not read."""
    if not len(frame.columns):
        raise NparError("The DataFrame has no columns.")
    headings = ["_".join(filter(None, map(str, key))) if isinstance(key, tuple) else str(key) for key in frame.columns]
    dataset = Dataset(len(frame))
    for index, (heading, name) in enumerate(zip(headings, valid_names(headings, tell), strict=True)):
        variable, column = _convert(name, frame.iloc[:, index], tell)
        dataset.put(replace(variable, label="" if heading == name else heading), column)
    return dataset


def to_frame(dataset: Dataset) -> "pd.DataFrame":
    """Every case, with dates as datetimes and times as timedeltas. Codes and user-missing values stay as they are."""
    import pandas as pd

    load_together(dataset)
    columns = {variable.name: _exported(variable, dataset.column(variable.name)) for variable in dataset.variables}
    return pd.DataFrame(columns, index=pd.RangeIndex(dataset.case_count), copy=True)


def _exported(variable: Variable, column: Column) -> Column:
    is_date = variable.format.type in DATE_TYPES
    if not (is_date or variable.format.type in DURATION_TYPES) or (np.abs(column) > _MOST_SECONDS).any():
        return column
    seconds = np.nan_to_num(column - (UNIX_EPOCH_SECONDS if is_date else 0))
    ticks: Column = np.rint(seconds * 1e6).astype(np.int64)
    ticks[np.isnan(column)] = np.iinfo(np.int64).min  # not a time
    return ticks.view("datetime64[us]" if is_date else "timedelta64[us]")


def _convert(name: str, series: "pd.Series[Any]", tell: Tell) -> tuple[Variable, Column]:
    import pandas as pd

    kind = series.dtype.kind
    if isinstance(series.dtype, pd.CategoricalDtype):
        return _categorical(name, series, tell)
    if kind == "c":
        raise NparError(f"The column {name} holds complex numbers, which SPSS does not have.")
    if kind in "biuf":
        values = _numbers(name, series, tell)
        if kind == "b":
            return _boolean(name), values
        return Variable(name, format=number_format(values)), values
    if kind == "M" and isinstance(series.dtype, np.dtype | pd.DatetimeTZDtype):
        values = (series.dt.tz_localize(None).to_numpy() - np.datetime64(0, "s")) / _SECOND + UNIX_EPOCH_SECONDS
        return _date(name, values), values
    if kind == "m" and isinstance(series.dtype, np.dtype):
        return _duration(name), series.to_numpy() / _SECOND
    if isinstance(series.dtype, pd.StringDtype):
        series = series.fillna("")
    cells = [
        None if is_absent else cell for cell, is_absent in zip(series.tolist(), series.isna().tolist(), strict=True)
    ]
    return _objects(name, cells, tell)


def _numbers(name: str, series: "pd.Series[Any]", tell: Tell) -> Column:
    values: Column = series.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
    if series.dtype.kind in "iu" and (np.abs(values) > _LARGEST_EXACT_INTEGER).any():
        tell("warning", f"{name} has whole numbers of more than 15 digits, which were rounded.")
    return _finite(name, values, tell)


def _finite(name: str, values: Column, tell: Tell) -> Column:
    is_infinite = np.isinf(values)
    if is_infinite.any():
        tell("warning", f"{name} is infinite in {is_infinite.sum():,} of its cases. These are now system-missing.")
        values[is_infinite] = np.nan
    return values


def _boolean(name: str) -> Variable:
    return Variable(name, format=Format("F", 1, 0), value_labels={0.0: "False", 1.0: "True"}, level="nominal")


def _date(name: str, values: Column) -> Variable:
    has_times = (np.nan_to_num(values) % DAY).any()
    return Variable(name, format=Format("DATETIME", 20, 0) if has_times else Format("DATE", 11, 0), level="scale")


def _duration(name: str) -> Variable:
    return Variable(name, format=Format("TIME", 11, 0), level="scale")


def _categorical(name: str, series: "pd.Series[Any]", tell: Tell) -> tuple[Variable, Column]:
    """Categories that are numbers keep their values, unless those would undo their order. Others count from 1."""
    categories, is_ordered = series.cat.categories, series.cat.ordered
    level: Level = "ordinal" if is_ordered else "nominal"
    variable, values = _convert(name, categories.to_series(), tell)
    if variable.is_string or (is_ordered and not categories.is_monotonic_increasing):
        if not variable.is_string:
            tell(
                "note", f"The categories of {name} are not in numeric order, so they are coded 1 to {len(categories)}."
            )
        values = np.arange(1.0, len(categories) + 1)
        labels: dict[Value, str] = dict(zip(values.tolist(), map(str, categories), strict=True))
        variable = Variable(name, format=Format("F", 8, 0), value_labels=labels)
    # The code of a missing value is -1, which picks the last entry.
    return replace(variable, level=level), np.append(values, np.nan)[series.cat.codes.to_numpy()]


def _objects(name: str, cells: list[Any], tell: Tell) -> tuple[Variable, Column]:
    types = set(map(type, cells)) - {type(None)}

    def are_all(*kinds: type) -> bool:
        return all(issubclass(cell_type, kinds) for cell_type in types)

    if types and are_all(bool, np.bool_):
        return _boolean(name), np.array(cells, dtype=np.float64)
    if are_all(Real, Decimal, np.bool_):
        values = _finite(name, np.array([_number(cell) for cell in cells], dtype=np.float64), tell)
        return Variable(name, format=number_format(values)), values
    if are_all(date) or are_all(timedelta, time):
        values = np.array([math.nan if cell is None else seconds_of(cell) for cell in cells])
        return _date(name, values) if are_all(date) else _duration(name), values
    if len(types) > 1 and not are_all(str):
        mixed = " and ".join(sorted(cell_type.__name__ for cell_type in types))
        tell("warning", f"The column {name} mixes {mixed} values, so it is a string variable.")
    texts = string_column([_text(cell).rstrip(" ") for cell in cells])
    return string_variable(name, texts), texts


def _number(cell: Any) -> float:
    try:
        return math.nan if cell is None else float(cell)
    except OverflowError:
        return math.inf


def _text(cell: object) -> str:
    return "" if cell is None else cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
