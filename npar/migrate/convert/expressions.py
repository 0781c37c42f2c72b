"""Expressions as NumPy code. An operator is plain where NumPy's result is SPSS's, and else a function of `spss`."""

from dataclasses import dataclass

from npar.data.dataset import name_key
from npar.data.formats import format_name
from npar.data.variable import Format
from npar.errors import NparError
from npar.migrate.convert.context import Context
from npar.migrate.convert.python import CASES, Source, call, check_nesting, literal
from npar.runtime.transform.catalog import FUNCTIONS, function_name, system_value
from npar.runtime.transform.functions.numbers import DEFAULT_FUZZ_BITS
from npar.runtime.transform.steps import Needs
from npar.syntax.expressions import Argument, Call, Chain, Constant, SystemVariable, Unary
from npar.syntax.names import AllNames, Name, NameRange

# How tightly Python binds them.
_COMPARISON, _OR, _AND, _SUM, _PRODUCT, _SIGN, _ATOM = range(7)
_LONGEST_SAFE_CHAIN = 50
_RELATIONS = {
    "=": "equal",
    "<>": "not_equal",
    "<": "less",
    "<=": "less_equal",
    ">": "greater",
    ">=": "greater_equal",
}
_HELPERS = {"*": "multiply", "/": "divide", "**": "power", "AND": "logical_and", "OR": "logical_or", **_RELATIONS}
_OPPOSITES = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
_IN_NUMPY = {"ABS": "np.abs", "SIN": "np.sin", "COS": "np.cos", "ARTAN": "np.arctan", "ATAN": "np.arctan"}
_OF_VARIABLES = {"VALUELABEL": "value_labels", "NTRIM": "padded"}


@dataclass(frozen=True, slots=True)
class Code:
    text: str
    kind: str = "n"  # as Context.kind gives it
    rank: int = _ATOM
    constant: float | str | None = None
    key: str = ""  # for a stored value: what stands between the brackets
    unchecked: str = ""  # for a condition that ends in == 1: the code before that

    @property
    def source(self) -> Source:
        return Source(self.text)

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"


