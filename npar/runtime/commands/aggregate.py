"""AGGREGATE."""

from dataclasses import replace
from functools import partial

from npar.data.dataset import Dataset
from npar.data.restructure.aggregate import Summary, add_aggregates, aggregate
from npar.data.restructure.groups import case_weights
from npar.data.variable import Doubt
from npar.errors import NparError
from npar.runtime.commands.restructuring import add_variables, directed_names, doubt_active_data
from npar.runtime.doubts import doubtful_dataset
from npar.runtime.omissions import account_for
from npar.runtime.storage import store
from npar.runtime.workspace import Workspace
from npar.syntax.commands.aggregate import Aggregate, Summaries, parse_aggregate
from npar.syntax.names import existing_names
from npar.syntax.stakes import stakes
from npar.syntax.statement import Statement


def run_aggregate(command: Aggregate, workspace: Workspace) -> None:
    dataset = workspace.dataset
    if command.file and dataset.doubt:
        workspace.active.read_cases()
        store(command.file, doubtful_dataset(dataset.doubt), workspace)
        return
    by, descending = directed_names(command.by, dataset)
    summaries = [summary for each in command.summaries for summary in _resolved(each, dataset)]
    if command.adds_variables:
        _add(command, by, summaries, workspace)
        return
    cases = workspace.active.read_cases()
    result = aggregate(
        cases, by, summaries, descending=descending, presorted=command.presorted, columnwise=command.columnwise
    )
    if command.file:
        store(command.file, result, workspace)
    else:
        workspace.active.dataset = result


def recover_aggregate(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
    """Added variables are known by name, even those that would have replaced others."""
    try:
        command = parse_aggregate(statement)
    except NparError:
        account_for(statement, stakes(statement), workspace, doubt)
        return
    if command.file:
        # A result that was withheld from its file is in memory already, with its doubt variable by variable.
        at_stake, is_stored = stakes(statement), doubt != workspace.doubt_here()
        account_for(statement, replace(at_stake, files=()) if is_stored else at_stake, workspace, doubt)
    elif not command.adds_variables:
        doubt_active_data(statement, workspace, doubt)
    elif workspace.datasets.has_data:
        workspace.active.read_cases()
        names = [name for each in command.summaries for name, _ in each.targets]
        workspace.active.doubt_variables(names, doubt)


def _add(command: Aggregate, by: list[str], summaries: list[Summary], workspace: Workspace) -> None:
    operation = partial(
        add_aggregates,
        by=by,
        summaries=summaries,
        presorted=command.presorted,
        columnwise=command.columnwise,
        overwrite=command.overwrites,
    )
    result = add_variables(workspace, operation, [summary.name for summary in summaries])
    if not case_weights(result).all():
        text = "Cases that are filtered out or have no weight are left out of the summaries, but are given them."
        workspace.tell("note", text)


def _resolved(each: Summaries, dataset: Dataset) -> list[Summary]:
    named = existing_names(each.sources, dataset, keep_repeats=True)
    sources: list[str | None] = [*named] if named else [None] * len(each.targets)
    if len(sources) != len(each.targets):
        raise NparError(f"{each.function} has {len(sources)} variables but {len(each.targets)} new names.")
    return [
        Summary(name, each.function, source, each.limits, label, each.include_user_missing)
        for (name, label), source in zip(each.targets, sources, strict=True)
    ]
