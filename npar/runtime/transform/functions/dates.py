"""Date and time functions. A date is a number of seconds since the start of 14 October 1582."""

from typing import Any

import numpy as np

from npar.data.dates import DAY, UNIX_EPOCH_SECONDS
from npar.data.variable import Column
from npar.runtime.transform.functions.domain import any_missing, complain, defined, finite, missing_where

_UNIX_DAYS = UNIX_EPOCH_SECONDS // DAY
_LAST_YEAR = 47516
_SECONDS_IN = {"weeks": 7 * DAY, "days": DAY, "hours": 3600, "minutes": 60, "seconds": 1}
_MONTHS_IN = {"years": 12, "quarters": 3, "months": 1}
# A two-digit year falls in the century that starts this many years ago.
_YEARS_BACK = 69


def _converted(counts: Column, source: str, target: str) -> Column:
    """Days since 1970 to months since 1970, or back."""
    known = np.abs(counts) < 1e9
    moments = np.where(known, counts, 0).astype(np.int64).astype(f"datetime64[{source}]")
    return np.where(known, moments.astype(f"datetime64[{target}]").astype(np.int64), np.nan)


def _month_start(months: Column) -> Column:
    """The day on which a month starts, for months counted from January of the year 0."""
    return _converted(months - 1970 * 12, "M", "D") + _UNIX_DAYS


def _days(date: Column) -> Column:
    return np.floor(missing_where(date < 0, date, "A date is negative") / DAY)


def _months(date: Column) -> Column:
    return _converted(_days(date) - _UNIX_DAYS, "D", "M") + 1970 * 12


@np.errstate(all="ignore")
def _day_number(year: Column, month: Any, day: Any, in_range: Any = True, later: Any = 0.0) -> Column:
    """Month 13 is January of the next year, and day 0 the last of the month before."""
    first_year = np.datetime64("today", "Y").astype(int) + 1970 - _YEARS_BACK
    year = np.where((year >= 0) & (year < 100), first_year + (year - first_year) % 100, year)
    days = _month_start(year * 12 + month - 1) + day - 1 + later
    is_whole = (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0) & (later % 1 == 0)
    fits = (year <= _LAST_YEAR) & (month >= 1) & (month <= 13) & (day >= 0) & (day <= 31) & (days >= 1)
    invalid = ~(is_whole & fits & in_range) & ~any_missing(year, month, day, later)
    return missing_where(invalid, days, "A day, month or year is not valid")


def date_dmy(day: Column, month: Column, year: Column) -> Column:
    return _day_number(year, month, day) * DAY


def date_mdy(month: Column, day: Column, year: Column) -> Column:
    return date_dmy(day, month, year)


def date_moyr(month: Column, year: Column) -> Column:
    return _day_number(year, month, 1) * DAY


def date_qyr(quarter: Column, year: Column) -> Column:
    return _day_number(year, quarter * 3 - 2, 1, np.isin(quarter, (1, 2, 3, 4))) * DAY


def date_wkyr(week: Column, year: Column) -> Column:
    return _day_number(year, 1, 1, np.isin(week, np.arange(1, 54)), np.clip(week - 1, -1, 53) * 7) * DAY


def date_yrday(year: Column, day: Column) -> Column:
    return _day_number(year, 1, 1, (day >= 1) & (day <= 366), day - 1) * DAY


def yrmoda(year: Column, month: Column, day: Column) -> Column:
    """Here a two-digit year is always in the 1900s."""
    return _day_number(np.where((year >= 0) & (year < 100), year + 1900, year), month, day)


def time_days(days: Column) -> Column:
    return finite(days * DAY)


def time_hms(hours: Column, minutes: Any = 0.0, seconds: Any = 0.0) -> Column:
    is_mixed = ((hours > 0) | (minutes > 0) | (seconds > 0)) & ((hours < 0) | (minutes < 0) | (seconds < 0))
    return finite(missing_where(is_mixed, hours * 3600 + minutes * 60 + seconds, "TIME.HMS has mixed signs"))


