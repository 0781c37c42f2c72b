"""GET, IMPORT, SAVE, NEW FILE, CD and FILE HANDLE."""

from collections.abc import Iterable

import numpy as np

from npar.data.dataset import Dataset
from npar.errors import NparError
from npar.runtime.doubts import first_doubt
from npar.runtime.files import Handle
from npar.runtime.storage import load, store
from npar.runtime.workspace import Workspace
from npar.syntax.commands.data_files import Drop, FileHandle, Get, Keep, Save, VariableChange
from npar.syntax.names import Name, existing_names, renamed


def run_get(command: Get, workspace: Workspace, suffix: str = ".sav") -> None:
    dataset = load(command.file, workspace, suffix=suffix, may_stand_in=True)
    if dataset.names:
        change_variables(dataset, command.changes)
    _note_unused(command.without_effect, workspace)
    workspace.datasets.open(dataset)


def run_import(command: Get, workspace: Workspace) -> None:
    run_get(command, workspace, ".por")


def run_save(command: Save, workspace: Workspace) -> None:
    dataset = workspace.active.read_cases().copy()
    if not command.keeps_unselected:
        filter_doubt = first_doubt(dataset, filter(None, [dataset.filter])) or dataset.setting_doubts.get("FILTER")
        dataset.doubt = dataset.doubt or filter_doubt
        if (kept := dataset.unfiltered()) is not None:
            dataset = dataset.take(np.flatnonzero(kept))
    if dataset.names:
        change_variables(dataset, command.changes)
    _note_unused(command.without_effect, workspace)
    store(command.file, dataset, workspace, compression=command.compression)


def change_variables(dataset: Dataset, changes: Iterable[VariableChange]) -> None:
    """Apply KEEP, DROP and RENAME in the order written."""
    for change in changes:
        if isinstance(change, Keep):
            dataset.keep(existing_names(change.variables, dataset))
        elif isinstance(change, Drop):
            dropped = set(existing_names(change.variables, dataset))
            if len(dropped) == len(dataset.names):
                raise NparError("DROP would leave no variable.")
            dataset.keep(name for name in dataset.names if name not in dropped)
        else:
            dataset.rename(renamed(change.renamings, dataset))


def _note_unused(options: Iterable[str], workspace: Workspace) -> None:
    for option in options:
        workspace.tell("note", f"npar does not have the {option} subcommand; it changes nothing in the data.")


def run_new_file(_: None, workspace: Workspace) -> None:
    workspace.datasets.open(None)


def run_cd(folder: Name, workspace: Workspace) -> None:
    if not workspace.files.change_folder(folder):
        text = f"The folder {folder.text} does not exist here. Files are looked for in {workspace.files.folder}."
        workspace.tell("warning", text, folder.place)


def run_file_handle(command: FileHandle, workspace: Workspace) -> None:
    files = workspace.files
    files.handles[command.name.lower()] = Handle(files.spelled_out(command.path), command.encoding)


def run_close_file_handle(name: Name, workspace: Workspace) -> None:
    if workspace.files.handles.pop(name.text.lower(), None) is None:
        workspace.tell("warning", f"There is no file handle named {name.text}.", name.place)
