"""Excel sheets: as a table that has to be found, or as GET DATA describes them."""

from dataclasses import replace

from npar.data.cell_types import Cell, Remark, cell_text, typed_by_share
from npar.data.columns import check_size, string_column
from npar.data.dataset import Dataset
from npar.data.format_output import fit_string
from npar.data.format_types import string_format
from npar.data.grid import Columns, Origin, Row, dataset_of_rows, is_filled, report_remarks
from npar.data.naming import valid_names
from npar.data.source import DamagedFileError, Progress, Source, Tell
from npar.data.text_layout import SheetOptions
from npar.data.workbooks import Sheet, read_sheet


def read_excel(source: Source, tell: Tell, progress: Progress | None) -> Dataset:
    sheet = read_sheet(source, None, tell, progress)
    if hidden := [at for at in sheet.hidden_rows if at < len(sheet.rows) and any(map(is_filled, sheet.rows[at]))]:
        tell("warning", f"{source.name} has hidden rows, first row {min(hidden) + 1:,}. They are read like the others.")
    return dataset_of_rows(enumerate(sheet.rows, start=1), Origin(source.name, None), tell)


def read_described_sheet(
    source: Source, options: SheetOptions, decimal: str, tell: Tell, progress: Progress | None
) -> Dataset:
    """As in SPSS, the first row in use has the names, and an empty row between others is a case."""
    rows = _selected_rows(read_sheet(source, options.sheet, tell, progress), options)
    header = rows.pop(0)[1] if options.has_names else [""] * len(rows[0][1])
    headings = [" ".join(cell_text(cell).split()) for cell in header]
    columns, dataset, remarks = Columns(rows), Dataset(len(rows)), []
    for index, (heading, name) in enumerate(zip(headings, valid_names(headings, tell), strict=True)):
        cells = [_trimmed(cell) for cell in columns[index]] if options.strips_leading_spaces else columns[index]
        variable, column, misfits = typed_by_share(name, cells, options.numeric_share, decimal)
        if len(misfits):
            text = f'"{cell_text(cells[misfits[0]])[:40]}" does not fit the other values, so {name} is missing there'
            remarks.append(Remark(name, int(misfits[0]), len(misfits), text))
        if variable.width > (width := options.widest_string):
            tell("warning", f"The values of {name} are cut to {width:,} bytes.")
            variable = replace(variable, width=width, format=string_format(width))
            column = string_column([fit_string(text, width).rstrip(" ") for text in column])
        dataset.put(replace(variable, label="" if heading == name else heading), column)
    report_remarks(remarks, columns.numbers, Origin(source.name, None), tell)
    return dataset


def _trimmed(cell: Cell) -> Cell:
    return cell.lstrip(" ") if isinstance(cell, str) else cell


def _selected_rows(sheet: Sheet, options: SheetOptions) -> list[Row]:
    """The rows to read, all of one length."""
    filled = {at: found for at, row in enumerate(sheet.rows) if (found := _filled_span(row))}
    if not filled:
        raise DamagedFileError(f'its sheet "{sheet.name}" is empty')
    first_column, last_column = min(span[0] for span in filled.values()), max(span[1] for span in filled.values())
    rows, columns = options.cells or (range(min(filled), max(filled) + 1), range(first_column, last_column + 1))
    hidden_rows, hidden_columns = (sheet.hidden_rows, sheet.hidden_columns) if options.ignores_hidden else ((), ())
    indexes = [index for index in columns[: max(last_column + 1 - columns.start, 0)] if index not in hidden_columns]
    check_size(min(rows.stop, max(filled) + 1) - rows.start, len(indexes))
    selected: list[Row] = [
        (at + 1, [row[index] if index < len(row) else "" for index in indexes])
        for at, row in enumerate(sheet.rows[rows.start : min(rows.stop, max(filled) + 1)], start=rows.start)
        if at not in hidden_rows
    ]
    if not selected or not indexes:
        raise DamagedFileError(f'its sheet "{sheet.name}" has nothing in that range')
    return selected


def _filled_span(row: list[Cell]) -> tuple[int, int] | None:
    filled = [index for index, cell in enumerate(row) if is_filled(cell)]
    return (filled[0], filled[-1]) if filled else None
