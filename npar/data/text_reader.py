"""Text data whose layout and formats the syntax gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from npar.data.columns import check_size, string_column, string_variable
from npar.data.dataset import Dataset
from npar.data.format_input import parse_column
from npar.data.format_types import MAX_NUMBER_WIDTH, STRING_TYPES, format_name, string_format
from npar.data.text_cells import Cells, cut_delimited, cut_fixed
from npar.data.text_layout import DelimitedLayout, FixedLayout, TextField
from npar.data.variable import Column, Format, Variable
from npar.errors import NparError

_MOST_WARNED_VARIABLES = 10
_MOST_QUOTED = 40


@dataclass(frozen=True, slots=True)
class TextRules:
    decimal: str = "."
    blanks: float | None = None  # what an empty numeric field reads as
    default_format: Format = field(default_factory=Format)
    # If set, a field with no format is numeric only when this share of its values are numbers.
    numeric_share: float | None = None
    strips_leading_spaces: bool = False


def read_text(
    lines: Sequence[str], layout: FixedLayout | DelimitedLayout, rules: TextRules, warn: Callable[[int, str], None]
) -> Dataset:
    """`warn` gets the index of a line and what is wrong with it."""
    check_size(_most_cases(lines, layout), len(layout.fields))
    cells = cut_fixed(lines, layout) if isinstance(layout, FixedLayout) else cut_delimited(lines, layout, rules.decimal)
    implies_decimals = isinstance(layout, FixedLayout) and layout.implies_decimals
    dataset = Dataset(len(cells.columns[0]))
    faults: list[tuple[int, str]] = []
    for index, each in enumerate(layout.fields):
        if each.name:
            variable, column, fault = _read_field(each, cells.columns[index], rules, implies_decimals)
            dataset.put(variable, column)
            if fault:
                faults.append((cells.line_of(fault[0], index), fault[1]))
    _warn_of(cells, faults, warn)
    return dataset


def _most_cases(lines: Sequence[str], layout: FixedLayout | DelimitedLayout) -> int:
    """The cases that may be made up of blanks. Values that run across lines are all in the text already."""
    return len(lines) // layout.records if isinstance(layout, FixedLayout) else len(lines) * layout.is_case_per_line


def _warn_of(cells: Cells, faults: list[tuple[int, str]], warn: Callable[[int, str], None]) -> None:
    for line, text in [*cells.warnings, *faults[:_MOST_WARNED_VARIABLES]]:
        warn(line, text)
    if unlisted := faults[_MOST_WARNED_VARIABLES:]:
        warn(unlisted[0][0], f"{len(unlisted):,} more variables have values that could not be read as they stand.")


# A variable, its column, and the first case that is at fault with the reason.
_Read = tuple[Variable, Column, tuple[int, str] | None]


def _read_field(field: TextField, texts: Sequence[str], rules: TextRules, implies_decimals: bool) -> _Read:
    if field.format is None and rules.numeric_share is not None:
        return _read_automatic(field.name, texts, rules, rules.numeric_share)
    if field.format and field.format.type in STRING_TYPES:
        return _read_strings(field.name, field.format, texts, rules)
    format = field.format or Format("F", 8, 0)
    values, invalid = parse_column(texts, format, implied_decimals=implies_decimals, decimal=rules.decimal)
    if rules.blanks is not None:
        values[np.array([not text.strip() for text in texts], dtype=bool)] = rules.blanks
    shown = rules.default_format if field.format is None else _print_format(format)
    fault = _first_fault(
        np.flatnonzero(invalid), texts, f"is not a valid {format.type} value, so {field.name} is missing"
    )
    return Variable(field.name, format=shown), values, fault


def _read_automatic(name: str, texts: Sequence[str], rules: TextRules, numeric_share: float) -> _Read:
    from npar.data.cell_types import typed_by_share

    variable, column, misfits = typed_by_share(name, texts, numeric_share, rules.decimal)
    if variable.is_string:
        return _read_strings(name, variable.format, texts, rules)
    return variable, column, _first_fault(misfits, texts, f"does not fit the other values, so {name} is missing")


def _read_strings(name: str, format: Format, texts: Sequence[str], rules: TextRules) -> _Read:
    width = format.width
    if format.type == "AHEX":
        try:
            texts, width = [bytes.fromhex(text).decode(errors="replace") for text in texts], width // 2
        except ValueError:
            raise NparError(f"{name} has a value that is not valid in the format {format_name(format)}.") from None
    texts = [text.strip(" ") if rules.strips_leading_spaces else text.rstrip(" ") for text in texts]
    too_long = [case for case, text in enumerate(texts) if len(text) > width]
    column = string_column([text[:width].rstrip(" ") for text in texts] if too_long else texts)
    # A width counts characters here, as it did in a code page. In UTF-8 they may need more bytes.
    width = max(width, string_variable(name, column).width)
    fault = _first_fault(too_long, texts, f"is cut to the width of {name} ({format_name(format)})")
    return Variable(name, width, string_format(width), level="nominal"), column, fault


def _first_fault(cases: Sequence[int] | Column, texts: Sequence[str], reason: str) -> tuple[int, str] | None:
    if not len(cases):
        return None
    others = f", and likewise in {len(cases) - 1:,} more" if len(cases) > 1 else ""
    return int(cases[0]), f'"{texts[cases[0]].strip()[:_MOST_QUOTED]}" {reason} in case {cases[0] + 1:,}{others}.'


def _print_format(format: Format) -> Format:
    """Make room for the point and the signs that the data need not have."""
    if format.type not in ("F", "N", "Z", "COMMA", "DOT", "DOLLAR", "PCT"):
        return format
    marks = (format.width - format.decimals - 1) // 3 if format.type in ("COMMA", "DOT", "DOLLAR") else 0
    extra = bool(format.decimals) + max(marks, 0) + (format.type in ("DOLLAR", "PCT", "Z"))
    shown_type = "F" if format.type in ("N", "Z") else format.type
    return replace(format, type=shown_type, width=min(format.width + extra, MAX_NUMBER_WIDTH))
