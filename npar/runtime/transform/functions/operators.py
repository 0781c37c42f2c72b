"""Arithmetic, relations and three-valued logic."""

from collections.abc import Callable
from functools import partial

import numpy as np

from npar.data.variable import Column
from npar.runtime.transform.functions.domain import defined, finite, is_text, missing_where


@np.errstate(all="ignore")
def add(left: Column, right: Column) -> Column:
    return finite(left + right)


@np.errstate(all="ignore")
def subtract(left: Column, right: Column) -> Column:
    return finite(left - right)


@np.errstate(all="ignore")
def multiply(left: Column, right: Column) -> Column:
    """Zero times a missing value is zero."""
    product: Column = left * right + 0.0
    if np.count_nonzero(np.isfinite(product)) == product.size:
        return product
    return finite(np.where((left == 0) | (right == 0), 0.0, product))


@np.errstate(all="ignore")
def divide(left: Column, right: Column) -> Column:
    """Zero divided by a missing value is zero."""
    quotient = np.where(left == 0, 0.0, left / right)
    return finite(missing_where((right == 0) & ~np.isnan(left), quotient, "There is a division by zero"))


@np.errstate(all="ignore")
def power(base: Column, exponent: Column) -> Column:
    return defined(np.where((base == 0) & (exponent == 0), np.nan, np.power(base, exponent)), (base, exponent), "**")


def negate(values: Column) -> Column:
    return 0.0 - values


def compare(relation: np.ufunc, left: Column, right: Column) -> Column:
    """1, 0 or missing. Strings must come without trailing blanks."""
    holds: Column = relation(left, right) + (0.0 if is_text(left) else np.minimum(left, right) * 0.0)
    return holds


def logical(values: Column) -> Column:
    return missing_where((values != 0) & (values != 1) & (values == values), values, "A logical value is not 0 or 1")


def both(left: Column, right: Column) -> Column:
    """AND of values that are 0, 1 or missing. False and missing is false."""
    return np.where((left == 0) | (right == 0), 0.0, left * right)


def either(left: Column, right: Column) -> Column:
    """OR of values that are 0, 1 or missing. True or missing is true."""
    return np.where((left == 1) | (right == 1), 1.0, left + right)


def logical_and(left: Column, right: Column) -> Column:
    return both(logical(left), logical(right))


def logical_or(left: Column, right: Column) -> Column:
    return either(logical(left), logical(right))


def logical_not(values: Column) -> Column:
    return 1.0 - logical(values)


equal = partial(compare, np.equal)
not_equal = partial(compare, np.not_equal)
less = partial(compare, np.less)
less_equal = partial(compare, np.less_equal)
greater = partial(compare, np.greater)
greater_equal = partial(compare, np.greater_equal)

RELATIONS = {"=": equal, "<>": not_equal, "<": less, "<=": less_equal, ">": greater, ">=": greater_equal}
BINARY: dict[str, Callable[[Column, Column], Column]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "**": power,
    "AND": logical_and,
    "OR": logical_or,
    **RELATIONS,
}
BINARY_ON_LOGICAL = {**BINARY, "AND": both, "OR": either}
UNARY = {"-": negate, "NOT": logical_not}
