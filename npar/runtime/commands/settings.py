"""SET, PRESERVE and RESTORE."""

import secrets
from dataclasses import replace

from npar.errors import NparError
from npar.runtime.workspace import Workspace
from npar.syntax.commands.settings import RANDOM_SEED, Set
from npar.syntax.tokens import abbreviates

_LARGEST_SEED = 2_000_000_000
# Options that we do not honour, although they can change values.
_RISKS = {
    "EPOCH": "A two-digit year is read as one from 69 years ago to 30 years ahead.",
    "LOCALE": "Only SET DECIMAL chooses the decimal sign of text data.",
}


def run_set(command: Set, workspace: Workspace) -> None:
    settings = replace(workspace.settings, **command.settings)
    if settings.seed == RANDOM_SEED:
        settings = replace(settings, seed=1 + secrets.randbelow(_LARGEST_SEED))
        workspace.tell("note", f"The random seed is {settings.seed}.")
    if "seed" in command.settings:
        workspace.restart_random()
    workspace.settings = settings
    workspace.macros.settings = replace(workspace.macros.settings, **command.macro_settings)
    if command.without_effect:
        text = f"These options of SET have no effect in npar: {', '.join(command.without_effect)}."
        risks = [risk for key, risk in _RISKS.items() if any(abbreviates(word, key) for word in command.without_effect)]
        workspace.tell("warning" if risks else "note", " ".join([text, *risks]))
    for error in command.errors:
        workspace.tell("error", error.text, error.place)


def run_preserve(_: None, workspace: Workspace) -> None:
    workspace.preserved.append((workspace.settings, workspace.macros.settings))


def run_restore(_: None, workspace: Workspace) -> None:
    if not workspace.preserved:
        raise NparError("RESTORE has no PRESERVE before it.")
    workspace.settings, workspace.macros.settings = workspace.preserved.pop()
