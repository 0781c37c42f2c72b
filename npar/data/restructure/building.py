"""New variables and columns, and the doubt that they inherit."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from npar.data.dataset import Dataset, LazyColumn, Rows
from npar.data.format_types import string_format
from npar.data.variable import Column, Doubt, Format, Level, Variable
from npar.errors import NparError


def inherited_doubt(dataset: Dataset, names: Iterable[str | None], settings: Iterable[str] = ()) -> Doubt | None:
    """The first doubt about these variables, or about these settings (WEIGHT, FILTER, SPLIT FILE)."""
    doubts = [dataset.variable(name).doubt for name in names if name]
    return next(filter(None, [*doubts, *map(dataset.setting_doubts.get, settings)]), None)


def add_new(dataset: Dataset, variable: Variable, column: Column | LazyColumn) -> None:
    if variable.name in dataset:
        raise NparError(f"There is already a variable named {variable.name}. Choose another name for the new one.")
    if variable.name.startswith("#"):
        raise NparError(f"The new variable {variable.name} cannot be a scratch variable.")
    dataset.put(variable, column)


def whole_number(name: str, width: int, label: str = "", level: Level = "nominal") -> Variable:
    return Variable(name, format=Format("F", width, 0), label=label, level=level)


def widest(variables: Sequence[Variable]) -> Variable:
    """The first variable, with room for the values of all, and with any doubt about them."""
    first = variables[0]
    if other := next((each for each in variables if each.is_string != first.is_string), None):
        names = f"{first.name} is" if first.name.lower() == other.name.lower() else f"{first.name} and {other.name} are"
        raise NparError(f"{names} part string and part numeric. Give them one type with ALTER TYPE.")
    width = max(each.width for each in variables)
    doubt = next(filter(None, (each.doubt for each in variables)), None)
    return replace(
        first, width=width, format=first.format if width == first.width else string_format(width), doubt=doubt
    )


def loaded(column: LazyColumn) -> Column:
    return column.load() if column.rows is None else column.load()[column.rows]


def picked(variable: Variable, column: Column, rows: Rows) -> Column:
    """The values at these rows. Row -1 gives system-missing or a blank."""
    values: Column = np.concatenate([column, variable.blank_column(1)])[rows]
    return values


def lazily_picked(dataset: Dataset, name: str, rows: Rows) -> LazyColumn:
    variable, column = dataset.variable(name), dataset.lazy_column(name)
    return LazyColumn(lambda: picked(variable, loaded(column), rows))


def permanent_names(dataset: Dataset) -> list[str]:
    return [name for name in dataset.names if not name.startswith("#")]
