"""Variables for columns that come without a dictionary."""

import numpy as np

from npar.data.format_types import MAX_NUMBER_WIDTH, string_format
from npar.data.variable import Column, Format, Variable
from npar.errors import NparError

MAX_CELLS = 200_000_000
_SAMPLE = 2000
_MOST_DECIMALS = 6


def check_size(cases: int, variables: int) -> None:
    """A small file can describe a vast table of empty cells."""
    if cases * variables > MAX_CELLS:
        raise NparError(
            f"{cases:,} cases of {variables:,} variables pass the limit of {MAX_CELLS:,} cells in text or a sheet."
        )


def string_variable(name: str, texts: Column) -> Variable:
    width = max((len(text.encode(errors="replace")) for text in set(texts.tolist())), default=1) or 1
    return Variable(name, width, string_format(width), level="nominal")


def number_format(values: Column) -> Format:
    """A format with the decimals that the first values need."""
    sample = np.abs(values[:_SAMPLE])
    sample = sample[sample < 1e15]
    decimals = next((d for d in range(_MOST_DECIMALS) if (np.round(sample, d) == sample).all()), _MOST_DECIMALS)
    digits = len(f"{np.fmax.reduce(np.abs(values), initial=0):.0f}")
    return Format("F", min(max(8, digits + decimals + 2), MAX_NUMBER_WIDTH), decimals)


def string_column(texts: list[str]) -> Column:
    column = np.empty(len(texts), dtype=object)
    column[:] = texts
    return column
