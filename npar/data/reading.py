"""Opening a data file of any kind, told apart by its content."""

import os
from pathlib import Path
from typing import Literal

from npar.data.dataset import Dataset
from npar.data.por_reader import is_portable, read_por
from npar.data.sav_layout import PLAIN_MAGIC, ZLIB_MAGIC
from npar.data.sav_reader import load_together, read_sav
from npar.data.sav_records import read_records
from npar.data.source import WORKBOOK_MAGICS, DamagedFileError, PathLike, Progress, Source, Tell, Wanted, cut_short
from npar.errors import NparError

__all__ = ["data_encoding", "file_kind", "load_together", "read_data"]

Kind = Literal["system", "portable", "workbook", "text"]

_SPSS_SUFFIXES = (".sav", ".zsav", ".por")
_FOREIGN_KINDS = {
    b"\x5b\xc6\xd3\xf2": "a mainframe system file in EBCDIC",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF document",
    b"PAR1": "a Parquet file",
    b"<stata_dta>": "a Stata file",
    b"\0" * 12 + b"\xc2\xea\x81\x60": "a SAS file",
    b"<!doctype html": "a web page",
    b"<html": "a web page",
    b"<?xml": "an XML document",
    b"version https://git-lfs": "a Git LFS pointer in place of the data",
}


def read_data(
    path: PathLike,
    *,
    tell: Tell,
    wanted: Wanted | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Dataset:
    """Read a .sav, .zsav, .por, xlsx, xls, CSV or TSV file.

    Of a system file, the columns that `wanted` picks from all names are read now, and the others when they are asked
    for. `encoding` is for text, and for an SPSS file that does not name its own.
    """
    source = Source(path)
    with source.explaining():
        kind = _kind(source)
        if kind == "system":
            return read_sav(source, tell, wanted, encoding, progress)
        if kind == "portable":
            return read_por(source, tell, encoding)
        if kind == "workbook":
            from npar.data.excel_reader import read_excel

            return read_excel(source, tell, progress)
        return _read_text(source, tell, encoding, progress)


def file_kind(path: PathLike) -> Kind:
    """A pipe can be read only once, so it is not looked at, and counts as text."""
    if not os.path.isfile(path):  # noqa: PTH113  (it never raises)
        return "text"
    source = Source(path)
    with source.explaining():
        return _kind(source)


def data_encoding(path: PathLike) -> str | None:
    """The codec that a system file declares; None for any other file, readable or not."""
    try:
        if file_kind(path) != "system":
            return None
        with Path(path).open("rb") as file:
            return read_records(file).declared_codec()
    except (OSError, NparError, DamagedFileError):
        return None


def _kind(source: Source) -> Kind:
    start = source.read(0, 1024)
    if start.startswith((PLAIN_MAGIC, ZLIB_MAGIC)):
        return "system"
    if start.startswith(WORKBOOK_MAGICS):
        return "workbook"
    _refuse_unreadable(start)
    return "portable" if is_portable(start) else "text"


def _refuse_unreadable(start: bytes) -> None:
    if not start:
        raise DamagedFileError("the file is empty")
    if PLAIN_MAGIC.startswith(start):
        raise cut_short("inside its header")
    if start[8:17] == b"ENCRYPTED":
        raise DamagedFileError("the file is encrypted. Save it in SPSS without a password")
    for magic, kind in _FOREIGN_KINDS.items():
        if start.lstrip().lower().startswith(magic.lower()):
            raise DamagedFileError(f"it is {kind}. npar reads .sav, .zsav, .por, xlsx, xls, CSV and TSV files")


def _read_text(source: Source, tell: Tell, encoding: str | None, progress: Progress | None) -> Dataset:
    from npar.data.csv_reader import read_csv

    if not source.name.lower().endswith(_SPSS_SUFFIXES):
        return read_csv(source, tell, encoding, progress)
    # Nearly any text passes for a table of one column, so under this name it has to be a real one.
    dataset = read_csv(source, lambda *_: None, encoding, None)
    if len(dataset.names) < 2 or not dataset.case_count:
        raise DamagedFileError("it is not an SPSS data file, or its header is corrupted")
    tell("note", f"{source.name} is not an SPSS file. It was read as delimited text.")
    return read_csv(source, tell, encoding, progress)
