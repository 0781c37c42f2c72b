"""Turns what has no answer into system-missing, and tells whoever listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from npar.data.variable import Column

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def complain(text: str) -> None:
    if listener := _listener.get():
        listener(text)


def missing_where(invalid: Any, values: Column, cause: str) -> Column:
    if not np.count_nonzero(invalid):
        return values
    complain(f"{cause}, so the result is system-missing.")
    return np.where(invalid, np.nan, values)


def finite(values: Column) -> Column:
    return missing_where(np.isinf(values), values, "A number is too large")


def any_missing(*arguments: Column) -> Any:
    return np.isnan(sum(argument * 0.0 for argument in arguments))


def defined(values: Column, arguments: tuple[Column, ...], name: str) -> Column:
    """Missing where an argument is, and also where valid arguments gave no finite number."""
    absent = any_missing(*arguments)
    values = missing_where(~np.isfinite(values) & ~absent, values, f"An argument of {name} is out of range")
    return np.where(absent, np.nan, values)


def is_text(column: Column) -> bool:
    return np.asarray(column).dtype.kind in "OU"
