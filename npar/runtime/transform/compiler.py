"""Checks an expression against the dictionary, and makes a formula of it."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from npar.data.dataset import Rows, name_key
from npar.data.variable import Column, Format, Variable
from npar.errors import NparError, Place
from npar.runtime.doubts import WithheldError
from npar.runtime.transform.cases import Cases
from npar.runtime.transform.catalog import FUNCTIONS, function_name, system_value
from npar.runtime.transform.functions import operators, strings
from npar.runtime.transform.program import Program
from npar.runtime.transform.steps import Evaluate, Formula, Needs, elements
from npar.syntax.expressions import Argument, Call, Chain, Constant, Expression, SystemVariable, Unary
from npar.syntax.names import Name, NameRange, existing_names

NUMBER, STRING, FORMAT = "n", "s", "f"
_FARTHEST_LAG = 2**31
_RANDOM_STOCK = 128


class Term(NamedTuple):
    evaluate: Evaluate
    kind: str = NUMBER
    is_trimmed: bool = False  # a string that has no trailing blanks
    is_logical: bool = False  # a number that can only be 0, 1 or missing
    # For a stored value: reads it through a view, such as one that keeps user-missing values.
    read: Callable[..., Column] | None = None


def constant(value: float | str) -> Term:
    column = np.array([value], dtype=object if isinstance(value, str) else np.float64)
    if isinstance(value, str):
        return Term(lambda cases, rows: column, STRING, is_trimmed=not value.endswith(" "))
    return Term(lambda cases, rows: column)


def applied(function: Callable[..., Column], terms: Sequence[Term]) -> Evaluate:
    parts = [term.evaluate for term in terms]
    return lambda cases, rows: function(*[part(cases, rows) for part in parts])


def trimmed(term: Term) -> Term:
    return term if term.kind != STRING or term.is_trimmed else Term(applied(strings.rtrim, [term]), STRING, True)


def _as_operand(values: Column, variable: Variable) -> Column:
    """In an expression, a user-missing number is system-missing. A string is always itself."""
    if variable.is_string or not variable.missing:
        return values
    return np.where(variable.missing.mask(values), np.nan, values)


def _as_stored(values: Column, variable: Variable) -> Column:
    return values


def _missing_flags(values: Column, variable: Variable) -> Column:
    return np.where(variable.valid(values), 0.0, np.nan)


class Compiler:
    """Makes one formula, and gathers what it needs."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.needs = Needs()
        self._dataset = program.workspace.dataset

    def formula(self, evaluate: Evaluate) -> Formula:
        return Formula(evaluate, self.needs, self.program.workspace.statement.place)

    def number(self, expression: Argument, role: str) -> Term:
        term = self.term(expression)
        if term.kind != NUMBER:
            raise self.mismatch(f"{role} must be a number, not a string.")
        return term

    def condition(self, expression: Expression) -> Formula:
        term = self.number(expression, "A condition")
        return self.formula(term.evaluate if term.is_logical else applied(operators.logical, [term]))

    def mismatch(self, text: str, place: Place | None = None, also: Sequence[Variable] = ()) -> NparError:
        """The error for a wrong type. A doubtful variable may have another type in SPSS, so then it is no error."""
        used = [self._dataset.variable(self.program.names[slot]) for slot in sorted(self.needs.reads | self.needs.lags)]
        for variable in (*also, *used):
            if variable.doubt:
                return WithheldError(variable.doubt, variable.name)
        return NparError(text, place)

    def reading(self, name: str) -> int:
        slot = self.program.slot(name)
        self.needs.reads.add(slot)
        return slot

    def term(self, node: Argument) -> Term:
        if isinstance(node, Name):
            return self._variable(node)
        if isinstance(node, Constant):
            return constant(node.value)
        if isinstance(node, Chain):
            return self._chain(node)
        if isinstance(node, Call):
            return self._element(node) if name_key(node.name.text) in self.program.vectors else self._function(node)
        if isinstance(node, Unary):
            operand = self.number(node.operand, f"The operand of {node.operator}")
            return Term(applied(operators.UNARY[node.operator], [operand]), is_logical=node.operator == "NOT")
        if isinstance(node, SystemVariable):
            return self._system_variable(node.name)
        if isinstance(node, Format):
            format: Any = node
            return Term(lambda cases, rows: format, FORMAT)
        raise NparError("TO can stand only in the arguments of a function that takes a list.", node.first.place)

    def index(self, call: Call) -> Term:
        if len(call.arguments) != 1:
            raise NparError(f"The vector {call.name.text} takes one index.", call.name.place)
        return self.number(call.arguments[0], "The index of a vector")

    def _variable(self, name: Name) -> Term:
        variable = self._dataset.variable(name.text, name.place)
        slot = self.reading(variable.name)

        def read(view: Callable[[Column, Variable], Column], cases: Cases, rows: Rows) -> Column:
            return view(cases.read(slot, rows), cases.variables[slot])

        return _stored_term(read, variable)

    def _element(self, call: Call) -> Term:
        slots, index = self.program.vectors[name_key(call.name.text)], self.index(call).evaluate
        first = self._dataset.variable(self.program.names[slots[0]])
        self.needs.reads.update(slots)

        def read(view: Callable[[Column, Variable], Column], cases: Cases, rows: Rows) -> Column:
            values = np.full(len(rows), np.nan) if view is _missing_flags else first.blank_column(len(rows))
            for slot, mask in elements(slots, index(cases, rows)):
                at = mask if len(mask) > 1 else slice(None)
                values[at] = view(cases.read(slot, rows[at]), cases.variables[slot])
            return values

        return _stored_term(read, first)

    def _chain(self, chain: Chain) -> Term:
        terms = [self.term(operand) for operand in chain.operands]
        is_relation = chain.operators[0] in operators.RELATIONS
        if is_relation and [term.kind for term in terms[:2]] == [STRING, STRING]:
            terms[:2], numbers = map(trimmed, terms[:2]), terms[2:]
        else:
            numbers = terms
        if any(term.kind != NUMBER for term in numbers):
            needed = "two numbers or two strings" if is_relation else "numbers, not strings"
            raise self.mismatch(f"The operator {chain.operators[0]} takes {needed}.")
        first = terms[0].evaluate
        binary = operators.BINARY_ON_LOGICAL if all(term.is_logical for term in terms) else operators.BINARY
        rest = [(binary[sign], term.evaluate) for sign, term in zip(chain.operators, terms[1:], strict=True)]

        def evaluate(cases: Cases, rows: Rows) -> Column:
            values = first(cases, rows)
            for operate, operand in rest:
                values = operate(values, operand(cases, rows))
            return values

        return Term(evaluate, is_logical=is_relation or chain.operators[0] in {"AND", "OR"})

    def _system_variable(self, name: Name) -> Term:
        if name.text.upper() != "$CASENUM":
            return constant(system_value(name))
        if self.program.workspace.active.is_temporary:
            # A temporary selection does not renumber the cases.
            return Term(lambda cases, rows: rows + 1.0)
        self.needs.case_number = True
        return Term(lambda cases, rows: cases.case_numbers(rows))

    def _function(self, call: Call) -> Term:
        name, least_valid = function_name(call.name)
        if name == "LAG":
            return self._lag(call)
        if name in {"VALUELABEL", "NTRIM"}:
            return self._from_dictionary(name, call)
        terms = [self.term(argument) for argument in self._spread(call.arguments)]
        if name == "VALUE":
            if len(terms) != 1 or not terms[0].read:
                raise NparError("VALUE takes one variable.", call.name.place)
            return _prepared(terms[0], "raw")
        function = FUNCTIONS[name]
        terms = [_prepared(term, function.view) for term in terms]
        if not re.fullmatch(function.pattern, "".join(term.kind for term in terms)):
            raise self.mismatch(f"{name} takes {function.usage}.", call.name.place)
        if least_valid is not None and least_valid > len(terms):
            raise NparError(f"{call.name.text} needs at least {least_valid} arguments.", call.name.place)
        apply = function.apply if least_valid is None else partial(function.apply, least_valid=least_valid)
        kind = function.result or terms[0].kind
        if function.is_random:
            self.needs.random = True
            return _random_term(apply, terms, is_steady=all(isinstance(part, Constant) for part in call.arguments))
        if name in {"RND", "TRUNC"} and len(terms) < 3:
            fuzz = Term(lambda cases, rows: np.array([float(cases.settings.fuzz_bits)]))
            terms = [*[*terms, constant(1.0)][:2], fuzz]
        return Term(applied(apply, terms), kind)

    def _spread(self, arguments: Sequence[Argument]) -> list[Argument]:
        spread: list[Argument] = []
        for argument in arguments:
            if isinstance(argument, NameRange):
                spread += map(Name, existing_names((argument,), self._dataset))
            else:
                spread.append(argument)
        return spread

    def _lag(self, call: Call) -> Term:
        self.program.workspace.active.forbid_temporary("LAG")
        match call.arguments:
            case (Name() as name,):
                distance = 1
            case (Name() as name, Constant(float(value))) if value >= 1 and value.is_integer():
                distance = min(int(value), _FARTHEST_LAG)
            case _:
                raise NparError("LAG takes a variable, and perhaps a whole number of cases from 1.", call.name.place)
        variable = self._dataset.variable(name.text, name.place)
        slot = self.program.slot(variable.name)
        self.needs.lags.add(slot)

        def read(view: Callable[[Column, Variable], Column], cases: Cases, rows: Rows) -> Column:
            return view(cases.lagged(slot, rows, distance), cases.variables[slot])

        term = _stored_term(read, variable)
        return term if variable.is_string else Term(term.evaluate)

    def _from_dictionary(self, function: str, call: Call) -> Term:
        name = call.arguments[0]
        if len(call.arguments) > 1 or not isinstance(name, Name):
            raise NparError(f"{function} takes one variable.", call.name.place)
        variable = self._dataset.variable(name.text, name.place)
        slot = self.reading(variable.name)
        if function == "VALUELABEL":
            return Term(
                lambda cases, rows: strings.value_label(cases.read(slot, rows), cases.variables[slot].value_labels),
                STRING,
            )
        if not variable.is_string:
            raise self.mismatch("NTRIM takes a string variable.", name.place)
        return Term(lambda cases, rows: strings.ntrim(cases.read(slot, rows), variable.width), STRING)


def _stored_term(read: Callable[..., Column], variable: Variable) -> Term:
    return Term(partial(read, _as_operand), STRING if variable.is_string else NUMBER, is_trimmed=True, read=read)


def _random_term(draw: Callable[..., Column], terms: Sequence[Term], *, is_steady: bool) -> Term:
    """With steady parameters, single cases are served from a stock, since a draw costs the same for one as for many."""
    stock: list[Column] = []

    def evaluate(cases: Cases, rows: Rows) -> Column:
        from_stock = is_steady and len(rows) == 1
        if not (from_stock and stock):
            parameters = [term.evaluate(cases, rows) for term in terms]
            values = draw(cases.random(), _RANDOM_STOCK if from_stock else len(rows), *parameters)
            if not from_stock:
                return values
            stock.extend(values.reshape(-1, 1))
        return stock.pop()

    return Term(evaluate)


def _prepared(term: Term, view: str) -> Term:
    """An argument as its function wants to see it."""
    if view == "raw" and term.read:
        return Term(partial(term.read, _as_stored), term.kind)
    if view == "missing" and term.kind == STRING:
        return Term(partial(term.read, _missing_flags)) if term.read else constant(0.0)
    return trimmed(term) if view == "trimmed" else term
