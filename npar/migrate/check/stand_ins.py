"""What takes the place of a command's runner where that would read a file, or needs cases to do its work."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from npar.data.dataset import Dataset
from npar.data.text_reader import TextRules, read_text
from npar.migrate.check import naming
from npar.migrate.check.guessing import is_unsure
from npar.migrate.check.unseen import Assumed, any_doubt, assume, is_assumed, reopen, unseen_dataset
from npar.runtime import registry
from npar.runtime.doubts import guarded
from npar.runtime.workspace import Frame, Workspace
from npar.syntax.catalog import EFFECTS, Effect
from npar.syntax.commands.data_list import DataList
from npar.syntax.commands.dictionary import Given
from npar.syntax.commands.get_data import GetSheet, GetText
from npar.syntax.commands.repeat import DoRepeat
from npar.syntax.names import AllNames, Name, NameRange, existing_names

Runner = Callable[[Any, Workspace], None]


def runner(name: str) -> Runner:
    family = registry.FAMILIES[name]
    return _run_procedure if is_procedure(name) else _BY_FAMILY.get(family) or registry.runner(name)


def is_procedure(name: str) -> bool:
    return EFFECTS[name] is Effect.OUTPUT and registry.FAMILIES[name] not in {"control", "data_files", "datasets"}


def _run_really(command: Any, workspace: Workspace) -> None:
    registry.runner(workspace.statement.name)(command, workspace)


def _run_procedure(command: Any, workspace: Workspace) -> None:
    """With no cases a procedure may stop before it reads a column, and it is the reading that withholds."""
    seen = workspace.active.run_pending().copy()
    _run_really(command, workspace)
    dataset = guarded(seen)
    for name in existing_names(tuple(naming.parts(command)), dataset):
        dataset.column(name)


def _run_data_list(command: DataList, workspace: Workspace) -> None:
    if command.file is None:
        _run_really(command, workspace)
    else:
        workspace.files.locate(command.file)
        workspace.datasets.open(_described(command, workspace))


def _run_get_data(command: GetText | GetSheet, workspace: Workspace) -> None:
    workspace.files.locate(command.file)
    dataset = _described(command, workspace) if isinstance(command, GetText) else unseen_dataset()
    if isinstance(command, GetText):
        # A format may be AUTO, and --data may put any kind of file in this one's place.
        for name in dataset.names:
            variable = dataset.variable(name)
            dataset.put(Assumed(name, variable.width, variable.format))
    workspace.datasets.open(dataset)


def _described(command: DataList | GetText, workspace: Workspace) -> Dataset:
    settings = workspace.settings
    rules = TextRules(settings.decimal, settings.blanks, settings.default_format)
    return read_text([], command.layout, rules, lambda index, text: None)


def _run_describing(groups: Sequence[Given[Any]], workspace: Workspace) -> None:
    """Labels, formats and missing values can be held only against a type that is known."""
    dataset = workspace.dataset

    def is_known(part: naming.Part) -> bool:
        return not (is_assumed(dataset, part.text) if isinstance(part, Name) else is_unsure(part, dataset))

    _run_really([replace(group, variables=tuple(filter(is_known, group.variables))) for group in groups], workspace)


def _run_cases_to_vars(command: Any, workspace: Workspace) -> None:
    """The values decide the new names."""
    possible = any_doubt(workspace.active.run_pending())
    _run_really(command, workspace)
    reopen(workspace.dataset, possible)


def _run_repeat(command: DoRepeat | None, workspace: Workspace) -> None:
    """Of a list that follows an unknown file order, only the first and last rounds are sure."""
    if command is None or not repeats_unsurely(command, workspace.dataset):
        _run_really(command, workspace)
        return
    rounds = [{name.text.upper(): _end(parts, end) for name, parts in command.stand_ins} for end in (0, -1)]
    workspace.spend_generated(len(rounds) * len(command.commands))
    workspace.frames.append(Frame(command.repeated(rounds)))


def repeats_unsurely(command: DoRepeat, dataset: Dataset) -> bool:
    """The ends of a range that the job has not made may be in the file, with anything between them."""
    lists = tuple(part for part in naming.parts(command) if not isinstance(part, Name))
    supposed = dataset.copy()
    assume(supposed, naming.names(lists))
    return any(is_unsure(part, supposed) for part in lists)


def _end(parts: Sequence[Any], end: int) -> str:
    part = parts[end]
    if isinstance(part, NameRange):
        return (part.first, part.last)[end].text
    if isinstance(part, AllNames):
        return "@any"
    return part.text if isinstance(part, Name) else str(part[end] if isinstance(part, range) else part)


_BY_FAMILY: dict[str, Runner] = {
    "data_list": _run_data_list,
    "get_data": _run_get_data,
    "dictionary": _run_describing,
    "cases_to_vars": _run_cases_to_vars,
    "repeat": _run_repeat,
}
