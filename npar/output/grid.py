"""A table laid out as a rectangle of spanning blocks. Every renderer that draws tables starts here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from npar.output.table import Cell, Label, Path, Table

Role = Literal["corner", "column", "row", "number", "text"]
Side = Literal["left", "center", "right"]
_BLANK = Label("")


@dataclass(frozen=True, slots=True, eq=False)
class Block:
    """A label or a cell, with its top left position in the grid and the rows and columns that it covers."""

    role: Role
    text: str
    marks: tuple[str, ...]
    row: int
    column: int
    rows: int = 1
    columns: int = 1
    cell: Cell | None = None


@dataclass(frozen=True, slots=True)
class Grid:
    """`matrix` holds, for each position, the block that covers it. Column labels and row labels come first."""

    matrix: list[list[Block]]
    head_rows: int
    stub_columns: int
    number_columns: frozenset[int]  # those that hold at least one number

    @property
    def column_count(self) -> int:
        return len(self.matrix[0]) if self.matrix else 0

    def across(self, row: int) -> list[Block]:
        """The blocks that a row passes through, also those that began above it."""
        return [block for column, block in enumerate(self.matrix[row]) if block.column == column]

    def starting_in(self, row: int) -> list[Block]:
        return [block for block in self.across(row) if block.row == row]

    def blocks(self) -> Iterator[Block]:
        for row in range(len(self.matrix)):
            yield from self.starting_in(row)

    def side(self, block: Block) -> Side:
        """Where a block's text stands in a table without vertical rules: words keep to their column's numbers."""
        if block.role == "column" and block.columns > 1:
            return "center"
        if block.role in ("column", "text"):
            return "right" if block.column in self.number_columns else "left"
        return "right" if block.role == "number" else "left"

    def group_rule(self, row: int) -> int | None:
        """The column from which a rule runs above a body row, because a group of rows ends or begins there."""
        if row > self.head_rows:
            for column in range(self.stub_columns):
                above, here = self.matrix[row - 1][column], self.matrix[row][column]
                if above is not here and max(above.rows, here.rows) > 1:
                    return column
        return None


def lay_out(table: Table) -> Grid:
    return lay_out_panels(table, [range(len(table.columns))])[0]


def lay_out_panels(table: Table, panels: Sequence[range]) -> list[Grid]:
    """One grid for each range of the table's columns. All repeat the row labels."""
    cells = {cell.position: cell for cell in table.cells}
    return [_panel(table, cells, columns) for columns in panels]


def _panel(table: Table, cells: dict[tuple[int, int], Cell], columns: range) -> Grid:
    # Blank labels only keep rows apart, as in a list of warnings, and need no column.
    has_labels = any(table.corner) or any(label.text or label.marks for path in table.rows for label in path)
    stub = max(map(len, table.rows), default=0) if has_labels else 0
    corner = [*table.corner, *[""] * stub][:stub]
    head = max([int(any(corner)), *map(len, table.columns)])
    blocks = [Block("corner", text, (), 0, level, head) for level, text in enumerate(corner) if head]
    for label, level, levels, start, count in _spans(table.columns[columns.start : columns.stop], head):
        blocks.append(Block("column", label.text, label.marks, level, stub + start, levels, count))
    for label, level, levels, start, count in _spans(table.rows, stub):
        blocks.append(Block("row", label.text, label.marks, head + start, level, count, levels))
    for row in range(len(table.rows)):
        blocks += [_entry(cells.get((row, column)), head + row, at) for at, column in enumerate(columns, stub)]

    # Every position is covered below, so the filler never shows.
    matrix = [[_entry(None, 0, 0)] * (stub + len(columns)) for _ in range(head + len(table.rows))]
    for block in blocks:
        for line in matrix[block.row : block.row + block.rows]:
            line[block.column : block.column + block.columns] = [block] * block.columns
    return Grid(
        matrix, head, stub, frozenset(block.column for block in blocks if block.cell and block.role == "number")
    )


def _entry(cell: Cell | None, row: int, column: int) -> Block:
    if cell is None:
        return Block("number", "", (), row, column)
    return Block("number" if cell.is_numeric else "text", cell.text, cell.marks, row, column, cell=cell)


def _spans(
    paths: Sequence[Path], depth: int, level: int = 0, start: int = 0
) -> Iterator[tuple[Label, int, int, int, int]]:
    """Each label with its level, the levels that it fills, its first path and its number of paths.

    A label with nothing under it fills the remaining levels.
    """
    if level == depth:
        return
    for shared, group in groupby(paths, key=lambda path: path[level : level + 1]):
        members = list(group)
        if any(len(path) > level + 1 for path in members):
            yield _with_all_marks(members, level), level, 1, start, len(members)
            yield from _spans(members, depth, level + 1, start)
        else:
            for index, path in enumerate(members, start):
                yield path[level] if shared else _BLANK, level, depth - level, index, 1
        start += len(members)


def _with_all_marks(paths: Sequence[Path], level: int) -> Label:
    """A shared label may have been given its footnote on one of its paths only."""
    marks = dict.fromkeys(mark for path in paths for mark in path[level].marks)
    return Label(paths[0][level].text, tuple(marks))