def ctime_days(time: Column) -> Column:
    return time / DAY


def ctime_hours(time: Column) -> Column:
    return time / 3600


def ctime_minutes(time: Column) -> Column:
    return time / 60


def ctime_seconds(time: Column) -> Column:
    return time


def xdate_date(date: Column) -> Column:
    return _days(date) * DAY


def xdate_tday(time: Column) -> Column:
    return np.trunc(time / DAY) + 0.0


def xdate_time(date: Column) -> Column:
    return np.fmod(date, DAY) + 0.0


def xdate_hour(date: Column) -> Column:
    return np.trunc(xdate_time(date) / 3600) + 0.0


def xdate_minute(date: Column) -> Column:
    return np.trunc(np.fmod(date, 3600) / 60) + 0.0


def xdate_second(date: Column) -> Column:
    return np.fmod(date, 60) + 0.0


def xdate_year(date: Column) -> Column:
    return _months(date) // 12


def xdate_month(date: Column) -> Column:
    return np.asarray(_months(date) % 12 + 1)


def xdate_quarter(date: Column) -> Column:
    return np.asarray((xdate_month(date) + 2) // 3)


def xdate_mday(date: Column) -> Column:
    return np.asarray(_days(date) - _month_start(_months(date)) + 1)


def xdate_jday(date: Column) -> Column:
    return np.asarray(_days(date) - _month_start(xdate_year(date) * 12) + 1)


def xdate_week(date: Column) -> Column:
    return np.asarray((xdate_jday(date) + 6) // 7)


def xdate_wkday(date: Column) -> Column:
    """Sunday is 1. Day 0 was a Thursday."""
    return np.asarray((_days(date) + 4) % 7 + 1)


def _unit_sizes(units: Any) -> tuple[Column, Column]:
    """Each unit in seconds and in months. At least one of the two is missing."""
    names = [unit.strip().lower().removesuffix("s") + "s" for unit in np.atleast_1d(units).tolist()]
    if not set(names) <= _SECONDS_IN.keys() | _MONTHS_IN.keys():
        complain(f"A unit is not one of {', '.join([*_MONTHS_IN, *_SECONDS_IN])}, so the result is system-missing.")
    seconds, months = (np.array([sizes.get(name, np.nan) for name in names]) for sizes in (_SECONDS_IN, _MONTHS_IN))
    return seconds, months


@np.errstate(all="ignore")
def datediff(later: Column, earlier: Column, unit: Any) -> Column:
    """Whole units, cut towards zero. Months, quarters and years go by the calendar."""
    seconds, months = _unit_sizes(unit)
    difference = (later - earlier) / seconds
    if not np.isnan(months).all():
        last, first = np.maximum(later, earlier), np.minimum(later, earlier)
        whole_months = _months(last) - _months(first) - (xdate_mday(last) < xdate_mday(first))
        difference = np.where(np.isnan(months), difference, np.sign(later - earlier) * whole_months / months)
    return finite(np.trunc(difference) + 0.0)


@np.errstate(all="ignore")
def datesum(date: Column, amount: Column, unit: Any, method: Any = "closest") -> Column:
    """A day that its new month lacks becomes the month's last, or with 'rollover' runs into the next."""
    seconds, months = _unit_sizes(unit)
    moved = date + amount * seconds
    if not np.isnan(months).all():
        methods = np.array([text.strip().lower() for text in np.atleast_1d(method).tolist()])
        month = _months(date) + np.trunc(amount) * months
        day = _month_start(month) + xdate_mday(date) - 1
        day = np.where(methods == "rollover", day, np.minimum(day, _month_start(month + 1) - 1))
        day = np.where(np.isin(methods, ("closest", "rollover")) & (day >= 1), day, np.nan)
        moved = np.where(np.isnan(months), moved, day * DAY + xdate_time(date))
    return defined(moved, (date, amount, np.fmax(seconds, months)), "DATESUM")