class Writer:
    """Translates the expressions of one step, and gathers what they need."""

    def __init__(self, context: Context, *, streams: list[int] | None = None) -> None:
        self.needs = Needs()
        self.streams: list[int] = []
        self._context = context
        self._former_streams = iter(streams or ())  # if the expression has been translated before

    def reading(self, name: str | NameRange | AllNames) -> None:
        self.needs.reads.add(self._context.reading(name))

    def condition(self, node: Argument, truth: bool = True) -> Source:
        """True for the cases in which the expression is true, or with `truth` unset false. Never for a missing one."""
        code = self._holds(node, truth)
        return Source(code.unchecked or code.text)

    def three_valued(self, node: Argument) -> Source:
        """The plain condition will do where it cannot be missing."""
        return self.condition(node) if self._is_never_missing(node) else self.value(node).source

    def _is_never_missing(self, node: Argument) -> bool:
        match node:
            case Unary("NOT", operand):
                return self._is_never_missing(operand)
            case Chain() if node.operators[0] in {"AND", "OR"}:
                return all(map(self._is_never_missing, node.operands))
            case Chain() if len(node.operands) == 2 and node.operators[0] in _RELATIONS:
                return any(isinstance(part, Constant) and isinstance(part.value, str) for part in node.operands)
        return self._missing_test(node) is not None

    def value(self, node: Argument) -> Code:
        if isinstance(node, Name):
            self.reading(node.text)
            return _stored(self._context.name(node), self._context.kind(node.text))
        if isinstance(node, Constant):
            return _constant(node.value)
        if isinstance(node, Chain):
            code = self.value(node.operands[0])
            for operator, operand in zip(node.operators, node.operands[1:], strict=True):
                code = _operation(code, operator, self.value(operand))
            if len(node.operators) > _LONGEST_SAFE_CHAIN:
                check_nesting(code.text)
            return code
        if isinstance(node, Call):
            return self.element(node) if name_key(node.name.text) in self._context.block.vectors else self._call(node)
        if isinstance(node, Unary):
            return _unary(node.operator, self.value(node.operand))
        if isinstance(node, SystemVariable):
            return self._system_variable(node.name)
        if isinstance(node, Format):
            return Code(literal(format_name(node)), "f")
        raise NparError("TO can stand only in the arguments of a function that takes a list.", node.first.place)

    def element(self, node: Call, *, is_read: bool = True) -> Code:
        variable, slots, kind = self._context.block.vectors[name_key(node.name.text)]
        if len(node.arguments) != 1:
            raise NparError(f"The vector {node.name.text} takes one index.", node.name.place)
        if is_read:
            self.needs.reads.update(slots)
            self._context.block.read.update(slots)
        return _stored(f"{variable}, {self.value(node.arguments[0]).text}", kind)

    def stream(self) -> int:
        self.streams.append(next(self._former_streams, 0) or next(self._context.streams))
        return self.streams[-1]

    def _holds(self, node: Argument, truth: bool) -> Code:
        if isinstance(node, Unary) and node.operator == "NOT":
            return self._holds(node.operand, not truth)
        if isinstance(node, Chain) and node.operators[0] in {"AND", "OR"}:
            sign, rank = ("&", _AND) if (node.operators[0] == "AND") == truth else ("|", _OR)
            return Code(f" {sign} ".join(self._holds(part, truth).within(_SUM) for part in node.operands), rank=rank)
        if isinstance(node, Chain) and len(node.operands) == 2 and node.operators[0] in _RELATIONS:
            relation = node.operators[0] if truth else _OPPOSITES[node.operators[0]]
            return _relation(self.value(node.operands[0]), relation, self.value(node.operands[1]))
        if test := self._missing_test(node):
            return Code(test) if truth else Code(f"~{test}", rank=_SIGN)
        return _checked(self.value(node), truth)

    def _missing_test(self, node: Argument) -> str | None:
        match node:
            case Call(name, (Name() as variable,)) if name_key(name.text) not in self._context.block.vectors:
                function, code = function_name(name)[0], self._context.name(variable)
                if function in {"MISSING", "SYSMIS"}:
                    self.reading(variable.text)
                    return (
                        f"{CASES}.is_missing({code})" if function == "MISSING" else f"np.isnan({CASES}.stored({code}))"
                    )
        return None

    def _system_variable(self, name: Name) -> Code:
        word, block = name.text.upper(), self._context.block
        if word != "$CASENUM":
            kind = "s" if isinstance(system_value(name), str) else "n"
            return Code("np.nan" if word == "$SYSMIS" else call("spss.today", word[1:].lower()), kind)
        if not self._context.is_temporary:
            self.needs.case_number = True
            block.uses.add("history")
        return Code(f"{CASES}.case_numbers()")

    def _call(self, node: Call) -> Code:
        name, least_valid = function_name(node.name)
        if name == "LAG":
            return self._lag(node)
        if name in _OF_VARIABLES or name == "VALUE":
            return self._of_variable(name, node)
        function = FUNCTIONS[name]
        if function.view == "missing":
            return self._missing_count(name, node)
        arguments = [code for argument in node.arguments for code in self._arguments(argument)]
        sources = [_as_stored(code) if function.view == "raw" else code.source for code in arguments]
        if function.is_random:
            return self._draw(name, node, arguments)
        if name in {"RND", "TRUNC"} and len(arguments) < 3:
            self._context.block.uses.add("fuzz")
            if (bits := self._context.trial.fuzz_bits) != DEFAULT_FUZZ_BITS:
                sources = [*[*sources, literal(1)][:2], literal(bits)]
        is_plain = name in _IN_NUMPY and len(arguments) == 1 and arguments[0].text[0] != "*"
        spelled = _IN_NUMPY[name] if is_plain else f"spss.{name.lower().replace('.', '_')}"
        options = {} if least_valid is None else {"least_valid": least_valid}
        return Code(call(spelled, *sources, **options), function.result or arguments[0].kind)

    def _arguments(self, argument: Argument) -> list[Code]:
        if not isinstance(argument, NameRange):
            return [self.value(argument)]
        parts = self._context.spread((argument,))
        if all(isinstance(part, str) for part in parts):
            return [self.value(Name(str(part))) for part in parts]
        self.reading(argument)
        return [Code(f"*[{CASES}[name] for name in {self._context.names((argument,))}]", "?")]

    def _draw(self, name: str, node: Call, parameters: list[Code]) -> Code:
        self.needs.random = True
        self._context.block.uses.add("random")
        is_steady = all(isinstance(argument, Constant) for argument in node.arguments)
        if is_steady and self._context.stand_ins:
            raise NparError("Random numbers in this DO REPEAT can be translated only with the data (--data).")
        options = {"stream": self.stream()} if is_steady else {}
        if name == "UNIFORM" and len(parameters) == 1:
            # Its limit may be negative, unlike that of RV.UNIFORM.
            return Code(
                f"{parameters[0].within(_PRODUCT)} * {call(f'{CASES}.draw', 'uniform', 0, 1, **options)}", rank=_PRODUCT
            )
        sources = [*([0] if name == "NORMAL" else []), *(code.source for code in parameters)]
        return Code(call(f"{CASES}.draw", name.removeprefix("RV.").lower(), *sources, **options))

    def _missing_count(self, name: str, node: Call) -> Code:
        variables = tuple(argument for argument in node.arguments if isinstance(argument, Name | NameRange))
        parts = self._context.spread(variables)
        are_numbers = all(isinstance(part, str) and self._context.kind(part) == "n" for part in parts)
        if are_numbers or len(variables) < len(node.arguments):
            codes = [code for argument in node.arguments for code in self._arguments(argument)]
            if any(code.kind == "s" for code in codes):
                raise NparError(f"{name} can be translated for strings only if all its arguments are variables.")
            return Code(call(f"spss.{name.lower()}", *(code.source for code in codes)))
        for part in parts:
            self.reading(part)
        names = self._context.names(variables)
        count = call(f"{CASES}.count", names, Source("spss.MISSING"))
        return Code(f"len({names}) - {count}", rank=_SUM) if name == "NVALID" else Code(count)

    def _of_variable(self, name: str, node: Call) -> Code:
        code = self.value(node.arguments[0])
        if len(node.arguments) > 1 or not code.key or (name != "VALUE" and not isinstance(node.arguments[0], Name)):
            raise NparError(f"{name} takes one variable.", node.name.place)
        if name == "VALUE":
            return Code(_as_stored(code), code.kind)
        if name == "VALUELABEL":
            self._context.block.uses.add("value labels")
        return Code(f"{CASES}.{_OF_VARIABLES[name]}({code.key})", "s")

    def _lag(self, node: Call) -> Code:
        context = self._context
        context.forbid_temporary("LAG")
        match node.arguments:
            case (Name() as name,):
                distance = []
            case (Name() as name, Constant(float(value))) if value >= 1 and value.is_integer():
                distance = [min(int(value), 2**31)]
            case _:
                raise NparError("LAG takes a variable, and perhaps a whole number of cases from 1.", node.name.place)
        self.needs.lags.add(context.reading(name.text))
        context.block.uses.add("history")
        return Code(call(f"{CASES}.lag", context.name(name), *distance), context.kind(name.text))


