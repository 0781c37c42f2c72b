"""The measurement levels of fields, which decide the tests that they can have."""

from collections.abc import Collection, Iterable, Sequence

from npar.data.dataset import Dataset
from npar.data.format_types import DATE_TYPES
from npar.data.variable import Level
from npar.stats.inputs import Floats
from npar.stats.tally import are_whole, tally

_CURRENCIES = {"DOLLAR", "CCA", "CCB", "CCC", "CCD", "CCE"}
_NAMED_DATES = {"WKDAY", "MONTH"}
# Codes of categories begin below this.
_LEAST_MEASURE = 10


class Levels:
    """Declared levels, and for a numeric field with none, the one that its values suggest."""

    def __init__(self, dataset: Dataset, names: Iterable[str], scale_minimum: int) -> None:
        self._dataset, self._scale_minimum = dataset, scale_minimum
        self.guessed: list[str] = []
        self._levels = {name: self._settle(name) for name in names}

    def __getitem__(self, name: str) -> Level:
        return self._levels[name]

    def fits(self, name: str, levels: Collection[Level], *, needs_numbers: bool) -> bool:
        """A test that is asked for by name overrules a guess."""
        if self._dataset.variable(name).is_string and needs_numbers:
            return False
        return self[name] in levels or name in self.guessed

    def can_group(self, name: str) -> bool:
        return self[name] != "scale" or (name in self.guessed and len(self._distinct(name)) < self._scale_minimum)

    def describe(self, name: str) -> str:
        return "a string" if self._dataset.variable(name).is_string else level_names([self[name]])

    def _distinct(self, name: str) -> Floats:
        column = self._dataset.column(name)
        return tally(column[self._dataset.variable(name).valid(column)]).values

    def _settle(self, name: str) -> Level:
        variable = self._dataset.variable(name)
        if variable.is_string:
            return "ordinal" if variable.level == "ordinal" else "nominal"
        if variable.level != "unknown":
            return variable.level
        self.guessed.append(name)
        values, shown_as = self._distinct(name), variable.format.type
        if not len(values):
            return "nominal"
        is_measure = shown_as in _CURRENCIES or (shown_as in DATE_TYPES and shown_as not in _NAMED_DATES)
        are_codes = 0 <= values[0] < _LEAST_MEASURE and len(values) < self._scale_minimum and are_whole(values)
        return "nominal" if are_codes and not is_measure else "scale"


def level_names(levels: Sequence[Level]) -> str:
    return " or ".join("continuous" if level == "scale" else level for level in levels)
