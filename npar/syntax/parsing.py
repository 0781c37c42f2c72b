"""Feeds a statement's tokens to a Lark LALR parser.

SPSS reserves few words and lets keywords be cut short, so what a word is depends on what the parser expects next.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, cast

import lark
from lark.parsers.lalr_interactive_parser import InteractiveParser

from npar.data.name_rules import RESERVED_WORDS
from npar.errors import NparError, Place
from npar.syntax.names import AllNames, Name, NameRange, Renaming, VariableList
from npar.syntax.parser_cache import cached_parser
from npar.syntax.statement import Statement
from npar.syntax.tokens import NAME, NUMBER, OPEN_STRING, STRING, SYMBOL, Token, abbreviates

_END = "$END"
_DESCRIPTIONS = {NAME: "a name", NUMBER: "a number", STRING: "a quoted string", _END: "the end of the command"}
# How often a failed parse is tried again with a word read the other way, as a name or as a keyword.
_MAX_REREADINGS = 8


class Builder:
    """Makes values of the rules in common.lark, and holds no state. Each grammar's builder adds its own rules."""

    def variables(self, *parts: Name | NameRange | AllNames) -> VariableList:
        return parts

    def variable(self, token: Token) -> Name:
        return Name(token.text, token.place)

    def variable_range(self, first: Token, last: Token) -> NameRange:
        return NameRange(self.variable(first), self.variable(last))

    def all_variables(self, token: Token) -> AllNames:
        return AllNames(token.place)

    def number(self, sign: Token | None, digits: Token) -> float:
        value = float(digits.text)
        if math.isinf(value):
            raise NparError(f"The number {digits.text[:30]} is too large.", digits.place)
        return -value if sign and sign.text == "-" else value

    def string(self, token: Token) -> str:
        return token.string

    def file(self, token: Token) -> Name:
        return Name(token.string, token.place)

    def renamings(self, *renamings: Renaming) -> tuple[Renaming, ...]:
        return renamings

    def renaming(self, old: VariableList, new: VariableList) -> Renaming:
        return Renaming(old, new)


class _Callbacks:
    """Shows a builder to Lark, with a rule's children as arguments. `lark.v_args` takes three more calls for each."""

    def __init__(self, builder: type[Builder]) -> None:
        self._builder = builder()

    def __reduce__(self) -> tuple[Any, ...]:
        return _Callbacks, (type(self._builder),)

    def __repr__(self) -> str:
        return repr(type(self._builder))

    def __getattr__(self, rule: str) -> Callable[[list[Any]], Any]:
        method = getattr(self._builder, rule)
        return lambda children: method(*children)


@dataclass
class _Attempt:
    """One reading of a statement."""

    flipped: frozenset[int] = frozenset()
    contested: list[int] = field(default_factory=list)  # positions of words that fit both a name and a keyword
    position: int = 0


