"""Makes sense of file names that were written on another machine."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from npar.data.source import as_on_disk

_DRIVE_OR_SHARE = re.compile(r"[A-Za-z]:|//")
# What may end the folder part of a path or placeholder: C:\x\, Disk:x:, [folder], <folder>, {folder}, %folder%, ...
_FOLDER_END = re.compile(r"[/\\:\]>}%…]|\.\.\.")


def local_path(written: str, folder: Path) -> Path | None:
    """The path on this machine; None for a Windows drive or share that this system cannot have."""
    path = Path(as_on_disk(written).replace("\\", "/"))
    if _DRIVE_OR_SHARE.match(written.replace("\\", "/")) and not path.drive:
        return None
    return Path.home().joinpath(*path.parts[1:]) if path.parts[:1] == ("~",) else folder / path


def file_names(written: str) -> list[str]:
    """What the file itself may be called, likeliest first."""
    last = re.split(r"[/\\]", written)[-1]
    return list(dict.fromkeys(filter(None, [last, _FOLDER_END.split(written)[-1].strip()])))


def existing(path: Path) -> Path | None:
    """The file or folder at this path, ignoring case as Windows and macOS do."""
    try:
        if path.exists():
            return path
        folder = existing(path.parent) if path.parent != path else None
        if folder is None or path.name == "..":
            return folder and folder / ".."
        return next((entry for entry in sorted(folder.iterdir()) if _folded(entry.name) == _folded(path.name)), None)
    except (OSError, ValueError, RecursionError):
        return None


def find_by_name(names: Iterable[str], folders: Iterable[Path]) -> Path | None:
    candidates = (existing(folder / as_on_disk(name)) for name in names for folder in folders)
    return next((path for path in candidates if path and path.is_file()), None)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
