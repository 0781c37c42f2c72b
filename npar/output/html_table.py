"""One table as HTML."""

import html
from collections.abc import Sequence

from npar.output.characters import printable
from npar.output.grid import Block, Grid, lay_out
from npar.output.table import Table

# A longer label may wrap. A shorter one stays whole, and a narrow window scrolls the table.
_LONGEST_UNWRAPPED = 24
# Paper cannot scroll, so a table with more columns than this is printed smaller.
_COLUMNS_ON_PAPER = 11


def escape(text: str) -> str:
    return html.escape(printable(text), quote=False).replace('"', "&quot;")


def table_html(table: Table) -> str:
    grid = lay_out(table)
    rows = [_row(grid, row) for row in range(len(grid.matrix))]
    head = f"<thead>\n{''.join(rows[: grid.head_rows])}</thead>\n" if grid.head_rows else ""
    hang = max((len(",".join(cell.marks)) for cell in table.cells if cell.is_numeric), default=0)
    shrink = _COLUMNS_ON_PAPER / max(grid.column_count, _COLUMNS_ON_PAPER)
    return (
        f'<div class="pivot"><div class="sheet">\n<table style="--hang:{hang};--shrink:{shrink:.2g}">\n'
        f"<caption>{_marked(table.title, table.title_marks)}</caption>\n"
        f"{head}<tbody>\n{''.join(rows[grid.head_rows :])}</tbody>\n</table>\n"
        + "".join(f'<p class="footnote">{escape(note)}</p>\n' for note in table.notes)
        + "</div></div>\n"
    )


def _row(grid: Grid, row: int) -> str:
    opening = "<tr>" if grid.group_rule(row) is None else '<tr class="group">'
    return opening + "".join(map(_cell, grid.starting_in(row))) + "</tr>\n"


def _cell(block: Block) -> str:
    tag = "th" if block.role in ("row", "column") or (block.role == "corner" and block.text) else "td"
    is_long = len(block.text) > _LONGEST_UNWRAPPED and block.role != "number"
    attributes = f' class="{block.role}{" long" * is_long}"'
    if tag == "th":
        attributes += ' scope="row"' if block.role == "row" else ' scope="col"'
    for name, count in (("rowspan", block.rows), ("colspan", block.columns)):
        attributes += f' {name}="{count}"' if count > 1 else ""
    return f"<{tag}{attributes}>{_marked(block.text, block.marks)}</{tag}>"


def _marked(text: str, marks: Sequence[str]) -> str:
    return escape(text) + (f"<sup>{escape(','.join(marks))}</sup>" if marks else "")
