"""The procedures other than NPAR TESTS."""

from npar.script.data import Data
from npar.script.runner import Runner
from npar.script.values import Names, variable_list
from npar.syntax.commands.list_cases import ListCases


class ProcedureCalls:
    _runner: Runner

    def list_cases(
        self,
        data: Data,
        names: Names,
        *,
        first: int = 1,
        last: int | None = None,
        step: int = 1,
        numbered: bool = False,
    ) -> None:
        """Print the values of these variables."""
        self._runner.run_on(
            data._opened.run_pending(), "LIST", ListCases(variable_list(names), first, last, step, numbered)
        )
