"""DO IF and LOOP, and the commands that continue or close them."""

from dataclasses import dataclass
from typing import cast

from npar.syntax.expressions import (
    Constant,
    Expression,
    ExpressionBuilder,
    expression_grammar,
    parse_condition,
    shallow,
)
from npar.syntax.names import Name
from npar.syntax.parsing import no_arguments
from npar.syntax.statement import Statement


@dataclass(frozen=True, slots=True)
class Indexing:
    variable: Name
    first: Expression
    last: Expression
    increment: Expression


@dataclass(frozen=True, slots=True)
class LoopStart:
    indexing: Indexing | None
    condition: Expression | None


class _Builder(ExpressionBuilder):
    def loop(self, indexing: Indexing | None, condition: Expression | None) -> LoopStart:
        return LoopStart(indexing, condition and shallow(condition))

    def indexing(self, variable: Name, first: Expression, last: Expression, increment: Expression | None) -> Indexing:
        return Indexing(variable, *map(shallow, (first, last, increment or Constant(1.0))))

    def end_loop(self, condition: Expression | None) -> Expression | None:
        return condition and shallow(condition)


_LOOP, _END_LOOP = (expression_grammar(_Builder(), start) for start in ("loop", "end_loop"))

parse_do_if = parse_else_if = parse_condition
parse_else = parse_end_if = parse_break = no_arguments


def parse_loop(statement: Statement) -> LoopStart:
    return cast(LoopStart, _LOOP.parse(statement))


def parse_end_loop(statement: Statement) -> Expression | None:
    """The condition after IF, if there is one."""
    return cast(Expression | None, _END_LOOP.parse(statement) if statement.tokens else None)
