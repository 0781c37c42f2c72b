"""Labels, missing values, levels and formats. Each command is a list of variables with what they are given."""

import math
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, Generic, TypeVar, cast

from npar.data.formats import parse_format
from npar.data.variable import Format, Level, MissingValues, Value
from npar.errors import NparError
from npar.syntax.names import VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import STRING, Token, quote, untokenize

Property = TypeVar("Property")


@dataclass(frozen=True, slots=True)
class Given(Generic[Property]):
    variables: VariableList
    value: Property


class _Builder(Builder):
    def variable_labels(self, *groups: Given[Any]) -> tuple[Given[Any], ...]:
        return groups

    value_labels = missing_values = levels = formats = variable_labels

    def variable_label(self, variables: VariableList, *parts: str) -> Given[str]:
        return Given(variables, "".join(parts))

    def labelled_variables(self, variables: VariableList, *labels: tuple[Value, str]) -> Given[dict[Value, str]]:
        return Given(variables, dict(labels))

    def value_label(self, value: Value, label: str) -> tuple[Value, str]:
        return value, label

    def missing_group(self, variables: VariableList, *parts: Value | tuple[float, float]) -> Given[MissingValues]:
        ranges = [part for part in parts if isinstance(part, tuple)]
        values = tuple(part for part in parts if not isinstance(part, tuple))
        if len(values) + 2 * len(ranges) > 3:
            raise NparError("A variable can have three missing values, or one range and one value.")
        return Given(variables, MissingValues(values, ranges[0] if ranges else None))

    def missing_range(self, low: float, high: float) -> tuple[float, float]:
        return min(low, high), max(low, high)

    def lowest(self) -> float:
        return -math.inf

    def highest(self) -> float:
        return math.inf

    def level_group(self, variables: VariableList, level: Level) -> Given[Level]:
        return Given(variables, level)

    def level(self, token: Token) -> str:
        return token.text.lower()

    def format_group(self, variables: VariableList, token: Token) -> Given[Format]:
        try:
            return Given(variables, parse_format(token.text))
        except NparError as error:
            raise NparError(error.text, token.place) from None


_GRAMMARS = {
    start: Grammar("dictionary", _Builder(), start)
    for start in ("variable_labels", "value_labels", "missing_values", "levels", "formats")
}


def parse_variable_labels(statement: Statement) -> tuple[Given[str], ...]:
    return cast(tuple[Given[str], ...], _GRAMMARS["variable_labels"].parse(_with_quotes(statement)))


def _with_quotes(statement: Statement) -> Statement:
    """Early releases took a label without quotes: all that stands between the name and the next slash."""
    if any(token.type == STRING for token in statement.tokens):
        return statement
    tokens: list[Token] = []
    for _, group in groupby(statement.tokens, key=lambda token: token.text == "/"):
        first, *label = group
        label = label[1:] if label and label[0].text in {",", "="} else label
        if label and label[0].text[0] in "'\"‘’“”":
            return statement  # Quotes were meant, and the parser says what is wrong with them.
        tokens += [first, label[0]._replace(type=STRING, text=quote(untokenize(label)))] if label else [first]
    return replace(statement, tokens=tokens)


def parse_value_labels(statement: Statement) -> tuple[Given[dict[Value, str]], ...]:
    return cast(tuple[Given[dict[Value, str]], ...], _GRAMMARS["value_labels"].parse(statement))


def parse_missing_values(statement: Statement) -> tuple[Given[MissingValues], ...]:
    return cast(tuple[Given[MissingValues], ...], _GRAMMARS["missing_values"].parse(statement))


def parse_variable_level(statement: Statement) -> tuple[Given[Level], ...]:
    return cast(tuple[Given[Level], ...], _GRAMMARS["levels"].parse(statement))


def parse_formats(statement: Statement) -> tuple[Given[Format], ...]:
    return cast(tuple[Given[Format], ...], _GRAMMARS["formats"].parse(statement))


parse_add_value_labels = parse_value_labels
parse_print_formats = parse_formats
