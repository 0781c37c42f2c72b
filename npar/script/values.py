"""Between the plain values of a script and the columns and lists that the rest of npar takes."""

import warnings
from collections.abc import Iterable
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from npar.data.dataset import name_key
from npar.data.variable import Column, Format, Mask, Value, Variable
from npar.errors import NparError
from npar.runtime.commands.declarations import declared_variable
from npar.syntax.commands.cases import SortKey
from npar.syntax.names import Name, VariableList, valid_name

Names: TypeAlias = str | Iterable[str]

DISTRIBUTIONS = ("normal", "uniform", "poisson", "exponential")
_COMPARISONS = {np.equal, np.not_equal, np.less, np.less_equal, np.greater, np.greater_equal}


class Texts(np.ndarray[Any, Any]):
    """The values of a string variable. A plain array would say, without a word, that none of them equals 1."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
        if ufunc in _COMPARISONS and any(as_column(each).dtype != object for each in inputs):
            raise NparError("A string variable cannot be compared with a number.")
        if ufunc in (np.add, np.multiply):
            raise NparError("Arithmetic takes numbers, not strings. spss.concat joins strings.")
        return getattr(ufunc, method)(*(np.asarray(each) for each in inputs), **options)


def as_column(values: Any) -> Column:
    """Floats or strings. A single value gives a column of one, which stands for all cases."""
    if hasattr(values, "iloc"):
        values = _of_series(values)
    column = np.atleast_1d(np.asarray(values))
    if column.ndim > 1 or column.dtype.kind not in "biufOU":
        raise NparError("Values must be numbers or strings, one for each case. Dates are numbers of seconds.")
    if column.dtype.kind in "OU":
        texts = [isinstance(each, str) for each in column.tolist()]
        if all(texts):
            return column.astype(object, copy=False)
        if any(texts):
            raise NparError('Strings cannot be mixed with other values. An empty string is "".')
    return column.astype(np.float64, copy=False)


def _of_series(series: Any) -> Any:
    """Values go to cases by position, where a user of pandas may count on the index."""
    if series.index.dtype.kind in "iu" and not series.index.is_monotonic_increasing:
        raise NparError("This Series is not in the order of its index. Add .sort_index(), or else .to_numpy().")
    return series.to_numpy(float, na_value=np.nan) if series.ndim == 1 and series.dtype.kind in "biuf" else series


def for_each_case(values: Any, count: int) -> Column:
    column = as_column(values)
    if len(column) not in (1, count):
        raise NparError(f"There are {len(column):,} values for {count:,} cases.")
    return column if len(column) == count else column.repeat(count)


def truth_of(condition: Any, count: int) -> tuple[Mask, Mask]:
    """Where a condition is true, and where it is false. A missing one is neither."""
    column = for_each_case(condition, count)
    if column.dtype == object and count:
        raise NparError("A condition must be true or false, not a string.")
    true, false = column == 1, column == 0
    if np.count_nonzero(true | false) < np.count_nonzero(column == column):
        warnings.warn("A condition has values other than 0 and 1, which count as missing.", stacklevel=3)
    return true, false


def as_value(value: Value) -> Value:
    return value if isinstance(value, str) else float(value)


def as_floats(values: Iterable[float] | None) -> Any:
    if values is None:
        return None
    given = list(values)
    if not all(isinstance(value, Real) for value in given):
        raise NparError(f"Numbers are needed here, not {values!r}. `autorecode` numbers the values of a string.")
    return tuple(map(float, given))


def whole(value: Any, what: str, *, least: int = 1) -> int:
    if not isinstance(value, Real) or not float(value).is_integer() or float(value) < least:
        raise NparError(f"{what} is a whole number from {least}, not {value!r}.")
    return int(float(value))


def listed(names: Names) -> list[str]:
    found = [names] if isinstance(names, str) else list(names)
    if not all(isinstance(name, str) for name in found):
        raise NparError('Give variables by their names, such as "age", and not by their values.')
    return found


def variable_list(names: Names) -> VariableList:
    return tuple(map(Name, listed(names)))


def new_name(name: str) -> str:
    if not name or any(character.isspace() for character in name):
        raise NparError(f"{name!r} cannot be the name of a variable.")
    return valid_name(Name(name))


def new_names(names: Names) -> tuple[str, ...]:
    return tuple(map(new_name, listed(names)))


def new_variable(name: str, format: Format) -> Variable:
    return declared_variable(new_name(name), format)


def sort_keys(names: Names, descending: Names) -> tuple[SortKey, ...]:
    every, down = listed(names), set(map(name_key, listed(descending)))
    if stray := down.difference(map(name_key, every)):
        raise NparError(f"{min(stray)} is to be descending, but it is not among the variables.")
    return tuple(SortKey((Name(name),), name_key(name) in down) for name in every)


def one_of(word: Any, choices: Iterable[str], what: str) -> Any:
    if word not in (known := list(choices)):
        raise NparError(f"{what} cannot be {word!r}. The choices are {', '.join(map(repr, known))}.")
    return word


def some_of(words: Names, choices: Iterable[str], what: str) -> tuple[str, ...]:
    if not (found := tuple(dict.fromkeys(one_of(word, choices, f"One of the {what}") for word in listed(words)))):
        raise NparError(f"Name at least one of the {what}.")
    return found
