"""The functions of AGGREGATE, for all groups at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from npar.data.dataset import Rows
from npar.data.restructure.groups import first_rows, group_codes, running_sums
from npar.data.variable import Column, Mask, Value

_TESTS: dict[str, Callable[[Column, Sequence[Value]], Mask]] = {
    "GT": lambda values, limits: np.greater(values, limits[0]),
    "LT": lambda values, limits: np.less(values, limits[0]),
    "IN": lambda values, limits: (values >= min(limits)) & (values <= max(limits)),
    "OUT": lambda values, limits: (values < min(limits)) | (values > max(limits)),
}
COUNTS = ("N", "NU", "NMISS", "NUMISS")
CHOICES = ("FIRST", "LAST", "MIN", "MAX")
ARITHMETIC = ("SUM", "MEAN", "MEDIAN", "SD")
# How many values each function takes after its variables.
LIMIT_COUNTS = dict.fromkeys(COUNTS + CHOICES + ARITHMETIC, 0) | {
    kind + test: 1 if test in ("GT", "LT") else 2 for kind in "PFC" for test in _TESTS
}
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Grouped:
    """Cases with their groups and positive weights."""

    values: Column
    groups: Rows
    weights: Column
    group_count: int

    def where(self, keep: Mask) -> "Grouped":
        if keep.all():
            return self
        return Grouped(self.values[keep], self.groups[keep], self.weights[keep], self.group_count)

    def sums(self, scores: Column | float = 1.0) -> Column:
        return np.bincount(self.groups, self.weights * scores, self.group_count).astype(float)

    def sizes(self) -> Column:
        return np.bincount(self.groups, minlength=self.group_count).astype(float)


def chosen_rows(cases: Grouped, function: str) -> Rows:
    """The case that FIRST, LAST, MIN or MAX takes from each group; -1 for an empty group."""
    rows = np.arange(len(cases.values))
    if function in ("MIN", "MAX"):
        values = cases.values if cases.values.dtype != object else group_codes([cases.values], len(rows))
        signed = values * (1.0 if function == "MIN" else -1.0)
        least = np.full(cases.group_count, np.inf)
        np.minimum.at(least, cases.groups, signed)
        rows = rows[signed == least[cases.groups]]
    elif function == "LAST":
        rows = rows[::-1]
    chosen: Rows = np.append(rows, -1)[first_rows(cases.groups[rows], cases.group_count)]
    return chosen


def statistic(cases: Grouped, function: str, limits: Sequence[Value]) -> Column:
    """An arithmetic function, or a share or count within limits. What is undefined or overflows is missing."""
    total = cases.sums()
    with np.errstate(all="ignore"):
        if function == "SUM":
            result = np.where(total > 0, cases.sums(cases.values), np.nan)
        elif function == "MEAN":
            result = cases.sums(cases.values) / total
        elif function == "SD":
            # Deviations from a value of the group itself make a constant's deviation exactly 0.
            shifted = cases.values - cases.values[chosen_rows(cases, "FIRST")[cases.groups]]
            squares = cases.sums((shifted - (cases.sums(shifted) / total)[cases.groups]) ** 2)
            result = np.where(total > 1, np.sqrt(squares / (total - 1)), np.nan)
        elif function == "MEDIAN":
            result = _medians(cases, total)
        else:
            result = cases.sums(_TESTS[function[1:]](cases.values, limits))
            if function[0] != "C":
                result = result * (100 if function[0] == "P" else 1) / total
    return np.where(np.isfinite(result), result, np.nan)


def _medians(cases: Grouped, total: Column) -> Column:
    """Midway between the first value that reaches half the weight and the first that passes it."""
    order = np.argsort(cases.values)
    order = order[np.argsort(cases.groups[order], kind="stable")]
    values, groups = cases.values[order], cases.groups[order]
    share = running_sums(cases.weights[order], groups) / total[groups]
    low, high = (
        np.append(values[past], np.nan)[first_rows(groups[past], cases.group_count)]
        for past in (share >= 0.5 - _ROUNDING, share > 0.5 + _ROUNDING)
    )
    middle: Column = low / 2 + high / 2
    return middle
