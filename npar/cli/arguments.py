"""The command line's options."""

import argparse
import io
import os
from collections.abc import Sequence
from contextlib import redirect_stdout

from npar import __version__
from npar.cli.streams import write
from npar.errors import NparError
from npar.output.formats import FORMATS
from npar.release import DEFAULT_RELEASE


class UsageError(NparError):
    """The command line itself is wrong."""


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser, printed = _make_parser(), io.StringIO()
    try:
        # Argparse would hide a failure to print the help, or end in a traceback.
        with redirect_stdout(printed):
            arguments, rest = parser.parse_known_args(argv)
    finally:
        if printed.getvalue():
            write(printed.getvalue())
    # Argparse takes only one run of file names, but options may stand between them.
    files = getattr(arguments, "jobs", getattr(arguments, "paths", None))
    if unknown := [word for word in rest if files is None or (word.startswith("-") and word != "-")]:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    if files is not None:
        files += rest
    if getattr(arguments, "output", None) == "-":
        arguments.output = None
    return arguments


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="npar",
        description="Run SPSS syntax for nonparametric statistics and print SPSS's tables.",
        epilog="Exit status: 0 no error; 1 a command failed or a result was withheld; 2 wrong usage.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"npar {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add_command(name: str, description: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=description, description=description, allow_abbrev=False)

    run = add_command("run", "run syntax and print its tables")
    run.add_argument("jobs", nargs="*", metavar="JOB.sps", help="syntax files, run in turn; - is standard input")
    run.add_argument("-e", dest="syntax", action="append", default=[], help="syntax to run, after any files")
    run.add_argument("-o", dest="output", metavar="FILE", help="write the report here; the suffix picks the format")
    run.add_argument("--format", choices=FORMATS, help="the report's format (default: text)")
    _add_job_options(run)
    run.add_argument("--advise", action="store_true", help="add effect sizes, and warn where an approximation misleads")
    run.add_argument("--plots", action="store_true", help="add a picture to each test (html and docx)")
    run.add_argument("--overwrite", action="store_true", help="let SAVE replace files and write to any folder")

    check = add_command("check", "say what would run, be skipped or be withheld, without data or side effects")
    check.add_argument("paths", nargs="+", metavar="PATH", help="a syntax file, or a folder to search for .sps files")
    check.add_argument("--format", choices=("text", "json"), default="text", help="the report's format (default: text)")
    _add_reading_options(check)

    convert = add_command("convert", "write a Python script that does what the syntax does")
    convert.add_argument("job", metavar="JOB.sps", help="the syntax file")
    convert.add_argument("-o", dest="output", metavar="job.py", help="write the script here (default: standard output)")
    _add_job_options(convert)
    convert.add_argument("--overwrite", action="store_true", help="replace the script if it exists")
    return parser


def _add_job_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        action="append",
        default=[],
        metavar="[NAME=]FILE",
        help="the open dataset (.sav, .zsav, .por, CSV or Excel); NAME is a dataset or file that the syntax names",
    )
    parser.add_argument(
        "--spss-version",
        type=int,
        default=DEFAULT_RELEASE,
        metavar="N",
        help="the release of SPSS to reproduce (default: %(default)s)",
    )
    parser.add_argument("--seed", type=int, metavar="N", help="for Monte Carlo and random functions, until SET SEED")
    _add_reading_options(parser)


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", metavar="NAME", help="of syntax and CSV files, such as cp1251 (default: detected)"
    )
    parser.add_argument("--batch", action="store_true", help="batch rules: a line that starts in column 1 is a command")


def data_bindings(values: Sequence[str]) -> tuple[str | None, dict[str, str]]:
    """The unnamed file and the named ones, from each --data."""
    bindings: dict[str, str] = {}
    for value in values:
        name, _, file = value.partition("=") if "=" in value and not os.path.lexists(value) else ("", "", value)
        if not os.path.lexists(file):
            raise UsageError(f"The data file {file} does not exist.")
        if name.lower() in map(str.lower, bindings):
            raise UsageError(f"--data is given twice for {name or 'the open dataset'}. Use --data NAME=FILE for each.")
        bindings[name] = file
    return bindings.pop("", None), bindings
