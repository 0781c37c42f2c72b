"""A dataset as a script holds it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from npar.data.dataset import Dataset
from npar.data.variable import Column
from npar.errors import NparError
from npar.runtime.active import OpenData
from npar.script.cases import Cases, without_user_missing
from npar.script.editing import DROPPED, TemporaryData
from npar.script.reshaping import Reshapable
from npar.script.values import Names, listed, sort_keys, variable_list, whole
from npar.syntax.commands.cases import SplitFile
from npar.syntax.names import Name

if TYPE_CHECKING:
    import pandas as pd


class Data(Reshapable):
    """All the cases of a dataset, with its dictionary, weight, filter and split. A Job makes it."""

    def __repr__(self) -> str:
        return f"<Data: {len(self):,} cases of {len(self.names):,} variables>"

    def to_frame(self, *, include_user_missing: bool = False) -> "pd.DataFrame":
        """A copy as a DataFrame, with every case. As in `data["x"]`, a user-missing number is NaN."""
        from npar.data.frames import to_frame
        from npar.data.reading import load_together

        dataset = self._opened.run_pending().copy()
        if not include_user_missing:
            load_together(dataset)
            for variable in dataset.variables:
                dataset.put(variable, without_user_missing(dataset.column(variable.name), variable))
        return to_frame(dataset)

    def copy(self, *, drop_filtered: bool = False) -> "Data":
        """Data of their own, perhaps without the cases that the filter leaves out."""
        dataset = self._opened.run_pending().copy()
        if drop_filtered and (kept := dataset.unfiltered()) is not None:
            dataset = dataset.take(np.flatnonzero(kept))
        return Data(self._runner, OpenData(dataset))

    def temporary(self) -> "Data":
        """A copy for one analysis. Only the variables that a procedure adds to it come back to these data."""
        return Data(self._runner, TemporaryData(self._opened))

    def replace(self, other: "Data") -> None:
        """Take the other's cases and variables, and stay open under the same name."""
        self._put(dataset_of(other).copy())

    def weight_by(self, name: str | None) -> None:
        """Count each case as often as this variable says. None turns that off."""
        self._set("WEIGHT", _one_name(name))

    def filter_by(self, name: str | None) -> None:
        """Analyse only the cases in which this variable is neither 0 nor missing. None turns that off."""
        self._set("FILTER", _one_name(name))

    def use_cases(self, first: int = 1, last: int | None = None) -> None:
        """Analyse only this range of cases, counted from 1, in place of a filter."""
        if first < 1 or (last is not None and last < first):
            raise NparError("use_cases needs case numbers from 1 up, with the smaller first.")
        self._set("USE", slice(first - 1, last))

    def split_by(self, names: Names | None, *, layered: bool = True) -> None:
        """Analyse each group of neighbouring cases apart. None turns that off."""
        self._set("SPLIT FILE", SplitFile(variable_list(names or ()), layered))

    def sort_by(self, names: Names, *, descending: Names = ()) -> None:
        """Sort the cases. Those that tie keep their order."""
        self._change("SORT CASES", sort_keys(names, descending))

    def keep_first(self, count: int) -> None:
        """Drop all but the first so many cases."""
        self.select(np.arange(len(self)) < whole(count, "The number of cases", least=0))

    def each_case(self, *, carry: Names = ()) -> Iterator[Cases]:
        """One case at a time. A variable in `carry` starts as 0 or "", and then as the case before left it."""
        editing, kept = self._editing, list[int]()
        left = {name: self._starting_value(name) for name in listed(carry)}
        editing.kept = kept
        try:
            for row in self._rows.reshape(-1, 1):
                case = Cases(self._runner, self._opened, row)
                for name, value in left.items():
                    case[name] = value
                yield case
                if editing.states[row[0]] != DROPPED:
                    kept.append(row[0])
                left = {name: self._dataset.column(name)[row] for name in left}
        finally:
            editing.kept = None

    def make_cases(self, *, carry: Names = ()) -> Iterator[Cases]:
        """The case being built, again and again until its `end_file`. Each `end_case` adds it to these empty data."""
        if len(self):
            raise NparError("make_cases needs data that have no cases yet.")
        opened, dataset = self._opened, self._dataset
        opened.pending, dataset.case_count = None, 1
        for variable in dataset.variables:
            dataset.put(variable)
        editing, case = self._editing, Cases(self._runner, opened, np.arange(1))
        made = editing.made = []
        editing.carried = [self._target(name).name for name in listed(carry)]
        for name in editing.carried:
            case[name] = self._starting_value(name)
        try:
            while len(case):
                yield case
        finally:
            opened.pending, dataset.case_count = None, len(made)
            for variable in dataset.variables:
                blank = variable.blank_column(1)
                dataset.put(variable, np.array([each.get(variable.name, blank[0]) for each in made], blank.dtype))

    def _starting_value(self, name: str) -> Column:
        return np.array([""], dtype=object) if self._target(name).is_string else np.zeros(1)

    def _set(self, name: str, command: object) -> None:
        self._opened.dataset = self._runner.run_on(self._dataset, name, command)


def whole_data(data: Data) -> Data:
    """Some cases of a dataset must not pass for all of it."""
    if isinstance(data, Data):
        return data
    if isinstance(data, Cases):
        raise NparError("This takes whole data. For some cases, make `part = data.copy()` and call `part.select(...)`.")
    raise NparError(f"This takes a Data, not a {type(data).__name__}. `job.open` makes one of a DataFrame.")


def dataset_of(data: Data) -> Dataset:
    return whole_data(data)._opened.run_pending()


def _one_name(name: str | None) -> Name | None:
    if name is not None and not isinstance(name, str):
        raise NparError('Give a variable by its name. For a condition, first store it: data["keep"] = ...')
    return None if name is None else Name(name)
