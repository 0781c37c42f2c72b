"""RECODE and COUNT."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import Any, cast

from npar.data.variable import Value
from npar.syntax.names import Name, VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class Values:
    singles: tuple[Value, ...] = ()
    ranges: tuple[tuple[float, float], ...] = ()  # LO and HI are infinite
    system_missing: bool = False
    user_missing: bool = False


class Action(Enum):
    COPY = "COPY"
    CONVERT = "CONVERT"


@dataclass(frozen=True, slots=True)
class Rule:
    values: Values | None  # None for ELSE and CONVERT
    outcome: Value | Action  # NaN for SYSMIS


@dataclass(frozen=True, slots=True)
class Recoding:
    sources: VariableList
    rules: tuple[Rule, ...]
    targets: VariableList | None


@dataclass(frozen=True, slots=True)
class Counting:
    target: Name
    criteria: tuple[tuple[VariableList, Values], ...]


class _Builder(Builder):
    def recode(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    rules = count = criterion = recode

    def recoding(self, sources: VariableList, rules: tuple[Rule, ...], targets: VariableList | None) -> Recoding:
        return Recoding(sources, rules, targets)

    def rule(self, values: Values, outcome: Value | Action) -> Rule:
        return Rule(values, outcome)

    def otherwise(self, outcome: Value | Action) -> Rule:
        return Rule(None, outcome)

    def convert(self) -> Rule:
        return Rule(None, Action.CONVERT)

    def copy(self) -> Action:
        return Action.COPY

    def system_missing(self) -> float:
        return math.nan

    def counting(self, target: Name, *criteria: tuple[VariableList, Values]) -> Counting:
        return Counting(target, criteria)

    def values(self, *parts: Value | Values) -> Values:
        sets = [part for part in parts if isinstance(part, Values)]
        return Values(
            tuple(part for part in parts if not isinstance(part, Values)),
            tuple(ends for each in sets for ends in each.ranges),
            any(each.system_missing for each in sets),
            any(each.user_missing for each in sets),
        )

    def value_range(self, *ends: float) -> Values:
        return Values(ranges=((min(ends), max(ends)),))

    def missing_word(self, token: Token) -> Values:
        return Values(system_missing=True, user_missing=token.text == "MISSING")

    def lowest(self) -> float:
        return -math.inf

    def highest(self) -> float:
        return math.inf


_RECODE, _COUNT = (Grammar("recode", _Builder(), start) for start in ("recode", "count"))


def parse_recode(statement: Statement) -> tuple[Recoding, ...]:
    return cast(tuple[Recoding, ...], _RECODE.parse(statement))


def parse_count(statement: Statement) -> tuple[Counting, ...]:
    return cast(tuple[Counting, ...], _COUNT.parse(statement))
