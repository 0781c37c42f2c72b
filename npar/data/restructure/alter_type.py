"""ALTER TYPE: strings to numbers, numbers to strings, and new widths and formats."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from npar.data.columns import string_column, string_variable
from npar.data.dataset import Dataset
from npar.data.format_output import fit_string
from npar.data.format_types import MAX_NUMBER_WIDTH, STRING_TYPES
from npar.data.formats import format_field, parse_column, parse_format
from npar.data.restructure.groups import first_rows, group_codes, group_count, is_null
from npar.data.variable import Column, Format, MissingValues, Value, Variable
from npar.errors import NparError

SHORTEST_FORMATS = ("AMIN", "AHEXMIN")
_LARGEST_PLAIN = 1e11


def alter_type(
    dataset: Dataset,
    variables: Sequence[str],
    format: str,
    *,
    decimal: str = ".",
    warn: Callable[[str], None] = lambda text: None,
) -> Dataset:
    """The data with these variables in a format such as F8.2, A20 or AMIN. `warn` hears of values that are lost."""
    result = dataset.copy()
    for old in map(dataset.variable, variables):
        new = _retyped(dataset, old, format)
        if new.is_string and old.name in (dataset.weight, dataset.filter):
            raise NparError(f"{old.name} is the weight or filter variable, so it cannot become a string.")
        if old.is_string == new.is_string and new.width >= old.width:
            result.put(new, dataset.lazy_column(old.name))
            continue
        before = dataset.column(old.name)
        after, lost = _converted(before, old, new, decimal)
        if lost:
            fate = "do not fit and were cut" if new.is_string else "could not be read and are system-missing"
            warn(f"{lost:,} of the values of {old.name} {fate}.")
        result.put(_with_converted_values(old, new, decimal), after)
    return result


def _retyped(dataset: Dataset, old: Variable, written: str) -> Variable:
    if written.upper() in SHORTEST_FORMATS:
        if not old.is_string:
            raise NparError(f"{written} is for strings, and {old.name} is numeric. Write (A = {written}).")
        width = string_variable(old.name, dataset.column(old.name)).width
        written = f"A{width}" if written.upper() == "AMIN" else f"AHEX{2 * width}"
    format = parse_format(written)
    width = format.width // (2 if format.type == "AHEX" else 1) if format.type in STRING_TYPES else 0
    return replace(old, format=format, width=width, level="nominal" if width and old.level == "scale" else old.level)


def _converted(column: Column, old: Variable, new: Variable, decimal: str) -> tuple[Column, int]:
    """The new values, and how many of them lost something."""
    if not new.is_string:
        numbers, invalid = parse_column(column, new.format, decimal=decimal)
        return numbers, int(invalid.sum())
    codes = group_codes([column], len(column))
    distinct = column[first_rows(codes, group_count(codes))].tolist()
    if old.is_string:
        texts = [fit_string(text, new.width).rstrip(" ") for text in distinct]
        is_cut = [text != whole for text, whole in zip(texts, distinct, strict=True)]
    else:
        field = Format(old.format.type, min(new.width, MAX_NUMBER_WIDTH), old.format.decimals)
        texts = _number_texts(np.array(distinct), field)
        is_cut = [text.startswith("*") for text in texts]
    return string_column(texts)[codes], int(np.array(is_cut, dtype=bool)[codes].sum())


def _number_texts(values: Column, field: Format) -> list[str]:
    """Python's formatting is many times faster, and is SPSS's for a number that fits and is not near a half."""
    scaled = np.minimum(np.abs(values), _LARGEST_PLAIN) * 10.0**field.decimals
    is_plain = (field.type == "F") & (scaled >= 1) & (scaled < _LARGEST_PLAIN) & (np.abs(scaled % 1 - 0.5) > 1e-3)
    shape, texts = f"%.{field.decimals}f", []
    for value, plain in zip(values.tolist(), is_plain.tolist(), strict=True):
        text = (shape % value).lstrip("0").replace("-0.", "-.")
        fits = plain and len(text) <= field.width
        texts.append(text.rjust(field.width) if fits else format_field(value, field).rstrip(" "))
    return texts


def _with_converted_values(old: Variable, new: Variable, decimal: str) -> Variable:
    """Labelled and user-missing values change as the data do. A string has no missing range."""
    values = [*old.value_labels, *old.missing.values]
    column = _converted(np.array(values, dtype=object if old.is_string else float), old, new, decimal)[0]
    is_kept = ~is_null(column) | new.is_string
    now: dict[Value, Value] = {
        was: value for was, value, kept in zip(values, column.tolist(), is_kept, strict=True) if kept
    }
    return replace(
        new,
        value_labels={now[value]: label for value, label in old.value_labels.items() if value in now},
        missing=MissingValues(tuple(now[value] for value in old.missing.values if value in now)),
    )
