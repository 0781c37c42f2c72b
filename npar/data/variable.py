"""The dictionary entry of one variable."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from npar.errors import Place

# Numbers are float64, with NaN for system-missing. Strings are an object array of str without trailing blanks.
Column = NDArray[Any]
Mask = NDArray[np.bool_]
Value = float | str
Level = Literal["nominal", "ordinal", "scale", "unknown"]


@dataclass(frozen=True, slots=True)
class Format:
    """A print or input format such as F8.2, A20 or ADATE10."""

    type: str = "F"
    width: int = 8
    decimals: int = 2


@dataclass(frozen=True, slots=True)
class MissingValues:
    """User-missing values: single values, and at most one range (LO and HI are infinite)."""

    values: tuple[Value, ...] = ()
    range: tuple[float, float] | None = None

    def __bool__(self) -> bool:
        return bool(self.values) or self.range is not None

    def mask(self, column: Column) -> Mask:
        found = np.zeros(len(column), dtype=bool)
        for value in self.values:
            found |= column == value
        if self.range is not None:
            found |= (column >= self.range[0]) & (column <= self.range[1])
        return found


@dataclass(frozen=True, slots=True)
class Doubt:
    """A command that SPSS would have run and we did not, so that data may differ from SPSS's."""

    command: str
    place: Place


@dataclass(frozen=True, slots=True)
class Variable:
    name: str
    width: int = 0  # bytes of a string; 0 for a number
    format: Format = Format()
    label: str = ""
    value_labels: Mapping[Value, str] = field(default_factory=dict)
    missing: MissingValues = MissingValues()
    level: Level = "unknown"
    doubt: Doubt | None = None

    @property
    def is_string(self) -> bool:
        return self.width > 0

    def valid(self, column: Column, *, include_user_missing: bool = False) -> Mask:
        """Which values of this variable's column are not missing."""
        present: Mask = np.ones(len(column), dtype=bool) if self.is_string else ~np.isnan(column)
        if self.missing and not include_user_missing:
            present &= ~self.missing.mask(column)
        return present

    def blank_column(self, case_count: int) -> Column:
        return np.full(case_count, "", dtype=object) if self.is_string else np.full(case_count, np.nan)
