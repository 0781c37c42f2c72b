"""CASESTOVARS."""

from functools import partial

from npar.data.restructure.cases_to_vars import cases_to_vars
from npar.runtime.commands.restructuring import cases_to_replace, doubt_active_data, require_trust
from npar.runtime.workspace import Workspace
from npar.syntax.commands.cases_to_vars import CasesToVars
from npar.syntax.names import existing_names, renamed


def run_casestovars(command: CasesToVars, workspace: Workspace) -> None:
    dataset = cases_to_replace(workspace)
    id, index = existing_names(command.id, dataset), existing_names(command.index, dataset)
    require_trust(dataset, [*dataset.split, *id, *index])
    workspace.active.dataset = cases_to_vars(
        dataset,
        id,
        index,
        fixed=existing_names(command.fixed, dataset),
        drop=existing_names(command.drop, dataset),
        autofix=command.autofix,
        rename=renamed(command.renamings, dataset),
        separator=command.separator,
        group_by_index=command.group_by_index,
        indicator_root=command.indicator_root,
        count=command.count,
        count_label=command.count_label,
        warn=partial(workspace.tell, "warning"),
    )


recover_casestovars = doubt_active_data
