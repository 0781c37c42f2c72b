"""A run as JSON. Keys may be added; none is removed or changes its meaning."""

import json
import math
from collections.abc import Sequence

from npar.output.items import Item, Message
from npar.output.outline import with_headings
from npar.output.table import Cell, Table

_FORMAT = 1


def render(items: Sequence[Item], summary: str = "") -> str:
    document = {
        "format": _FORMAT,
        "tables": [_table(item, headings) for item, headings in with_headings(items) if isinstance(item, Table)],
        "messages": [_message(item) for item in items if isinstance(item, Message)],
        "summary": summary,
    }
    # ASCII only, so that any stream can carry it and an undecodable file name cannot break it.
    return json.dumps(document, allow_nan=False) + "\n"


def _table(table: Table, headings: Sequence[str]) -> dict[str, object]:
    return {
        "command": table.command,
        "line": table.line,
        "heading": table.heading,
        "headings": headings,
        "title": table.title,
        "cells": [_cell(cell) for cell in table.cells if cell.text or cell.value is not None],
        "footnotes": [{"mark": footnote.mark, "text": footnote.text} for footnote in table.footnotes],
        "caption": table.caption,
    }


def _cell(cell: Cell) -> dict[str, object]:
    value = cell.value if cell.value is not None and math.isfinite(cell.value) else None
    return {"row": cell.row, "column": cell.column, "value": value, "text": cell.text, "marks": cell.marks}


def _message(message: Message) -> dict[str, object]:
    return {key: getattr(message, key) for key in ("severity", "file", "line", "column", "text")}
