"""A run as tidy CSV: one record for each cell, and one for each error or warning."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from npar.output.characters import one_line
from npar.output.items import Item, Message, without_repeats
from npar.output.outline import with_headings
from npar.output.table import Table

_FIELDS = ("table", "command", "line", "heading", "title", "row", "column", "value", "text", "marks", "footnotes")
_JOINT = " | "
_SIGNED_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([Ee][-+]?\d+)?", re.ASCII)

_Record = dict[str, object]


def render(items: Sequence[Item], summary: str = "") -> str:
    sheet = io.StringIO()
    writer = csv.DictWriter(sheet, _FIELDS, lineterminator="\n")
    writer.writeheader()
    tables = 0
    for item, headings in with_headings(without_repeats(items)):
        if isinstance(item, Table):
            tables += 1
            writer.writerows(_records(item, tables, headings))
        elif isinstance(item, Message) and item.severity != "note":
            writer.writerow({"line": item.line or "", "title": item.severity.capitalize(), "text": _inert(item.text)})
    return sheet.getvalue()


def _records(table: Table, number: int, headings: Sequence[str]) -> Iterator[_Record]:
    shared = {
        "table": number,
        "command": _inert(table.command),
        "line": table.line,
        "heading": _inert(*headings or [table.heading]),
        "title": _inert(table.title),
    }
    notes = {footnote.mark: footnote.text for footnote in table.footnotes}
    for cell in table.cells:
        if not cell.text and cell.value is None:
            continue
        labels = table.rows[cell.position[0]] + table.columns[cell.position[1]]
        marks = dict.fromkeys([*table.title_marks, *(mark for label in labels for mark in label.marks), *cell.marks])
        yield shared | {
            "row": _inert(*cell.row),
            "column": _inert(*cell.column),
            "value": "" if cell.value is None else repr(cell.value).removesuffix(".0"),
            "text": _inert(cell.text),
            "marks": _inert(*cell.marks),
            "footnotes": _inert(*filter(None, [*map(notes.get, marks), table.caption])),
        }


def _inert(*parts: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula. A negative number needs none."""
    text = one_line(_JOINT.join(parts))
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not _SIGNED_NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text
