"""Holds the defined macros and replaces their calls, within limits."""

from collections.abc import Sequence
from dataclasses import dataclass

from npar.errors import NparError
from npar.syntax.macros.body import PLAIN_NAME, Body
from npar.syntax.macros.cursor import Cursor
from npar.syntax.macros.definition import Macro, read_arguments, read_definition
from npar.syntax.splitting import Passage
from npar.syntax.tokens import NAME, Token

# A step is about one token made, or one value computed. The limit is for one command as written.
MAX_STEPS = 500_000
MAX_DEPTH = 100


@dataclass(frozen=True, slots=True)
class MacroSettings:
    expands: bool = True  # SET MEXPAND
    max_depth: int = 50  # SET MNEST
    max_iterations: int = 1000  # SET MITERATE


class Macros:
    def __init__(self) -> None:
        self.settings = MacroSettings()
        self._defined: dict[str, Macro] = {}
        self._steps = 0
        self._depth = 0

    @property
    def max_iterations(self) -> int:
        return self.settings.max_iterations

    def define(self, passage: Passage) -> None:
        macro = read_definition(passage)
        self._defined[macro.name.word] = macro
        if macro.fault:
            raise macro.fault

    def expand(self, tokens: Sequence[Token]) -> Sequence[Token]:
        """Replace the calls in one command. The same object comes back if there are none."""
        call = next(filter(self._called, tokens), None) if self._defined and self.settings.expands else None
        if call is None:
            return tokens
        self._steps = self._depth = 0
        try:
            expanded = self.expand_nested(tokens)
        except RecursionError:
            raise NparError(f"The directives of {call.text} are nested too deeply.", call.place) from None
        except NparError as error:
            raise NparError(error.text, error.place or call.place) from None
        return [token._replace(type=NAME) if token.type == PLAIN_NAME else token for token in expanded]

    def expand_nested(self, tokens: Sequence[Token]) -> list[Token]:
        if not tokens:
            return []
        expanded: list[Token] = []
        cursor = Cursor(tokens, tokens[0].place)
        while cursor.position < len(tokens):
            token = cursor.take()
            if macro := self._called(token):
                expanded += self._expand_call(macro, token, cursor)
            else:
                expanded.append(token)
        return expanded

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise NparError(f"This macro call passes the limit of {MAX_STEPS:,} tokens and steps.")

    def _called(self, token: Token) -> Macro | None:
        return self._defined.get(token.word) if token.type == NAME else None

    def _expand_call(self, macro: Macro, call: Token, cursor: Cursor) -> list[Token]:
        if macro.fault:
            raise NparError(f"The macro {call.text} could not be defined on line {macro.name.line.number}.")
        limit = min(self.settings.max_depth, MAX_DEPTH)
        if self._depth >= limit:
            raise NparError(f"Macro calls are nested more than {limit} deep. Does {call.text} call itself?")
        self.spend(5)
        self._depth += 1
        expanded = self.expand_nested(Body(macro, read_arguments(macro, cursor), call, self).run())
        self._depth -= 1
        return expanded