def _stored(key: str, kind: str) -> Code:
    return Code(f"{CASES}[{key}]", kind, key=key)


def _as_stored(code: Code) -> Source:
    is_element = code.key and not code.key.startswith('"') and ", " in code.key
    return Source(f"{CASES}.stored({f'({code.key})' if is_element else code.key})") if code.key else code.source


def _constant(value: float | str) -> Code:
    is_negative = isinstance(value, float) and value < 0
    return Code(literal(value), "s" if isinstance(value, str) else "n", _SIGN if is_negative else _ATOM, value)


def _unary(operator: str, operand: Code) -> Code:
    if operator == "NOT":
        return Code(call("spss.logical_not", operand.source))
    if isinstance(operand.constant, float):
        return _constant(0.0 - operand.constant)
    if operand.rank == _SIGN:
        return Code(operand.text.removeprefix("-"))
    return Code(f"-{operand.within(_ATOM)}", rank=_SIGN)


def _operation(left: Code, operator: str, right: Code) -> Code:
    """SPSS makes 0 of 0 * missing and of 0 / missing, and missing of x / 0. A constant other than 0 rules these out."""
    is_safe = [isinstance(code.constant, float) and code.constant != 0 for code in (left, right)]
    if operator in "+-" and "s" in (left.kind, right.kind):
        raise NparError(f"The operator {operator} takes numbers, not strings.")
    if operator in "+-" or (operator == "*" and any(is_safe)) or (operator == "/" and is_safe[1]):
        rank = _SUM if operator in "+-" else _PRODUCT
        return Code(f"{left.within(rank)} {operator} {right.within(rank + 1)}", rank=rank)
    return Code(call(f"spss.{_HELPERS[operator]}", left.source, right.source))


def _relation(left: Code, relation: str, right: Code) -> Code:
    """NumPy, too, takes a comparison with NaN for false, except for !=. Stored strings have no trailing blanks."""
    if CASES not in left.text and CASES in right.text:
        left, relation, right = right, _MIRRORED.get(relation, relation), left
    kinds = {left.kind, right.kind}
    if kinds == {"s"}:
        is_plain = bool(left.key and (right.key or right.constant is not None))
        right = _constant(right.constant.rstrip(" ")) if isinstance(right.constant, str) else right
    else:
        is_plain = relation != "<>" and "s" not in kinds and all(c.key or c.kind == "n" for c in (left, right))
    if not is_plain or CASES not in left.text or "np.nan" in (left.text, right.text):
        return _checked(_operation(left, relation, right), True)
    sign = {"=": "==", "<>": "!="}.get(relation, relation)
    return Code(f"{left.within(_SUM)} {sign} {right.within(_SUM)}", rank=_COMPARISON)


def _checked(code: Code, truth: bool) -> Code:
    return Code(f"{code.within(_SUM)} == {int(truth)}", rank=_COMPARISON, unchecked=code.text if truth else "")
