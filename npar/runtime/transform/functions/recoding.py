"""RECODE and COUNT. They see values as stored, so a range takes in the user-missing values that lie in it."""

from collections.abc import Sequence

import numpy as np

from npar.data.formats import parse_column
from npar.data.variable import Column, Format, Mask, MissingValues
from npar.syntax.commands.recode import Action, Rule, Values


def matches(column: Column, values: Values, missing: MissingValues) -> Mask:
    found = missing.mask(column) if values.user_missing else np.zeros(len(column), dtype=bool)
    for value in values.singles:
        found |= column == (value.rstrip(" ") if isinstance(value, str) else value)
    for low, high in values.ranges:
        found |= (column >= low) & (column <= high)
    if values.system_missing:
        found |= column != column
    return found


def recode(column: Column, rules: Sequence[Rule], missing: MissingValues, unmatched: Column) -> Column:
    """The first rule that fits a value decides. Where none does, the result is that of `unmatched`."""
    # Adding up masks is much quicker than assigning through them.
    undecided, deciding = np.ones(len(column), dtype=bool), np.zeros(len(column), np.min_scalar_type(len(rules)))
    converted = column
    for rule in rules:
        if rule.outcome is Action.CONVERT:
            converted, invalid = parse_column(column, Format())
            undecided &= invalid
        else:
            undecided &= ~matches(column, rule.values, missing) if rule.values else False
        deciding += undecided
    blank = "" if unmatched.dtype == object else np.nan
    outcomes = [blank if isinstance(rule.outcome, Action) else rule.outcome for rule in rules]
    result = np.array([*outcomes, blank], dtype=unmatched.dtype)[deciding]
    for position, rule in enumerate(rules):
        if isinstance(rule.outcome, Action):
            result = np.where(deciding == position, column if rule.outcome is Action.COPY else converted, result)
    return np.where(undecided, unmatched, result)
