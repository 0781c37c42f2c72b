"""VARSTOCASES."""

from npar.data.restructure.vars_to_cases import Make, vars_to_cases
from npar.runtime.commands.restructuring import cases_to_replace, doubt_active_data
from npar.runtime.workspace import Workspace
from npar.syntax.commands.vars_to_cases import VarsToCases
from npar.syntax.names import existing_names


def run_varstocases(command: VarsToCases, workspace: Workspace) -> None:
    dataset = cases_to_replace(workspace)
    makes = [Make(m.name, existing_names(m.sources, dataset, keep_repeats=True), m.label) for m in command.makes]
    dropped = set(existing_names(command.drop, dataset))
    if command.keep is None:
        dropped.update(name for make in makes for name in make.sources)
    candidates = dataset.names if command.keep is None else existing_names(command.keep, dataset)
    workspace.active.dataset = vars_to_cases(
        dataset,
        makes,
        command.indexes,
        keep=[name for name in candidates if name not in dropped],
        id=command.id,
        id_label=command.id_label,
        count=command.count,
        count_label=command.count_label,
        keep_null=command.keep_null,
    )


recover_varstocases = doubt_active_data
