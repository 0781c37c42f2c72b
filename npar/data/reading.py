"""Opening a data file of any kind, told apart by its content."""

from pathlib import Path

from npar.data.dataset import Dataset
from npar.data.sav_layout import PLAIN_MAGIC, ZLIB_MAGIC
from npar.data.sav_reader import load_together, read_sav
from npar.data.sav_records import read_records
from npar.data.source import DamagedFileError, PathLike, Progress, Source, Tell, Wanted

__all__ = ["data_encoding", "load_together", "read_data"]


def read_data(
    path: PathLike,
    *,
    tell: Tell,
    wanted: Wanted | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Dataset:
    """Read a .sav, .zsav, .por, xlsx, xls, CSV or TSV file."""
    source = Source(path)
    with source.explaining():
        return read_sav(source, tell, wanted, encoding, progress)


def data_encoding(path: PathLike) -> str | None:
    """The codec that a system file declares; None for any other file, readable or not."""
    try:
        if not Path(path).is_file():
            return None
        with Path(path).open("rb") as file:
            return read_records(file).declared_codec() if file.read(4) in (PLAIN_MAGIC, ZLIB_MAGIC) else None
    except (OSError, ValueError, DamagedFileError):
        return None
