"""Runs the body of one macro call: substitutes the arguments and carries out !DO, !IF and !LET."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count, takewhile
from typing import Any, Protocol

from npar.errors import NparError
from npar.syntax.macros.cursor import Cursor, is_directive
from npar.syntax.macros.definition import Macro
from npar.syntax.macros.functions import FUNCTIONS, number_in, tokens_of, unquote
from npar.syntax.tokens import NAME, NUMBER, Token, untokenize

# The type of a name that is not to be taken for a macro call: see !NOEXPAND and !OFFEXPAND.
PLAIN_NAME = "PLAIN_NAME"

_COMPARISONS: dict[tuple[str, ...], Callable[[Any, Any], bool]] = {
    ("!EQ", "="): operator.eq,
    ("!NE", "~=", "<>"): operator.ne,
    ("!GT", ">"): operator.gt,
    ("!LT", "<"): operator.lt,
    ("!GE", ">="): operator.ge,
    ("!LE", "<="): operator.le,
}


class Expander(Protocol):
    @property
    def max_iterations(self) -> int: ...

    def spend(self, steps: int) -> None: ...

    def expand_nested(self, tokens: Sequence[Token]) -> list[Token]: ...


class _LoopBreakError(Exception):
    """!BREAK was reached."""


class Body:
    def __init__(self, macro: Macro, arguments: Mapping[str, Sequence[Token]], call: Token, expander: Expander) -> None:
        self._cursor = Cursor(macro.body, call.place)
        self._call = call
        self._expander = expander
        self._values = {name: untokenize(tokens) for name, tokens in arguments.items()}
        self._values["!*"] = " ".join(self._values[p.name] for p in macro.parameters if p.is_positional).strip()
        self._unexpanded = {parameter.name for parameter in macro.parameters if not parameter.expands}
        self._expands = True
        self._output: list[Token] = []

    def run(self) -> list[Token]:
        """The tokens that the call stands for, all placed at the call."""
        try:
            self._run_until()
        except _LoopBreakError:
            raise NparError("!BREAK stands outside a !DO loop.") from None
        return self._output

    def _run_until(self, *closers: str) -> None:
        cursor = self._cursor
        while token := cursor.peek():
            if token.text[0] != "!":
                self._emit([cursor.take()], self._expands)
            elif token.word in self._values:
                self._emit(tokens_of(self._operand()), self._expands and token.word not in self._unexpanded)
            elif any(is_directive(token, closer) for closer in closers):
                return
            elif not self._directive():
                is_function = self._function_name() is not None or is_directive(token, "!NULL")
                self._emit(tokens_of(self._operand()) if is_function else [cursor.take()], self._expands)
        if closers:
            raise cursor.error(closers[-1])

    def _emit(self, tokens: Sequence[Token], expands: bool) -> None:
        self._expander.spend(len(tokens))
        line, column = self._call.line, self._call.column
        for token in tokens:
            kind = PLAIN_NAME if token.type == NAME and not expands else token.type
            self._output.append(Token(kind, token.text, line, column, token.follows_blank))

    def _directive(self) -> bool:
        cursor = self._cursor
        if cursor.skip("!IF"):
            self._if()
        elif cursor.skip("!DO"):
            self._do()
        elif cursor.skip("!LET"):
            name = self._variable()
            cursor.expect("=")
            self._values[name] = self._expression()
        elif cursor.skip("!BREAK"):
            raise _LoopBreakError
        elif cursor.skip("!OFFEXPAND"):
            self._expands = False
        elif cursor.skip("!ONEXPAND"):
            self._expands = True
        else:
            return False
        return True

    def _if(self) -> None:
        holds = _is_true(self._expression())
        self._cursor.expect("!THEN")
        (self._run_until if holds else self._skip_until)("!ELSE", "!IFEND")
        if self._cursor.skip("!ELSE"):
            (self._skip_until if holds else self._run_until)("!IFEND")
        self._cursor.expect("!IFEND")

    def _skip_until(self, *closers: str) -> None:
        cursor, depth, start = self._cursor, 0, self._cursor.position
        while token := cursor.peek():
            if token.text[0] == "!" and token.word not in self._values:
                if depth == 0 and any(is_directive(token, closer) for closer in closers):
                    self._expander.spend((cursor.position - start) // 4)
                    return
                depth += token.word in {"!IF", "!DO"}
                depth -= is_directive(token, "!IFEND") or is_directive(token, "!DOEND")
            cursor.position += 1
        raise cursor.error(closers[-1])

    def _do(self) -> None:
        cursor, name = self._cursor, self._variable()
        values = self._loop_values()
        start = cursor.position
        try:
            for iteration, self._values[name] in enumerate(values):
                if iteration == self._expander.max_iterations:
                    raise NparError(f"A !DO loop passes {iteration:,} iterations. SET MITERATE raises that limit.")
                self._expander.spend(1)
                cursor.position = start
                self._run_until("!DOEND")
        except _LoopBreakError:
            pass
        cursor.position = start
        self._skip_until("!DOEND")
        cursor.take()

    def _loop_values(self) -> Iterator[str]:
        cursor = self._cursor
        if cursor.skip("!IN"):
            return (token.text for token in tokens_of(self._expression()))
        cursor.expect("=")
        first = number_in(self._expression())
        cursor.expect("!TO")
        last = number_in(self._expression())
        step = number_in(self._expression()) if cursor.skip("!BY") else 1.0
        if step == 0:
            raise NparError("The !BY of a !DO loop cannot be 0.")
        numbers = takewhile(lambda value: (last - value) / step > -1e-9, (first + i * step for i in count()))
        return (f"{value:.15g}" for value in numbers)

    def _variable(self) -> str:
        token = self._cursor.peek()
        if token is None or token.text[0] != "!":
            raise self._cursor.error("the name of a macro variable, such as !i")
        return self._cursor.take().word

    def _expression(self) -> str:
        value = self._conjunction()
        while self._cursor.skip("!OR", "|"):
            value = _truth(_is_true(self._conjunction()) or _is_true(value))
        return value

    def _conjunction(self) -> str:
        value = self._comparison()
        while self._cursor.skip("!AND", "&"):
            value = _truth(_is_true(self._comparison()) and _is_true(value))
        return value

    def _comparison(self) -> str:
        if self._cursor.skip("!NOT", "~"):
            return _truth(not _is_true(self._comparison()))
        left = self._operand()
        for spellings, compare in _COMPARISONS.items():
            if self._cursor.skip(*spellings):
                # SPSS compares text, so that 10 is less than 9.
                return _truth(compare(unquote(left), unquote(self._operand())))
        return left

    def _operand(self) -> str:
        cursor = self._cursor
        if (token := cursor.peek()) and token.word in self._values:
            value = self._values[cursor.take().word]
        elif cursor.skip("("):
            value = " ".join(self._until(")", part=self._expression))
            cursor.expect(")")
        elif name := self._function_name():
            value = self._function(name)
        elif cursor.skip("!NULL"):
            value = ""
        else:
            value = cursor.take("a value").text
            if value == "-" and (digits := cursor.peek()) and digits.type == NUMBER:
                value += cursor.take().text
        self._expander.spend(1 + len(value) // 16)
        return value

    def _until(self, *closers: str, part: Callable[[], str]) -> Iterator[str]:
        while (token := self._cursor.peek()) and token.text not in closers:
            yield part()

    def _function_name(self) -> str | None:
        name, parenthesis = self._cursor.peek(), self._cursor.peek(1)
        if name is None or parenthesis is None or parenthesis.text != "(" or name.text[0] != "!":
            return None
        return next((function for function in (*FUNCTIONS, "!EVAL") if is_directive(name, function)), None)

    def _function(self, name: str) -> str:
        cursor = self._cursor
        cursor.position += 2
        arguments = [self._function_argument()]
        while cursor.skip(","):
            arguments.append(self._function_argument())
        cursor.expect(")")
        function, fewest, most = FUNCTIONS.get(name, (self._evaluate, 1, 1))
        if not fewest <= len(arguments) <= (most or len(arguments)):
            raise NparError(f"{name} cannot take {len(arguments)} arguments.")
        return function(*arguments)

    def _function_argument(self) -> str:
        def spaced_operand() -> str:
            return " " * self._cursor.tokens[self._cursor.position].follows_blank + self._operand()

        is_spaced = (first := self._cursor.peek()) is not None and first.follows_blank
        return "".join(self._until(",", ")", part=spaced_operand))[is_spaced:]

    def _evaluate(self, text: str) -> str:
        tokens = [token._replace(line=self._call.line, column=self._call.column) for token in tokens_of(text)]
        return untokenize(self._expander.expand_nested(tokens))


def _is_true(value: str) -> bool:
    return value not in {"0", ""}


def _truth(holds: bool) -> str:
    return "1" if holds else "0"
