"""What follows from a command that was skipped or that failed."""

import re
from contextlib import suppress

from npar.data.dataset import Dataset
from npar.data.variable import Doubt
from npar.errors import NparError
from npar.output.items import Severity
from npar.runtime import registry
from npar.runtime.active import OpenData
from npar.runtime.additions import note_addition
from npar.runtime.doubts import doubtful_dataset
from npar.runtime.workspace import Workspace
from npar.syntax.catalog import Effect, identify, nearest_name
from npar.syntax.names import Name, VariableList, new_or_existing_names
from npar.syntax.stakes import SETTINGS, Stakes
from npar.syntax.statement import MACRO_CALL, Statement
from npar.syntax.swallowed import joined_commands, swallowed_command

NEVER_EXECUTED = {"HOST", "ERASE", "SCRIPT", "BEGIN PROGRAM"}
# These can run any syntax at all: define macros, or change a dataset that is not the active one.
UNBOUNDED = {"SCRIPT", "BEGIN PROGRAM", "INSERT", "INCLUDE", "SPSSINC PROGRAM", "STATS OPEN PROJECT", MACRO_CALL}
_MAY_DEFINE_MACROS = re.compile(r"define|macro|insert|include", re.IGNORECASE)


def skip_message(statement: Statement, at_stake: Stakes) -> tuple[Severity, str]:
    name = statement.name
    if name in {"SPSSINC", "STATS"} and statement.tokens:
        name += f" {statement.tokens[0].word}"
    skipped = f"{name} was skipped: npar " + ("never runs it." if name in NEVER_EXECUTED else "does not have it.")
    if at_stake.effect is Effect.ADDS:
        return "warning", f"{skipped} Any variables that it would add are absent."
    if at_stake.effect in {Effect.CHANGES, Effect.REPLACES}:
        return "warning", f"{skipped} It may change the data, so results that may depend on it are withheld."
    if name == "BOOTSTRAP":
        return "warning", f"{skipped} The next procedure runs without it, and without its listwise deletion."
    return "warning" if name in NEVER_EXECUTED else "note", skipped


def unknown_command_error(statement: Statement) -> NparError:
    first = statement.tokens[0].text[:40]
    text = f"{first} is not a defined macro." if first.startswith("!") else f"'{first}' does not begin an SPSS command."
    if name := identify(statement.tokens)[0]:
        text = f"This reads as prose, and is no valid {name} command."
    elif nearest := nearest_name(statement.tokens):
        text += f" Did you mean {nearest}?"
    if lost := swallowed_command(statement):
        text += f" With no period before it, {lost.name} on line {lost.place.line} is lost too, as in SPSS."
    return NparError(text, statement.place)


def warn_of_joined_command(statement: Statement, workspace: Workspace) -> None:
    """A command that is skipped, or that takes any words, would hide that it has swallowed the next one."""
    for lost in joined_commands(statement):
        if lost.name in registry.FAMILIES:
            with suppress(NparError):
                registry.parse(lost)
                cause = f"the {statement.name} on line {statement.place.line} has no period"
                workspace.tell("warning", f"This {lost.name} is not run, as in SPSS: {cause}.", lost.place)
                return


def account_for(statement: Statement, at_stake: Stakes, workspace: Workspace, doubt: Doubt) -> None:
    """Mark all that may now differ from what SPSS would have."""
    datasets = workspace.datasets
    for file in at_stake.files:
        _doubt_file(file, workspace, doubt)
    if statement.name in UNBOUNDED:
        if statement.name != "BEGIN PROGRAM" or any(_MAY_DEFINE_MACROS.search(line.text) for line in statement.body):
            workspace.unseen_macros = doubt
        for data in datasets.all_open:
            data.doubt_cases(doubt, past_temporary=True)
    if at_stake.effect is Effect.REPLACES or (statement.name in UNBOUNDED and not datasets.has_data):
        datasets.open(doubtful_dataset(doubt))
    elif datasets.has_data and (at_stake.reads_cases or at_stake.effect is not Effect.NOTHING):
        _doubt_active(statement, at_stake, datasets.active, doubt)


def _doubt_file(file: str, workspace: Workspace, doubt: Doubt) -> None:
    if workspace.datasets.is_known(file):
        workspace.datasets.put(file, doubtful_dataset(doubt))
    else:
        with suppress(NparError):
            workspace.files.keep_in_memory(Name(file), doubtful_dataset(doubt))


def _doubt_active(statement: Statement, at_stake: Stakes, active: OpenData, doubt: Doubt) -> None:
    if at_stake.reads_cases:
        active.read_cases()
    dataset = active.dataset
    if at_stake.effect is Effect.ADDS:
        note_addition(dataset, statement, doubt)
    elif statement.name in SETTINGS:
        dataset.setting_doubts = {**dataset.setting_doubts, SETTINGS[statement.name]: doubt}
    elif at_stake.effect is Effect.CHANGES:
        names = None if at_stake.targets is None else _target_names(at_stake.targets, dataset)
        if names is None:
            active.doubt_cases(doubt)
        else:
            active.doubt_variables(names, doubt)


def _target_names(targets: VariableList, dataset: Dataset) -> list[str] | None:
    try:
        return new_or_existing_names(targets, dataset)
    except NparError:
        return None
