"""The variables of a dataset, and what describes them."""

from collections.abc import Mapping
from typing import Any

from npar.data import describing
from npar.data.formats import parse_format
from npar.data.variable import MissingValues, Value
from npar.errors import NparError
from npar.script.cases import Cases
from npar.script.values import Names, as_floats, as_value, listed, new_name, new_variable, one_of, variable_list
from npar.syntax.names import AllNames, Name, NameRange, existing_names, new_or_existing_names


class Described(Cases):
    @property
    def names(self) -> list[str]:
        """The variables in file order, without scratch variables."""
        return existing_names((AllNames(),), self._dataset)

    def span(self, first: str, last: str, *, may_be_new: bool = False) -> list[str]:
        """The variables from one to the other in file order. With `may_be_new`, absent ones count up: x1, x2, x3."""
        resolve = new_or_existing_names if may_be_new else existing_names
        return resolve((NameRange(Name(first), Name(last)),), self._dataset)

    def declare(self, names: Names, format: str | None = None) -> None:
        """Add blank variables, unless they exist. A format such as "A20" makes string variables."""
        wanted = parse_format(format) if format else self._runner.workspace.settings.default_format
        for name in listed(names):
            if name not in self._dataset:
                self._opened.declare(new_variable(name, wanted))
            elif format and self._dataset.variable(name).width != new_variable(name, wanted).width:
                raise NparError(f"{name} exists already, with another type or width.")

    def rename(self, new_names: Mapping[str, str]) -> None:
        """From old names to new ones, all at once."""
        self._dataset.rename({old: new_name(new) for old, new in new_names.items()})

    def keep(self, names: Names) -> None:
        """Keep only these variables, in this order."""
        self._dataset.keep(listed(names))

    def drop(self, names: Names) -> None:
        """Delete these variables."""
        dropped = set(existing_names(variable_list(names), self._dataset))
        self._dataset.keep(name for name in self._dataset.names if name not in dropped)

    def set_labels(self, labels: Mapping[str, str] | None = None, /, **by_name: str) -> None:
        """Give variables their labels."""
        for name, label in {**(labels or {}), **by_name}.items():
            self._dataset.update(name, label=label.strip())

    def set_value_labels(self, names: Names, labels: Mapping[Any, str], *, add: bool = False) -> None:
        """Replace the value labels, or `add` to them."""
        for name in listed(names):
            describing.set_value_labels(self._dataset, name, {as_value(v): t for v, t in labels.items()}, add=add)

    def set_missing(self, names: Names, *values: Value, between: tuple[float, float] | None = None) -> None:
        """Replace the user-missing values."""
        if len(values) > (1 if between else 3):
            raise NparError("A variable can have three missing values, or one range and one value.")
        missing = MissingValues(tuple(map(as_value, values)), as_floats(between and sorted(between)))
        for name in listed(names):
            describing.set_missing_values(self._dataset, name, missing)

    def set_level(self, names: Names, level: str) -> None:
        """The measurement level: "nominal", "ordinal" or "scale"."""
        for name in listed(names):
            describing.set_level(self._dataset, name, one_of(level, ("nominal", "ordinal", "scale"), "A level"))

    def set_format(self, names: Names, format: str) -> None:
        """The print format, such as "F8.2"."""
        for name in listed(names):
            describing.set_format(self._dataset, name, parse_format(format))
