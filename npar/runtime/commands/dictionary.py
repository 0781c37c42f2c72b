"""Labels, missing values, levels and formats. They take effect at once, ahead of pending transformations."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from npar.data.dataset import Dataset, UnknownVariableError
from npar.data.describing import set_format, set_level, set_missing_values, set_value_labels
from npar.data.variable import Doubt, Format, Level, MissingValues, Value
from npar.errors import NparError
from npar.runtime.omissions import account_for
from npar.runtime.workspace import Workspace
from npar.syntax.commands.dictionary import Given, Property, parse_variable_level
from npar.syntax.names import existing_names
from npar.syntax.stakes import stakes
from npar.syntax.statement import Statement


def run_variable_labels(groups: Iterable[Given[str]], workspace: Workspace) -> None:
    _give(groups, workspace, lambda dataset, name, label: dataset.update(name, label=label.strip()))


def run_value_labels(groups: Iterable[Given[dict[Value, str]]], workspace: Workspace) -> None:
    _give(groups, workspace, set_value_labels)


def run_add_value_labels(groups: Iterable[Given[dict[Value, str]]], workspace: Workspace) -> None:
    _give(groups, workspace, partial(set_value_labels, add=True))


def run_missing_values(groups: Iterable[Given[MissingValues]], workspace: Workspace) -> None:
    dataset = workspace.dataset
    for group in groups:
        for name in existing_names(group.variables, dataset):
            set_missing_values(dataset, name, group.value)


def run_variable_level(groups: Iterable[Given[Level]], workspace: Workspace) -> None:
    _give(groups, workspace, set_level)


def recover_variable_level(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
    """If only an unknown name was at fault, the other variables have their levels."""
    try:
        with suppress(UnknownVariableError):
            run_variable_level(parse_variable_level(statement), workspace)
    except NparError:
        account_for(statement, stakes(statement), workspace, doubt)


def run_formats(groups: Iterable[Given[Format]], workspace: Workspace) -> None:
    _give(groups, workspace, set_format)


run_print_formats = run_formats


def _give(
    groups: Iterable[Given[Property]], workspace: Workspace, apply: Callable[[Dataset, str, Property], None]
) -> None:
    """As in SPSS, an unknown name costs only its own label, not those of the other variables."""
    dataset = workspace.dataset
    unknown: list[UnknownVariableError] = []
    for group in groups:
        for part in group.variables:
            try:
                names = existing_names((part,), dataset)
            except UnknownVariableError as error:
                unknown.append(error)
                continue
            for name in names:
                apply(dataset, name, group.value)
    if unknown:
        raise unknown[0]
