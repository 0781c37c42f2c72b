"""VARSTOCASES: from wide to long."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from npar.data.columns import string_column, string_variable
from npar.data.dataset import Dataset, LazyColumn, Rows, name_key
from npar.data.restructure.building import add_new, inherited_doubt, loaded, permanent_names, whole_number, widest
from npar.data.restructure.groups import is_null
from npar.data.variable import Column, Variable
from npar.errors import NparError


@dataclass(frozen=True, slots=True)
class Make:
    name: str
    sources: Sequence[str]
    label: str = ""


@dataclass(frozen=True, slots=True)
class Index:
    name: str
    levels: int | str | None = None  # how many, or the made variable whose sources' names are the values
    label: str = ""


def vars_to_cases(
    dataset: Dataset,
    makes: Sequence[Make],
    indexes: Sequence[Index] = (),
    *,
    keep: Sequence[str] | None = None,
    id: str | None = None,
    id_label: str = "",
    count: str | None = None,
    count_label: str = "",
    keep_null: bool = False,
) -> Dataset:
    """A case for each source variable. Without `keep`, all other variables stay."""
    if len({len(make.sources) for make in makes}) != 1 or not makes[0].sources:
        raise NparError("VARSTOCASES needs a MAKE, and every MAKE needs the same number of variables.")
    size = len(makes[0].sources)
    sources = [dataset.variable(name).name for make in makes for name in make.sources]
    is_kept = np.full((dataset.case_count, size), keep_null)
    for position, name in enumerate([] if keep_null else sources):
        is_kept[:, position % size] |= ~is_null(dataset.column(name))
    cells = np.flatnonzero(is_kept)
    rows, places = np.divmod(cells, size)
    result = dataset.take(rows)
    result.used_cases = None
    result.doubt = dataset.doubt or (None if keep_null else inherited_doubt(dataset, sources))
    wanted = set(dataset.names) - set(sources) if keep is None else {dataset.variable(name).name for name in keep}
    fixed = [name for name in permanent_names(dataset) if name in wanted]
    result.keep(fixed)
    if id:
        add_new(result, whole_number(id, 8, id_label), rows + 1.0)
        result.keep([id, *fixed])
    if count:
        add_new(result, whole_number(count, 4, count_label, "scale"), is_kept.sum(axis=1, dtype=float)[rows])
    for variable, values in _index_values(dataset, makes, indexes, size):
        add_new(result, variable, values[places])
    for make in makes:
        variable = widest([dataset.variable(name) for name in make.sources])
        column = LazyColumn(partial(_interleaved, [dataset.lazy_column(name) for name in make.sources], cells))
        add_new(result, replace(variable, name=make.name, label=make.label or variable.label), column)
    return result


def _interleaved(columns: Sequence[LazyColumn], cells: Rows) -> Column:
    return np.column_stack([loaded(column) for column in columns]).ravel()[cells]


def _index_values(
    dataset: Dataset, makes: Sequence[Make], indexes: Sequence[Index], size: int
) -> list[tuple[Variable, Column]]:
    """Each index with its value for each source variable. The last index varies fastest."""
    if len(indexes) == 1 and isinstance(made := indexes[0].levels, str):
        make = next((make for make in makes if name_key(make.name) == name_key(made)), None)
        if make is None:
            raise NparError(f"INDEX names {made}, which no MAKE makes.")
        names = string_column([dataset.variable(name).name for name in make.sources])
        return [(replace(string_variable(indexes[0].name, names), label=indexes[0].label), names)]
    levels = [index.levels if isinstance(index.levels, int) else size for index in indexes]
    if not indexes:
        return []
    if math.prod(levels) != size:
        raise NparError(f"The numbers of levels in INDEX must multiply to {size}, the number of variables in a MAKE.")
    numbered = zip(indexes, np.unravel_index(np.arange(size), levels), strict=True)
    return [(whole_number(index.name, 4, index.label), values + 1.0) for index, values in numbered]
