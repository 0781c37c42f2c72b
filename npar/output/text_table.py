"""One table drawn with box characters."""

from collections.abc import Sequence
from itertools import accumulate

from npar.output.characters import encodable, width, wrap
from npar.output.fitting import Page, Panel, fit, panel_title
from npar.output.grid import Block, Side
from npar.output.table import Table

PAGE_WIDTH = 120
_INDENT = "   "
# Indexed by the arms of a junction: up 8, down 4, left 2, right 1.
_BOX = " ───│┌┐┬│└┘┴│├┤┼"
_ASCII_BOX = " ---|+++|+++|+++"


def bracketed(marks: Sequence[str]) -> str:
    """Footnote marks where nothing can be raised: `**`, `[a,b]`."""
    letters = ",".join(mark for mark in marks if mark.isalnum())
    return "".join(mark for mark in marks if not mark.isalnum()) + (f"[{letters}]" if letters else "")


def draw_table(table: Table, encoding: str = "utf-8") -> str:
    def shown(text: str) -> str:
        return encodable(text, encoding)

    box = _BOX if shown(_BOX) == _BOX else _ASCII_BOX
    panels = fit(table, Page(PAGE_WIDTH, shown, lambda marks: len(bracketed(marks)), excess=None))
    drawings = [_Drawing(panel, box).lines() for panel in panels] or [[""]]
    parts = []
    for index, drawing in enumerate(drawings):
        title = wrap(shown(panel_title(table, index) + bracketed(table.title_marks)), PAGE_WIDTH)
        parts.append("\n".join([*(_aligned(line, len(drawing[0]), "center").rstrip() for line in title), *drawing]))
    notes = [f"\n{_INDENT}".join(wrap(shown(note), PAGE_WIDTH - len(_INDENT))) for note in table.notes]
    return "\n".join(["\n\n".join(parts), *notes])


class _Drawing:
    def __init__(self, panel: Panel, box: str) -> None:
        self.panel, self.box = panel, box
        grid = self.grid = panel.grid
        count = len(grid.matrix)
        self.has_rule = [row <= grid.head_rows or grid.group_rule(row) is not None for row in range(count)]
        self.heights = [1] * count
        for block in sorted((b for b, lines in panel.lines.items() if len(lines) > 1), key=lambda b: b.rows):
            last = block.row + block.rows - 1
            room = sum(self.heights[block.row : last + 1]) + sum(self.has_rule[block.row + 1 : last + 1])
            self.heights[last] += max(len(panel.lines[block]) - room, 0)
        # For each row, the number of the line after its last.
        self.ends = list(accumulate(map(sum, zip(self.heights, self.has_rule, strict=True))))

    def lines(self) -> list[str]:
        lines: list[str] = []
        for row, height in enumerate(self.heights):
            if self.has_rule[row]:
                lines.append(self._rule(row, len(lines)))
            blocks = self.grid.across(row)
            for _ in range(height):
                parts = [self.box[12 * self._has_bar(row, b.column)] + self._text(b, len(lines)) for b in blocks]
                lines.append("".join(parts) + self.box[12])
        return [*lines, self._rule(len(self.heights), len(lines))]

    def _text(self, block: Block, line_number: int) -> str:
        lines = self.panel.lines[block]
        if block.row < self.grid.head_rows:
            index = line_number - self.ends[block.row + block.rows - 1] + len(lines)
        else:
            index = line_number - self.ends[block.row] + self.heights[block.row]
        text = lines[index] if 0 <= index < len(lines) else ""
        marks = bracketed(block.marks) if block.marks and index == len(lines) - 1 else ""
        if block.role == "number":
            marks = marks.ljust(self.panel.margins[block.column])
        side: Side = "right" if block.role == "number" else "center" if block.role == "column" else "left"
        return f" {_aligned(text + marks, self.panel.room(block), side)} "

    def _has_bar(self, row: int, column: int) -> bool:
        """Whether a vertical rule stands left of this position. As in SPSS, none parts the row labels."""
        if not 0 <= row < len(self.heights) or 0 < column < self.grid.stub_columns:
            return False
        return column == self.grid.column_count or self.grid.matrix[row][column].column == column

    def _rule(self, row: int, line_number: int) -> str:
        """The line above a row. A block that spans it goes on through."""
        count = self.grid.column_count
        through = [b for b in self.grid.across(row) if b.row < row] if row < len(self.heights) else []
        open_at = {b.column + offset: b for b in through for offset in range(b.columns)}
        parts = []
        for column in range(count + 1):
            block = open_at.get(column)
            if block and block.column < column:
                continue
            left, right = column > 0 and column - 1 not in open_at, column < count and not block
            parts.append(
                self.box[8 * self._has_bar(row - 1, column) + 4 * self._has_bar(row, column) + 2 * left + right]
            )
            if column < count:
                parts.append(self._text(block, line_number) if block else self.box[3] * (self.panel.widths[column] + 2))
        return "".join(parts)


def _aligned(text: str, room: int, side: Side) -> str:
    spare = max(room - width(text), 0)
    before = spare if side == "right" else spare // 2 if side == "center" else 0
    return " " * before + text + " " * (spare - before)
