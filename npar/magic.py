"""The %%npar cell magic: `%load_ext npar` registers it."""

import argparse
import shlex
from typing import Any, NoReturn

from npar.api import Session
from npar.errors import NparError
from npar.output.document import Output
from npar.release import DEFAULT_RELEASE


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise NparError(f"{message}. {self.format_usage().strip()}")


def _options(line: str) -> dict[str, Any]:
    parser = _Parser(prog="%%npar", add_help=False, allow_abbrev=False)
    parser.add_argument("data", nargs="?", metavar="DATA")
    parser.add_argument("--data", dest="flagged_data", metavar="DATA")
    parser.add_argument("--spss-version", type=int, default=DEFAULT_RELEASE)
    parser.add_argument("--seed", type=int)
    for flag in ("--advise", "--plots", "--overwrite"):
        parser.add_argument(flag, action="store_true")
    try:
        words = [word.strip("'\"") for word in shlex.split(line, posix=False)]
    except ValueError as error:
        parser.error(str(error))
    options = vars(parser.parse_args(words))
    if flagged := options.pop("flagged_data"):
        if options["data"]:
            parser.error("the data are named twice")
        options["data"] = flagged
    return options


class _CellMagic:
    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace
        self._session: Session | None = None

    def run(self, line: str, cell: str) -> Output:
        """Run the cell as SPSS syntax.

        `%%npar DATA [--spss-version N] [--seed N] [--advise] [--plots] [--overwrite]` starts a new session on DATA:
        a file, or a variable that holds a DataFrame, a path, a dict of them or a Session. A bare `%%npar` goes on.
        """
        from IPython.core.error import UsageError

        try:
            if line.strip() or self._session is None:
                self._session = self._new_session(_options(line))
            return self._session.run(cell)
        except NparError as error:
            raise UsageError(error.text) from None

    def _new_session(self, options: dict[str, Any]) -> Session:
        name = options.pop("data")
        data = self._namespace.get(name, name)
        if not isinstance(data, Session):
            return Session(data, **options)
        if {"data": None, **options} != _options(""):
            raise NparError(f"{name} is a Session, which has its own options.")
        return data


def load_ipython_extension(shell: Any) -> None:
    """Called by IPython for `%load_ext npar`."""
    shell.register_magic_function(_CellMagic(shell.user_ns).run, magic_kind="cell", magic_name="npar")
