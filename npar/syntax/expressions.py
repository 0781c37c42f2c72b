"""The tree of an expression, as it is written. Names are resolved later, against a dictionary."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias, cast

from npar.data.format_types import STRING_TYPES, parse_format
from npar.data.variable import Format
from npar.errors import NparError
from npar.syntax.names import Name, NameRange
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token, abbreviates

MAX_EXPRESSION_DEPTH = 120
_TOO_DEEP = f"An expression can be nested at most {MAX_EXPRESSION_DEPTH} deep."
_RANKS = {
    "OR": 1,
    "AND": 2,
    **dict.fromkeys(["=", "<>", "<", "<=", ">", ">="], 4),
    "+": 5,
    "-": 5,
    "*": 6,
    "/": 6,
    "**": 8,
}
_PREFIX_RANKS = {"NOT": 3, "+": 7, "-": 7}
_SIGNS = {"|": "OR", "&": "AND", "~": "NOT"}
_SIGNS |= {"EQ": "=", "NE": "<>", "~=": "<>", "LT": "<", "LE": "<=", "GT": ">", "GE": ">="}


@dataclass(frozen=True, slots=True)
class Constant:
    value: float | str


@dataclass(frozen=True, slots=True)
class SystemVariable:
    name: Name  # with its $


@dataclass(frozen=True, slots=True)
class Unary:
    operator: str  # - or NOT
    operand: "Expression"


@dataclass(frozen=True, slots=True)
class Chain:
    """Operands of equal rank, taken from left to right, with an operator between each two."""

    operands: tuple["Expression", ...]
    operators: tuple[str, ...]  # OR AND = <> < <= > >= + - * / **


@dataclass(frozen=True, slots=True)
class Call:
    """A function, or an element of a vector: only the dictionary tells them apart."""

    name: Name
    arguments: tuple["Argument", ...]


Expression: TypeAlias = Constant | Name | SystemVariable | Unary | Chain | Call
Argument: TypeAlias = Expression | NameRange | Format


def nodes(expression: Argument) -> Iterator[tuple[Argument, int]]:
    """Every part of an expression, with its depth. A Name or NameRange among them is a use of variables."""
    waiting = [(expression, 1)]
    while waiting:
        node, depth = waiting.pop()
        yield node, depth
        if isinstance(node, Unary):
            waiting.append((node.operand, depth + 1))
        elif isinstance(node, Chain | Call):
            parts = node.operands if isinstance(node, Chain) else node.arguments
            waiting += [(part, depth + 1) for part in reversed(parts)]


def shallow(expression: Expression) -> Expression:
    """The expression, unless it is too deep for code that walks it by recursion."""
    if not isinstance(expression, Name | Constant) and any(
        depth > MAX_EXPRESSION_DEPTH for _, depth in nodes(expression)
    ):
        raise NparError(_TOO_DEEP)
    return expression


def written_format(written: Name, *, for_strings: bool | None = None) -> Format:
    try:
        format = parse_format(written.text)
    except NparError as error:
        raise NparError(error.text, written.place) from None
    if for_strings not in (None, format.type in STRING_TYPES):
        raise NparError(f"{written.text} is not a format for {'strings' if for_strings else 'numbers'}.", written.place)
    return format


def _grouped(waiting: list[Any], least_rank: int, depth: int) -> Expression:
    """Take operands and operators off the end of `waiting`, up to an operator of lower rank."""
    if depth > MAX_EXPRESSION_DEPTH:
        raise NparError(_TOO_DEEP)
    first = waiting.pop()
    node: Expression = first
    if isinstance(first, str):
        node = _prefixed(first, _grouped(waiting, max(_PREFIX_RANKS[first], least_rank), depth + 1))
    while waiting and (rank := _RANKS[waiting[-1]]) >= least_rank:
        operands, operators = [node], []
        while waiting and _RANKS[waiting[-1]] == rank:
            operators.append(waiting.pop())
            operands.append(_grouped(waiting, rank + 1, depth + 1))
        node = Chain(tuple(operands), tuple(operators))
    return node


def _in_written_order(operand: Any) -> list[Any]:
    return operand[::-1] if isinstance(operand, list) else [operand]


def _prefixed(operator: str, operand: Expression) -> Expression:
    if operator == "-" and isinstance(operand, Constant) and isinstance(operand.value, float):
        return Constant(0.0 - operand.value)
    return operand if operator == "+" else Unary(operator, operand)


class ExpressionBuilder(Builder):
    def condition(self, expression: Expression) -> Expression:
        return shallow(expression)

    def expression(self, run: list[Any]) -> Expression:
        return _grouped(run[::-1], 0, 1)

    def run(self, operand: Any) -> list[Any]:
        return _in_written_order(operand)

    def longer_run(self, run: list[Any], operator: Token, operand: Any) -> list[Any]:
        run += (_SIGNS.get(operator.text, operator.text), *_in_written_order(operand))
        return run

    def prefixed(self, operator: Token, operand: Any) -> list[Any]:
        """An operand, followed by its prefixes from the innermost outwards."""
        parts = operand if isinstance(operand, list) else [operand]
        parts.append(_SIGNS.get(operator.text, operator.text))
        return parts

    def constant(self, token: Token) -> Constant:
        return Constant(self.number(None, token))

    def text(self, token: Token) -> Constant:
        return Constant(token.string)

    def reference(self, token: Token) -> Name | SystemVariable:
        name = Name(token.text, token.place)
        return SystemVariable(name) if token.text.startswith("$") else name

    def call(self, token: Token, *arguments: Argument) -> Call:
        takes_format = len(arguments) == 2 and any(abbreviates(token.word, name) for name in ("NUMBER", "STRING"))
        if takes_format and isinstance(written := arguments[1], Name):
            arguments = (arguments[0], written_format(written, for_strings=False))
        return Call(Name(token.text, token.place), arguments)


def expression_grammar(builder: ExpressionBuilder, start: str) -> Grammar:
    return Grammar("expressions", builder, start, spare_commas=False)


_CONDITION = expression_grammar(ExpressionBuilder(), "condition")


def parse_condition(statement: Statement) -> Expression:
    return cast(Expression, _CONDITION.parse(statement))
