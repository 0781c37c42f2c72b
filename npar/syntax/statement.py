"""One command whose name is known and whose macros are expanded, ready to be parsed."""

from collections.abc import Sequence
from dataclasses import dataclass

from npar.errors import NparError, Place
from npar.syntax.catalog import identify
from npar.syntax.prose import is_prose
from npar.syntax.tokens import STRING, SYMBOL, Line, Token, quote

COMMENT = "COMMENT"
MACRO_CALL = "the macro call"


@dataclass(frozen=True, slots=True)
class Statement:
    name: str  # spelled in full, in capitals; "" if SPSS has no such command
    tokens: Sequence[Token]  # what follows the name
    place: Place
    text: str = ""  # as written; a macro call's text goes with the first command that it gives
    body: Sequence[Line] = ()  # the lines of a comment, or of a block such as BEGIN DATA
    inline_data: Sequence[Line] | None = None  # the data lines, on both a DATA LIST and its BEGIN DATA
    children: Sequence["Statement"] = ()  # what DO REPEAT repeats
    fault: NparError | None = None  # why the command could not even be read


def make_statement(tokens: Sequence[Token], text: str = "", body: Sequence[Line] = ()) -> Statement:
    name, length = identify(tokens)
    if name and is_prose(name, tokens, length):
        name, length = "", 0
    return Statement(name, _join_strings(tokens[length:]), tokens[0].place, text, body)


def _join_strings(tokens: Sequence[Token]) -> list[Token]:
    """'a' + 'b' is one string."""
    joined: list[Token] = []
    for token in tokens:
        if token.type == STRING and len(joined) > 1 and joined[-2].type == STRING and joined[-1][:2] == (SYMBOL, "+"):
            joined[-2:] = [joined[-2]._replace(text=quote(joined[-2].string + token.string))]
        else:
            joined.append(token)
    return joined
