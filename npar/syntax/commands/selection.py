"""SELECT IF, N OF CASES and SAMPLE."""

from dataclasses import dataclass
from typing import cast

from npar.errors import NparError
from npar.syntax.commands.data_list import whole_number
from npar.syntax.expressions import Expression, parse_condition
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token

MAX_POPULATION = 999_999_999


@dataclass(frozen=True, slots=True)
class SampleShare:
    share: float


@dataclass(frozen=True, slots=True)
class SampleCount:
    count: int
    among_first: int


class _Builder(Builder):
    def case_limit(self, count: Token) -> int:
        return whole_number(count)

    def sample(self, size: Token, population: Token | None) -> SampleShare | SampleCount:
        if population is None:
            if not 0 < float(size.text) <= 1:
                raise NparError("SAMPLE takes a share between 0 and 1, or n FROM m.", size.place)
            return SampleShare(float(size.text))
        if not whole_number(size) <= whole_number(population) <= MAX_POPULATION:
            raise NparError(f"In SAMPLE n FROM m, m is from n to {MAX_POPULATION:,}.", population.place)
        return SampleCount(whole_number(size), whole_number(population))


_CASE_LIMIT, _SAMPLE = (Grammar("selection", _Builder(), start) for start in ("case_limit", "sample"))


def parse_select_if(statement: Statement) -> Expression:
    return parse_condition(statement)


def parse_n_of_cases(statement: Statement) -> int:
    return cast(int, _CASE_LIMIT.parse(statement))


def parse_sample(statement: Statement) -> SampleShare | SampleCount:
    return cast(SampleShare | SampleCount, _SAMPLE.parse(statement))
