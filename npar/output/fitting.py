"""Fits a table to a page: wraps its labels, sizes its columns, and cuts it into panels if it is still too wide.

Widths are in characters: terminal columns, or digits of proportional type.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from npar.output.characters import printable, width, wrap
from npar.output.grid import Block, Grid, lay_out, lay_out_panels
from npar.output.table import Path, Table

GAP = 3  # between two columns
_LONGEST_WHOLE_WORD = 24
# Of a page, the share that row labels may take when they are repeated in each panel.
_STUB_SHARE = 0.6
_CAPITAL_EXCESS = 0.45


def raised_width(marks: Sequence[str]) -> int:
    return len(",".join(marks))


def capitals_excess(line: str) -> float:
    """In proportional type a capital is wider than a digit, and variable names are often all capitals."""
    return _CAPITAL_EXCESS * sum(map(str.isupper, line))


class Page(NamedTuple):
    width: int
    shown: Callable[[str], str] = printable  # the characters that will stand for a text
    mark_width: Callable[[Sequence[str]], int] = raised_width
    excess: Callable[[str], float] | None = capitals_excess  # how much wider a line prints than its characters count


class _WrapLimits(NamedTuple):
    row: int
    column: int
    text: int


_LOOSE_TO_TIGHT = [
    _WrapLimits(*limits)
    for limits in [(48, 24, 96), (48, 14, 48), (36, 12, 32), (26, 10, 24), (18, 8, 18), (14, 8, 14)]
]


class Panel:
    """A grid with the lines of each block, marks excluded, and the column widths that hold them."""

    def __init__(self, grid: Grid, limits: _WrapLimits, page: Page) -> None:
        shown, mark_width = page.shown, page.mark_width
        self.grid = grid
        self.widths = [1] * grid.column_count
        # A number's marks hang in a margin at the right of its column, so that the last digits line up.
        self.margins = [0] * grid.column_count
        self.lines: dict[Block, list[str]] = {}
        labels = []
        for block in grid.blocks():
            if block.role == "number":
                self._place_number(
                    block, shown(block.text).replace("\n", " "), mark_width(block.marks) if block.marks else 0
                )
            else:
                labels.append(block)
        self.widths = [digits + margin for digits, margin in zip(self.widths, self.margins, strict=True)]
        limit_of = {**limits._asdict(), "corner": limits.column}
        # Headings come last, so that they wrap no tighter than the room which the body has made.
        for block in sorted(labels, key=lambda block: (block.columns, block.row < grid.head_rows)):
            self._place_label(block, shown(block.text), mark_width(block.marks), limit_of[block.role])
        # The printed width of each column, with its gap.
        self.needs = [float(needed + GAP) for needed in self.widths]
        if excess := page.excess:
            for block in (block for block in labels if block.columns == 1):
                printed = max(width(line) + excess(line) for line in self.lines[block])
                self.needs[block.column] = max(self.needs[block.column], printed + GAP)

    def room(self, block: Block) -> int:
        return sum(self.widths[block.column : block.column + block.columns]) + GAP * (block.columns - 1)

    def _place_number(self, block: Block, text: str, mark_width: int) -> None:
        self.lines[block] = [text]
        self.widths[block.column] = max(self.widths[block.column], width(text))
        self.margins[block.column] = max(self.margins[block.column], mark_width)

    def _place_label(self, block: Block, text: str, mark_width: int, limit: int) -> None:
        longest_word = min(max(map(width, text.split()), default=0), _LONGEST_WHOLE_WORD)
        lines = self.lines[block] = wrap(text, max(limit, longest_word, self.room(block)))
        lack = max(*map(width, lines), width(lines[-1]) + mark_width) - self.room(block)
        for index in range(block.columns if lack > 0 else 0):
            self.widths[block.column + index] += (lack + index) // block.columns


def fit(table: Table, page: Page) -> list[Panel]:
    if not table.cells:
        return []
    whole = lay_out(table)
    tried = []
    for limits in _LOOSE_TO_TIGHT:
        panel = Panel(whole, limits, page)
        if sum(panel.needs) < page.width:
            return [panel]
        tried.append((limits, panel.needs[: whole.stub_columns], panel.needs[whole.stub_columns :]))
    limits, stub, body = next((one for one in tried[2:] if sum(one[1]) <= _STUB_SHARE * page.width), tried[-1])
    room = max(page.width - 1 - sum(stub), page.width // 4)
    return [Panel(grid, limits, page) for grid in lay_out_panels(table, _cut(body, room, table.columns))]


def panel_title(table: Table, index: int) -> str:
    return f"{table.title} (continued)" if index else table.title


def _cut(widths: Sequence[float], room: float, columns: Sequence[Path]) -> list[range]:
    """Runs of neighbouring columns that fit into `room`. Those under one label stay together where they can."""
    starts, used, index = [0], 0.0, 0
    for _, group in groupby(columns, key=lambda path: path[:1]):
        members = widths[index : index + len(list(group))]
        for part in [members] if sum(members) <= room else [[needed] for needed in members]:
            if index and used + sum(part) > room:
                starts.append(index)
                used = 0.0
            used += sum(part)
            index += len(part)
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(widths)], strict=True)]
