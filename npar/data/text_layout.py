"""Where the values stand in text data or in a sheet, as DATA LIST or GET DATA describes it."""

from dataclasses import dataclass

from npar.data.format_types import MAX_STRING_WIDTH
from npar.data.variable import Format


@dataclass(frozen=True, slots=True)
class TextField:
    name: str  # "" for a field that is passed over
    format: Format | None  # None if the syntax gives none
    # In fixed columns, counted from 0:
    record: int = 0
    start: int = 0
    stop: int = 0


@dataclass(frozen=True, slots=True)
class FixedLayout:
    fields: tuple[TextField, ...]
    records: int = 1  # lines of a case
    implies_decimals: bool = True


@dataclass(frozen=True, slots=True)
class DelimitedLayout:
    fields: tuple[TextField, ...]
    delimiters: str | None = None  # None for blanks and commas
    quotes: str = "'\""
    is_case_per_line: bool = True
    joins_spaces: bool = False  # whether a run of spaces is one delimiter


@dataclass(frozen=True, slots=True)
class SheetOptions:
    sheet: str | int = 1
    # The rows and columns, from 0; None for all that are in use.
    cells: tuple[range, range] | None = None
    has_names: bool = True
    numeric_share: float = 0.95
    ignores_hidden: bool = False
    strips_leading_spaces: bool = False
    widest_string: int = MAX_STRING_WIDTH
