"""Writing a file so that readers see the old one or the whole new one, never a part."""

import os
import shutil
import stat
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from npar.errors import NparError


@contextmanager
def replace_atomically(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield an empty temporary file with the suffix of `path`, and put it in place if the block succeeds."""
    target = Path(path)
    try:
        mode = _mode(target)
        if mode is not None and stat.S_ISDIR(mode):
            raise NparError(f"Cannot write {target}: it is a folder.")
        if os.fspath(path).endswith(("/", os.sep)):
            raise NparError(f"Cannot write {path}: that is the name of a folder.")
        is_stream = mode is not None and not stat.S_ISREG(mode)
        with _poured_into(target) if is_stream else _renamed_to(target, mode) as temporary:
            yield temporary
    except FileNotFoundError as error:
        raise NparError(f"Cannot write {target}: its folder does not exist.") from error
    except OSError as error:
        raise NparError(f"Cannot write {target}: {error.strerror or error}.") from error


class _TrialEndedError(Exception):
    """Leaves `replace_atomically` before it replaces anything."""


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise if writing `path` cannot even start, so that a job need not run in vain. Nothing is changed."""
    with suppress(_TrialEndedError), replace_atomically(path):
        raise _TrialEndedError


def refuse_to_overwrite(path: str | os.PathLike[str], inputs: Iterable[str | os.PathLike[str]]) -> None:
    """Raise if `path` is one of `inputs`, however it is spelled or linked."""
    for source in inputs:
        try:
            is_same = Path(path).samefile(source) and Path(path).is_file()
        except (OSError, ValueError):
            continue
        if is_same:
            raise NparError(f"Cannot write {path}: the run reads that file ({source}). Choose another name.")


def _mode(path: Path) -> int | None:
    try:
        return path.stat().st_mode
    except FileNotFoundError:
        return None
    except ValueError as error:
        raise NparError(f"Cannot write {str(path)!r}: it is not a valid file name.") from error


@contextmanager
def _renamed_to(path: Path, mode: int | None) -> Iterator[Path]:
    target = path.resolve()
    if mode is not None and not os.access(target, os.W_OK):
        raise NparError(f"Cannot write {path}: the file is read-only.")
    temporary = target.with_name(f".npar-{os.urandom(8).hex()}{path.suffix[:16]}")
    # Unlike mkstemp, this gives a new file the permissions that the umask asks for.
    temporary.touch(mode=0o666 if mode is None else 0o600, exist_ok=False)
    try:
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        if mode is not None:
            temporary.chmod(stat.S_IMODE(mode))
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def _poured_into(path: Path) -> Iterator[Path]:
    """A device or a pipe must stay what it is, so it gets a copy of the finished file."""
    with tempfile.TemporaryDirectory(prefix="npar-") as folder:
        temporary = Path(folder, path.name)
        temporary.touch()
        yield temporary
        with temporary.open("rb") as source, path.open("wb") as sink:
            shutil.copyfileobj(source, sink)
