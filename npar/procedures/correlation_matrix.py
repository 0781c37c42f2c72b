"""The matrix dataset that NONPAR CORR writes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from npar.data.columns import string_column
from npar.data.dataset import Dataset
from npar.data.format_types import string_format
from npar.data.restructure.building import add_new, picked
from npar.data.variable import Format, Variable

_LEAST_WIDTH = 8


@dataclass(frozen=True, slots=True)
class MatrixRow:
    case: int  # a case of the row's split group, or -1 for none
    kind: str
    variable: str
    values: Sequence[float | None]


def matrix_dataset(source: Dataset, variables: Sequence[str], rows: Sequence[MatrixRow]) -> Dataset:
    """The split variables, ROWTYPE_, VARNAME_, and a column for each variable."""
    matrix = Dataset(len(rows))
    cases = np.array([row.case for row in rows], dtype=np.intp)
    for variable in map(source.variable, source.split):
        matrix.put(variable, picked(variable, source.column(variable.name), cases))
    for name, texts in (("ROWTYPE_", [row.kind for row in rows]), ("VARNAME_", [row.variable for row in rows])):
        width = max([_LEAST_WIDTH, *(len(text.encode()) for text in texts)])
        add_new(matrix, Variable(name, width, string_format(width), level="nominal"), string_column(texts))
    for index, name in enumerate(variables):
        variable = Variable(name, format=Format("F", 10, 7), label=source.variable(name).label, level="scale")
        add_new(matrix, variable, np.array([row.values[index] for row in rows], dtype=np.float64))
    return matrix
