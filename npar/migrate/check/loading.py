"""GET, SAVE, MATCH FILES and ADD FILES, whose variables are those of files and not of the active dataset."""

from collections.abc import Iterable
from dataclasses import replace

from npar.data.dataset import Dataset, UnknownVariableError
from npar.data.restructure.combine import Part, add_files, match_files
from npar.data.variable import Variable
from npar.errors import NparError
from npar.migrate.check import naming
from npar.migrate.check.dry_workspace import DryWorkspace
from npar.migrate.check.guessing import ends_only, has_unsure_range
from npar.migrate.check.unseen import Assumed, any_doubt, assume, may_lose, reopen, rest_of, unseen_dataset
from npar.runtime import registry
from npar.runtime.commands.data_files import change_variables, run_save
from npar.runtime.doubts import WithheldError
from npar.syntax.commands.combine import Combine
from npar.syntax.commands.data_files import Drop, Get, Keep, Save, VariableChange
from npar.syntax.names import Name, NameRange


def get(command: Get, workspace: DryWorkspace) -> None:
    registry.runner(workspace.statement.name)(replace(command, changes=()), workspace)
    _change(workspace.dataset, command.changes)


def save(command: Save, workspace: DryWorkspace) -> None:
    active = workspace.active
    saved = active.read_cases().copy()
    _change(saved, command.changes)
    permanent, active.dataset = active.dataset, saved
    try:
        run_save(replace(command, changes=()), workspace)
    finally:
        active.dataset = permanent


def combine(command: Combine, workspace: DryWorkspace) -> None:
    joining = replace(command, changes=())
    uses_active = any(each.file is None for each in command.inputs)
    if uses_active:
        workspace.active.forbid_temporary(workspace.statement.name)
    workspace.expected, workspace.loaded = naming.names(joining), []
    try:
        if uses_active:
            workspace.with_expected(workspace.dataset)
        registry.runner(workspace.statement.name)(joining, workspace)
    except WithheldError:
        raise
    except NparError as error:
        # Two files may disagree on a type, or a list on its length, only through a guess.
        has_range = any(isinstance(part, NameRange) for part in naming.parts(joining))
        has_guess = any(isinstance(variable, Assumed) for each in workspace.loaded for variable in each.variables)
        if not has_guess or (error.place and not has_range):
            raise
        _join_nothing(command, workspace.statement.name)
        if not uses_active:
            workspace.datasets.open(unseen_dataset())
        reopen(workspace.dataset, next(filter(None, map(any_doubt, workspace.loaded)), None))
    finally:
        workspace.expected = []
    if len(command.inputs) > 1 and rest_of(workspace.dataset):
        # A name that one file has lost may be in another.
        reopen(workspace.dataset)
    flags = tuple(
        Name(flag) for flag in (*(each.indicator for each in command.inputs), command.first, command.last) if flag
    )
    changes = [Keep(each.variables + flags) if isinstance(each, Keep) else each for each in command.changes]
    _change(workspace.dataset, changes)


def _join_nothing(command: Combine, name: str) -> None:
    """Raise what no variables could put right, such as a TABLE without BY."""
    empty = Dataset()
    empty.put(Variable("$key"))
    parts = [Part(empty, each.is_table) for each in command.inputs]
    join = match_files if name == "MATCH FILES" else add_files
    join(parts, empty.names if command.by else [], first=command.first, last=command.last)


def _change(dataset: Dataset, changes: Iterable[VariableChange]) -> None:
    """After a KEEP, DROP or RENAME with a range in an unknown order, any variable may or may not be there."""
    for change in changes if dataset.names else ():
        assume(dataset, naming.names(change))
        may_lose(dataset, naming.names(change))
        if not has_unsure_range(change, dataset):
            change_variables(dataset, [change])
            continue
        possible = any_doubt(dataset)
        try:
            change_variables(dataset, [ends_only(change, dataset)])
        except UnknownVariableError:
            raise
        except NparError:
            pass  # The lists may well be of equal length in the real file.
        for name in dataset.names if isinstance(change, Drop) else ():
            dataset.update(name, doubt=None)
        reopen(dataset, possible)
