"""What a run puts out besides tables, in the order in which a viewer shows it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from npar.output.characters import encodable, width
from npar.output.plot_data import Plot
from npar.output.table import Table

Severity = Literal["error", "warning", "note"]

# Of a long line of syntax, a message quotes this many characters around its column.
_QUOTED_CHARACTERS = 100


@dataclass(frozen=True, slots=True)
class Message:
    """An error, a warning or a note, with the place in the syntax that it is about."""

    severity: Severity
    text: str
    file: str = ""
    line: int = 0
    column: int = 0
    source_line: str = ""
    # A procedure's warning also stands in its Warnings table, so a report need not repeat it.
    is_in_table: bool = False

    @property
    def place(self) -> str:
        """`job.sps:12:7`, or as much of that as is known."""
        parts = (self.file, self.line, self.line and self.column)
        return ":".join(str(part) for part in parts if part)

    @property
    def label(self) -> str:
        """What a document puts before the text: `Error at job.sps:12:7:`."""
        return self.severity.capitalize() + (f" at {self.place}:" if self.place else ":")

    def __str__(self) -> str:
        return self._headline("utf-8")

    def render(self, encoding: str = "utf-8") -> str:
        """The message with its line of syntax and a caret, in characters that `encoding` can hold."""
        return "\n".join(filter(None, [self._headline(encoding), self.excerpt(encoding)]))

    def excerpt(self, encoding: str = "utf-8") -> str:
        """The line of syntax, with a caret under the column. Empty if there is no line to show."""
        line = self.source_line.rstrip()
        if not line:
            return ""
        at = min(max(self.column - 1, 0), len(line))
        start = max(min(at - _QUOTED_CHARACTERS // 2, len(line) - _QUOTED_CHARACTERS), 0)
        stop = start + _QUOTED_CHARACTERS
        halves = ("..." if start else "") + line[start:at], line[at:stop] + ("..." if stop < len(line) else "")
        before, after = (encodable(half, encoding).replace("\n", " ") for half in halves)
        return f"  {before}{after}" + (f"\n  {' ' * width(before)}^" if self.column else "")

    def _headline(self, encoding: str) -> str:
        return encodable(": ".join(filter(None, [self.place, self.severity, self.text])), encoding)


@dataclass(frozen=True, slots=True)
class Heading:
    """Level 1 is a procedure, such as "NPar Tests"; split groups and tests nest below it."""

    text: str
    level: int = 1


@dataclass(frozen=True, slots=True)
class Syntax:
    """A command as it was written."""

    text: str
    line: int


@dataclass(frozen=True, slots=True)
class Text:
    """Words that the syntax asked to print, with TITLE or ECHO."""

    text: str
    is_title: bool = False


Item = Table | Message | Heading | Syntax | Text | Plot


def without_repeats(items: Iterable[Item]) -> list[Item]:
    """Drop the warnings that a Warnings table already shows. An error always shows as one."""
    return [item for item in items if not (isinstance(item, Message) and item.is_in_table and item.severity != "error")]


def report_title(items: Iterable[Item]) -> str:
    return next((item.text for item in items if isinstance(item, Text) and item.is_title), "npar output")
