"""SPSS's functions, and those of its operators whose rules are not NumPy's.

A function has SPSS's name in lower case, with _ for a dot: `spss.mean`, `spss.char_substr`, `spss.cdf_normal`.
"""

import re
import warnings
from collections.abc import Callable
from enum import Enum
from functools import cache
from typing import Any

import numpy as np

from npar.data.formats import parse_format
from npar.data.variable import Column
from npar.errors import NparError
from npar.runtime.transform.catalog import FUNCTIONS, Function, system_value
from npar.runtime.transform.functions import operators, strings
from npar.runtime.transform.functions.domain import listening
from npar.script.values import as_column
from npar.syntax.commands.recode import Action, Values
from npar.syntax.names import Name


class _Rest(Enum):
    ELSE = "ELSE"


# The words of `recode` and `count`.
MISSING = Values(system_missing=True, user_missing=True)
ELSE = _Rest.ELSE
COPY = Action.COPY
CONVERT = Action.CONVERT

_CATALOG = {
    **{name.lower().replace(".", "_"): function for name, function in FUNCTIONS.items() if not function.is_random},
    **{name: Function(getattr(operators, name), "nn") for name in ("multiply", "divide", "power")},
    **{name: Function(getattr(operators, name), "nn") for name in ("logical_and", "logical_or")},
    "logical_not": Function(operators.logical_not, "n"),
    **{
        name: Function(getattr(operators, name), "nn|ss", view="trimmed")
        for name in ("equal", "not_equal", "less", "less_equal", "greater", "greater_equal")
    },
    "overwrite": Function(strings.in_bytes(strings.overwrite), "ssnn?", "s"),
    "char_overwrite": Function(strings.overwrite, "ssnn?", "s"),
}


def between(low: float, high: float) -> Values:
    """A range for `recode` and `count`, with both its ends."""
    return Values(ranges=((float(min(low, high)), float(max(low, high))),))


def today(form: str = "time") -> float | str:
    """Now as "time" (seconds), "jdate" (days), "date" or "date11" (text)."""
    return system_value(Name(f"${form}"))


__all__ = ["CONVERT", "COPY", "ELSE", "MISSING", "between", "today"]
__all__ += list(_CATALOG)


def __dir__() -> list[str]:
    return __all__


@cache
def __getattr__(name: str) -> Callable[..., Column]:
    if name not in _CATALOG:
        raise AttributeError(f"npar.script.spss has no function named {name}.")

    def apply(*arguments: Any, **options: int) -> Column:
        if options.get("least_valid", 0) > len(arguments):
            raise NparError(f"spss.{name} has fewer arguments than least_valid asks for.")
        complaints: dict[str, None] = {}
        with listening(complaints.setdefault), np.errstate(all="ignore"):
            result = _CATALOG[name].apply(*_checked(name, arguments), **options)
        for text in complaints:
            warnings.warn(text, stacklevel=2)
        return result

    apply.__name__ = name
    return apply


def _checked(name: str, arguments: tuple[Any, ...]) -> list[Any]:
    function = _CATALOG[name]
    formats = [parse_format(text) for text in arguments[-1:] if function.pattern.endswith("f")]
    columns = [as_column(argument) for argument in arguments[: len(arguments) - len(formats)]]
    kinds = "".join("s" if column.dtype == object else "n" for column in columns) + "f" * len(formats)
    if not re.fullmatch(function.pattern, kinds):
        given = ", ".join({"n": "a number", "s": "a string", "f": "a format"}[kind] for kind in kinds)
        raise NparError(f"spss.{name} cannot take these arguments: {given or 'none'}.")
    if function.view == "trimmed":
        columns = [strings.rtrim(column) if column.dtype == object else column for column in columns]
    return [*columns, *formats]
