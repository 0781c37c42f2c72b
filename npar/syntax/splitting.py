"""Finds where each command starts and ends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from npar.errors import Place
from npar.syntax.tokens import BLANKS, NAME, STRING, Line, Token, tokenize

_LINE_END = re.compile(r"\r{0,2}\n|\r")
_COMMENT = re.compile(rf"[{BLANKS}]*(?:\*|comm(?:e|en|ent)?(?![\w@#$]|\.\w))", re.IGNORECASE)
_DEFINE = re.compile(rf"[{BLANKS}]*def(?:i|in|ine)?(?:\s+|(?=!))[^\s(]+\s*(?:\(|/\*|$)", re.IGNORECASE)
_BEGIN = re.compile(
    rf"[{BLANKS}]*(?:beg(?:i|in)?\s+(?:(?P<data>data?)|(?P<other>program|gpl|expr))\b"
    r"|(?P<matrix>matrix)\s*\.?\s*(?:/\*.*)?$)",
    re.IGNORECASE,
)
_BARE_BEGIN_DATA = re.compile(r"\s*begin\s+data\s*\.?\s*$", re.IGNORECASE)
_END_DATA_AFTER_VALUES = re.compile(r"\bend\s+data\s*\.?\s*$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Passage:
    """The lines of one command or comment, before macros are expanded."""

    kind: Literal["command", "comment", "definition", "block"]
    lines: Sequence[Line]
    tokens: Sequence[Token] = ()  # without the final period
    body: Sequence[Line] = ()  # what a block such as BEGIN DATA encloses
    is_closed: bool = True  # False if the text ran out before the period, END DATA or !ENDDEFINE

    @property
    def place(self) -> Place:
        return self.tokens[0].place if self.tokens else self.lines[0].place()

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)


def split_lines(text: str, file: str) -> list[Line]:
    return [Line(file, number, line) for number, line in enumerate(_LINE_END.split(text), start=1)]


def split_commands(lines: Sequence[Line], *, batch: bool = False, within_macro: bool = False) -> Iterator[Passage]:
    """A final period or a blank line ends a command. Under batch rules, so does a line that starts in column 1."""
    at = 0
    while at < len(lines):
        if _is_blank(lines[at]):
            at += 1
            continue
        passage = _passage(lines, at, batch, within_macro)
        at += len(passage.lines)
        if passage.tokens or passage.kind != "command":
            yield passage


def _passage(lines: Sequence[Line], at: int, batch: bool, within_macro: bool) -> Passage:
    text = lines[at].text
    start = 1 if text[0] in "+-" or (text[0] == "." and (batch or not text[1:2].isdigit())) else 0
    if _COMMENT.match(text, start):
        comment = _comment(lines, at, batch)
        # A comment without its period does not take !ENDDEFINE with it.
        if not within_macro or comment.lines[-1] is not lines[-1]:
            return comment
    if within_macro:
        return _command(lines, at, start, batch)
    if _DEFINE.match(text, start):
        definition = _definition(lines, at, start)
        # Prose may begin with "Define", and must not swallow the rest of the file.
        if definition.is_closed or "!" in text:
            return definition
    if begin := _BEGIN.match(text, start):
        return _block(lines, at, start, begin)
    return _command(lines, at, start, batch)


def _is_blank(line: Line) -> bool:
    return not line.text.strip().strip(BLANKS)


def _ends_with_period(line: Line) -> bool:
    return line.text.rstrip().rstrip(BLANKS).endswith(".")


def _starts_anew(line: Line, batch: bool) -> bool:
    return _is_blank(line) or (batch and line.text[0] not in BLANKS)


def _comment(lines: Sequence[Line], first: int, batch: bool) -> Passage:
    last = first
    while not _ends_with_period(lines[last]):
        if last + 1 == len(lines):
            return Passage("comment", lines[first:], is_closed=False)
        if _starts_anew(lines[last + 1], batch):
            break
        last += 1
    return Passage("comment", lines[first : last + 1])


def _command(lines: Sequence[Line], first: int, start: int, batch: bool) -> Passage:
    tokens: list[Token] = []
    for at in range(first, len(lines)):
        line = lines[at]
        more = tokenize(line, start if at == first else 0)
        # To SPSS, a line with nothing but a /* comment */ is a blank line.
        if at > first and (not more or _starts_anew(line, batch) or _BARE_BEGIN_DATA.match(line.text)):
            return Passage("command", lines[first:at], tokens)
        if not more:
            return Passage("comment", [line])
        has_period = drop_final_period(more)
        tokens += more
        if has_period or _ends_with_period(line):
            return Passage("command", lines[first : at + 1], tokens)
    return Passage("command", lines[first:], tokens, is_closed=False)


def drop_final_period(tokens: list[Token]) -> bool:
    last = tokens[-1]
    if last.type == STRING or not last.text.rstrip().endswith("."):
        return False
    rest = last.text.rstrip()[:-1]
    tokens[-1:] = [last._replace(text=rest)] if rest else []
    return True


def _definition(lines: Sequence[Line], first: int, start: int) -> Passage:
    head = tokenize(lines[first], start)
    for at in range(first, len(lines)):
        if "!ENDDEF" in lines[at].text.upper() and any(map(is_end_of_definition, tokenize(lines[at]))):
            return Passage("definition", lines[first : at + 1], head)
    return Passage("definition", lines[first:], head, is_closed=False)


def is_end_of_definition(token: Token) -> bool:
    return token.type == NAME and token.word.startswith("!ENDDEF")


def _block(lines: Sequence[Line], first: int, start: int, begin: re.Match[str]) -> Passage:
    opening = lines[first]
    head = tokenize(opening._replace(text=opening.text[: begin.end()]), start)
    head = [token._replace(line=opening, text=token.text.rstrip(".")) for token in head if token.type == NAME]
    body: list[Line] = []
    if begin["data"]:
        # Values may follow on the line of BEGIN DATA itself.
        values = opening.text[begin.end() :]
        ending = _END_DATA_AFTER_VALUES.search(values)
        values = values[: ending.start()] if ending else values
        if values.partition("/*")[0].strip(BLANKS + "."):
            body.append(opening._replace(text=values))
        if ending:
            return Passage("block", [opening], head, body)
    name = "data?" if begin["data"] else begin["other"] or begin["matrix"]
    closing = re.compile(rf"[+-]?[{BLANKS}]*end\s+{name}\b", re.IGNORECASE)
    for at in range(first + 1, len(lines)):
        if closing.match(lines[at].text):
            return Passage("block", lines[first : at + 1], head, [*body, *lines[first + 1 : at]])
    return Passage("block", lines[first:], head, [*body, *lines[first + 1 :]], is_closed=False)
