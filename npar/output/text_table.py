"""One table drawn with box characters."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from npar.output.characters import encodable, width, wrap
from npar.output.grid import Block, Grid, cut_into_panels, lay_out, lay_out_panels
from npar.output.table import Table

PAGE_WIDTH = 120
# The widths at which row labels, column labels and text cells wrap. The first that fits the page is used.
_WRAP_LIMITS = ((48, 24, 96), (40, 16, 48), (32, 12, 32), (32, 8, 24))
_LONGEST_WHOLE_WORD = 24
_NARROWEST_PANEL = 48
_GAP = 3  # a rule with a space on each side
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

    panels = _draw_panels(table, shown, _BOX if shown(_BOX) == _BOX else _ASCII_BOX) if table.cells else [[""]]
    title = shown(table.title + bracketed(table.title_marks))
    lines: list[str] = []
    for index, panel in enumerate(panels):
        heading = wrap(f"\n{title} (continued)" if index else title, PAGE_WIDTH)
        lines += [_aligned(line, width(panel[0]), "center").rstrip() for line in heading] + panel
    room = max(72, *(width(panel[0]) for panel in panels))
    lines += wrap(shown(table.caption), room) if table.caption else []
    for footnote in table.footnotes:
        mark = shown(f"{footnote.mark}. ")
        first, *rest = wrap(shown(footnote.text), room - len(mark))
        lines += [mark + first, *(" " * len(mark) + line for line in rest)]
    return "\n".join(lines)


def _draw_panels(table: Table, shown: Callable[[str], str], box: str) -> list[list[str]]:
    whole = lay_out(table)
    for limits in _WRAP_LIMITS:
        sizes = _Sizes(whole, limits, shown)
        if sum(sizes.widths) + _GAP * whole.column_count < PAGE_WIDTH:
            return [_Drawing(whole, sizes, box).lines()]
    needs = [needed + _GAP for needed in sizes.widths]
    room = max(PAGE_WIDTH - 1 - sum(needs[: whole.stub_columns]), _NARROWEST_PANEL)
    grids = lay_out_panels(table, cut_into_panels(needs[whole.stub_columns :], room))
    return [_Drawing(grid, _Sizes(grid, limits, shown), box).lines() for grid in grids]


class _Sizes:
    """The lines of each block, and the column widths that hold them."""

    def __init__(self, grid: Grid, limits: tuple[int, int, int], shown: Callable[[str], str]) -> None:
        self.widths = [1] * grid.column_count
        self.lines: dict[Block, list[str]] = {}
        blocks = list(grid.blocks())
        self._place_numbers([block for block in blocks if block.role == "number"], shown)
        stub_limit, head_limit, text_limit = limits
        limit_of = {"row": stub_limit, "corner": stub_limit, "column": head_limit, "text": text_limit}
        labels = [block for block in blocks if block.role != "number"]
        # Headings come last, so that they wrap no tighter than the room which the body has made.
        for block in sorted(labels, key=lambda block: (block.columns, block.row < grid.head_rows)):
            text = shown(block.text + bracketed(block.marks))
            longest_word = min(max(map(width, text.split()), default=0), _LONGEST_WHOLE_WORD)
            self.lines[block] = wrap(text, max(limit_of[block.role], longest_word, self.room(block)))
            self._widen(block, max(map(width, self.lines[block])))

    def room(self, block: Block) -> int:
        return sum(self.widths[block.column : block.column + block.columns]) + _GAP * (block.columns - 1)

    def _place_numbers(self, blocks: list[Block], shown: Callable[[str], str]) -> None:
        """Marks hang in a margin of their own, so that the last digits of a column line up."""
        margins = [0] * len(self.widths)
        marks = {block: shown(bracketed(block.marks)) for block in blocks if block.marks}
        for block, mark in marks.items():
            margins[block.column] = max(margins[block.column], width(mark))
        for block in blocks:
            line = shown(block.text).replace("\n", " ") + _aligned(marks.get(block, ""), margins[block.column], "left")
            self.lines[block] = [line]
            self.widths[block.column] = max(self.widths[block.column], width(line))

    def _widen(self, block: Block, needed: int) -> None:
        lack = needed - self.room(block)
        for index in range(block.columns if lack > 0 else 0):
            self.widths[block.column + index] += (lack + index) // block.columns


class _Drawing:
    def __init__(self, grid: Grid, sizes: _Sizes, box: str) -> None:
        self.grid, self.sizes, self.box = grid, sizes, box
        count = len(grid.matrix)
        self.has_rule = [row <= grid.head_rows or grid.group_rule(row) is not None for row in range(count)]
        self.heights = [1] * count
        for block in sorted((b for b, lines in sizes.lines.items() if len(lines) > 1), key=lambda b: b.rows):
            last = block.row + block.rows - 1
            room = sum(self.heights[block.row : last + 1]) + sum(self.has_rule[block.row + 1 : last + 1])
            self.heights[last] += max(len(sizes.lines[block]) - room, 0)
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
        lines = self.sizes.lines[block]
        if block.row < self.grid.head_rows:
            index = line_number - self.ends[block.row + block.rows - 1] + len(lines)
        else:
            index = line_number - self.ends[block.row] + self.heights[block.row]
        side = "right" if block.role == "number" else "center" if block.role == "column" else "left"
        return f" {_aligned(lines[index] if 0 <= index < len(lines) else '', self.sizes.room(block), side)} "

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
                parts.append(self._text(block, line_number) if block else self.box[3] * (self.sizes.widths[column] + 2))
        return "".join(parts)


def _aligned(text: str, room: int, side: str) -> str:
    spare = max(room - width(text), 0)
    before = spare if side == "right" else spare // 2 if side == "center" else 0
    return " " * before + text + " " * (spare - before)
