"""A run as an Excel workbook: one sheet with the tables under each other, as SPSS exports them."""

import io
import re
import zipfile
from collections.abc import Sequence
from copy import copy
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Color, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.properties import PageSetupProperties

from npar.errors import NparError
from npar.output.characters import printable, width, wrap
from npar.output.excel_numbers import number_format
from npar.output.grid import Block, Grid, lay_out
from npar.output.items import Heading, Item, Message, Text, without_repeats
from npar.output.table import Table

_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384
# Excel takes about 200 number formats. Beyond this many, a number's marks go into a comment.
_MOST_NUMBER_FORMATS = 150
# Widths are in characters.
_LABEL_WIDTH, _NUMBER_WIDTH, _TEXT_WIDTH = 26, 13, 30
_WIDEST_UPRIGHT_PAGE = 130
_PROSE_COLUMNS = 6
_LINE_POINTS, _TALLEST_ROW = 13, 409
_STRONG_RULE, _LIGHT_RULE = Side("thin", color="152935"), Side("thin", color="C5CCD2")
_LABEL_COLOUR = "264A60"
_MESSAGE_COLOURS = {"error": "B3261E", "warning": "7D5600", "note": "52616D"}
# Excel would read _x0041_ as the letter A.
_CHARACTER_CODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


class _Look(NamedTuple):
    size: int = 10
    is_bold: bool = False
    colour: str = "000000"
    horizontal: str = "left"
    vertical: str = "top"
    indent: int = 0
    is_shaded: bool = False
    rule_above: bool = False
    rule_below: bool | None = None  # True for a strong rule, False for a light one, None outside tables
    number_format: str = "@"


def render(items: Sequence[Item], summary: str = "") -> bytes:
    shown = without_repeats(items)
    grids = {id(item): lay_out(item) for item in shown if isinstance(item, Table)}
    sheet = _Sheet(list(grids.values()))
    for item in shown:
        match item:
            case Table():
                sheet.add_table(item, grids[id(item)])
            case Heading():
                sheet.add_prose(item.text, _Look(14 if item.level == 1 else 12, is_bold=True))
            case Text():
                sheet.add_prose(item.text, _Look(16, is_bold=True) if item.is_title else _Look())
            case Message():
                look = _Look(is_bold=item.severity == "error", colour=_MESSAGE_COLOURS[item.severity])
                sheet.add_prose(f"{item.label} {item.text}", look)
            case _:
                continue
        sheet.next_row += 1
    if summary:
        sheet.add_prose(summary, _Look(colour=_MESSAGE_COLOURS["note"]))
    return _saved(sheet.book)


def _saved(book: Workbook) -> bytes:
    """Openpyxl passes the sheet through a temporary file, and lxml does not always notice that its disk is full."""
    file = io.BytesIO()
    try:
        book.save(file)
        with zipfile.ZipFile(file) as archive:
            if archive.read("xl/worksheets/sheet1.xml").rstrip().endswith(b"</worksheet>"):
                return file.getvalue()
    except Exception as error:
        if not isinstance(error, OSError) and type(error).__name__ != "SerialisationError":
            raise
    raise NparError("Cannot make the Excel report: the temporary folder is full or cannot be written to.")


