"""Reads syntax for a workspace, whose data can tell what code page it is in."""

import re
from collections.abc import Iterator
from pathlib import Path

from npar.runtime.paths import file_names, find_by_name, local_path
from npar.runtime.workspace import Workspace
from npar.syntax.source import decode_syntax, read_syntax_bytes

_DATA_FILE = re.compile(rb"""['"]([^'"\r\n]{1,300}\.z?sav)['"]""", re.IGNORECASE)


def read_syntax(path: Path, workspace: Workspace, encoding: str | None = None) -> str:
    raw = read_syntax_bytes(path)
    workspace.files.inputs.add(path.absolute())
    return decode_for(raw, str(path), workspace, encoding)


def decode_for(raw: bytes, name: str, workspace: Workspace, encoding: str | None = None) -> str:
    def hint() -> str | None:
        from npar.data.reading import data_encoding

        encodings = filter(None, map(data_encoding, _data_files(raw, workspace)))
        return next((found for found in encodings if not found.lower().startswith(("utf", "ascii"))), None)

    return decode_syntax(raw, name, encoding=encoding or workspace.encoding, hint=hint, tell=workspace.tell)


def _data_files(raw: bytes, workspace: Workspace) -> Iterator[Path]:
    yield from (supplied.path for supplied in workspace.datasets.supplied if supplied.path)
    folder = workspace.files.folder
    for match in _DATA_FILE.finditer(raw):
        written = match[1].decode("latin-1")
        if path := find_by_name(file_names(written), [folder, Path.cwd()]) or local_path(written, folder):
            yield path
