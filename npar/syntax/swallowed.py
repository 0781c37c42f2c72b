"""Finds commands that are lost in a comment, in prose or in another command for want of a period."""

from collections.abc import Iterator
from functools import partial
from itertools import takewhile

from npar.syntax.catalog import identify
from npar.syntax.statement import COMMENT, Statement, make_statement
from npar.syntax.tokens import Line, Token, tokenize

_SIGNS_OF_CODE = frozenset({"=", "/", "<", ">", "<=", ">=", "<>", "~=", "EQ", "NE", "GT", "GE", "LT", "LE"})


def swallowed_command(statement: Statement) -> Statement | None:
    """The first later line of a comment or unknown command that looks like a command of its own."""
    for line in statement.body[1:]:
        tokens = tokenize(line)
        name, length = identify(tokens) if tokens else ("", 0)
        if name not in {"", COMMENT} and _looks_like_code(tokens, length):
            return Statement(name, tokens[length:], tokens[0].place)
    return None


def joined_commands(statement: Statement) -> Iterator[Statement]:
    """Readings of each later line that starts in column 1 with a command's name: alone, and with all after it."""
    tokens = statement.tokens
    for at, token in enumerate(tokens):
        if token.column == 1 and token.line.number > statement.place.line and identify(tokens[at : at + 4])[0]:
            yield make_statement(list(takewhile(partial(_is_on, token.line), tokens[at:])))
            yield make_statement(tokens[at:])


def _is_on(line: Line, token: Token) -> bool:
    return token.line is line


def _looks_like_code(tokens: list[Token], name_length: int) -> bool:
    """Sentences also begin with "if", "use" or "compute"."""
    return (
        tokens[0].text.isupper()
        or name_length > 1
        or len(tokens) <= 4
        or any(token.word in _SIGNS_OF_CODE for token in tokens)
    )
