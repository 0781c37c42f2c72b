"""The format types that SPSS has, and formats as they are written in syntax."""

import re
from typing import NamedTuple

from npar.data.variable import Format
from npar.errors import NparError

MAX_STRING_WIDTH = 32767
MAX_NUMBER_WIDTH = 40
MAX_DECIMALS = 16


class FormatType(NamedTuple):
    code: int  # in system and portable files
    least_width: int = 1
    most_width: int = MAX_NUMBER_WIDTH


FORMAT_TYPES = {
    "A": FormatType(1, 1, MAX_STRING_WIDTH),
    "AHEX": FormatType(2, 2, 2 * MAX_STRING_WIDTH),
    "COMMA": FormatType(3),
    "DOLLAR": FormatType(4, 2),
    "F": FormatType(5),
    "IB": FormatType(6, 1, 8),
    "PIBHEX": FormatType(7, 2, 16),
    "P": FormatType(8, 1, 16),
    "PIB": FormatType(9, 1, 8),
    "PK": FormatType(10, 1, 16),
    "RB": FormatType(11, 2, 8),
    "RBHEX": FormatType(12, 4, 16),
    "Z": FormatType(15),
    "N": FormatType(16),
    "E": FormatType(17),
    "DATE": FormatType(20, 8),
    "TIME": FormatType(21, 4),
    "DATETIME": FormatType(22, 17),
    "ADATE": FormatType(23, 8),
    "JDATE": FormatType(24, 5),
    "DTIME": FormatType(25, 8),
    "WKDAY": FormatType(26, 2),
    "MONTH": FormatType(27, 3),
    "MOYR": FormatType(28, 6),
    "QYR": FormatType(29, 4),
    "WKYR": FormatType(30, 6),
    "PCT": FormatType(31),
    "DOT": FormatType(32),
    "CCA": FormatType(33, 2),
    "CCB": FormatType(34, 2),
    "CCC": FormatType(35, 2),
    "CCD": FormatType(36, 2),
    "CCE": FormatType(37, 2),
    "EDATE": FormatType(38, 8),
    "SDATE": FormatType(39, 8),
    "MTIME": FormatType(40, 4),
    "YMDHMS": FormatType(41, 16),
}
STRING_TYPES = frozenset({"A", "AHEX"})
DATE_TYPES = frozenset({"DATE", "ADATE", "EDATE", "SDATE", "JDATE", "QYR", "MOYR", "WKYR", "DATETIME", "YMDHMS"})
DURATION_TYPES = frozenset({"TIME", "DTIME", "MTIME"})
TYPES_WITH_SECONDS = DURATION_TYPES | {"DATETIME", "YMDHMS"}

_TYPES_WITHOUT_DECIMALS = STRING_TYPES | (DATE_TYPES - TYPES_WITH_SECONDS) | {"WKDAY", "MONTH", "PIBHEX", "RBHEX"}
_TYPE_OF_CODE = {kind.code: name for name, kind in FORMAT_TYPES.items()}
_WRITTEN = re.compile(r"([A-Z]+)([0-9]{1,9})?(?:\.([0-9]{1,9}))?")
_USUAL_WIDTHS = {"A": 8, "AHEX": 16, "DATE": 11, "ADATE": 10, "EDATE": 10, "SDATE": 10, "JDATE": 7, "WKYR": 10}
_USUAL_WIDTHS |= {"DATETIME": 20, "YMDHMS": 19, "DTIME": 11, "WKDAY": 9, "MONTH": 9}


def parse_format(text: str, *, needs_width: bool = True) -> Format:
    """A format such as F8.2, A20 or ADATE10. Without `needs_width`, a bare type has its usual width."""
    written = _WRITTEN.fullmatch(text.strip().upper())
    if not written or written[1] not in FORMAT_TYPES:
        raise NparError(f"{text} is not a format. Formats look like F8.2, A20 or ADATE10.")
    name, kind = written[1], FORMAT_TYPES[written[1]]
    usual_width = _USUAL_WIDTHS.get(name, 8)
    if written[2] is None and needs_width:
        raise NparError(f"The format {text} needs a width, as in {name}{usual_width}.")
    width, decimals = int(written[2] or usual_width), int(written[3] or 0)
    if not kind.least_width <= width <= kind.most_width:
        raise NparError(f"{text} is not a format: the width of {name} is from {kind.least_width} to {kind.most_width}.")
    if decimals and name in _TYPES_WITHOUT_DECIMALS:
        raise NparError(f"{text} is not a format: {name} has no decimals.")
    if decimals > min(width, MAX_DECIMALS):
        raise NparError(f"{text} is not a format: it has room for {min(width, MAX_DECIMALS)} decimals at most.")
    return Format(name, width, decimals)


def format_name(format: Format) -> str:
    """A format as syntax writes it."""
    has_decimals = format.decimals or format.type not in _TYPES_WITHOUT_DECIMALS | DURATION_TYPES | DATE_TYPES
    return f"{format.type}{format.width}" + (f".{format.decimals}" if has_decimals else "")


def string_format(width: int) -> Format:
    return Format("A", width, 0)


def stored_format(code: int, width: int, decimals: int, string_width: int) -> Format:
    """The format that a data file gives a variable, or the default if that makes no sense."""
    name = _TYPE_OF_CODE.get(code)
    if string_width:
        return Format("AHEX", 2 * string_width, 0) if name == "AHEX" else string_format(string_width)
    if name is None or name in STRING_TYPES or width < 1:
        return Format()
    decimals = 0 if name in _TYPES_WITHOUT_DECIMALS else min(max(decimals, 0), MAX_DECIMALS)
    return Format(name, min(width, MAX_NUMBER_WIDTH), decimals)
