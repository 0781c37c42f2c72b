"""Walks through the tokens of a macro's definition or call."""

from collections.abc import Sequence

from npar.errors import NparError, Place
from npar.syntax.tokens import TERMINATOR, Token


def is_directive(token: Token, directive: str) -> bool:
    """A macro keyword may be cut to four characters, the ! among them."""
    word = token.word
    return word == directive or (len(word) >= 4 and directive.startswith(word))


class Cursor:
    def __init__(self, tokens: Sequence[Token], place: Place) -> None:
        self.tokens = tokens
        self.position = 0
        self._start = place

    def peek(self, ahead: int = 0) -> Token | None:
        at = self.position + ahead
        return self.tokens[at] if at < len(self.tokens) else None

    @property
    def is_at_end_of_command(self) -> bool:
        token = self.peek()
        return token is None or token.type == TERMINATOR

    def take(self, expected: str = "more") -> Token:
        token = self.peek()
        if token is None:
            raise self.error(expected)
        self.position += 1
        return token

    def skip(self, *spellings: str) -> bool:
        """Step over the next token if it is one of these symbols or macro keywords."""
        token = self.peek()
        found = token is not None and any(is_directive(token, spelling) for spelling in spellings)
        self.position += found
        return found

    def expect(self, spelling: str) -> None:
        if not self.skip(spelling):
            raise self.error(spelling if spelling[0] == "!" else f"'{spelling}'")

    def error(self, expected: str) -> NparError:
        token = self.peek()
        if token is None:
            return NparError(f"The macro ends too early: expected {expected}.", self._start)
        return NparError(f"Macro: expected {expected}, but found '{token.text[:40]}'.", token.place)
