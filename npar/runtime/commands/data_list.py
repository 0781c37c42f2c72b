"""DATA LIST."""

import re
from collections.abc import Sequence
from pathlib import Path

from npar.data.dataset import Dataset
from npar.data.source import Source
from npar.data.text_layout import DelimitedLayout, FixedLayout
from npar.data.text_reader import TextRules, read_text
from npar.errors import NparError, Place
from npar.runtime.workspace import Workspace
from npar.syntax.commands.data_list import DataList
from npar.syntax.names import Name
from npar.syntax.tokens import Line

# These name the code page of the author's machine, which we can only guess.
_UNNAMED_ENCODINGS = ("LOCALE", "SYSTEM", "DEFAULT", "AUTO")


def run_data_list(command: DataList, workspace: Workspace) -> None:
    settings = workspace.settings
    rules = TextRules(settings.decimal, settings.blanks, settings.default_format)
    if command.file:
        path = workspace.files.locate(command.file)
        lines = text_lines(path, command.file, command.encoding, workspace)
        dataset = read_file_lines(lines[command.skip :], path, command.skip, command.layout, rules, workspace)
    elif workspace.statement.inline_data is None:
        raise NparError("DATA LIST has neither FILE= nor a BEGIN DATA after it.")
    else:
        if command.encoding:
            workspace.tell("note", "ENCODING applies only to FILE=. Data after BEGIN DATA are decoded with the syntax.")
        dataset = _read_inline(workspace.statement.inline_data[command.skip :], command.layout, rules, workspace)
    if command.asks_for_table:
        workspace.tell("note", "npar does not print DATA LIST's table of variables.")
    workspace.datasets.open(dataset)


def text_lines(path: Path, name: Name, encoding: str | None, workspace: Workspace) -> list[str]:
    """The lines of a data file, decoded as the command or else its file handle says."""
    handle = workspace.files.handles.get(name.text.lower())
    encoding = encoding or (handle.encoding if handle else None)
    source = Source(path)
    with source.explaining():
        text = source.text(None if (encoding or "").upper() in _UNNAMED_ENCODINGS else encoding or None, workspace.tell)
    return re.split(r"\r{0,2}\n|\r", text.rstrip("\r\n"))


def read_file_lines(
    lines: Sequence[str],
    path: Path,
    skipped: int,
    layout: FixedLayout | DelimitedLayout,
    rules: TextRules,
    workspace: Workspace,
) -> Dataset:
    def warn(index: int, text: str) -> None:
        workspace.tell("warning", text, Place(str(path), skipped + index + 1, 1, lines[index]))

    return read_text(lines, layout, rules, warn)


def _read_inline(
    lines: Sequence[Line], layout: FixedLayout | DelimitedLayout, rules: TextRules, workspace: Workspace
) -> Dataset:
    texts = [line.text for line in lines]
    return read_text(texts, layout, rules, lambda index, text: workspace.tell("warning", text, lines[index].place()))
