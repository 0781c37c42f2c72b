"""Some or all cases of a dataset, whose values can be read and set as NumPy arrays."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import Any, Self, TypeAlias

import numpy as np

from npar.data.dataset import Dataset, Rows
from npar.data.variable import Column, Mask, Variable
from npar.errors import NparError
from npar.runtime.active import OpenData
from npar.runtime.transform.catalog import FUNCTIONS
from npar.runtime.transform.functions import strings
from npar.runtime.transform.functions.recoding import matches, recode
from npar.runtime.transform.steps import elements
from npar.script.editing import DROPPED, GOING, OUT_OF_LOOP, Editing, TemporaryData, editing_of
from npar.script.recoding import rule_of, values_of
from npar.script.runner import Runner
from npar.script.values import Names, Texts, as_column, for_each_case, listed, new_variable, truth_of, whole

# A variable's name; or a list of names with each case's position in it, counted from 1.
Key: TypeAlias = str | tuple[Sequence[str], Any]

# As in a run of syntax, so that both draw the same numbers.
_RANDOM_STOCK = 128


class Cases:
    """`cases["x"]` gives an array with a value for each case, and `cases["x"] = values` sets them."""

    def __init__(self, runner: Runner, opened: OpenData, rows: Rows | None = None, others: Rows | None = None) -> None:
        self._runner, self._opened = runner, opened
        self._chosen = None if rows is None else (editing_of(opened), rows)
        self._others = others

    @property
    def _dataset(self) -> Dataset:
        return self._opened.dataset

    @property
    def _editing(self) -> Editing:
        return self._chosen[0] if self._chosen else editing_of(self._opened)

    @property
    def _rows(self) -> Rows:
        return self._editing.going(self._chosen[1] if self._chosen else self._editing.everyone)

    def __len__(self) -> int:
        return len(self._rows)

    def __contains__(self, name: str) -> bool:
        return name in self._dataset

    def __enter__(self) -> Self:
        """`with` only sets a branch apart, for the reader."""
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def __getitem__(self, key: Key) -> Column:
        """A user-missing number reads as NaN."""
        return self._read(key, hides_missing=True)

    def __setitem__(self, key: Key, values: Any) -> None:
        """A new name makes a numeric variable, which is missing in the other cases."""
        rows = self._rows
        column = for_each_case(values, len(rows))
        if isinstance(key, str):
            self._editing.write(self._target(key), rows, column)
            return
        for variable, mask in self._elements(*key):
            self._editing.write(variable, rows[mask], column[mask])

    def stored(self, key: Key) -> Column:
        """The values, user-missing ones too."""
        return self._read(key, hides_missing=False)

    def is_missing(self, name: str) -> Mask:
        """Where a variable is system-missing or user-missing."""
        return ~self._dataset.variable(name).valid(np.asarray(self.stored(name)))

    def value_labels(self, name: str) -> Column:
        """The label of each case's value, or "" if it has none."""
        return strings.value_label(np.asarray(self.stored(name)), self._dataset.variable(name).value_labels)

    def padded(self, name: str) -> Column:
        """A string variable, with blanks up to its width."""
        if not (width := self._dataset.variable(name).width):
            raise NparError(f"{name} is not a string variable.")
        return strings.ntrim(np.asarray(self.stored(name)), width)

    def lag(self, name: str, distance: int = 1) -> Column:
        """The value of the case this far before; missing where there is none."""
        variable, distance = self._dataset.variable(name), whole(distance, "A lag")
        return _handed_out(without_user_missing(self._editing.earlier(variable, self._rows, distance), variable))

    def case_numbers(self) -> Column:
        """From 1, among the cases that have not been dropped. A temporary selection does not renumber them."""
        rows = self._rows
        return (rows if isinstance(self._opened, TemporaryData) else self._editing.positions(rows)) + 1.0

    def where(self, condition: Any) -> "Cases":
        """Those of the cases for which the condition is true."""
        rows = self._rows
        true, false = truth_of(condition, len(rows))
        return Cases(self._runner, self._opened, rows[true], rows[false])

    @property
    def others(self) -> "Cases":
        """The cases for which the condition of `where` was false. Those for which it was NaN are in neither."""
        if self._others is None:
            raise NparError("Only the cases that `where` gave have others.")
        return Cases(self._runner, self._opened, self._editing.going(self._others))

    def select(self, condition: Any) -> None:
        """Drop from the data those of these cases for which the condition is not true."""
        rows = self._rows
        self._editing.stop(rows[~truth_of(condition, len(rows))[0]], DROPPED)

    def recode(self, names: Names, rules: Iterable[tuple[Any, Any]], *, into: Names | None = None) -> None:
        """Each rule is (old, new), and the first that fits decides. A case that none fits keeps its target's value."""
        sources, pairs = listed(names), list(rules)
        targets = list({name.lower(): name for name in sources}.values()) if into is None else listed(into)
        if into is not None and len(sources) != len(targets):
            raise NparError(f"There are {len(sources)} variables to recode, but {len(targets)} to take the results.")
        for name, target_name in zip(targets if into is None else sources, targets, strict=True):
            source, target = self._dataset.variable(name), self._target(target_name)
            old, unmatched = np.asarray(self.stored(name)), np.asarray(self.stored(target_name))
            checked = [rule_of(*pair, source, target) for pair in pairs]
            if len(old):
                self[target_name] = recode(old, checked, source.missing, unmatched)

    def count(self, names: Names, values: Any) -> Column:
        """For each case, how many of the variables have one of the values."""
        total = np.zeros(len(self))
        for variable in map(self._dataset.variable, listed(names)):
            total += matches(np.asarray(self.stored(variable.name)), values_of(values, variable), variable.missing)
        return total

    def draw(self, distribution: str, *parameters: Any, stream: int | None = None) -> Column:
        """A random number for each case. With a `stream` number of its own, a call draws ahead for single cases."""
        function = FUNCTIONS.get(f"RV.{distribution.upper()}")
        if function is None or len(parameters) != len(function.pattern):
            raise NparError(f"There is no distribution {distribution!r} with {len(parameters)} parameters.")

        def drawn(size: int) -> Column:
            with np.errstate(all="ignore"):
                return function.apply(self._runner.random(), size, *map(as_column, parameters))

        if stream is None or len(self) != 1:
            return drawn(len(self)) if len(self) else np.empty(0)
        stock = self._editing.stocks.setdefault(stream, [])
        if not stock:
            stock += drawn(_RANDOM_STOCK).tolist()
        return np.array([stock.pop()])

    def sample(self, size: float, *, among: int | None = None, stream: int | None = None) -> None:
        """Keep a random share of the cases, or `size` `among` the first so many. Calls of a `stream` add up."""
        if not (0 < size <= (1 if among is None else among)):
            raise NparError("A sample is a share from 0 to 1, or a number of cases among at least as many.")
        if not len(self):
            return
        if among is None:
            self.select(self._runner.random().random(len(self)) < size)
            return
        progress = {} if stream is None else self._editing.samples
        wanted, left = progress.get(stream or 0, (int(size), among))
        chosen = np.zeros(len(self), dtype=bool)
        if eligible := min(len(self), left):
            taken = int(self._runner.random().hypergeometric(wanted, left - wanted, eligible))
            chosen[self._runner.random().choice(eligible, taken, replace=False)] = True
            progress[stream or 0] = (wanted - taken, left - eligible)
        self.select(chosen)

    def loop(self, index: str | None = None, first: Any = 1, last: Any = 1, step: Any = 1) -> Iterator["Cases"]:
        """For each turn, the cases still in the loop. With no `index` variable there are at most `max_loops` turns."""
        editing, entered = self._editing, self._rows
        value, last, step = (for_each_case(bound, len(entered)) for bound in (first, last, step))
        direction, inside = np.where(step == 0, np.nan, np.sign(step)), np.ones(len(entered), dtype=bool)
        for _ in count() if index else range(self._runner.workspace.settings.max_loops):
            inside &= editing.states[entered] == GOING
            if index:
                editing.write(self._target(index), entered[inside], value[inside])
                inside &= (last - value) * direction >= 0
                value = value + step
            if not inside.any():
                break
            try:
                yield Cases(self._runner, self._opened, entered[inside])
            except GeneratorExit:
                break
        editing.states[entered[editing.states[entered] == OUT_OF_LOOP]] = GOING

    def leave_loop(self, *, unless: Any = False) -> None:
        """These cases take no more part in the innermost `loop`."""
        rows = self._rows
        self._editing.stop(rows[~truth_of(unless, len(rows))[0]], OUT_OF_LOOP)

    def end_case(self) -> None:
        """In `make_cases`: add the case as it is now, and blank what is not carried."""
        editing, rows = self._making(), self._rows
        if len(rows) and editing.made is not None:
            editing.made.append({name: self.stored(name).item() for name in self._dataset.names})
            for variable in self._dataset.variables:
                if variable.name not in editing.carried:
                    editing.write(variable, rows, variable.blank_column(1))

    def end_file(self) -> None:
        """In `make_cases`: make no more."""
        self._making().stop(self._rows, DROPPED)

    def _making(self) -> Editing:
        if self._editing.made is None:
            raise NparError("end_case and end_file belong in a loop over make_cases.")
        return self._editing

    def _target(self, name: str) -> Variable:
        if name not in self._dataset:
            self._opened.declare(new_variable(name, self._runner.workspace.settings.default_format))
        return self._dataset.variable(name)

    def _elements(self, names: Sequence[str], index: Any) -> Iterator[tuple[Variable, Mask]]:
        if len(self):
            for position, mask in elements(range(len(names)), for_each_case(index, len(self))):
                first, variable = self._dataset.variable(names[0]), self._dataset.variable(names[position])
                if variable.is_string != first.is_string:
                    raise NparError(f"{first.name} and {variable.name} must be both numeric or both strings.")
                yield variable, mask

    def _read(self, key: Key, *, hides_missing: bool) -> Column:
        def read(variable: Variable, rows: Rows) -> Column:
            values = self._dataset.column(variable.name)[rows]
            return without_user_missing(values, variable) if hides_missing else values

        rows = self._rows
        if isinstance(key, str):
            return _handed_out(read(self._dataset.variable(key), rows))
        if not isinstance(key, tuple) or isinstance(key[0], str):
            raise NparError('The brackets take one name, as in data["age"]. For cases use `where`, or `to_frame`.')
        picked = self._dataset.variable(key[0][0]).blank_column(len(rows))
        for variable, mask in self._elements(*key):
            picked[mask] = read(variable, rows[mask])
        return _handed_out(picked)


def without_user_missing(values: Column, variable: Variable) -> Column:
    if variable.missing and not variable.is_string:
        return np.where(variable.missing.mask(values), np.nan, values)
    return values


def _handed_out(values: Column) -> Column:
    """It is a copy, so a change to it in place would be lost."""
    values.flags.writeable = False
    return values.view(Texts) if values.dtype == object else values
