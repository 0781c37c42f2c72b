"""Loads and stores data by the name that syntax gives: that of an open dataset, or of a file."""

from npar.data.dataset import Dataset
from npar.errors import NparError
from npar.runtime.doubts import KeptInDoubtError, first_doubt
from npar.runtime.files import LostFileError
from npar.runtime.paths import file_names
from npar.runtime.workspace import Workspace
from npar.syntax.commands.data_files import Compression
from npar.syntax.names import Name


def load(name: Name, workspace: Workspace, *, suffix: str = ".sav", may_stand_in: bool = False) -> Dataset:
    """A dataset of the caller's own. With `may_stand_in`, the supplied data replace a file that is not found."""
    files, datasets = workspace.files, workspace.datasets
    if opened := datasets.opened(name.text):
        return as_saved(opened.run_pending())
    if kept := files.recall(name):
        return kept.copy()
    supplied = datasets.bound_file(name.text, *file_names(files.spelled_out(name.text)))
    if supplied is None:
        try:
            return workspace.read_data_file(files.locate(name, suffix))
        except LostFileError as error:
            if name.text.isidentifier() and name.text.lower() not in files.handles and not may_stand_in:
                return as_saved(datasets.require(name).run_pending())
            supplied = datasets.stand_in(files.spelled_out(name.text)) if may_stand_in else None
            if supplied is None:
                own_name = file_names(files.spelled_out(name.text))[-1:] or [name.text]
                advice = f'Put it beside the syntax, or name it with --data "{own_name[0]}=FILE".'
                raise LostFileError(f"{error.text} {advice}", name.place) from None
    workspace.tell("note", f"{supplied.description} was used for {name.text}.", name.place)
    files.record_read(name)
    return supplied.load()


def store(name: Name, dataset: Dataset, workspace: Workspace, *, compression: Compression = "bytecode") -> None:
    """Put data into a declared dataset or a file. Data that may not be written are kept for a later GET."""
    dataset = as_saved(dataset)
    if workspace.datasets.is_known(name.text):
        workspace.datasets.put(name.text, dataset)
        return
    workspace.files.keep_in_memory(name, dataset)
    if doubt := dataset.doubt or dataset.setting_doubts.get("WEIGHT") or first_doubt(dataset, dataset.names):
        raise KeptInDoubtError(doubt)
    path, objection = workspace.files.target(name)
    if path is None:
        text = f"{name.text} was not written, because {objection}. The data are kept in memory for a later GET."
        workspace.tell("warning", text, name.place)
        return
    if path.exists():
        _read_whole(workspace)
    try:
        workspace.write_data_file(dataset, path, compression)
    except NparError as error:
        workspace.tell("error", f"{error.text} The data are kept in memory for a later GET.", name.place)
        return
    workspace.files.record_written(name, path, keep=bool(dataset.unseen_additions))


def as_saved(dataset: Dataset) -> Dataset:
    """A file keeps the weight, but no filter or split."""
    saved = dataset.copy()
    saved.filter, saved.used_cases, saved.split = None, None, ()
    saved.setting_doubts = {name: doubt for name, doubt in dataset.setting_doubts.items() if name == "WEIGHT"}
    return saved


def _read_whole(workspace: Workspace) -> None:
    """Open datasets may have unread columns in the file that is about to be replaced."""
    from npar.data.reading import load_together

    for dataset in [*(data.dataset for data in workspace.datasets.all_open), *workspace.files.kept_datasets]:
        load_together(dataset)