class _Sheet:
    def __init__(self, grids: Sequence[Grid]) -> None:
        self.book = Workbook()
        self.book.properties.creator = "npar"
        self.sheet = self.book.worksheets[0]
        self.sheet.title = "Output"
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.page_margins.left = self.sheet.page_margins.right = 0.5
        self.next_row = 1
        self._widths = _column_widths(grids)
        if sum(self._widths) > _WIDEST_UPRIGHT_PAGE:
            self.sheet.page_setup.orientation = "landscape"
        for column, needed in enumerate(self._widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = needed + 2
        self._styles: dict[_Look, Any] = {}
        self._number_formats: set[str] = set()

    def add_prose(self, text: str, look: _Look, marks: Sequence[str] = ()) -> None:
        area = CellRange(min_col=1, min_row=self.next_row, max_col=_PROSE_COLUMNS, max_row=self.next_row)
        self._write_words(self._cover(area, look), area, text, marks, look)
        self.next_row += 1

    def add_table(self, table: Table, grid: Grid) -> None:
        self.add_prose(table.title, _Look(is_bold=True), table.title_marks)
        margins = [0] * grid.column_count
        for cell in table.cells:
            column = grid.stub_columns + cell.position[1]
            margins[column] = max(margins[column], len(",".join(cell.marks)) if cell.is_numeric else 0)
        # Spanning labels come last, when the rows beside them have their heights.
        for block in sorted(grid.blocks(), key=lambda block: block.rows):
            self._add_block(block, grid, margins[block.column])
        self.next_row += len(grid.matrix)
        for note in table.notes:
            self.add_prose(note, _Look(size=9))

    def _add_block(self, block: Block, grid: Grid, margin: int) -> None:
        look = _look(block, grid)
        top, left = self.next_row + block.row, block.column + 1
        right = _PROSE_COLUMNS if grid.column_count == 1 else block.column + block.columns
        area = CellRange(min_col=left, min_row=top, max_col=right, max_row=top + block.rows - 1)
        has_room = len(self._number_formats) < _MOST_NUMBER_FORMATS
        pattern = block.cell and number_format(block.cell, block.marks if has_room else (), margin if has_room else 0)
        if not (block.cell and pattern):
            self._write_words(self._cover(area, look), area, block.text, block.marks, look)
            return
        self._number_formats.add(pattern)
        target = self._cover(area, look._replace(number_format=pattern))
        # Given as digits, because openpyxl would round a float to 16 of them.
        target.value, target.data_type = repr(block.cell.value).removesuffix(".0"), "n"
        if block.marks and not has_room:
            target.comment = Comment(f"See footnote {', '.join(block.marks)}.", "npar")

    def _write_words(self, target: Any, area: CellRange, text: str, marks: Sequence[str], look: _Look) -> None:
        if not text and not marks:
            return
        text = printable(text)
        target.value = _CHARACTER_CODE.sub("_x005F_", text)
        if marks:
            font = InlineFont(
                rFont="Arial", sz=look.size, b=look.is_bold, color=Color(look.colour), vertAlign="superscript"
            )
            target.value = CellRichText([*filter(None, [target.value]), TextBlock(font, ",".join(marks))])
        # Never a formula or an error value, whatever it starts with.
        target.data_type = "s"
        self._make_room(area, text, look)

    def _make_room(self, area: CellRange, text: str, look: _Look) -> None:
        """Excel does not fit a row's height to merged cells."""
        scale = look.size / 10
        room = sum(self._widths[area.min_col - 1 : area.max_col]) / scale / (1.1 if look.is_bold else 1)
        needed = len(wrap(text, int(room))) * _LINE_POINTS * scale + 2
        rows = self.sheet.row_dimensions
        above = sum(rows[row].height or _LINE_POINTS for row in range(area.min_row, area.max_row))
        rows[area.max_row].height = min(
            max(needed - above, rows[area.max_row].height or 0, _LINE_POINTS + 2), _TALLEST_ROW
        )

    def _cover(self, area: CellRange, look: _Look) -> Any:
        """Style and merge an area, and return its first cell."""
        if area.max_row > _MOST_ROWS:
            raise NparError(f"This output has more than the {_MOST_ROWS:,} rows of an Excel sheet. Write CSV instead.")
        cells: list[Any] = [self.sheet.cell(row, column) for row, column in area.cells]
        if look not in self._styles:
            _apply(look, cells[0])
            self._styles[look] = cells[0]._style
        # Openpyxl's own ways to style and to merge search all earlier styles and merges each time.
        for cell in cells:
            cell._style = copy(self._styles[look])
        if len(cells) > 1:
            self.sheet.merged_cells.ranges.add(area)
        return cells[0]


def _column_widths(grids: Sequence[Grid]) -> list[int]:
    count = max([_PROSE_COLUMNS, *(grid.column_count for grid in grids)])
    if count > _MOST_COLUMNS:
        raise NparError(f"A table has more than the {_MOST_COLUMNS:,} columns of an Excel sheet. Write CSV instead.")
    widths = [_NUMBER_WIDTH] * count
    for block in (block for grid in grids if grid.column_count > 1 for block in grid.blocks() if block.columns == 1):
        needed = width(block.text) + len(",".join(block.marks))
        limit = {"number": needed, "row": _LABEL_WIDTH, "text": _TEXT_WIDTH}.get(block.role, 0)
        widths[block.column] = max(widths[block.column], min(needed, limit))
    return widths


def _look(block: Block, grid: Grid) -> _Look:
    below = block.row + block.rows
    is_head = block.row < grid.head_rows
    return _Look(
        colour="000000" if block.role in ("number", "text") else _LABEL_COLOUR,
        horizontal=grid.side(block),
        vertical="bottom" if is_head else "top",
        # Words keep their distance from a number that ends just left of them.
        indent=int(grid.side(block) == "left" and block.column - 1 in grid.number_columns),
        is_shaded=block.role == "row",
        rule_above=block.row == 0,
        rule_below=below in (grid.head_rows, len(grid.matrix)),
        number_format="General" if block.role == "number" else "@",
    )


def _apply(look: _Look, cell: Any) -> None:
    cell.font = Font(name="Arial", size=look.size, bold=look.is_bold, color=look.colour)
    cell.alignment = Alignment(
        horizontal=look.horizontal, vertical=look.vertical, indent=look.indent, wrap_text=look.number_format == "@"
    )
    below = {True: _STRONG_RULE, False: _LIGHT_RULE, None: None}[look.rule_below]
    cell.border = Border(top=_STRONG_RULE if look.rule_above else None, bottom=below)
    cell.number_format = look.number_format
    if look.is_shaded:
        cell.fill = PatternFill("solid", fgColor="E6E9EC")
