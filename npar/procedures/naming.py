"""How variables, values and numbers show in a table."""

from dataclasses import dataclass
from decimal import Decimal

from npar.data.dataset import Dataset
from npar.data.format_types import DATE_TYPES, MAX_DECIMALS
from npar.data.formats import format_value
from npar.data.variable import Value
from npar.output.builder import Category, Entry, number
from npar.procedures.settings import Naming, Settings

_SMALLEST_SHOWN_P = 0.001


@dataclass(frozen=True, eq=False)
class Namer:
    """Follows SET TVARS and SET TNUMBERS, each variable's print format, and the release."""

    dataset: Dataset
    settings: Settings

    def variable_text(self, name: str) -> str:
        variable = self.dataset.variable(name)
        return _choose(variable.name, variable.label, self.settings.variable_naming)

    def variable(self, name: str) -> Category:
        """A row or column for a variable, distinct from another with the same label."""
        return Category(self.variable_text(name), key=name)

    def dimension(self, name: str) -> Category:
        """A variable as the heading over columns of its values."""
        return Category(self.variable_text(name), is_dimension=True)

    def pair_text(self, first: str, joint: str, second: str) -> str:
        return f"{self.variable_text(first)} {joint} {self.variable_text(second)}"

    def value_text(self, name: str, value: Value | None) -> str:
        if value is None:
            return "."
        variable = self.dataset.variable(name)
        shown = format_value(value, variable.format).strip()
        return _choose(shown, variable.value_labels.get(value, ""), self.settings.value_naming)

    def value(self, name: str, value: Value) -> Category:
        """A row or column for a value, distinct from another that prints alike."""
        return Category(self.value_text(name, value), key=value)

    def value_entry(self, name: str, value: float) -> Entry:
        """A value as a cell: it keeps its number, also where a label is shown."""
        shown, plain = self.value_text(name, value), self.measure(name, value)
        return plain if plain.text == shown else Entry(value, shown)

    def measure(self, name: str, value: float | None, more_decimals: int = 0) -> Entry:
        """A point on a variable's scale, with the decimals of its print format and some more. A date shows as one."""
        shown_as = self.dataset.variable(name).format
        if value is not None and shown_as.type in DATE_TYPES:
            return Entry(value, format_value(value, shown_as).strip())
        return self.amount(name, value, more_decimals)

    def deviation(self, name: str, value: float | None) -> Entry:
        return self.amount(name, value, 3)

    def amount(self, name: str, value: float | None, more_decimals: int = 0) -> Entry:
        """A distance or a sum in a variable's unit. For a date that is seconds."""
        return number(value, min(self.dataset.variable(name).format.decimals + more_decimals, MAX_DECIMALS))

    def p(self, value: float | None) -> Entry:
        if value is not None and value < _SMALLEST_SHOWN_P and self.settings.release.shows_small_p_as_bound:
            return Entry(value, "<.001")
        return number(value)


def _choose(plain: str, label: str, naming: Naming) -> str:
    if not label or naming == "names":
        return plain
    return label if naming == "labels" else f"{plain} {label}"


def shortest(value: float) -> Entry:
    """A number that the user gave, with just the decimals that it has."""
    significant = f"{value:.15G}"
    decimals = max(-int(Decimal(significant).as_tuple().exponent), 0)
    return number(value, decimals) if decimals <= MAX_DECIMALS else Entry(value, significant)
