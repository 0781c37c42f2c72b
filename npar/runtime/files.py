"""Finds the files that syntax names, and decides where SAVE may write."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from npar.data.dataset import Dataset
from npar.errors import NparError, Place
from npar.output.items import Severity
from npar.runtime.doubts import WithheldError
from npar.runtime.paths import existing, file_names, find_by_name, local_path
from npar.syntax.names import Name

Tell = Callable[[Severity, str, Place | None], None]


class LostFileError(NparError):
    """No file of that name was found."""


@dataclass(frozen=True, slots=True)
class Handle:
    path: str
    encoding: str | None = None


def _is_elsewhere(identity: str) -> bool:
    path = local_path(identity, Path.cwd())
    return path is None or existing(path.parent) is None


class Files:
    def __init__(self, tell: Tell, *, overwrite: bool) -> None:
        self.syntax_folder = Path.cwd()
        self.folder = Path.cwd()  # where relative paths start; CD moves it
        self.foreign_folder = ""  # where CD went, if that is not on this machine
        self.handles: dict[str, Handle] = {}
        self.inputs: set[Path] = set()
        self._tell = tell
        self._overwrite = overwrite
        self._written: set[Path] = set()
        self._read: set[str] = set()  # paths for which supplied data stood in
        self._in_memory: dict[str, Dataset] = {}
        self._stands_for: dict[Path, str] = {}

    def start_in(self, folder: Path) -> None:
        self.syntax_folder = self.folder = folder.absolute()
        self.foreign_folder = ""

    def spelled_out(self, written: str) -> str:
        """The name with its file handle replaced by the handle's path."""
        first, *rest = re.split(r"[/\\]", written.strip(), maxsplit=1)
        handle = self.handles.get(first.lower())
        return "/".join([handle.path.rstrip("/\\") if rest else handle.path, *rest]) if handle else written.strip()

    def change_folder(self, name: Name) -> bool:
        written = self.spelled_out(name.text)
        path = local_path(written, self.folder)
        found = path and existing(path)
        if found and found.is_dir():
            self.folder, self.foreign_folder = found, ""
            return True
        self.foreign_folder = self._identity(written)
        return False

    def locate(self, name: Name, default_suffix: str = "") -> Path:
        """The file to read. One that is not where the syntax says is looked up by its name, with a note."""
        written = self._with_suffix(name, default_suffix)
        if (unwritten := self._kept(name)) and unwritten.doubt:
            raise WithheldError(unwritten.doubt, written)
        found = self._at_its_path(self.spelled_out(name.text)) or self._at_its_path(written)
        if found is None:
            found = find_by_name(file_names(written), self._folders)
            if found is None:
                places = "at that path, beside the syntax or in the working folder"
                raise LostFileError(f"Cannot find the file {written} {places}.", name.place)
            self._tell("note", f"{written} does not exist here, so {found} was used.", name.place)
        elif found != local_path(written, self.folder) or self.foreign_folder:
            self._tell("note", f"{found} was used for {written}.", name.place)
        self._check_one_meaning(found, written, name)
        self.inputs.add(found)
        return found

    def recall(self, name: Name) -> Dataset | None:
        """Data that this run saved under this name without writing them."""
        dataset = self._kept(name)
        if dataset is not None and dataset.doubt is None:
            self._tell("note", f"{name.text} was taken from memory, as this run saved it.", name.place)
        return dataset

    def _kept(self, name: Name) -> Dataset | None:
        written = self._with_suffix(name, ".sav")
        dataset = self._in_memory.get(self._identity(written))
        if dataset is not None or self._at_its_path(written):
            return dataset
        own_name, identity = file_names(written.lower())[-1:], self._identity(written)
        for key, kept in reversed(self._in_memory.items()):
            if file_names(key)[-1:] != own_name:
                continue
            # Two folders on the author's machine, such as raw and clean, hold two files, if the other is to be had.
            if _is_elsewhere(key) and _is_elsewhere(identity):
                if identity in self._read or find_by_name(file_names(written), self._folders):
                    continue
                text = f"{written} is taken to be {key}, which this run saved. Check that they were one file."
                self._tell("warning", text, name.place)
            return kept
        return None

    def record_read(self, name: Name) -> None:
        self._read.add(self._identity(self._with_suffix(name, ".sav")))

    @property
    def _folders(self) -> list[Path]:
        return [self.folder, self.syntax_folder, Path.cwd()]

    def keep_in_memory(self, name: Name, dataset: Dataset) -> None:
        key = self._identity(self._with_suffix(name, ".sav"))
        self._in_memory.pop(key, None)
        self._in_memory[key] = dataset

    def target(self, name: Name) -> tuple[Path | None, str]:
        """Where SAVE writes, or None and why it does not."""
        written = self._with_suffix(name, ".sav")
        path = local_path(written, self.folder)
        folder = path and existing(path.parent)
        if path is None or folder is None or not folder.is_dir():
            return None, "its folder does not exist here"
        path = folder / path.name
        real = Path(os.path.realpath(path))
        if self._overwrite or real in self._written:
            return path, ""
        if os.path.lexists(path):
            return None, "it existed before this run (--overwrite replaces it)"
        if not any(real.is_relative_to(allowed.resolve()) for allowed in (self.syntax_folder, Path.cwd())):
            return None, "it is outside the syntax's folder and the working folder (--overwrite allows that)"
        return path, ""

    def record_written(self, name: Name, path: Path, *, keep: bool) -> None:
        self._written.add(path.resolve())
        if not keep:
            del self._in_memory[self._identity(self._with_suffix(name, ".sav"))]

    @property
    def kept_datasets(self) -> list[Dataset]:
        return list(self._in_memory.values())

    def _with_suffix(self, name: Name, suffix: str) -> str:
        written = self.spelled_out(name.text)
        if not written or "\0" in written:
            raise NparError("This is not a file name.", name.place)
        return written if "." in re.split(r"[/\\]", written)[-1] else written + suffix

    def _at_its_path(self, written: str) -> Path | None:
        path = local_path(written, self.folder)
        found = path and existing(path)
        return found if found and found.is_file() else None

    def _identity(self, written: str) -> str:
        """Equal for two spellings of one path on the author's machine."""
        start = Path(self.foreign_folder) if self.foreign_folder else self.folder
        path = local_path(written, start) or Path(written.replace("\\", "/"))
        return os.path.normpath(path).lower()

    def _check_one_meaning(self, found: Path, written: str, name: Name) -> None:
        identity = self._identity(written)
        earlier = self._stands_for.setdefault(found, identity)
        if earlier != identity and file_names(earlier)[:1] == file_names(identity)[:1]:
            text = f"{found} now stands for two paths, {earlier} and {identity}. Check that they were one file."
            self._tell("warning", text, name.place)
