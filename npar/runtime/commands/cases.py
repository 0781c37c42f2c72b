"""WEIGHT, FILTER, USE, SPLIT FILE and SORT CASES."""

from collections.abc import Iterable

import numpy as np

from npar.data.dataset import Dataset
from npar.data.sorting import sort_order
from npar.data.variable import Doubt
from npar.errors import NparError
from npar.runtime.doubts import first_doubt
from npar.runtime.omissions import account_for
from npar.runtime.workspace import Workspace
from npar.syntax.commands.cases import KeptCases, SortKey, SplitFile
from npar.syntax.names import Name, existing_names
from npar.syntax.stakes import SETTINGS, stakes
from npar.syntax.statement import Statement
from npar.syntax.tokens import abbreviates

MAX_SPLIT_VARIABLES = 8


def run_weight(name: Name | None, workspace: Workspace) -> None:
    if dataset := _set_anew(workspace, is_off=name is None):
        dataset.weight = _numeric(name, dataset)


def run_filter(name: Name | None, workspace: Workspace) -> None:
    if dataset := _set_anew(workspace, is_off=name is None):
        dataset.filter, dataset.used_cases = _numeric(name, dataset), None


def run_use(cases: slice | KeptCases | None, workspace: Workspace) -> None:
    if isinstance(cases, KeptCases):
        workspace.active.forbid_temporary("USE /PERMANENT")
        whole = workspace.active.read_cases()
        workspace.active.dataset, cases = whole.take(np.arange(whole.case_count)[cases.cases]), None
    if dataset := _set_anew(workspace, is_off=cases is None):
        dataset.filter, dataset.used_cases = None, cases


def recover_use(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
    account_for(statement, stakes(statement), workspace, doubt)
    if workspace.datasets.has_data and any(abbreviates(token.word, "PERMANENT") for token in statement.tokens):
        workspace.active.doubt_cases(doubt)


def run_split_file(command: SplitFile, workspace: Workspace) -> None:
    if dataset := _set_anew(workspace, is_off=not command.variables):
        names = existing_names(command.variables, dataset)
        if len(names) > MAX_SPLIT_VARIABLES or any(name.startswith("#") for name in names):
            raise NparError(f"SPLIT FILE takes at most {MAX_SPLIT_VARIABLES} variables, and no scratch variable.")
        dataset.split, dataset.split_layered = tuple(names), command.layered


def run_sort_cases(keys: Iterable[SortKey], workspace: Workspace) -> None:
    active = workspace.active
    active.forbid_temporary("SORT CASES")
    dataset = active.read_cases()
    order = [(name, key.descending) for key in keys for name in existing_names(key.variables, dataset)]
    if doubt := first_doubt(dataset, (name for name, _ in order)):
        active.doubt_cases(doubt)
    elif order:
        columns = [dataset.column(name) for name, _ in order]
        active.dataset = dataset.take(sort_order(columns, [descending for _, descending in order]))


def _set_anew(workspace: Workspace, *, is_off: bool) -> Dataset | None:
    """The dataset, cleared of doubt about this setting. Jobs often turn settings off before they open any data."""
    if is_off and not workspace.datasets.has_data:
        return None
    dataset, setting = workspace.dataset, SETTINGS[workspace.statement.name]
    dataset.setting_doubts = {name: doubt for name, doubt in dataset.setting_doubts.items() if name != setting}
    return dataset


def _numeric(name: Name | None, dataset: Dataset) -> str | None:
    if name is None:
        return None
    variable = dataset.variable(name.text, name.place)
    if variable.is_string or variable.name.startswith("#"):
        raise NparError(f"{variable.name} must be a numeric variable, and not a scratch variable.", name.place)
    return variable.name
