"""The rules of `recode` and `count`, from plain values."""

import math
from typing import Any

from npar.data.variable import Variable
from npar.errors import NparError
from npar.script import spss
from npar.script.values import as_value
from npar.syntax.commands.recode import Action, Rule, Values


def values_of(written: Any, variable: Variable) -> Values:
    parts = [_part(each) for each in (written if isinstance(written, list | tuple | set) else [written])]
    values = Values(
        tuple(single for part in parts for single in part.singles),
        tuple(ends for part in parts for ends in part.ranges),
        any(part.system_missing for part in parts),
        any(part.user_missing for part in parts),
    )
    only_for_numbers = values.ranges or (values.system_missing and not values.user_missing)
    is_other_type = any(isinstance(single, str) != variable.is_string for single in values.singles)
    if is_other_type or (variable.is_string and only_for_numbers):
        raise NparError(f"{variable.name} is {'a string' if variable.is_string else 'numeric'}, unlike {written!r}.")
    return values


def rule_of(old: Any, new: Any, source: Variable, target: Variable) -> Rule:
    outcome = new if isinstance(new, Action) else as_value(new)
    gives_string = source.is_string if new is Action.COPY else isinstance(new, str)
    is_too_long = isinstance(new, str) and len(new.rstrip(" ").encode(errors="replace")) > target.width
    if gives_string != target.is_string or is_too_long or (new is Action.CONVERT and not source.is_string):
        raise NparError(f"The new value {new!r} does not fit {target.name}. `declare` makes a string variable.")
    if new is Action.CONVERT and old is not spss.ELSE:
        raise NparError("spss.CONVERT goes only with spss.ELSE.")
    return Rule(None if old is spss.ELSE else values_of(old, source), outcome)


def _part(value: Any) -> Values:
    if isinstance(value, Values):
        return value
    return (
        Values((as_value(value),)) if isinstance(value, str) or not math.isnan(value) else Values(system_missing=True)
    )
