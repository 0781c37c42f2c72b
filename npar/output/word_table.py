"""One panel of a table as WordprocessingML. Merging cells through python-docx takes quadratic time."""

from collections.abc import Sequence
from xml.sax.saxutils import escape

from npar.output.characters import printable
from npar.output.fitting import Page, Panel, raised_width
from npar.output.grid import Block

# Lengths are in twentieths of a point.
TEXT_WIDTH = 9638
_CHARACTER_WIDTH = 92
PAGE = Page(TEXT_WIDTH // _CHARACTER_WIDTH)
_MARK_WIDTH = 55
_NARROWEST_TABLE = 3600
# A table with more rows than this may break across pages.
_MOST_UNBROKEN_ROWS = 30
_NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
_STRONG_RULE = 'w:val="single" w:sz="8" w:space="0" w:color="152935"'
_LIGHT_RULE = 'w:val="single" w:sz="4" w:space="0" w:color="AEB6BD"'


def paragraph_xml(style: str, text: str, marks: Sequence[str] = (), *, keeps_with_next: bool = False) -> str:
    keep = "<w:keepNext/>" * keeps_with_next
    return f'<w:p {_NAMESPACE}><w:pPr><w:pStyle w:val="{style}"/>{keep}</w:pPr>{_runs(text, marks)}</w:p>'


def table_xml(panel: Panel, *, has_notes: bool) -> str:
    widths = _column_widths(panel)
    count = len(panel.grid.matrix)
    kept_with_next = count - (not has_notes) if count <= _MOST_UNBROKEN_ROWS else panel.grid.head_rows
    return (
        f'<w:tbl {_NAMESPACE}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f"<w:tblBorders><w:top {_STRONG_RULE}/><w:bottom {_STRONG_RULE}/></w:tblBorders>"
        '<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="55" w:type="dxa"/><w:right w:w="55" w:type="dxa"/>'
        "</w:tblCellMar></w:tblPr><w:tblGrid>"
        + "".join(f'<w:gridCol w:w="{column}"/>' for column in widths)
        + "</w:tblGrid>"
        + "".join(_row(panel, row, widths, row < kept_with_next) for row in range(count))
        + "</w:tbl>"
    )


def _column_widths(panel: Panel) -> list[int]:
    natural = sum(panel.needs)
    total = min(max(natural * _CHARACTER_WIDTH, _NARROWEST_TABLE), TEXT_WIDTH)
    return [int(needed * total / natural) for needed in panel.needs]


def _row(panel: Panel, row: int, widths: Sequence[int], keeps_with_next: bool) -> str:
    style = '<w:pStyle w:val="TableText"/>' + "<w:keepNext/>" * keeps_with_next
    cells = "".join(
        f"<w:tc><w:tcPr>{_cell_properties(panel, block, row, widths)}</w:tcPr>"
        f"<w:p><w:pPr>{style}{_alignment(panel, block)}</w:pPr>"
        f"{_runs(block.text, block.marks) if block.row == row else ''}</w:p></w:tc>"
        for block in panel.grid.across(row)
    )
    repeats_on_each_page = "<w:tblHeader/>" if row < panel.grid.head_rows else ""
    return f"<w:tr><w:trPr><w:cantSplit/>{repeats_on_each_page}</w:trPr>{cells}</w:tr>"


def _cell_properties(panel: Panel, block: Block, row: int, widths: Sequence[int]) -> str:
    """In the order that the schema demands."""
    grid = panel.grid
    parts = [f'<w:tcW w:w="{sum(widths[block.column : block.column + block.columns])}" w:type="dxa"/>']
    if block.columns > 1:
        parts.append(f'<w:gridSpan w:val="{block.columns}"/>')
    if block.rows > 1:
        parts.append('<w:vMerge w:val="restart"/>' if block.row == row else "<w:vMerge/>")
    if row < grid.head_rows:
        rule = _STRONG_RULE if block.row + block.rows == grid.head_rows else _LIGHT_RULE
        parts.append(f'<w:tcBorders><w:bottom {rule}/></w:tcBorders><w:vAlign w:val="bottom"/>')
    elif block.row == row and grid.group_rule(row) is not None:
        parts.append(f"<w:tcBorders><w:top {_LIGHT_RULE}/></w:tcBorders>")
    return "".join(parts)


def _alignment(panel: Panel, block: Block) -> str:
    side = panel.grid.side(block)
    justified = f'<w:jc w:val="{side}"/>'
    if block.role != "number":
        # Words keep their distance from a number that ends just left of them.
        return f'<w:ind w:left="{_CHARACTER_WIDTH if block.column and side == "left" else 0}"/>{justified}'
    # Room for the marks of other numbers, so that the last digits of a column line up.
    return f'<w:ind w:right="{(panel.margins[block.column] - raised_width(block.marks)) * _MARK_WIDTH}"/>{justified}'


def _runs(text: str, marks: Sequence[str]) -> str:
    raised = f'<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr>{_text(",".join(marks))}</w:r>' if marks else ""
    return f"<w:r>{_text(text)}</w:r>{raised}"


def _text(text: str) -> str:
    return "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(text).split("\n"))
