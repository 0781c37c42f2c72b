"""Runs NPTESTS."""

from npar.procedures.nptests.request import resolve
from npar.procedures.nptests.run import run_request
from npar.runtime.workspace import Workspace
from npar.syntax.commands.nptests import Nptests


def run_nptests(command: Nptests, workspace: Workspace) -> None:
    dataset = workspace.procedure_cases()
    run_request(resolve(command, dataset), dataset, workspace.settings, workspace.report)
