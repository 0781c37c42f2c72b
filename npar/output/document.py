"""The result of a run."""

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import overload

from npar.output import formats
from npar.output.files import refuse_to_overwrite, replace_atomically
from npar.output.items import Item, Message
from npar.output.outline import with_headings
from npar.output.table import Table

_TITLES_IN_ERROR = 20


class Tables(Sequence[Table]):
    """Tables in the order of the run. `tables["Ranks"]` is the first with that title."""

    def __init__(self, placed: Iterable[tuple[Table, tuple[str, ...]]]) -> None:
        self._placed = tuple(placed)
        self._tables = tuple(table for table, _ in self._placed)

    def __len__(self) -> int:
        return len(self._tables)

    def __iter__(self) -> Iterator[Table]:
        return iter(self._tables)

    def __contains__(self, wanted: object) -> bool:
        return bool(self.find(wanted)) if isinstance(wanted, str) else wanted in self._tables

    def __eq__(self, other: object) -> bool:
        return self._tables == tuple(other) if isinstance(other, Tables | list | tuple) else NotImplemented

    @overload
    def __getitem__(self, key: int | str) -> Table: ...
    @overload
    def __getitem__(self, key: slice) -> "Tables": ...
    def __getitem__(self, key: int | str | slice) -> "Table | Tables":
        if isinstance(key, slice):
            return Tables(self._placed[key])
        if not isinstance(key, str):
            return self._tables[key]
        if found := self.find(key):
            return found[0]
        titles = [repr(title) for title in dict.fromkeys(table.title for table in self)]
        listed = ", ".join(titles[:_TITLES_IN_ERROR]) + (", ..." if titles[_TITLES_IN_ERROR:] else "")
        hint = f"The titles are {listed}." if titles else "There are no tables; the run's messages may say why."
        raise KeyError(f"No table is titled {key!r}. {hint}")

    def find(self, title: str | None = None, *, heading: str | None = None) -> "Tables":
        """All tables with this title, under this heading (a test's or a split group's), or both."""
        return Tables(
            (table, above)
            for table, above in self._placed
            if title in (None, table.title) and heading in (None, table.heading, *above)
        )

    def __repr__(self) -> str:
        return "\n".join(f"{index}: {table!r}" for index, table in enumerate(self)) or "<no tables>"


class Output:
    """The tables and messages of a run, which can be written in any format."""

    def __init__(self, items: Sequence[Item], *, inputs: Collection[Path] = (), summary: str = "") -> None:
        self.items = tuple(items)
        # Absolute, because the working folder may change before the report is saved.
        self.inputs = tuple(Path(source).absolute() for source in inputs)
        self.summary = summary
        self.tables = Tables((item, above) for item, above in with_headings(self.items) if isinstance(item, Table))
        self.messages = [item for item in self.items if isinstance(item, Message)]

    @property
    def ok(self) -> bool:
        """True if no command failed and no result was withheld."""
        return all(message.severity != "error" for message in self.messages)

    def to_text(self, *, messages: bool = True, encoding: str = "utf-8") -> str:
        """Box-drawn tables, in characters that `encoding` can hold, with errors and warnings in place if `messages`."""
        from npar.output.as_text import render_text

        return render_text(self.items, messages=messages, encoding=encoding)

    def to_json(self) -> str:
        return formats.render(self.items, "json", summary=self.summary).decode()

    def to_html(self) -> str:
        """A whole page that needs no other file."""
        return formats.render(self.items, "html", summary=self.summary).decode()

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write a report, in the format of the path's suffix unless one is named. An input is never overwritten."""
        refuse_to_overwrite(path, self.inputs)
        format = format or formats.format_of(path)
        with replace_atomically(path) as temporary:
            temporary.write_bytes(formats.render(self.items, format, summary=self.summary))

    def _repr_html_(self) -> str:
        from npar.output.as_html import render_fragment

        return render_fragment(self.items)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        severities = [message.severity for message in self.messages]
        counts = {"table": len(self.tables)} | {kind: severities.count(kind) for kind in ("error", "warning", "note")}
        parts = [f"{n} {kind}{'' if n == 1 else 's'}" for kind, n in counts.items() if n or kind == "table"]
        return f"<Output: {', '.join(parts)}>"
