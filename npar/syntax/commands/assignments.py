"""COMPUTE and IF."""

from dataclasses import dataclass, replace
from typing import cast

from npar.syntax.expressions import Call, Expression, ExpressionBuilder, expression_grammar, shallow
from npar.syntax.names import Name
from npar.syntax.statement import Statement


@dataclass(frozen=True, slots=True)
class Assignment:
    target: Name | Call  # a variable, an element of a vector, or SUBSTR of a variable
    value: Expression
    condition: Expression | None = None


class _Builder(ExpressionBuilder):
    def assignment(self, target: Name | Call, value: Expression) -> Assignment:
        shallow(target)
        return Assignment(target, shallow(value))

    def conditional_assignment(self, condition: Expression, assignment: Assignment) -> Assignment:
        return replace(assignment, condition=shallow(condition))


_COMPUTE, _IF = (expression_grammar(_Builder(), start) for start in ("assignment", "conditional_assignment"))


def parse_compute(statement: Statement) -> Assignment:
    return cast(Assignment, _COMPUTE.parse(statement))


def parse_if(statement: Statement) -> Assignment:
    return cast(Assignment, _IF.parse(statement))
