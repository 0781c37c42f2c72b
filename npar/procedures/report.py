"""Collects what one command puts out."""

from dataclasses import replace

from npar.errors import Place
from npar.output.items import Heading, Item, Message, Severity
from npar.output.table import Table


class Report:
    def __init__(self, command: str = "", place: Place | None = None) -> None:
        self.command = command
        self.place = place
        self.items: list[Item] = []
        self._heading = ""

    def add(self, item: Item) -> None:
        """A table is stamped with its command, its line and the heading above it."""
        if isinstance(item, Heading):
            self._heading = item.text
        elif isinstance(item, Table):
            line = self.place.line if self.place else 0
            item = replace(item, command=self.command, line=line, heading=item.heading or self._heading)
        self.items.append(item)

    def tell(self, severity: Severity, text: str, place: Place | None = None, *, is_in_table: bool = False) -> None:
        """Add a message about `place`, or else about the command as a whole."""
        at = place or self.place or Place("", 0, 0)
        self.items.append(Message(severity, text, at.file, at.line, at.column, at.source_line, is_in_table))
