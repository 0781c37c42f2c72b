"""The statements of a job in the order in which they would run, found without data."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from npar.data.dataset import Dataset
from npar.errors import NparError
from npar.procedures.report import Report
from npar.runtime import registry
from npar.runtime.sources import read_syntax
from npar.runtime.workspace import Frame, Workspace
from npar.syntax.names import Dictionary
from npar.syntax.statement import Statement

# These decide which statements come next, or where files are. None of them reads data or writes anything.
STEERING = {"INSERT", "INCLUDE", "CD", "FILE HANDLE", "CLOSE FILE HANDLE", "SET", "PRESERVE", "RESTORE", "FINISH"}


def walk(
    path: Path, workspace: Workspace, *, batch: bool = False, dictionary: Callable[[], Dictionary] = Dataset
) -> Iterator[Statement]:
    """Every statement, comments included, with macros expanded. An unreadable file raises.

    INSERT, INCLUDE and DO REPEAT are followed by the statements that they give. A STEERING command has acted on
    `workspace` when it is yielded, and its messages are in `workspace.report`. One that failed has a `fault`.
    `dictionary` gives the variables as they are now, for TO and ALL in DO REPEAT. Without it, x1 TO x3 counts up.
    """
    workspace.files.start_in(path.parent)
    frames = workspace.frames
    frames[:] = [Frame(workspace.statements_of(read_syntax(path, workspace), str(path), batch=batch), path)]
    while frames:
        statement = next(frames[-1].statements, None)
        if statement is None:
            frames.pop()
            continue
        workspace.statement, workspace.report = statement, Report(statement.name, statement.place)
        try:
            _steer(statement, workspace, dictionary)
        except NparError as error:
            statement = replace(statement, fault=error)
        yield statement


def _steer(statement: Statement, workspace: Workspace, dictionary: Callable[[], Dictionary]) -> None:
    if statement.name in STEERING:
        registry.runner(statement.name)(registry.parse(statement), workspace)
    elif statement.name == "DO REPEAT":
        command = registry.parse(statement)
        rounds = command.rounds(dictionary())
        workspace.spend_generated(len(rounds) * len(command.commands))
        workspace.frames.append(Frame(command.repeated(rounds)))
