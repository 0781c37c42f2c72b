"""What a run puts out besides tables, in the order in which a viewer shows it."""

from dataclasses import dataclass
from typing import Literal

from npar.output.plot_data import Plot
from npar.output.table import Table

Severity = Literal["error", "warning", "note"]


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
