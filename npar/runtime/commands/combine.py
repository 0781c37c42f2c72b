"""MATCH FILES and ADD FILES."""

from collections.abc import Callable
from functools import partial

from npar.data.dataset import Dataset
from npar.data.restructure.combine import Part, add_files, match_files
from npar.data.variable import Doubt
from npar.runtime.commands.data_files import change_variables
from npar.runtime.commands.restructuring import cases_to_replace, doubt_active_data, require_trust
from npar.runtime.doubts import doubtful_dataset
from npar.runtime.storage import load
from npar.runtime.workspace import Workspace
from npar.syntax.commands.combine import Combine, Input
from npar.syntax.names import existing_names
from npar.syntax.statement import Statement


def run_match_files(command: Combine, workspace: Workspace) -> None:
    _combine(command, workspace, partial(match_files, warn=partial(workspace.tell, "warning")))


def run_add_files(command: Combine, workspace: Workspace) -> None:
    _combine(command, workspace, add_files)


def recover_match_files(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
    """Without an asterisk the result would have been a new dataset, and a named active one would be as it was."""
    if workspace.datasets.has_data and any(token.text == "*" for token in statement.tokens):
        doubt_active_data(statement, workspace, doubt)
    else:
        workspace.datasets.open(doubtful_dataset(doubt))


recover_add_files = recover_match_files


def _combine(command: Combine, workspace: Workspace, operation: Callable[..., Dataset]) -> None:
    parts = [_part(each, workspace) for each in command.inputs]
    by = existing_names(command.by, parts[0].dataset)
    for part in parts:
        require_trust(part.dataset, by)
    result = operation(parts, by, first=command.first, last=command.last)
    active = next((part.dataset for part, each in zip(parts, command.inputs, strict=True) if not each.file), None)
    if active:
        result.weight, result.filter, result.used_cases = active.weight, active.filter, active.used_cases
        result.split, result.split_layered = active.split, active.split_layered
        result.setting_doubts = active.setting_doubts
    flags = list(filter(None, [*(part.indicator for part in parts), command.first, command.last]))
    whole = result.copy()
    change_variables(result, command.changes)
    # KEEP and DROP choose among the inputs' variables only.
    for flag in flags:
        result.put(whole.variable(flag), whole.column(flag))
    if command.has_map:
        workspace.tell("note", f"The variables of the result are {', '.join(result.names)}.")
    if active:
        workspace.active.dataset = result
    else:
        workspace.datasets.open(result)


def _part(source: Input, workspace: Workspace) -> Part:
    dataset = load(source.file, workspace) if source.file else cases_to_replace(workspace).copy()
    require_trust(dataset, ())
    change_variables(dataset, source.renames)
    return Part(dataset, source.is_table, source.indicator, source.file.text if source.file else "the active dataset")
