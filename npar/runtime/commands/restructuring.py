"""What the commands that add variables or replace the active dataset share."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from npar.data.dataset import Dataset
from npar.data.restructure.building import lazily_picked
from npar.data.variable import Doubt, Variable
from npar.runtime.doubts import WithheldError, first_doubt
from npar.runtime.workspace import Workspace
from npar.syntax.commands.cases import SortKey
from npar.syntax.names import existing_names
from npar.syntax.statement import Statement

# No syntax can make a variable of this name.
_ROW = "$row"


def add_variables(workspace: Workspace, operation: Callable[[Dataset], Dataset], names: Iterable[str] = ()) -> Dataset:
    """Run an operation that adds variables, or replaces those in `names`, and return its result.

    After TEMPORARY it sees the temporary data, and what it makes goes to the same cases of the permanent data.
    """
    active = workspace.active
    if not active.is_temporary:
        active.dataset = operation(active.read_cases())
        return active.dataset
    marked_count = active.dataset.case_count
    active.dataset.put(Variable(_ROW), np.arange(marked_count, dtype=float))
    seen = active.read_cases().copy()
    permanent, kept = active.dataset.copy(), seen.column(_ROW).astype(np.intp)
    if marked_count != permanent.case_count:
        # The selection has run already, so the cases cannot be traced.
        raise WithheldError(workspace.doubt_here())
    seen.keep(name for name in seen.names if name != _ROW)
    result = operation(seen)
    rows = np.full(permanent.case_count, -1, dtype=np.intp)
    rows[kept] = np.arange(len(kept))
    if len(kept) < len(rows):
        workspace.tell("note", "Cases outside the temporary selection are system-missing on the new variables.")
    made = [result.variable(name) for name in [*(name for name in result.names if name not in seen), *names]]
    for variable in made:
        permanent.put(replace(variable, doubt=variable.doubt or seen.doubt), lazily_picked(result, variable.name, rows))
    active.dataset = permanent
    return result


def cases_to_replace(workspace: Workspace) -> Dataset:
    """The active data, for a command whose result takes their place."""
    workspace.active.forbid_temporary(workspace.statement.name)
    return workspace.active.read_cases()


def require_trust(dataset: Dataset, keys: Iterable[str]) -> None:
    """Checks of order and of duplicates mean nothing on doubtful keys."""
    if doubt := dataset.doubt or first_doubt(dataset, (key for key in keys if key in dataset)):
        raise WithheldError(doubt)


def doubt_active_data(_: Statement, workspace: Workspace, doubt: Doubt) -> None:
    """A doubt that was put on temporary data would end with them, so TEMPORARY ends first."""
    if workspace.datasets.has_data:
        workspace.active.read_cases()
        workspace.active.doubt_cases(doubt)


def directed_names(keys: Iterable[SortKey], dataset: Dataset) -> tuple[list[str], list[str]]:
    """All the names, and those marked (D)."""
    is_descending = {name: key.descending for key in keys for name in existing_names(key.variables, dataset)}
    return list(is_descending), [name for name, down in is_descending.items() if down]
