"""The `npar` command. Nothing heavy is imported until the arguments are known to be good."""

import importlib
import sys
from collections.abc import Sequence
from pathlib import Path

from npar.cli.arguments import UsageError, parse
from npar.cli.startup import tune_for_one_job
from npar.cli.streams import complain, silence
from npar.errors import NparError

FAILED, WRONG_USAGE, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    try:
        arguments = parse(argv)
        _check_working_folder()
        tune_for_one_job()
        succeeded = importlib.import_module(f"npar.cli.{arguments.command}").main(arguments)
    except NparError as error:
        complain(f"npar: error: {error}")
        return WRONG_USAGE if isinstance(error, UsageError) else FAILED
    except KeyboardInterrupt:
        complain("npar: interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        silence(sys.stdout)
        return PIPE_CLOSED
    return 0 if succeeded else FAILED


def _check_working_folder() -> None:
    try:
        Path.cwd()
    except OSError:
        raise UsageError("The working folder no longer exists. Change to another.") from None
