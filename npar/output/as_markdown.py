"""A run as GitHub-flavoured Markdown."""

import re
from collections.abc import Sequence

from npar.output.characters import printable, width
from npar.output.grid import Block, Grid, lay_out
from npar.output.items import Heading, Item, Message, Text, without_repeats
from npar.output.table import Table

_DEEPEST_HEADING = 6
# Only what a reader would take for markup, so that `<.001`, `A & B` and `tau_b` stay legible in the source.
_MARKUP = re.compile(r"[\\`*\[|$~^#{]|(?<![^\W_])_|_(?![^\W_])")
_TAG_OR_ENTITY = re.compile(r"<(?![=\s]|\.?\d+$|$)|&(?=#?\w+;)")
_STARTS_A_BLOCK = re.compile(r"^(\d*)((?<=\d)[.)]|(?<!\d)[-+=>:])")


def render(items: Sequence[Item], summary: str = "") -> str:
    parts = [*map(_item, without_repeats(items)), _paragraph(summary)]
    return "\n".join(f"{part}\n" for part in parts if part)


def _item(item: Item) -> str:
    match item:
        case Table():
            return _table(item)
        case Heading():
            return f"{'#' * min(item.level + 1, _DEEPEST_HEADING)} {_escape(item.text)}"
        case Text():
            return f"# {_escape(item.text)}" if item.is_title else _paragraph(item.text)
        case Message():
            return f"> **{_escape(item.label)}** {_escape(item.text)}"
    return ""


def _table(table: Table) -> str:
    parts = [f"**{_escape(table.title)}**{_raised(table.title_marks)}" if table.title.strip() else ""]
    parts += [_pipes(lay_out(table)) if table.cells else "", _paragraph(table.caption)]
    parts += [f"{_raised([footnote.mark])} {_escape(footnote.text)}" for footnote in table.footnotes]
    return "\n\n".join(filter(None, parts))


def _pipes(grid: Grid) -> str:
    """Markdown has no spans. A column's labels are joined, and a row label stands in its first row."""
    columns = range(grid.column_count)
    above = [dict.fromkeys(line[column] for line in grid.matrix[: grid.head_rows]) for column in columns]
    rows = [[": ".join(filter(None, map(_block, blocks))) for blocks in above]]
    for row, line in enumerate(grid.matrix[grid.head_rows :], grid.head_rows):
        rows.append([_block(block) if (block.row, block.column) == (row, at) else "" for at, block in enumerate(line)])
    widths = [max(3, *(width(row[column]) for row in rows)) for column in columns]
    is_right = [column in grid.number_columns for column in columns]
    rows.insert(1, ["-" * (room - 1) + (":" if right else "-") for room, right in zip(widths, is_right, strict=True)])
    return "\n".join(f"| {' | '.join(map(_padded, row, widths, is_right))} |" for row in rows)


def _padded(text: str, room: int, is_right: bool) -> str:
    spaces = " " * (room - width(text))
    return spaces + text if is_right else text + spaces


def _block(block: Block) -> str:
    return _escape(block.text) + _raised(block.marks)


def _raised(marks: Sequence[str]) -> str:
    return f"<sup>{_escape(','.join(marks))}</sup>" if marks else ""


def _paragraph(text: str) -> str:
    return _STARTS_A_BLOCK.sub(r"\1\\\2", _escape(text))


def _escape(text: str) -> str:
    text = _TAG_OR_ENTITY.sub(lambda match: "&lt;" if match[0] == "<" else "&amp;", printable(text).strip())
    return _MARKUP.sub(r"\\\g<0>", text).replace("\n", "<br>")
