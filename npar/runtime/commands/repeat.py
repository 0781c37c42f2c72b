"""DO REPEAT."""

from npar.runtime.workspace import Frame, Workspace
from npar.syntax.commands.repeat import DoRepeat


def run_do_repeat(command: DoRepeat, workspace: Workspace) -> None:
    rounds = command.rounds(workspace.dataset)
    workspace.spend_generated(len(rounds) * len(command.commands))
    workspace.frames.append(Frame(command.repeated(rounds)))
