"""Errors that a user can act on, and the places they point to."""

import importlib
import sys
from dataclasses import dataclass
from types import ModuleType


@dataclass(frozen=True, slots=True)
class Place:
    """A position in syntax. Lines and columns count from 1."""

    file: str
    line: int
    column: int = 1
    source_line: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class NparError(Exception):
    """Bad input or a refused request. The text names the cause; `place` is set where syntax is at fault."""

    def __init__(self, text: str, place: Place | None = None) -> None:
        super().__init__(text)
        self.text = text
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


class NotComputableError(NparError, ValueError):
    """The data do not allow this test, for example because a group is empty."""


class OutOfReachError(NparError):
    """An exact p-value would pass its time limit or the memory limit."""


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional library, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        library = "python-docx" if module == "docx" else module.partition(".")[0]
        # A bare `pip` is another Python's unless the virtual environment has been activated.
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        command = f'{python} -m pip install ".[{extra}]"'
        raise NparError(f"{purpose} needs {library}. In your clone of npar, run: {command}") from error
