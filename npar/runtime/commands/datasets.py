"""DATASET NAME, ACTIVATE, COPY, CLOSE and DECLARE."""

from dataclasses import replace

from npar.data.variable import Doubt
from npar.runtime.additions import maker_of_dataset
from npar.runtime.doubts import WithheldError, doubtful_dataset
from npar.runtime.workspace import Workspace
from npar.syntax.commands.datasets import ACTIVE
from npar.syntax.names import AllNames, Name
from npar.syntax.statement import Statement


def run_dataset_name(name: Name, workspace: Workspace) -> None:
    # NEW FILE may be given a name before any data are read.
    if workspace.datasets.has_data:
        workspace.datasets.name_active(name.text)
    else:
        workspace.tell("warning", f"No data are open, so nothing is named {name.text}.")


def run_dataset_activate(name: Name, workspace: Workspace) -> None:
    datasets = workspace.datasets
    former = datasets.current
    if former and not datasets.is_known(name.text) and (doubt := maker_of_dataset(name.text, former.dataset)):
        raise WithheldError(doubt, name.text)
    datasets.activate(name)
    # SPSS runs pending transformations when their dataset stops being active.
    if former and former is not datasets.current and (former.pending or former.is_temporary):
        former.read_cases()


def recover_dataset_activate(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
    """The commands that follow must not change the dataset that was active before."""
    workspace.datasets.open(doubtful_dataset(doubt))
    if statement.tokens and not workspace.datasets.opened(statement.tokens[0].text):
        workspace.datasets.name_active(statement.tokens[0].text)


def run_dataset_copy(name: Name, workspace: Workspace) -> None:
    workspace.datasets.put(name.text, workspace.active.read_cases().copy())


def run_dataset_declare(name: Name, workspace: Workspace) -> None:
    """The dataset stays doubtful until a command that we run fills it."""
    if not workspace.datasets.is_known(name.text):
        doubt = replace(workspace.doubt_here(), command=f"whatever fills {name.text}, declared")
        workspace.datasets.put(name.text, doubtful_dataset(doubt))


def run_dataset_close(name: Name | AllNames, workspace: Workspace) -> None:
    datasets = workspace.datasets
    if isinstance(name, AllNames):
        datasets.close_all()
    elif name == ACTIVE:
        datasets.unname_active()
    elif not datasets.close(name.text):
        workspace.tell("note", f"No dataset named {name.text} is open, so there is nothing to close.", name.place)
