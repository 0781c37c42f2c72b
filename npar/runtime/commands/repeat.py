"""DO REPEAT."""

from npar.errors import NparError
from npar.runtime.workspace import Frame, Workspace
from npar.syntax.commands.repeat import DoRepeat


def run_do_repeat(command: DoRepeat, workspace: Workspace) -> None:
    rounds = command.rounds(workspace.dataset)
    workspace.spend_generated(len(rounds) * len(command.commands))
    workspace.frames.append(Frame(command.repeated(rounds)))


def run_end_repeat(_: None, workspace: Workspace) -> None:
    """The reader takes every END REPEAT that has its DO REPEAT."""
    raise NparError("END REPEAT has no DO REPEAT before it.")
