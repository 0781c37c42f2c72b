"""Runs NPAR TESTS."""

from npar.procedures.npar_tests.resolve import resolve
from npar.procedures.npar_tests.run import run_request
from npar.runtime.workspace import Workspace
from npar.syntax.commands.npar_tests import NparTests


def run_npar_tests(command: NparTests, workspace: Workspace) -> None:
    dataset = workspace.procedure_cases()
    run_request(resolve(command, dataset), dataset, workspace.settings, workspace.report)
