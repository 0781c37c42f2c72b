"""Cuts one line of syntax into tokens."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from npar.errors import Place

NAME, NUMBER, STRING, SYMBOL, OPEN_STRING = "NAME", "NUMBER", "STRING", "SYMBOL", "OPEN_STRING"
# Stands between two commands in the body of a macro.
TERMINATOR = "TERMINATOR"

# Editors leave byte-order marks, zero-width spaces and the DOS end-of-file mark in the middle of files.
BLANKS = " \t\f\v\x1a\xa0\ufeff\u200b\u2002\u2003\u2009\u202f\u3000"
# Vowel signs and combining marks are not \w, so take all that is not ASCII, a blank or a typographic sign.
_FOREIGN = rf"[^\x00-\x7f\s{BLANKS}\u2010-\u2027\u2212«»¬]"
_TOKEN = re.compile(
    rf"""
    (?P<skip>(?:[\s{BLANKS}]+|/\*.*?(?:\*/|$))+)
    |(?P<STRING>[xX]['"](?:[0-9a-fA-F]{{2}})*['"]|'(?:[^']|'')*+'|"(?:[^"]|"")*+")
    |(?P<OPEN_STRING>['"].*)
    |(?P<NUMBER>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<NAME>!\*|(?:[A-Za-z@\#$!_]|{_FOREIGN})(?:[A-Za-z0-9@\#$_.]+|{_FOREIGN})*)
    |(?P<SYMBOL>\*\*|<=|>=|<>|[~¬]=|.)
    """,
    re.VERBOSE,
)


class Line(NamedTuple):
    file: str
    number: int
    text: str

    def place(self, column: int = 1) -> Place:
        return Place(self.file, self.number, column, self.text)


class Token(NamedTuple):
    type: str
    text: str  # as written, but for a keyword that a parser has taken: that is spelled in full, in capitals
    line: Line
    column: int
    follows_blank: bool = True

    @property
    def place(self) -> Place:
        return self.line.place(self.column)

    @property
    def word(self) -> str:
        return self.text.upper()

    @property
    def string(self) -> str:
        """The text without its quotes, if it has any."""
        if self.type != STRING:
            return self.text
        quote = self.text[0]
        if quote in "xX":
            return bytes.fromhex(self.text[2:-1]).decode("latin-1")
        return self.text[1:-1].replace(quote * 2, quote)


def tokenize(line: Line, start: int = 0) -> list[Token]:
    """The tokens from `start` on, without blanks and /* comments */."""
    tokens = []
    follows_blank = True
    for match in _TOKEN.finditer(line.text, start):
        kind = match.lastgroup or ""
        if kind != "skip":
            # SPSS's other sign for NOT.
            text = match[0].replace("¬", "~") if kind == SYMBOL else match[0]
            tokens.append(Token(kind, text, line, match.start() + 1, follows_blank))
        follows_blank = kind == "skip"
    return tokens


def untokenize(tokens: Iterable[Token]) -> str:
    return "".join(" " * token.follows_blank + token.text for token in tokens).lstrip(" ")


def quote(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def abbreviates(word: str, keyword: str) -> bool:
    """Whether a word in capitals is the keyword, or at least its first three letters."""
    return word == keyword or (len(word) >= 3 and keyword.startswith(word))
