"""String and conversion functions, as in SPSS's Unicode mode. Positions count characters unless `in_bytes` is used."""

import math
import unicodedata
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

import numpy as np

from npar.data.format_output import fit_string
from npar.data.format_types import MAX_STRING_WIDTH
from npar.data.formats import format_field, parse_column
from npar.data.variable import Column, Format, Value
from npar.runtime.transform.functions.domain import complain, missing_where


def _each(dtype: type) -> Callable[[Callable[..., Any]], Callable[..., Column]]:
    """Makes a function of columns from one of single values. Its `__wrapped__` is the latter."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Column]:
        @wraps(function)
        def on_columns(*arguments: Any) -> Column:
            with np.errstate(all="ignore"):
                return np.asarray(np.frompyfunc(function, len(arguments), 1)(*arguments), dtype=dtype)

        return on_columns

    return decorate


_texts, _numbers = _each(object), _each(np.float64)


def in_bytes(function: Any, dtype: type = object) -> Callable[..., Column]:
    """The same function, counting the bytes of UTF-8. A character that is cut in two is lost."""

    def on_bytes(*arguments: Any) -> Any:
        spread = (a.encode(errors="replace").decode("latin-1") if isinstance(a, str) else a for a in arguments)
        result = function.__wrapped__(*spread)
        return result.encode("latin-1").decode(errors="ignore") if isinstance(result, str) else result

    return _each(dtype)(on_bytes)


@_texts
def fit(text: str, width: int) -> str:
    """As a variable of this width holds it."""
    return (text[:width] if text.isascii() else fit_string(text, width)).rstrip(" ")


@_texts
def ntrim(text: str, width: int) -> str:
    return text + " " * (width - len(text.encode(errors="replace")))


@_texts
def concat(*texts: str) -> str:
    return "".join(texts)[:MAX_STRING_WIDTH]


@_texts
def lower(text: str) -> str:
    return text.lower()


@_texts
def upcase(text: str) -> str:
    return text.upper()


@_numbers
def length(text: str) -> int:
    return len(text.rstrip(" "))


@_numbers
def byte_length(text: str) -> int:
    return len(text.encode(errors="replace"))


@_numbers
def character_bytes(text: str, position: float) -> float:
    return len(text[int(position) - 1].encode(errors="replace")) if 1 <= position <= len(text) else math.nan


@_texts
def ltrim(text: str, pad: str = " ") -> str:
    while pad and text.startswith(pad):
        text = text[len(pad) :]
    return text


@_texts
def rtrim(text: str, pad: str = " ") -> str:
    while pad and text.endswith(pad):
        text = text[: -len(pad)]
    return text


def _padding(text: str, width: float, pad: str) -> str:
    if not (0 <= width <= MAX_STRING_WIDTH and pad):
        complain("The length or the padding of LPAD or RPAD is not valid, so the string is not padded.")
        return ""
    return pad * ((int(width) - len(text)) // len(pad))


@_texts
def lpad(text: str, width: float, pad: str = " ") -> str:
    return _padding(text, width, pad) + text


@_texts
def rpad(text: str, width: float, pad: str = " ") -> str:
    return text + _padding(text, width, pad)


def _positions(find: Callable[[str], int], needle: str, size: float | None) -> list[float]:
    """Where the needle, or each of its pieces of this size, is found."""
    size = len(needle) if size is None else size
    if not (size >= 1 and size == int(size) and len(needle) % size == 0):
        if not math.isnan(size):
            complain("INDEX or RINDEX has nothing to look for, or a wrong divisor, so the result is system-missing.")
        return [math.nan]
    found = (find(needle[at : at + int(size)]) + 1 for at in range(0, len(needle), int(size)))
    return [position for position in found if position]


@_numbers
def index(text: str, needle: str, size: float | None = None) -> float:
    return min(_positions(text.find, needle, size), default=0)


@_numbers
def rindex(text: str, needle: str, size: float | None = None) -> float:
    return max(_positions(text.rfind, needle, size), default=0)


@_texts
def substr(text: str, start: float, count: float = MAX_STRING_WIDTH) -> str:
    return text[int(start) - 1 : int(start) - 1 + int(count)] if start >= 1 and count >= 1 else ""


@_texts
def overwrite(text: str, new: str, start: float, count: float = MAX_STRING_WIDTH) -> str:
    """SUBSTR as a target. `text` comes padded to its variable's width."""
    if not (1 <= start <= len(text) and count >= 1):
        complain("The position or length of SUBSTR is missing or out of range, so the string is not changed.")
        return text
    first, size = int(start) - 1, min(int(count), len(text) - int(start) + 1)
    return text[:first] + new[:size].ljust(size) + text[first + size :]


@_texts
def replace(text: str, old: str, new: str, count: float = MAX_STRING_WIDTH) -> str:
    if not (old and count >= 1):
        return text
    # More replacements than this would all lie beyond the longest string.
    most = MAX_STRING_WIDTH // max(len(new), 1) + 1
    return text.replace(old, new, int(min(count, most)))[:MAX_STRING_WIDTH]


@_texts
def strunc(text: str, width: float) -> str:
    return fit_string(text, int(min(width, MAX_STRING_WIDTH))).rstrip(" ") if width >= 1 else ""


@_texts
def normalize(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def value_label(values: Column, labels: Mapping[Value, str]) -> Column:
    return _texts(lambda value: labels.get(value, ""))(values)


def number(texts: Column, format: Format) -> Column:
    """Only the format's width is read, and a number without a point has the format's decimals."""
    values, invalid = parse_column([text[: format.width] for text in texts], format, implied_decimals=True)
    return missing_where(invalid, values, "NUMBER cannot read a string in its format")


def string(values: Column, format: Format) -> Column:
    distinct, positions = np.unique(values, return_inverse=True)
    return np.array([format_field(value, format) for value in distinct.tolist()], dtype=object)[positions]
