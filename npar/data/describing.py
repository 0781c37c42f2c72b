"""Gives a variable its labels, missing values, level or format, after checking that they fit its type."""

from collections.abc import Mapping

from npar.data.dataset import Dataset
from npar.data.variable import Format, Level, MissingValues, Value, Variable
from npar.errors import NparError


def set_value_labels(dataset: Dataset, name: str, labels: Mapping[Value, str], *, add: bool = False) -> None:
    variable = dataset.variable(name)
    fitted = {_fitted(value, variable): label for value, label in labels.items()}
    dataset.update(name, value_labels={**variable.value_labels, **fitted} if add else fitted)


def set_missing_values(dataset: Dataset, name: str, missing: MissingValues) -> None:
    variable = dataset.variable(name)
    if variable.is_string and missing.range:
        raise NparError(f"{variable.name} is a string variable, which cannot have a range of missing values.")
    values = tuple(_fitted(value, variable) for value in missing.values)
    dataset.update(name, missing=MissingValues(values, missing.range))


def set_level(dataset: Dataset, name: str, level: Level) -> None:
    if level == "scale" and dataset.variable(name).is_string:
        raise NparError(f"{name} is a string variable, which cannot be SCALE.")
    dataset.update(name, level=level)


def set_format(dataset: Dataset, name: str, print_format: Format) -> None:
    is_for_strings = print_format.type in {"A", "AHEX"}
    if dataset.variable(name).is_string != is_for_strings:
        raise NparError(f"The format {print_format.type} does not fit the type of {name}. ALTER TYPE changes a type.")
    if not is_for_strings:
        dataset.update(name, format=print_format)


def _fitted(value: Value, variable: Variable) -> Value:
    """Syntax often quotes the code of a numeric variable, or leaves that of a string unquoted."""
    if variable.is_string:
        return value.rstrip(" ") if isinstance(value, str) else f"{value:.15g}"
    try:
        return float(value)
    except ValueError:
        raise NparError(f"{variable.name} is numeric, so '{value}' cannot be one of its values.") from None
