"""GET DATA."""

from pathlib import Path

import numpy as np

from npar.data.dataset import Dataset
from npar.data.excel_reader import read_described_sheet
from npar.data.reading import file_kind
from npar.data.source import Source
from npar.data.text_reader import TextRules
from npar.runtime.commands.data_list import read_file_lines, text_lines
from npar.runtime.datasets import Supplied
from npar.runtime.files import LostFileError
from npar.runtime.paths import file_names
from npar.runtime.workspace import Workspace
from npar.syntax.commands.get_data import GetSheet, GetText


def run_get_data(command: GetText | GetSheet, workspace: Workspace) -> None:
    path = _find(command, workspace)
    if isinstance(path, Supplied):
        dataset = path.load()
    elif isinstance(command, GetText):
        dataset = _read_text(command, path, workspace)
    else:
        source, settings = Source(path), workspace.settings
        with source.explaining():
            dataset = read_described_sheet(source, command.options, settings.decimal, workspace.tell, settings.progress)
    if command.asks_for_map:
        workspace.tell("note", "npar does not have the MAP subcommand; it changes nothing in the data.")
    workspace.datasets.open(dataset)


def _find(command: GetText | GetSheet, workspace: Workspace) -> Path | Supplied:
    """The file to read. Supplied data stand in for a lost one, and are read by the command if of its kind."""
    name, datasets = command.file, workspace.datasets
    written = workspace.files.spelled_out(name.text)
    supplied = datasets.bound_file(name.text, *file_names(written))
    if supplied is None:
        try:
            return workspace.files.locate(name)
        except LostFileError as error:
            supplied = datasets.stand_in(written)
            if supplied is None:
                raise LostFileError(
                    f"{error.text} Put it beside the syntax, or name it with --data.", name.place
                ) from None
    workspace.tell("note", f"{supplied.description} was used for {name.text}.", name.place)
    kind = "text" if isinstance(command, GetText) else "workbook"
    if supplied.path is None or file_kind(supplied.path) != kind:
        return supplied
    supplied.is_used = True
    return supplied.path


def _read_text(command: GetText, path: Path, workspace: Workspace) -> Dataset:
    settings = workspace.settings
    rules = TextRules(
        settings.decimal, settings.blanks, settings.default_format, command.numeric_share, command.strips_leading_spaces
    )
    lines = text_lines(path, command.file, command.encoding, workspace)[command.skip :]
    dataset = read_file_lines(lines, path, command.skip, command.layout, rules, workspace)
    return (
        dataset if command.most_cases is None else dataset.take(np.arange(min(command.most_cases, dataset.case_count)))
    )
