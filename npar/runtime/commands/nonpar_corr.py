"""Runs NONPAR CORR."""

from npar.procedures.nonpar_corr import resolve, run_request
from npar.runtime.storage import store
from npar.runtime.workspace import Workspace
from npar.syntax.commands.nonpar_corr import NonparCorr
from npar.syntax.names import Name


def run_nonpar_corr(command: NonparCorr, workspace: Workspace) -> None:
    dataset = workspace.procedure_cases()
    matrix = run_request(resolve(command, dataset), dataset, workspace.settings, workspace.report)
    if matrix is None:
        return
    if isinstance(command.matrix, Name):
        store(command.matrix, matrix, workspace)
    else:
        workspace.active.dataset = matrix
