"""Word and Excel reports, read back with python-docx and openpyxl."""

import io

import docx
import openpyxl
import pytest

from npar.output.builder import TableBuilder, number
from npar.output.formats import render
from output_samples import AWKWARD_LABELS, Z, flat_table, nested_table, run_with_an_error, table_of_size, table_saying

SHOWN_AS = {words: words for words in AWKWARD_LABELS} | {"\x07\udc80\uffff": "\\x07\\udc80\\uffff"}


def sheet_of(items):
    return openpyxl.load_workbook(io.BytesIO(render(items, "xlsx"))).active


def cells_by_value(sheet):
    return {cell.value: cell for row in sheet.iter_rows() for cell in row}


def document_of(items):
    return docx.Document(io.BytesIO(render(items, "docx")))


def test_excel_holds_full_precision_numbers_with_formats():
    cells = cells_by_value(sheet_of([flat_table(), nested_table()]))
    assert cells[Z].number_format == "#.000_*"
    assert cells[0.05].number_format == '#.000"ᵇ"'
    assert cells[12].number_format == "0"
    assert cells[0.0002].number_format == '[<0.001000]"<.001";#.000'


def test_excel_merges_headers_and_keeps_footnotes_and_errors():
    sheet = sheet_of(run_with_an_error())
    cells = cells_by_value(sheet)
    sizes = {sheet.cell(area.min_row, area.min_col).value: area.size for area in sheet.merged_cells.ranges}
    assert sizes["Value"] == sizes["Total"] == {"rows": 1, "columns": 2}
    assert sizes["Score"] == sizes["N"] == {"rows": 2, "columns": 1}
    error = cells["Error at job.sps:9:1: The result is withheld."]
    assert cells["b. Not corrected for ties."].row < error.row < cells["Nested"].row


def test_excel_keeps_text_as_text():
    sheet = sheet_of([table_saying(words) for words in SHOWN_AS])
    filled = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert {cell.data_type for cell in filled} == {"s"}
    for shown in SHOWN_AS.values():
        assert [cell.value for cell in filled].count(shown) == 5


def test_excel_gets_no_more_number_formats_than_it_takes():
    table = TableBuilder("T")
    for index in range(300):
        table.add([str(index)], [], number(index + 0.5), [f"note {index}"])
    cells = cells_by_value(sheet_of([table.build()]))
    assert len({cell.number_format for cell in cells.values()}) < 200
    assert cells[299.5].comment.text == "See footnote kn."


def test_word_has_real_tables_with_merged_labels():
    (table,) = document_of([nested_table()]).tables
    assert [[cell.text for cell in row.cells] for row in table.rows] == [
        ["", "Group", "N", "Value", "Value"],
        ["", "Group", "N", "low", "high"],
        ["Score", "A", "12", "1.50**", ""],
        ["Score", "B", "", ".", "<.001"],
        ["Total", "Total", "30", "", ""],
        ["Span", "", "7", "", ""],
        ["Span", "Sig.", "", "", "none"],
    ]
    assert table.cell(2, 3).paragraphs[0].runs[-1].font.superscript


def test_word_keeps_headings_footnotes_and_errors_in_order():
    assert [(p.style.name, p.text) for p in document_of(run_with_an_error()).paragraphs[1:7]] == [
        ("Heading 2", "Mann-Whitney Test"),
        ("Table Title", "Test Statisticsa"),
        ("Table Note", "a. Grouping Variable: Brand"),
        ("Table Note", "b. Not corrected for ties."),
        ("Error", "Error at job.sps:9:1: The result is withheld."),
        ("Table Title", "Nested"),
    ]


def test_word_keeps_text_as_text():
    tables = document_of([table_saying(words) for words in SHOWN_AS]).tables
    assert [{cell.text for row in table.rows for cell in row.cells} for table in tables] == [
        {shown} for shown in SHOWN_AS.values()
    ]


@pytest.mark.parametrize("columns", [1, 100])
def test_word_tables_fit_the_page(columns):
    document = document_of([table_of_size(1, columns)])
    page = document.sections[0]
    assert sum(len(table.columns) - 1 for table in document.tables) == columns
    for table in document.tables:
        assert sum(column.width for column in table.columns) <= page.page_width - page.left_margin - page.right_margin
