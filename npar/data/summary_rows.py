"""Rows of totals, means and the like, which people put under the cases of a sheet."""

import re
from collections.abc import Sequence

import numpy as np

from npar.data.variable import Column

_SURE_LABEL = re.compile(
    r"(grand )?totals?|sum|summe|gesamt|totaal|totale|mean|average|avg|mittelwert|итого|всего|среднее|合計|合计"
)
# These count only beside a sure one: SD is also South Dakota, and Max a name.
_POSSIBLE_LABEL = re.compile(
    r"s\.?d|(std?|standard)\.? ?(dev(iation)?|err(or)?)|standardabweichung|std|sem?|var(iance)?"
    r"|median|mode|min(imum)?|max(imum)?|range|iqr|count|n"
)
_LEAST_CASES = 5
_TOLERANCE = 1e-6


def summary_label(text: str) -> str | None:
    """The text in a standard form, if a row that starts with it may be a summary."""
    label = text.strip(" :.").lower()
    return label if _SURE_LABEL.fullmatch(label) or _POSSIBLE_LABEL.fullmatch(label) else None


def summary_length(labels: Sequence[str], earlier: set[str]) -> int:
    """How many of the last rows, which have these labels, are summaries. A label that recurs is a group's."""
    length = 0
    for label in reversed(labels):
        if label in earlier or labels.count(label) > 1:
            break
        length += 1
    return length if any(map(_SURE_LABEL.fullmatch, labels[len(labels) - length :])) else 0


def last_case_as_summary(columns: Sequence[Column]) -> str | None:
    """The word "sum" or "mean", if that is what each number of the last case is to those above it."""
    filled = [column for column in columns if len(column) > _LEAST_CASES and not np.isnan(column[-1])]
    kinds = {"sum", "mean"} if filled else set()
    is_telling = False
    for column in filled:
        last, above = column[-1], column[:-1][~np.isnan(column[:-1])]
        with np.errstate(over="ignore", invalid="ignore"):
            total = above.sum()
            expected = {"sum": total, "mean": total / max(len(above), 1)}
            kinds = {kind for kind in kinds if abs(expected[kind] - last) <= _TOLERANCE * abs(last)}
        if not kinds:
            return None
        # A rating often equals the mean of the others by chance.
        is_telling |= len(above) >= _LEAST_CASES and last not in above
    return max(kinds) if is_telling else None
