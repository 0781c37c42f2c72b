"""The cells of one sheet of an Excel workbook, through openpyxl (xlsx) or xlrd (xls)."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import partial
from itertools import islice
from typing import Any

from npar.data.cell_types import Cell
from npar.data.dates import DAY, date_text, seconds_of
from npar.data.source import WORKBOOK_MAGICS, DamagedFileError, Progress, Source, Tell
from npar.data.variable import Format
from npar.errors import NparError, import_extra

MAX_UNPACKED_BYTES = 2 << 30
MAX_ROWS = 1 << 20
_UNCOMPUTED_FORMULA = re.compile(rb'<c r="[A-Z]+\d+"(?: s="\d+")?><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
_HIDDEN_OR_MERGED = re.compile(rb'hidden="[1t]|<mergeCell ')


@dataclass(slots=True)
class Sheet:
    name: str
    rows: list[list[Cell]]
    # All counted from 0:
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged_rows: list[int] = field(default_factory=list)  # where a cell starts that covers several rows


def read_sheet(source: Source, choice: str | int | None, tell: Tell, progress: Progress | None = None) -> Sheet:
    """The sheet of this name or number (from 1). By default it is the first visible one with numbers, or else text."""
    raw = source.read()
    if not raw.startswith(WORKBOOK_MAGICS):
        raise DamagedFileError("it is not an Excel workbook" if raw else "the file is empty")
    try:
        with warnings.catch_warnings(action="ignore"):
            book = _Xlsx(raw, progress and partial(progress, source.task)) if raw.startswith(b"PK") else _Xls(raw)
            sheet = _choose(book, choice)
    except (NparError, DamagedFileError, MemoryError):
        raise
    except Exception as error:  # the libraries raise every kind for a damaged file
        is_encrypted = "EncryptedPackage".encode("utf-16-le") in raw or "encrypted" in str(error)
        cause = "encrypted. Save it without a password" if is_encrypted else "truncated or corrupted, or not a workbook"
        raise DamagedFileError(f"the file is {cause}") from None
    if choice is None and len(book.visible) > 1:
        tell("warning", f'{source.name} has {len(book.visible)} sheets. "{sheet.name}" was read.')
    if book.has_uncomputed_formulas:
        tell(
            "warning", f"{source.name} has formulas with no saved result, which read as empty. Save it again in Excel."
        )
    if sheet.merged_rows:
        row = min(sheet.merged_rows) + 1
        tell("warning", f"{source.name}, row {row:,}: a merged cell gives its value only to the first of its rows.")
    return sheet


class _Xlsx:
    def __init__(self, raw: bytes, show_share: Callable[[float], None] | None) -> None:
        self._show_share = show_share
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            parts = archive.infolist()
            if not any(part.filename.startswith("xl/") and part.filename.endswith("workbook.xml") for part in parts):
                raise DamagedFileError("it is a zip archive, but not an xlsx workbook. Save the data as xlsx or CSV")
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                raise DamagedFileError(f"it unpacks to more than {MAX_UNPACKED_BYTES >> 30} GB. Save the data as CSV")
            self.has_uncomputed_formulas = self._needs_layout = False
            for content in (archive.read(part) for part in parts if part.filename.startswith("xl/worksheets/")):
                self.has_uncomputed_formulas |= b"<f" in content and bool(_UNCOMPUTED_FORMULA.search(content))
                self._needs_layout |= bool(_HIDDEN_OR_MERGED.search(content))
        load = import_extra("openpyxl", "excel", "Reading xlsx files").load_workbook
        # Streaming is quicker, but does not tell what is hidden or merged.
        self._book = load(io.BytesIO(raw), read_only=True, data_only=True)
        self._whole = load(io.BytesIO(raw), data_only=True) if self._needs_layout else None
        self.names: list[str] = [sheet.title for sheet in self._book.worksheets]
        self.visible = [at for at, sheet in enumerate(self._book.worksheets) if sheet.sheet_state == "visible"]

    def sheet(self, at: int) -> Sheet:
        stream = self._book.worksheets[at]
        declared = stream.max_row or 0
        stream.reset_dimensions()  # many programs write them wrongly
        rows: list[list[Cell]] = []
        for values in islice(stream.iter_rows(values_only=True), MAX_ROWS):
            rows.append(_cells(values))
            if self._show_share and len(rows) <= declared:
                self._show_share(len(rows) / declared)
        if self._whole is None:
            return Sheet(stream.title, rows)
        whole = self._whole.worksheets[at]
        hidden_rows = {number - 1 for number, row in whole.row_dimensions.items() if row.hidden}
        spans = [
            range(each.min - 1, min(each.max, 1 << 14)) for each in whole.column_dimensions.values() if each.hidden
        ]
        merged = [cells.min_row - 1 for cells in whole.merged_cells.ranges if cells.max_row > cells.min_row]
        return Sheet(stream.title, rows, hidden_rows, set().union(*spans), merged)


class _Xls:
    has_uncomputed_formulas = False

    def __init__(self, raw: bytes) -> None:
        self._xlrd = import_extra("xlrd", "excel", "Reading xls files")
        self._book = self._xlrd.open_workbook(
            file_contents=raw, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.names: list[str] = self._book.sheet_names()
        self.visible = [at for at, sheet in enumerate(self._book.sheets()) if not sheet.visibility]

    def sheet(self, at: int) -> Sheet:
        sheet = self._book.sheet_by_index(at)
        return Sheet(
            sheet.name,
            [_cells(list(map(self._value, row))) for row in sheet.get_rows()],
            {index for index, row in sheet.rowinfo_map.items() if row.hidden},
            {index for index, column in sheet.colinfo_map.items() if column.hidden},
            [first for first, stop, _, _ in sheet.merged_cells if stop > first + 1],
        )

    def _value(self, cell: Any) -> object:
        if cell.ctype == self._xlrd.XL_CELL_ERROR:
            return self._xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype != self._xlrd.XL_CELL_DATE or not 0 <= cell.value < 2_900_000:
            return cell.value
        pattern = self._book.format_map[self._book.xf_list[cell.xf_index].format_key].format_str.lower()
        if cell.value < 1 or "[h" in pattern:
            return timedelta(days=cell.value)
        return self._xlrd.xldate_as_datetime(cell.value, self._book.datemode)


def _choose(book: _Xlsx | _Xls, choice: str | int | None) -> Sheet:
    if choice is None:
        first = None
        for sheet in map(book.sheet, book.visible):
            if any(isinstance(cell, float) for row in sheet.rows[1:] for cell in row):
                return sheet
            first = first or (sheet if any(cell != "" for row in sheet.rows for cell in row) else None)
        if first is None:
            raise DamagedFileError("it holds no data")
        return first
    for at, name in enumerate(book.names):
        if choice == at + 1 or (isinstance(choice, str) and choice.strip().lower() == name.strip().lower()):
            return book.sheet(at)
    raise DamagedFileError(f"it has no sheet {choice!r}. Its sheets are {', '.join(map(repr, book.names))}")


def _cells(values: Sequence[object]) -> list[Cell]:
    """Formatting alone can stretch a row to the last column of the sheet."""
    length = next((at for at in range(len(values), 0, -1) if values[at - 1] is not None), 0)
    return list(map(_cell, values[:length]))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float):
        return float(value)
    if not isinstance(value, date | time | timedelta):
        return "" if value is None else str(value).replace("\0", "")
    seconds = round(seconds_of(value), 3)
    kind = "TIME" if not isinstance(value, date) else "YMDHMS" if seconds % DAY else "SDATE"
    return (date_text(seconds, Format(kind, 23, 3 if seconds % 1 else 0)) or str(value)).replace("/", "-")
