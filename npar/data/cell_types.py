"""Decides whether the cells of a column are numbers, dates or text."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from npar.data.columns import number_format, string_column, string_variable
from npar.data.dates import parse_date
from npar.data.format_input import parse_column, plain_numbers
from npar.data.spelled_numbers import decimal_mark, is_ambiguous, is_negative_in_accounts, spelled_number, unit_of
from npar.data.variable import Column, Format, Variable

# A spreadsheet's numbers come as floats, its dates as ISO text, and an empty cell as "".
Cell = str | float

MISSING_MARKERS = frozenset(
    {
        "NA",
        "N/A",
        "N.A.",
        "NAN",
        "<NA>",
        "NAT",
        "NULL",
        "NONE",
        "MISSING",
        "#N/A",
        "#NULL!",
        "\\N",
        "?",
        "-",
        "--",
        "–",
        "—",
    }
)
_LEAST_NUMERIC_SHARE = 0.95
_DATE_SHAPE = re.compile(
    r"\d{1,4}[-/. ]\w{1,9}[-/., ]+\d{1,4}(?:[ T].*)?|[A-Za-z]{3,9} \d\d?,? \d{4}|\d+:\d\d(?::[\d.]+)?"
)
_DAY_FIRST, _MONTH_FIRST = Format("EDATE", 10, 0), Format("ADATE", 10, 0)
_DATE_FORMATS = (Format("SDATE", 10, 0), Format("YMDHMS", 19, 0), _DAY_FIRST, _MONTH_FIRST, Format("TIME", 11, 0))
_MOST_QUOTED = 40


@dataclass(frozen=True, slots=True)
class Remark:
    """What the user should know about a cell, and how many cells it holds for."""

    variable: str
    row: int
    count: int
    text: str
    is_warning: bool = True


def typed_by_share(name: str, cells: Sequence[Cell], share: float, decimal: str) -> tuple[Variable, Column, Column]:
    """SPSS's rule: the type that this share of the filled cells have, or else text. Also the rows that do not fit."""
    texts = [cell if isinstance(cell, str) else repr(cell).replace(".", decimal) for cell in cells]
    filled = sum(text.strip() not in ("", ".") for text in texts)
    for kind in ("F", "COMMA" if decimal == "." else "DOT", "DOLLAR", "PCT"):
        values, invalid = parse_column(texts, Format(kind), decimal=decimal)
        is_grouping = kind in ("F", "PCT") or all(decimal_mark(text) in (None, decimal) for text in set(texts))
        if is_grouping and filled - invalid.sum() >= share * filled:
            return Variable(name, format=number_format(values)), values, np.flatnonzero(invalid)
    if len(dates := _dates(texts, share)) == 1:
        return Variable(name, format=dates[0][0], level="scale"), dates[0][1], _misfits(texts, dates[0][1])
    return *_strings(name, [cell_text(cell).rstrip(" ") for cell in cells]), np.empty(0, dtype=np.intp)


def typed_as_meant(name: str, cells: Sequence[Cell], decimal: str | None) -> tuple[Variable, Column, list[Remark]]:
    """The column as its author meant it. `decimal` is the file's decimal mark, if that is plain to see."""
    values = _floats(cells, decimal)
    if values is not None:
        return Variable(name, format=number_format(values)), values, []
    cells = [cell.strip().strip("\u200b\ufeff") if isinstance(cell, str) else cell for cell in cells]
    values, remarks = _spelled_numbers(name, cells, decimal)
    texts = [cell_text(cell) for cell in cells]
    spellings = {text for text in set(texts) if text.upper() in MISSING_MARKERS}
    markers = [row for row, text in enumerate(texts) if text in spellings] if spellings else []
    unmarked = ["" if text in spellings else text for text in texts] if spellings else texts
    strays, numbers = _misfits(unmarked, values), int(np.isfinite(values).sum())
    marked = _remarks(name, markers, texts, f"in {name} is taken as missing", is_warning=False)
    if numbers >= _LEAST_NUMERIC_SHARE * (numbers + len(strays)) or len(strays) == 1 < numbers:
        remarks += _remarks(name, strays.tolist(), texts, f"is not a number, so {name} is missing there")
        remarks += _doubtful_signs(name, texts, values)
        return Variable(name, format=number_format(values)), values, remarks + marked
    dates = _dates(unmarked, 1.0)
    if len(dates) == 1:
        return Variable(name, format=dates[0][0], level="scale"), dates[0][1], marked
    reason = "may have the day or the month first" if dates else "is not a number" if numbers >= len(strays) else ""
    return *_strings(name, texts), _remarks(
        name, strays.tolist() if reason else [], texts, f"{reason}, so {name} is a string"
    )


