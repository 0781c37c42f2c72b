"""Arithmetic, statistical, missing-value and logical functions."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from npar.data.variable import Column
from npar.runtime.transform.functions.domain import defined, finite, is_text, missing_where

DEFAULT_FUZZ_BITS = 6
# In a huge number the last bits are whole units, which are no rounding error.
_MOST_FUZZ = 2.0**-10


def _checked(name: str, function: Callable[[Column], Column]) -> Callable[[Column], Column]:
    def apply(values: Column) -> Column:
        with np.errstate(all="ignore"):
            return defined(function(values), (values,), name)

    return apply


def _log_gamma(values: Column) -> Column:
    from scipy.special import gammaln

    return np.where(values > 0, gammaln(values), np.nan)


absolute, sin, cos, artan = np.abs, np.sin, np.cos, np.arctan
arsin = _checked("ARSIN", np.arcsin)
arcos = _checked("ARCOS", np.arccos)
tan = _checked("TAN", np.tan)
exp = _checked("EXP", np.exp)
lg10 = _checked("LG10", np.log10)
ln = _checked("LN", np.log)
lngamma = _checked("LNGAMMA", _log_gamma)
sqrt = _checked("SQRT", np.sqrt)


@np.errstate(all="ignore")
def mod(values: Column, divisor: Column) -> Column:
    """The remainder has the sign of the first argument. MOD(0, missing) is 0."""
    remainder = np.where(values == 0, 0.0, np.fmod(values, divisor) + 0.0)
    return missing_where((divisor == 0) & ~np.isnan(values), remainder, "There is a division by zero")


@np.errstate(all="ignore")
def _to_multiple(name: str, threshold: float, values: Column, unit: Any, fuzz_bits: Any) -> Column:
    """Away from zero if the fraction reaches the threshold, or falls short of it only in its last bits."""
    units = values / unit
    size = np.abs(units)
    whole = np.floor(size)
    fuzz = np.minimum(np.spacing(size) * (np.exp2(fuzz_bits) - 1), _MOST_FUZZ)
    rounded = np.copysign(whole + (size - whole >= threshold - fuzz), units) * unit + 0.0
    return defined(rounded, (values, unit, fuzz_bits), name)


def rnd(values: Column, unit: Any = 1.0, fuzz_bits: Any = DEFAULT_FUZZ_BITS) -> Column:
    return _to_multiple("RND", 0.5, values, unit, fuzz_bits)


def trunc(values: Column, unit: Any = 1.0, fuzz_bits: Any = DEFAULT_FUZZ_BITS) -> Column:
    return _to_multiple("TRUNC", 1.0, values, unit, fuzz_bits)


def nmiss(*columns: Column) -> Column:
    return reduce(np.add, map(np.isnan, columns), np.zeros(1))


def nvalid(*columns: Column) -> Column:
    return len(columns) - nmiss(*columns)


def _enough(values: Column, count: Column, least_valid: int) -> Column:
    return finite(np.where(count >= least_valid, values, np.nan))


def _sum_of_valid(columns: tuple[Column, ...]) -> Column:
    return reduce(np.add, (np.where(np.isnan(column), 0.0, column) for column in columns))


@np.errstate(all="ignore")
def total(*columns: Column, least_valid: int = 1) -> Column:
    return _enough(_sum_of_valid(columns), nvalid(*columns), max(least_valid, 1))


@np.errstate(all="ignore")
def mean(*columns: Column, least_valid: int = 1) -> Column:
    count = nvalid(*columns)
    return _enough(_sum_of_valid(columns) / count, count, least_valid)


@np.errstate(all="ignore")
def variance(*columns: Column, least_valid: int = 2) -> Column:
    centre, count = mean(*columns), nvalid(*columns)
    squares = _sum_of_valid(tuple((column - centre) ** 2 for column in columns))
    return _enough(np.where(np.isnan(centre), np.nan, squares) / (count - 1), count, max(least_valid, 2))


def sd(*columns: Column, least_valid: int = 2) -> Column:
    return sqrt(variance(*columns, least_valid=least_valid))


@np.errstate(all="ignore")
def cfvar(*columns: Column, least_valid: int = 2) -> Column:
    spread, centre = sd(*columns, least_valid=least_valid), mean(*columns)
    return defined(spread / centre, (spread, centre), "CFVAR")


def median(*columns: Column, least_valid: int = 1) -> Column:
    ordered = np.sort(np.column_stack(np.broadcast_arrays(*columns)), axis=1)
    count, rows = nvalid(*columns).astype(np.intp), np.arange(len(ordered))
    return _enough(ordered[rows, (count - 1) // 2] / 2 + ordered[rows, count // 2] / 2, count, least_valid)


def minimum(*columns: Column, least_valid: int = 1) -> Column:
    if is_text(columns[0]):
        return reduce(np.minimum, columns)
    return _enough(reduce(np.fmin, columns), nvalid(*columns), least_valid)


def maximum(*columns: Column, least_valid: int = 1) -> Column:
    if is_text(columns[0]):
        return reduce(np.maximum, columns)
    return _enough(reduce(np.fmax, columns), nvalid(*columns), least_valid)


def any_of(test: Column, *candidates: Column) -> Column:
    """Missing if the test value is, or if all candidates are."""
    found = reduce(np.logical_or, (test == candidate for candidate in candidates))
    unknown = False if is_text(test) else np.isnan(test) | (nvalid(*candidates) == 0)
    return np.where(unknown, np.nan, found)


def in_range(test: Column, *ends: Column) -> Column:
    """Missing if the test value is, if every range has a missing end, or if a range runs backwards."""
    ranges = list(zip(ends[::2], ends[1::2], strict=True))
    found = reduce(np.logical_or, ((low <= test) & (test <= high) for low, high in ranges))
    any_valid = reduce(np.logical_or, (low <= high for low, high in ranges))
    any_backwards = reduce(np.logical_or, (low > high for low, high in ranges))
    return np.where((test != test) | ~any_valid | any_backwards, np.nan, found)
