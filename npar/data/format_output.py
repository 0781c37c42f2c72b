"""Values as text, by their format."""

import math
import struct
from collections.abc import Iterator
from dataclasses import replace

from npar.data.dates import NAMES, date_text
from npar.data.format_types import DATE_TYPES, DURATION_TYPES
from npar.data.variable import Format, Value
from npar.output.numbers import fixed

_CALENDAR_TYPES = DATE_TYPES | DURATION_TYPES | NAMES.keys()
_GROUPED_TYPES = frozenset({"COMMA", "DOT", "DOLLAR", "CCA", "CCB", "CCC", "CCD", "CCE"})
_SWAP_MARKS = str.maketrans(",.", ".,")


def format_value(value: Value, format: Format) -> str:
    """A value as a table shows it: not padded, and never cut to the format's width."""
    if isinstance(value, str):
        return value.encode(errors="replace").hex().upper() if format.type == "AHEX" else value
    if not math.isfinite(value):
        return "."
    if format.type not in _CALENDAR_TYPES:
        return _number_text(float(value), format) or fixed(value, format.decimals)
    text = date_text(float(value), format)
    if text is None:
        return fixed(value, format.decimals)
    return _without_leading_zero(text) if format.type in ("TIME", "DTIME") else text


def format_field(value: Value, format: Format) -> str:
    """A value in exactly the format's width. A number gives up its marks, then its decimals, to fit."""
    width = format.width
    if isinstance(value, str):
        text = format_value(value.ljust(width // 2), format) if format.type == "AHEX" else value
        fitted = fit_string(text, width)
        return fitted + " " * (width - len(fitted.encode(errors="replace")))
    if not math.isfinite(value) or (format.type == "N" and value < 0):
        return _missing_field(format)
    forms = _date_forms if format.type in _CALENDAR_TYPES else _number_forms
    text = next((form for form in forms(float(value), format) if form and len(form) <= width), "*" * width)
    return text.ljust(width) if format.type in NAMES else text.rjust(width)


def fit_string(text: str, width: int) -> str:
    """The whole characters that fit in so many bytes."""
    return text[:width] if text.isascii() else text.encode(errors="replace")[:width].decode(errors="ignore")


def _missing_field(format: Format) -> str:
    if format.type in _CALENDAR_TYPES or format.type == "N":
        return ".".rjust(format.width)
    after_point = format.decimals + {"PCT": 1, "E": 4}.get(format.type, 0)
    return ("." + " " * min(after_point, format.width - 1)).rjust(format.width)


def _without_leading_zero(text: str) -> str:
    sign = "-" if text.startswith("-") else ""
    return sign + text.removeprefix(sign).removeprefix("0")


def _date_forms(value: float, format: Format) -> Iterator[str | None]:
    shorter = [replace(format, decimals=decimals) for decimals in range(format.decimals, -1, -1)]
    if format.type not in DURATION_TYPES:
        yield from (date_text(value, form) for form in shorter)
        return
    for form in [*shorter, Format(format.type, 0, 0)]:
        if text := date_text(value, form):
            yield from (text, _without_leading_zero(text))


def _number_forms(value: float, format: Format) -> Iterator[str | None]:
    if format.type in ("N", "Z", "PIBHEX", "RBHEX"):
        yield _number_text(value, format)
        return
    if format.type != "E":
        for decimals in range(format.decimals, -1, -1):
            form = replace(format, decimals=decimals)
            digits = fixed(value, decimals) if abs(value) < 1e16 else f"{value:.{decimals}f}"
            yield _marked(digits, form, is_grouped=decimals == format.decimals or not decimals)
            yield _marked(digits, form, is_grouped=False)
            if not decimals:
                yield digits
    for decimals in range(format.decimals, -1, -1):
        yield _marked(_scientific(value, decimals), format, is_grouped=False)
    shortest = _scientific(value, 0).replace(".", "")
    yield from (_marked(shortest, format, is_grouped=False), shortest)


def _number_text(value: float, format: Format) -> str | None:
    if format.type == "E":
        return _scientific(value, format.decimals)
    if format.type == "RBHEX":
        return struct.pack(">d", value).hex().upper()[: format.width]
    if format.type in ("N", "Z", "PIBHEX"):
        if not 0 <= value < 1e16:
            return None
        digits = int(fixed(value, format.decimals).replace(".", ""))
        return f"{digits:0{format.width}{'X' if format.type == 'PIBHEX' else 'd'}}"
    return _marked(fixed(value, format.decimals), format, is_grouped=abs(value) < 1e16)


def _scientific(value: float, decimals: int) -> str:
    mantissa, exponent = f"{value:.14E}".split("E")
    rounded, power = fixed(float(mantissa), decimals), int(exponent)
    if abs(float(rounded)) >= 10:
        rounded, power = fixed(float(rounded) / 10, decimals), power + 1
    if not value:
        rounded = f"{0:.{decimals}f}"
    return f"{rounded}{'' if decimals else '.'}E{power:+04}"


def _marked(digits: str, format: Format, *, is_grouped: bool) -> str:
    """Add the grouping marks, and the dollar or percent sign."""
    sign, digits = ("-", digits[1:]) if digits.startswith("-") else ("", digits)
    whole, point, rest = digits.partition(".")
    if is_grouped and whole and format.type in _GROUPED_TYPES:
        digits = f"{int(whole):,}{point}{rest}"
    if format.type == "DOT":
        digits = digits.translate(_SWAP_MARKS)
    return sign + ("$" if format.type == "DOLLAR" else "") + digits + ("%" if format.type == "PCT" else "")
