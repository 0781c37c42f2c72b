"""A data file that is open for reading, and what its readers have in common."""

import io
import os
import re
import stat
import weakref
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from npar.data.encodings import decode
from npar.errors import NparError
from npar.output.items import Severity

Tell = Callable[[Severity, str], None]
Wanted = Callable[[list[str]], Collection[str]]
Progress = Callable[[str, float], None]
PathLike = str | os.PathLike[str]

WORKBOOK_MAGICS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # xlsx and xls
_LARGEST_HELD_BYTES = 1 << 22
_CONTROL_CHARACTER = re.compile(r"[\x01-\x08\x0e-\x19]")


class DamagedFileError(Exception):
    """What is wrong with a file, in words that follow "Cannot read NAME:"."""


def cut_short(where: str) -> DamagedFileError:
    return DamagedFileError(f"the file is truncated or damaged: it ends {where}")


def corrupted(how: str) -> DamagedFileError:
    return DamagedFileError(f"the file is corrupted: {how}")


class Source:
    """A small file is held in memory. A large one stays open, so that replacing or deleting it does no harm."""

    def __init__(self, path: PathLike) -> None:
        self.name = os.fspath(path)
        self.task = f"Reading {Path(path).name}"  # for a progress bar
        self._status: os.stat_result | None = None
        with self.explaining():
            self.file: BinaryIO = _open(Path(path))
            weakref.finalize(self, self.file.close)
            status = os.fstat(self.file.fileno())
            if stat.S_ISREG(status.st_mode) and status.st_size > _LARGEST_HELD_BYTES:
                self._status, self.size = status, status.st_size
                return
            with self.file:
                if stat.S_ISCHR(status.st_mode) or stat.S_ISBLK(status.st_mode):
                    raise DamagedFileError("it is a device, not a file")
                content = self.file.read()
            self.file, self.size = io.BytesIO(content), len(content)

    def read(self, start: int = 0, size: int = -1) -> bytes:
        self.file.seek(start)
        return self.file.read(size)

    def text(self, encoding: str | None, tell: Tell) -> str:
        """The content of a text file, without the mark that DOS put at its end."""
        raw = self.read()
        try:
            text, codec, is_guessed = decode(raw, encoding=encoding)
        except NparError as error:
            raise DamagedFileError(error.text.replace("The text", "it", 1)) from None
        text = text.rstrip("\x1a\0")
        if not text.strip():
            raise DamagedFileError("the file is empty")
        if "\0" in text or len(_CONTROL_CHARACTER.findall(text, 0, 4096)) > 16:
            raise DamagedFileError("it is corrupted, or not a kind of data file that can be read here")
        if is_guessed and (at := text.find("\ufffd")) >= 0:
            line = text.count("\n", 0, at) + 1
            tell("warning", f"{self.name} has bytes that are not valid {codec.upper()}, first on line {line:,}.")
        elif is_guessed:
            tell("note", f"{self.name} is not in UTF-8. It was read as {codec}.")
        return text

    def check_unchanged(self) -> None:
        if self._status is None:
            return
        then, now = self._status, os.fstat(self.file.fileno())
        # Deleting or replacing a file moves its change time, but leaves what we hold open as it was.
        is_touched = now.st_ctime_ns != then.st_ctime_ns and now.st_nlink == then.st_nlink
        if is_touched or (now.st_size, now.st_mtime_ns) != (then.st_size, then.st_mtime_ns):
            raise DamagedFileError("the file has changed since it was opened. Open it again")

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Turn whatever stops a read into an error with the file's name and the cause."""
        try:
            yield
        except DamagedFileError as error:
            raise NparError(f"Cannot read {self.name}: {str(error).removesuffix('.')}.") from None
        except FileNotFoundError:
            raise NparError(f"Cannot read {self.name}: there is no such file.") from None
        except IsADirectoryError:
            raise NparError(f"Cannot read {self.name}: it is a folder.") from None
        except OSError as error:
            raise NparError(f"Cannot read {self.name}: {error.strerror or error}.") from None
        except MemoryError:
            raise NparError(f"Cannot read {self.name}: its data do not fit in memory.") from None


def as_on_disk(name: str) -> str:
    """The C locale cannot spell every name, and names on disk are UTF-8 nearly everywhere."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode(errors="surrogateescape"))
    return name


def _open(path: Path) -> BinaryIO:
    try:
        return Path(as_on_disk(str(path))).open("rb")
    except ValueError:
        raise DamagedFileError("that is not a valid file name") from None
