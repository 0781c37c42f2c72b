"""The order of cases by key variables."""

from collections.abc import Sequence

import numpy as np

from npar.data.dataset import Rows
from npar.data.variable import Column


def sortable(column: Column) -> Column:
    """Numbers that sort as SPSS sorts the column: system-missing first, and strings by their characters."""
    if column.dtype != object:
        return np.where(np.isnan(column), -np.inf, column)
    codes = {text: code for code, text in enumerate(sorted(set(column)))}
    return np.fromiter(map(codes.__getitem__, column), dtype=float, count=len(column))


def sort_order(columns: Sequence[Column], descending: Sequence[bool]) -> Rows:
    """The first key varies slowest. Cases with equal keys keep their order."""
    keys = [-sortable(column) if down else sortable(column) for column, down in zip(columns, descending, strict=True)]
    order: Rows = np.lexsort(keys[::-1])
    return order
