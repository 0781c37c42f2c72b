"""Dates and times as text. SPSS holds both as seconds, dates from the start of 14 October 1582."""

import math
import re
from datetime import date, datetime, time, timedelta

from npar.data.format_types import DURATION_TYPES, TYPES_WITH_SECONDS
from npar.data.variable import Format

EPOCH = datetime(1582, 10, 14)
DAY = 86400
UNIX_EPOCH_SECONDS = (datetime(1970, 1, 1) - EPOCH).days * DAY
_MONTHS = ("JANUARY", "FEBRUARY", "MARCH", "APRIL", "MAY", "JUNE", "JULY", "AUGUST", "SEPTEMBER", "OCTOBER")
NAMES = {
    "MONTH": (*_MONTHS, "NOVEMBER", "DECEMBER"),
    "WKDAY": ("SUNDAY", "MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY"),
}
_ROMAN_MONTHS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
# A two-digit year falls in the century that starts this many years ago.
_YEARS_BACK = 69

# Each type's layout, and the width from which its year has four digits.
_LAYOUTS = {
    "DATE": ("{day:02}-{name}-{year}", 11),
    "ADATE": ("{month:02}/{day:02}/{year}", 10),
    "EDATE": ("{day:02}.{month:02}.{year}", 10),
    "SDATE": ("{year}/{month:02}/{day:02}", 10),
    "JDATE": ("{year}{yearday:03}", 7),
    "QYR": ("{quarter} Q {year}", 8),
    "MOYR": ("{name} {year}", 8),
    "WKYR": ("{week:02} WK {year}", 10),
    "DATETIME": ("{day:02}-{name}-{year}", 0),
    "YMDHMS": ("{year}-{month:02}-{day:02}", 0),
}
_WIDTH_WITH_SECONDS = {"DATETIME": 20, "YMDHMS": 19, "TIME": 8, "DTIME": 11, "MTIME": 0}

_GAP = r"[-/.,\s]+"
_DAY, _MONTH, _YEAR = r"(?P<day>\d{1,2})", r"(?P<month>\d{1,2}|[A-Z]+)", r"(?P<year>\d{1,4})"
_SECOND = r"(?P<second>\d{1,2}(?:[.,]\d*)?)"
_CLOCK = rf"(?P<hour>\d{{1,9}})[:\s]+(?P<minute>\d{{1,2}})(?:[:\s]+{_SECOND})?"
_DAY_FIRST, _YEAR_FIRST = _GAP.join([_DAY, _MONTH, _YEAR]), _GAP.join([_YEAR, _MONTH, _DAY])
_PACKED_DAY_FIRST = r"(?P<day>\d\d)(?P<month>\d\d|[A-Z]{3})(?P<year>\d\d|\d{4})"
_SIGN = r"(?P<sign>[-+])?"
_PATTERNS = {
    "DATE": (_DAY_FIRST, _PACKED_DAY_FIRST),
    "EDATE": (_DAY_FIRST, _PACKED_DAY_FIRST),
    "ADATE": (_GAP.join([_MONTH, _DAY, _YEAR]), r"(?P<month>\d\d)(?P<day>\d\d)(?P<year>\d\d|\d{4})"),
    "SDATE": (_YEAR_FIRST, r"(?P<year>\d\d|\d{4})(?P<month>\d\d)(?P<day>\d\d)"),
    "JDATE": (r"(?P<year>\d\d|\d{4})(?P<yearday>\d{3})",),
    "QYR": (rf"(?P<quarter>[1-4])\s*Q\s*{_YEAR}",),
    "MOYR": (_MONTH + _GAP + _YEAR, r"(?P<month>\d\d|[A-Z]{3})(?P<year>\d\d|\d{4})"),
    "WKYR": (rf"(?P<week>\d{{1,2}})\s*WK\s*{_YEAR}",),
    "DATETIME": (rf"{_DAY_FIRST}\s+{_CLOCK}",),
    "YMDHMS": (rf"{_YEAR_FIRST}(?:\s+|T){_CLOCK}",),
    "TIME": (_SIGN + _CLOCK,),
    "DTIME": (rf"{_SIGN}(?P<days>\d{{1,9}})[:\s]+{_CLOCK}",),
    "MTIME": (rf"{_SIGN}(?P<minutes>\d{{1,9}})[:\s]+{_SECOND}",),
}