class Grammar:
    """One start rule of a file in `grammar/`. Its parser is built on first use, so a job pays only for its commands."""

    def __init__(self, file: str, builder: Builder, start: str = "start", *, spare_commas: bool = True) -> None:
        """With `spare_commas`, a comma is a blank wherever the grammar does not ask for one."""
        self._file, self._builder, self._start, self._spare_commas = file, builder, start, spare_commas

    @cached_property
    def _lark(self) -> lark.Lark:
        package = Path(__file__).parents[1]
        # A wheel has the grammars inside the package, and a clone beside it.
        folder = package / "grammar" if (package / "grammar").is_dir() else package.with_name("grammar")
        files = [folder / f"{name}.lark" for name in ("common", self._file)]
        return cached_parser(files, self._start, _Callbacks(type(self._builder)))

    @cached_property
    def _literals(self) -> dict[str, str]:
        """Each terminal's keyword or symbol."""
        return {terminal.name: terminal.pattern.value for terminal in self._lark.terminals}

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        """The terminals that each word or symbol can stand for."""
        spellings: dict[str, list[str]] = {}
        for terminal, literal in self._literals.items():
            shortest = min(3, len(literal)) if literal.isupper() and literal not in RESERVED_WORDS else len(literal)
            for length in range(shortest, len(literal) + 1):
                spellings.setdefault(literal[:length].upper(), []).append(terminal)
        return spellings

    def parse(self, statement: Statement) -> Any:
        """What the builder makes of the statement. A syntax error says what was expected, and where."""
        attempt, furthest, error = _Attempt(), -1, None
        for _ in range(_MAX_REREADINGS):
            parser = self._lark.parse_interactive("")
            try:
                return self._feed(parser, statement.tokens, attempt)
            except lark.UnexpectedToken:
                if attempt.position > furthest:
                    furthest, error = attempt.position, self._syntax_error(parser, statement, attempt.position)
            untried = [position for position in attempt.contested if position not in attempt.flipped]
            if not untried:
                break
            attempt = _Attempt(frozenset({untried[-1], *(p for p in attempt.flipped if p < untried[-1])}))
        assert error is not None
        raise error

    def _feed(self, parser: InteractiveParser, tokens: Sequence[Token], attempt: _Attempt) -> Any:
        feed = parser.parser_state.feed_token
        while attempt.position < len(tokens):
            token, length = tokens[attempt.position], 1
            if token.type == NAME:
                token, length = self._read_word(tokens, parser.choices(), attempt)
            elif token.type == SYMBOL:
                terminal = self._spellings.get(token.text, [SYMBOL])[0]
                if token.text == "," and self._spare_commas and terminal not in parser.choices():
                    attempt.position += 1
                    continue
                token = Token(terminal, token.text, token.line, token.column)
            feed(cast(lark.Token, token))
            attempt.position += length
        return parser.feed_eof()

    def _read_word(self, tokens: Sequence[Token], choices: Mapping[str, Any], attempt: _Attempt) -> tuple[Token, int]:
        """The word as a keyword or a name, and the number of tokens that it takes."""
        token, *following = tokens[attempt.position : attempt.position + 3]
        word = token.word
        is_hyphenated = len(following) == 2 and following[0].text == "-"
        if is_hyphenated and (terminal := self._keyword(f"{word}-{following[1].word}", choices, token)):
            return Token(terminal, self._literals[terminal].upper(), *token[2:]), 3
        if word not in self._spellings and word not in RESERVED_WORDS:
            return token, 1
        if word in RESERVED_WORDS:
            return Token(self._keyword(word, choices, token) or SYMBOL, word, *token[2:]), 1
        if NAME in choices:
            fitting = [self._literals[t].upper() for t in self._spellings.get(word, ()) if t in choices]
            if not fitting:
                return token, 1
            attempt.contested.append(attempt.position)
            looks_like_keyword = word in fitting or (bool(following) and following[0].text == "=")
            if looks_like_keyword == (attempt.position in attempt.flipped):
                return token, 1
        if terminal := self._keyword(word, choices, token):
            return Token(terminal, self._literals[terminal].upper(), *token[2:]), 1
        return token, 1

    def _keyword(self, word: str, choices: Collection[str], token: Token) -> str | None:
        fitting = {self._literals[t].upper(): t for t in self._spellings.get(word, ()) if t in choices}
        if len(fitting) < 2 or word in fitting:
            return fitting.get(word) or next(iter(fitting.values()), None)
        # MIN fits MIN and MINIMUM, and CHI fits CHISQUARE and CHI-SQUARE: such are spellings of one keyword.
        shortest = min(fitting, key=len)
        if all(abbreviates(shortest.replace("-", ""), other.replace("-", "")) for other in fitting):
            return fitting[shortest]
        raise NparError(f"{token.text} may be short for {_one_of(sorted(fitting))}. Spell it out.", token.place)

    def _syntax_error(self, parser: InteractiveParser, statement: Statement, position: int) -> NparError:
        accepted = parser.accepts()
        literals = sorted({self._literals[t].upper() for t in accepted if t in self._literals})
        expected = [text if text[0].isalpha() else f"'{text}'" for text in literals]
        expected += [text for terminal, text in _DESCRIPTIONS.items() if terminal in accepted]
        if position == len(statement.tokens):
            return NparError(f"{statement.name} ends too early: expected {_one_of(expected)}.", _end_of(statement))
        token = statement.tokens[position]
        if token.type == OPEN_STRING:
            return NparError("This string has no closing quote on its line.", token.place)
        found = token.text[:40] if token.type == STRING else f"'{token.text[:40]}'"
        text = f"{statement.name}: expected {_one_of(expected)}, but found {found}."
        if token.text in "‘’“”":
            text += " Use straight quotes."
        elif token.column == 1 and token.type == NAME:
            text += " Is the period missing on the line before?"
        return NparError(text, token.place)


def _end_of(statement: Statement) -> Place:
    if not statement.tokens:
        return statement.place
    last = statement.tokens[-1]
    return last.line.place(min(last.column + len(last.text), len(last.line.text) + 1))


def _one_of(choices: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(choices[:-1]), *choices[-1:]]))


def no_arguments(statement: Statement) -> None:
    """The parser of a command that is only its name."""
    if statement.tokens:
        extra = statement.tokens[0]
        text = f"{statement.name}: expected the end of the command, but found '{extra.text[:40]}'."
        raise NparError(text, extra.place)
