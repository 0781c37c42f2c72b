"""Commands that steer the run or print a line."""

from npar.errors import NparError
from npar.output.items import Text
from npar.runtime.sources import read_syntax
from npar.runtime.workspace import Frame, Workspace
from npar.syntax.commands.control import Insert

MAX_INSERT_DEPTH = 50


def run_execute(_: None, workspace: Workspace) -> None:
    if workspace.datasets.has_data:
        workspace.active.read_cases()


def run_begin_data(_: None, workspace: Workspace) -> None:
    """DATA LIST has taken the lines already. What remains is the pass over the cases."""
    if workspace.statement.inline_data is None:
        raise NparError("BEGIN DATA has no DATA LIST before it.")
    run_execute(None, workspace)


def run_temporary(_: None, workspace: Workspace) -> None:
    workspace.active.begin_temporary()


def run_define(_: None, workspace: Workspace) -> None:
    """The reader has stored the macro, since it has to expand the very next command."""


def run_insert(command: Insert, workspace: Workspace) -> None:
    files = workspace.files
    path = files.locate(command.file, ".sps")
    unfinished = [frame.path.resolve() for frame in workspace.frames if frame.path]
    if path.resolve() in unfinished:
        raise NparError(f"{path} inserts itself, directly or through other files.", command.file.place)
    if len(unfinished) > MAX_INSERT_DEPTH:
        raise NparError(f"Inserted files are nested more than {MAX_INSERT_DEPTH} deep.", command.file.place)
    text = read_syntax(path, workspace, command.encoding)
    workspace.spend_generated(text.count("\n") + 1)
    if command.changes_folder:
        files.folder, files.foreign_folder = path.parent, ""
    statements = workspace.statements_of(text, str(path), batch=command.batch)
    workspace.frames.append(Frame(statements, path, command.stops_on_error))


run_include = run_insert


def run_finish(_: None, workspace: Workspace) -> None:
    workspace.tell("note", "FINISH ends the job here.")
    workspace.frames.clear()


def run_title(words: str, workspace: Workspace) -> None:
    workspace.report.add(Text(words, is_title=True))


run_subtitle = run_title


def run_echo(words: str, workspace: Workspace) -> None:
    workspace.report.add(Text(words))
