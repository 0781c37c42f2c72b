"""Text as numbers, by an input format."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from npar.data.dates import NAMES, parse_date
from npar.data.format_types import DATE_TYPES, DURATION_TYPES, format_name
from npar.data.variable import Column, Format, Mask
from npar.errors import NparError

_PLAIN_CHARACTERS = b"0123456789+-.eE \t"
# As in FORTRAN, an exponent may start with D, or with its sign alone.
_NUMBER = re.compile(r"([-+]?)\s*(\d+\.?\d*|\.\d+)(?:[ED]\s?([-+]?\d+)|([-+]\d+))?", re.ASCII | re.IGNORECASE)
_ZONED_DIGITS = "{ABCDEFGHI}JKLMNOPQR"
_SWAP_MARKS = str.maketrans(",.", ".,")
_DECIMAL_TYPES = frozenset({"F", "E", "COMMA", "DOT", "DOLLAR", "PCT"})


def parse_column(
    texts: Sequence[str] | Column, format: Format, *, implied_decimals: bool = False, decimal: str = "."
) -> tuple[Column, Mask]:
    """The numbers that texts stand for, and which texts are invalid. Those, blanks and a lone period are missing.

    With `implied_decimals`, as in fixed columns, a number without a point has the format's decimals.
    `decimal` is the decimal mark of F, E and PCT; the other formats have their own.
    """
    implied = format.decimals if implied_decimals else 0
    values = plain_numbers(texts) if format.type in ("F", "E") and decimal == "." and not implied else None
    if values is None:
        parse = _parser(format, implied, decimal)
        known = {text: _value(text.strip(), parse) for text in set(texts)}
        values = np.fromiter(map(known.__getitem__, texts), dtype=np.float64, count=len(texts))
    invalid = np.isinf(values)
    values[invalid] = np.nan
    return values, invalid


def plain_numbers(texts: Sequence[str] | Column) -> Column | None:
    """The quick way, for texts that Python reads as SPSS does."""
    if "".join(texts).encode(errors="replace").translate(None, _PLAIN_CHARACTERS):
        return None
    with suppress(ValueError):
        return np.fromiter(map(float, texts), dtype=np.float64, count=len(texts))
    with suppress(ValueError):
        return np.array([math.nan if text.strip() in ("", ".") else float(text) for text in texts])
    return None


def _value(text: str, parse: Callable[[str], float | None]) -> float:
    """Infinity stands for an invalid text."""
    value = math.nan if text in ("", ".") else parse(text)
    return math.inf if value is None else value


def _parser(format: Format, implied: int, decimal: str) -> Callable[[str], float | None]:
    if format.type in DATE_TYPES | DURATION_TYPES or format.type in NAMES:
        return partial(parse_date, format_type=format.type)
    if format.type in _DECIMAL_TYPES:
        has_decimal_comma = format.type == "DOT" or (decimal == "," and format.type in ("F", "E", "PCT"))
        return partial(_decimal_number, format_type=format.type, implied=implied, has_decimal_comma=has_decimal_comma)
    if format.type == "N":
        return lambda text: float(f"{text}e-{implied}") if text.isascii() and text.isdigit() else None
    if format.type == "Z":
        return partial(_zoned_number, implied=implied)
    if format.type == "PIBHEX":
        return lambda text: float(int(text, 16)) if re.fullmatch(r"[0-9A-Fa-f]{1,16}", text) else None
    raise NparError(f"Numbers cannot be read in the format {format_name(format)}.")


def _decimal_number(text: str, format_type: str, implied: int, has_decimal_comma: bool) -> float | None:
    if has_decimal_comma:
        text = text.translate(_SWAP_MARKS)
    if format_type == "DOLLAR":
        text = re.sub(r"^([-+]?)\s*\$\s*", r"\1", text)
    if format_type == "PCT":
        text = text.removesuffix("%").rstrip()
    if format_type in ("COMMA", "DOT", "DOLLAR"):
        text = text.replace(",", "")
    number = _NUMBER.fullmatch(text)
    if not number:
        return None
    exponent = number[3] or number[4] or ("0" if "." in text else f"-{implied}")
    return float(f"{number[1]}{number[2]}e{exponent}")


def _zoned_number(text: str, implied: int) -> float | None:
    """The last character of a zoned decimal holds both a digit and the sign."""
    zone = _ZONED_DIGITS.find(text[-1])
    if zone >= 0:
        text = f"{'-' if zone >= 10 else ''}{text[:-1]}{zone % 10}"
    return _decimal_number(text, "F", implied, has_decimal_comma=False)
