"""Runs DESCRIPTIVES."""

from functools import partial

from npar.procedures.descriptives import resolve, run_request, with_z_scores
from npar.runtime.commands.restructuring import add_variables
from npar.runtime.doubts import guarded
from npar.runtime.workspace import Workspace
from npar.syntax.commands.descriptives import Descriptives


def run_descriptives(command: Descriptives, workspace: Workspace) -> None:
    request = resolve(command, workspace.dataset)
    if request.z_names:
        # The z scores come first: where the table is withheld, they must still exist and carry the doubt.
        dataset = guarded(add_variables(workspace, partial(with_z_scores, request, settings=workspace.settings)))
    else:
        dataset = workspace.procedure_cases()
    run_request(request, dataset, workspace.settings, workspace.report)
