"""Turns what a caller passes into clean arrays: finite numbers, with whole counts."""

import math
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from npar.errors import NotComputableError, NparError

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]
SampleWeights = Sequence[ArrayLike | None] | None

# Counts, and ranks with their halves, are exact in a double up to here.
MAX_TOTAL_WEIGHT = 1e15

_Choice = TypeVar("_Choice")


class InvalidArgumentError(NparError, ValueError):
    """An argument that no data could make right, or data that are not finite numbers."""


def one_of(value: _Choice, choices: Sequence[object], name: str) -> _Choice:
    if not isinstance(value, str) or value not in choices:
        raise InvalidArgumentError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
    return value


def finite(value: Any, name: str) -> float:
    if not isinstance(value, int | float | np.integer | np.floating) or not math.isfinite(value):
        raise InvalidArgumentError(f"{name} must be a finite number, not {value!r}.")
    return float(value)


def tail_share(level: Any) -> float:
    """The probability that a two-sided interval leaves at each end. Its level is in percent."""
    if not 1 < finite(level, "level") < 100:
        raise InvalidArgumentError(f"level is a percentage between 1 and 100, such as 95, not {level!r}.")
    return (100 - float(level)) / 200


def finite_numbers(values: ArrayLike, length: int, name: str) -> tuple[float, ...]:
    array = numbers(values, name)
    if len(array) != length or not np.isfinite(array).all():
        raise InvalidArgumentError(f"{name} must hold {length} finite number{'s' * (length != 1)}, not {values!r}.")
    return tuple(array.tolist())


def numbers(values: Any, name: str) -> Floats:
    """A one-dimensional array with NaN for whatever is missing. Dates and durations become seconds."""
    try:
        array = _as_floats(values)
    except (TypeError, ValueError, OverflowError) as error:
        raise InvalidArgumentError(f"{name} must be a sequence of numbers ({error}).") from None
    if array.ndim != 1:
        raise InvalidArgumentError(f"{name} must have one dimension, but has {array.ndim}.")
    return array


def _as_floats(values: Any) -> Floats:
    array = np.asarray(values)
    if array.dtype.kind == "M":
        array = array - np.datetime64(0, "s")
    if array.dtype.kind == "m":
        array = array / np.timedelta64(1, "s")
    if array.dtype.kind == "O" and hasattr(values, "isna"):
        array = np.where(values.isna(), np.nan, array)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"its type is {array.dtype}")
    floats = array.astype(np.float64, copy=False)
    return np.where(np.ma.getmaskarray(values), np.nan, floats) if type(values).__name__ == "MaskedArray" else floats


def whole_counts(weights: ArrayLike) -> Counts:
    """Weights rounded per case, halves up. A missing or negative weight counts 0."""
    rounded = np.floor(np.fmax(numbers(weights, "weights"), 0.0) + 0.5)
    if rounded.max(initial=0.0) > MAX_TOTAL_WEIGHT or rounded.sum() > MAX_TOTAL_WEIGHT:
        raise InvalidArgumentError(f"The weights must be finite and sum to at most {MAX_TOTAL_WEIGHT:.0e}.")
    return rounded.astype(np.int64)


def complete_cases(columns: Sequence[ArrayLike], weights: ArrayLike | None) -> tuple[list[Floats], Counts | None]:
    """The cases that have every value and a positive count. The counts are None where each is 1."""
    arrays = [numbers(column, "A sample") for column in columns]
    counts = None if weights is None else whole_counts(weights)
    lengths = [len(array) for array in arrays]
    if len(set(lengths)) > 1:
        raise InvalidArgumentError(f"Related samples must be equally long, but their lengths are {lengths}.")
    if counts is not None and len(counts) != lengths[0]:
        raise InvalidArgumentError(f"There are {len(counts)} weights for {lengths[0]} cases.")
    keep = np.ones(lengths[0], dtype=bool) if counts is None else counts > 0
    for array in arrays:
        present = np.isfinite(array)
        if not present.all():
            if np.isinf(array).any():
                raise InvalidArgumentError("A sample holds an infinite value.")
            keep &= present
    if keep.all():
        return arrays, counts
    rows = np.flatnonzero(keep)
    return [array[rows] for array in arrays], None if counts is None else counts[rows]


def some_cases(columns: Sequence[ArrayLike], weights: ArrayLike | None) -> tuple[list[Floats], Counts | None]:
    """The complete cases, of which there must be at least one."""
    arrays, counts = complete_cases(columns, weights)
    if not len(arrays[0]):
        raise NotComputableError("There are no valid cases.")
    return arrays, counts


def total(values: NDArray[Any], counts: Counts | None) -> float:
    """The sum over cases, each as often as it counts."""
    return float(values.sum(dtype=np.float64) if counts is None else (values * counts.astype(np.float64)).sum())


def count_where(mask: NDArray[np.bool_], counts: Counts | None) -> int:
    return int(np.count_nonzero(mask) if counts is None else counts @ mask)


def case_count(values: NDArray[Any], counts: Counts | None) -> int:
    return len(values) if counts is None else int(counts.sum())


def _extremes(columns: Sequence[Floats]) -> tuple[float, float]:
    return min(float(column.min()) for column in columns), max(float(column.max()) for column in columns)


def is_dichotomous(columns: Sequence[Floats]) -> bool:
    """Whether the columns have just two values between them."""
    low, high = _extremes(columns)
    return low < high and all(((column == low) | (column == high)).all() for column in columns)


def two_values(columns: Sequence[Floats]) -> tuple[float, float]:
    """The lower and the higher of the only two values in the columns."""
    if not is_dichotomous(columns):
        raise NotComputableError("The variables are not dichotomous with the same two values.")
    return _extremes(columns)