def date_text(seconds: float, format: Format) -> str | None:
    """A date, a duration or the name of a month or weekday; None if the value is not one."""
    if format.type in NAMES:
        names = NAMES[format.type]
        return names[int(seconds) - 1][: format.width] if 1 <= seconds < len(names) + 1 else None
    if format.type in DURATION_TYPES:
        return ("-" if seconds < 0 else "") + _clock_text(abs(seconds), format) if abs(seconds) < 1e15 else None
    if not DAY <= seconds < (datetime.max - EPOCH).days * DAY:
        return None
    seconds = round(seconds, format.decimals) if format.decimals else seconds
    day = EPOCH + timedelta(days=seconds // DAY)
    layout, full_width = _LAYOUTS[format.type]
    yearday = day.timetuple().tm_yday
    text = layout.format(
        day=day.day,
        month=day.month,
        name=NAMES["MONTH"][day.month - 1][:3],
        year=day.year if format.width >= full_width else f"{day.year % 100:02}",
        yearday=yearday,
        quarter=(day.month + 2) // 3,
        week=(yearday + 6) // 7,
    )
    return f"{text} {_clock_text(seconds % DAY, format)}" if format.type in TYPES_WITH_SECONDS else text


def parse_date(text: str, format_type: str) -> float | None:
    """The value of a date, duration, month or weekday; None if the text is not one."""
    text = text.upper()
    try:
        if format_type in NAMES:
            return float(_named_number(text, format_type))
        for pattern in _PATTERNS[format_type]:
            if found := re.fullmatch(pattern, text, re.ASCII):
                parts = {name: part for name, part in found.groupdict().items() if part}
                return _day_seconds(parts) + _clock_seconds(parts)
    except ValueError:
        pass
    return None


def seconds_of(moment: date | time | timedelta) -> float:
    """A date or time by its own clock, whatever its time zone."""
    if isinstance(moment, timedelta):
        return moment.total_seconds()
    if isinstance(moment, time):
        moment = datetime.combine(EPOCH, moment)
    if isinstance(moment, datetime):
        return (datetime.combine(moment.date(), moment.time()) - EPOCH).total_seconds()
    return float((moment - EPOCH.date()).days * DAY)


def _clock_text(seconds: float, format: Format) -> str:
    scale = 10**format.decimals
    # Parts that the format does not show are cut off, not rounded.
    ticks = math.floor(seconds * scale + 0.5) if format.decimals else math.floor(seconds + 1e-6)
    whole, fraction = divmod(ticks, scale)
    minutes, second = divmod(whole, 60)
    hours, minute = divmod(minutes, 60)
    if format.type == "MTIME":
        text = f"{minutes:02}"
    elif format.type == "DTIME":
        text = f"{hours // 24:02} {hours % 24:02}:{minute:02}"
    else:
        text = f"{hours:02}:{minute:02}"
    if format.width < _WIDTH_WITH_SECONDS[format.type]:
        return text
    return f"{text}:{second:02}" + (f".{fraction:0{format.decimals}}" if format.decimals else "")


def _named_number(text: str, format_type: str) -> int:
    if format_type == "WKDAY":
        return [name[:2] for name in NAMES["WKDAY"]].index(text[:2]) + 1
    if text.isdecimal():
        return date(2000, int(text[:9]), 1).month
    if text in _ROMAN_MONTHS:
        return _ROMAN_MONTHS.index(text) + 1
    return [name[:3] for name in NAMES["MONTH"]].index(text[:3]) + 1


def _day_seconds(parts: dict[str, str]) -> float:
    if "year" not in parts:
        return 0.0
    year = int(parts["year"])
    if len(parts["year"]) <= 2:
        first_year = date.today().year - _YEARS_BACK
        year = first_year + (year - first_year) % 100
    month = _named_number(parts["month"], "MONTH") if "month" in parts else 3 * int(parts.get("quarter", 1)) - 2
    yearday = int(parts.get("yearday", 7 * int(parts.get("week", 1)) - 6))
    seconds = seconds_of(date(year, month, int(parts.get("day", 1)))) + (yearday - 1) * DAY
    if seconds < DAY or not 1 <= yearday <= date(year, 12, 31).timetuple().tm_yday:
        raise ValueError("not a day of the Gregorian calendar")
    return seconds


def _clock_seconds(parts: dict[str, str]) -> float:
    days, hour, minute, minutes = (int(parts.get(name, 0)) for name in ("days", "hour", "minute", "minutes"))
    second = float(parts.get("second", "0").replace(",", "."))
    if minute > 59 or second >= 61:
        raise ValueError("not a time")
    seconds = days * DAY + hour * 3600 + (minute + minutes) * 60 + second
    return -seconds if parts.get("sign") == "-" else seconds