def _floats(cells: Sequence[Cell], decimal: str | None) -> Column | None:
    """The quick way, for a column of nothing but plain numbers and blanks."""
    texts = list(map(str, cells))
    if decimal != "." and "." in "".join(texts):
        return None
    values = plain_numbers([text.replace(",", ".") for text in texts] if decimal == "," else texts)
    return None if values is None or np.isinf(values).any() else values


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _spelled_numbers(name: str, cells: Sequence[Cell], file_decimal: str | None) -> tuple[Column, list[Remark]]:
    texts = {cell for cell in cells if isinstance(cell, str)}
    unclear = set(filter(is_ambiguous, texts))
    own_marks = set(map(decimal_mark, texts)) - {None} if unclear else set()
    decimal = own_marks.pop() if len(own_marks) == 1 else None
    known: dict[Cell, float] = {text: spelled_number(text, decimal or file_decimal) for text in texts}
    values = np.array([known.get(cell, cell) for cell in cells], dtype=np.float64)
    values[np.isinf(values)] = np.nan
    # The file's decimal mark needs no remark, but a guess does, and so does a mark that is taken to group digits.
    doubtful = set() if decimal else {text for text in unclear if not file_decimal or file_decimal not in text}
    rows = [row for row, cell in enumerate(cells) if cell in doubtful] if doubtful else []
    if not rows:
        return values, []
    text = f'"{cells[rows[0]]}" in {name} can be read in two ways, and is taken as {values[rows[0]]:.15g}'
    return values, [Remark(name, rows[0], len(rows), text)]


def _doubtful_signs(name: str, texts: Sequence[str], values: Column) -> list[Remark]:
    """Numbers whose sign is a guess, and those that lose a unit which others in the column do not share."""
    rows = np.flatnonzero(np.isfinite(values)).tolist()
    numbers = {texts[row] for row in rows}
    remarks = []
    if negatives := set(filter(is_negative_in_accounts, numbers)):
        found = [row for row in rows if texts[row] in negatives]
        remarks += _remarks(name, found, texts, f"in {name} is taken as {values[found[0]]:.15g}")
    units = {text: unit_of(text) for text in numbers}
    kinds = set(units.values())
    # An amount of money may well be typed without its sign, but 0.4 among percentages may mean 40.
    if len(kinds if "%" in kinds else kinds - {""}) > 1:
        first = next(texts[row] for row in rows if units[texts[row]])
        found = [row for row in rows if units[texts[row]] != units[first]]
        remarks += _remarks(name, found, texts, f'in {name} has another unit than "{first}", and is not converted')
    return remarks


def _misfits(texts: Sequence[str], values: Column) -> Column:
    rows = [row for row in np.flatnonzero(np.isnan(values)).tolist() if texts[row].strip() not in ("", ".")]
    return np.array(rows, dtype=np.intp)


def _remarks(name: str, rows: list[int], texts: Sequence[str], reason: str, *, is_warning: bool = True) -> list[Remark]:
    return [Remark(name, rows[0], len(rows), f'"{texts[rows[0]][:_MOST_QUOTED]}" {reason}', is_warning)] if rows else []


def _strings(name: str, texts: list[str]) -> tuple[Variable, Column]:
    column = string_column(texts)
    return string_variable(name, column), column


def _dates(texts: Sequence[str], share: float) -> list[tuple[Format, Column]]:
    """The best ways in which this share of the filled cells can be read as dates or times."""
    shaped = {text for text in set(texts) if _DATE_SHAPE.fullmatch(text.strip())}
    least = max(share * sum(text.strip() not in ("", ".") for text in texts), 1)
    readings: list[tuple[Format, Column]] = []
    for format in _DATE_FORMATS if sum(map(shaped.__contains__, texts)) >= least else ():
        known = {text: _date(text.strip(), format.type) for text in shaped}
        values = np.array([known.get(text, math.nan) for text in texts])
        is_new = not any(np.array_equal(values, other, equal_nan=True) for _, other in readings)
        if is_new and np.isfinite(values).sum() >= least:
            readings.append((format, values))
            least = np.isfinite(values).sum()
    best = [(format, values) for format, values in readings if np.isfinite(values).sum() == least]
    # Those who write dates with periods put the day first.
    return best[:1] if all("." in text for text in shaped) else best


def _date(text: str, format_type: str) -> float:
    if format_type in ("SDATE", "YMDHMS") and not text[:4].isdigit():
        return math.nan
    # A spreadsheet's column may have times for some of its dates only.
    value = parse_date(f"{text} 0:0" if format_type == "YMDHMS" and ":" not in text else text, format_type)
    return math.nan if value is None else value
