"""What the translation of a command can see and add to."""

import os
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path

from npar.data.dataset import Dataset, name_key
from npar.data.variable import Variable
from npar.errors import NparError, Place
from npar.migrate.convert.block import UNNAMED, Block
from npar.migrate.convert.python import Source, call, comment, identifier, literal
from npar.migrate.convert.shadow import Trial
from npar.migrate.convert.steps import Action, Lines, UseOfAll
from npar.output.items import Message, Severity
from npar.procedures.report import Report
from npar.runtime.active import OpenData
from npar.runtime.paths import file_names
from npar.runtime.workspace import Workspace
from npar.syntax.names import (
    AllNames,
    Name,
    NameRange,
    VariableList,
    existing_names,
    new_or_existing_names,
    valid_name,
)

DATA, TEMPORARY = "data", "temporary"
MARK = "NOT CONVERTED"


class Context:
    trial: Trial

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace  # the shadow's, as the current statement left it
        self.lines: list[str] = []
        self.block = Block(DATA)
        self.report = Report()
        self.has_data = False  # whether the script has given `data` a value
        self.may_have_additions = False  # whether a skipped command may have added variables
        # In a Python `for`: its variables, and whether they may be new.
        self.stand_ins: dict[str, tuple[str, bool]] = {}
        self.unwritten: dict[str, str] = {}  # files that skipped commands would have written, and those commands
        self.streams = count(1)
        self._identifiers: set[str] = set()
        # Datasets that were left with transformations pending, and whether those have state.
        self._unfinished: dict[OpenData, bool] = {}

    @property
    def data(self) -> str:
        """The Python variable that holds the data as commands see them now."""
        self.require_data()
        return self.block.data

    @property
    def place(self) -> Place:
        return self.trial.statement.place

    @property
    def is_temporary(self) -> bool:
        return self.block.data == TEMPORARY

    @property
    def messages(self) -> list[Message]:
        return [item for item in self.report.items if isinstance(item, Message)]

    def require_data(self) -> None:
        """A job that opens no data uses those that it is given."""
        if not self.has_data:
            self.has_data = True
            self.block.steps.append(Lines(f"{DATA} = job.open()"))
            self.flush()

    def tell(self, severity: Severity, text: str, place: Place | None = None) -> None:
        self.report.tell(severity, text, place or self.place)

    def note(self, *lines: str) -> None:
        """Add comments or blank lines."""
        self.block.add(Lines(*lines))

    def act(self, *lines: str, is_ahead: bool = False) -> Action:
        """Add code that takes effect at once; if `is_ahead`, even on the transformations that wait."""
        self.block.add(action := Action(*lines))
        if is_ahead:
            self.block.act_ahead()
        return action

    def method(self, name: str, /, *arguments: object, **keywords: object) -> Source:
        return call(f"{self.data}.{name}", *arguments, **keywords)

    def flush(self, then: str | None = None) -> None:
        """Write out the transformations that wait. `then` is the variable that later commands act on."""
        block, self.block = self.block, Block(then or self.block.data)
        lines = block.lines()
        for objection in block.objections:
            self.lines += self.refusal(objection.text, objection.place or self.place)
        self.lines += lines

    def read_cases(self, *lines: str) -> None:
        """Add the code of a command that makes a pass over the cases, and so ends TEMPORARY."""
        self.flush(DATA)
        self.lines += lines
        if self.trial.former:
            self._unfinished.pop(self.trial.former, None)

    def open(self, source: str, *, before: tuple[str, ...] = ()) -> None:
        """Add the code that makes other data active."""
        self.leave_data()
        self.lines += [*before, f"{DATA} = {source}"]
        self.has_data = True

    def leave_data(self) -> None:
        """The script has run what SPSS may leave pending."""
        former, block = self.trial.former, self.block
        is_left_pending = former and former.pending and self.trial.statement.name != "DATASET ACTIVATE"
        if former and is_left_pending and block.has_transformations:
            self._unfinished[former] = block.has_state
            if "random" in block.uses:
                text = "Random transformations are still pending as other data are opened. Put EXECUTE before this."
                block.objections.append(NparError(text))
        elif former and not is_left_pending:
            self._unfinished.pop(former, None)
        self.flush(DATA)

    def check_not_resumed(self, *, acts_ahead: bool) -> None:
        former = self.trial.former
        if former in self._unfinished and former and (acts_ahead or self._unfinished[former]):
            raise NparError("This would act on transformations from before other data were opened. Put EXECUTE first.")

    def forbid_temporary(self, what: str = "") -> None:
        if self.is_temporary:
            raise NparError(f"{what or self.trial.statement.name} cannot stand between TEMPORARY and a procedure.")

    def refusal(self, reason: str, place: Place, quoted: Sequence[str] = ()) -> list[str]:
        """The marked statement that raises. It is reported too."""
        self.tell("error", f"Not converted: {reason}", place)
        where = f"{(file_names(place.file) or [''])[0]}, line {place.line}"
        return [*comment(f"{MARK} ({where}):"), *quoted, f"raise {call('NotConvertedError', f'{where}: {reason}')}"]

    def dataset(self, name: Name) -> str:
        """The name of a dataset that is to be used."""
        if command := self.unwritten.get(file_key(name.text)):
            raise NparError(f"{name.text} comes from {command}, which npar does not run.", name.place)
        return name.text

    def file(self, name: Name) -> str:
        """What is to be read: a dataset, or a file by the path at which it was found."""
        written, opened = self.dataset(name), self.workspace.datasets.opened(name.text)
        if opened and opened.is_temporary:
            raise NparError(f"A TEMPORARY is still in effect for {written}. End it with a procedure or EXECUTE.")
        if (found := self.trial.found.get(written)) is None:
            return written
        self.report.items += [each for each in self.trial.warnings if each not in self.report.items]
        self.note(*comment(f"The syntax named {written}."))
        return relative_path(found, self.trial.folder)

    def fills(self, name: Name) -> None:
        """The script writes this file or dataset, whatever a skipped command did to it before."""
        self.unwritten.pop(file_key(name.text), None)

    def new_identifier(self, name: str, suffix: str) -> str:
        stem = f"{identifier(name) or 'the'}_{suffix}"
        found = next(each for n in count(1) if (each := stem + str(n) * (n > 1)) not in self._identifiers)
        self._identifiers.add(found)
        return found

    def name(self, name: Name | str) -> Source:
        text = name if isinstance(name, str) else name.text
        if name_key(text) in self.stand_ins:
            return Source(self.stand_ins[name_key(text)][0])
        dictionary = self.trial.dictionary
        return literal(dictionary.variable(text).name if dictionary and text in dictionary else text)

    def slot(self, name: str | NameRange | AllNames) -> int:
        is_named = isinstance(name, str) and name_key(name) not in self.stand_ins
        return self.block.slot(str(name)) if is_named else UNNAMED

    def reading(self, name: str | NameRange | AllNames) -> int:
        """The slot of a variable that a transformation reads."""
        block = self.block
        if isinstance(name, str) and name.startswith("#"):
            known = block.known_slot(name)
            if known not in block.created and known not in block.made:
                raise NparError(f"There is no variable named {name}. A scratch variable lasts until a procedure.")
        block.read.add(slot := self.slot(name))
        return slot

    def kind(self, name: str) -> str:
        """n for a number, s for a string, and ? if only the data can tell."""
        dictionary = self.trial.dictionary
        if dictionary is None:
            return "?"
        return "s" if name in dictionary and dictionary.variable(name).is_string else "n"

    def spread(self, variables: VariableList, *, may_be_new: bool = False) -> list[str | NameRange | AllNames]:
        """The names of a list, with each TO and ALL spelled out if the variables are known."""
        parts: list[str | NameRange | AllNames] = []
        for part in variables:
            if isinstance(part, Name):
                parts.append(part.text)
                continue
            dictionary = self.trial.dictionary
            if isinstance(part, NameRange) and part.first.text.startswith("#") and dictionary is None:
                dictionary = _dictionary_of(self.block.scratch)
            resolve = new_or_existing_names if may_be_new else existing_names
            try:
                parts += [part] if dictionary is None else resolve((part,), dictionary)
            except NparError:
                # It may name variables that only a refused command would have made.
                parts.append(part)
        return parts

    def names(self, variables: VariableList, *, may_be_new: bool = False, of: str | None = None) -> Source:
        """A list of names as code. With `of`, they belong to the data in that Python variable."""
        parts = self.spread(variables, may_be_new=may_be_new) if of is None else [*variables]
        codes = [self._part(part, may_be_new, of) for part in parts]
        if len(codes) == 1 and codes[0].startswith("*"):
            return Source(codes[0][1:])
        return literal(codes)

    def declare(self, part: str | NameRange | AllNames, *, is_needed: bool = False) -> None:
        """Make a target of a transformation, if it may be new."""
        dictionary, block = self.trial.dictionary, self.block
        if isinstance(part, str) and name_key(part) in self.stand_ins and not self.stand_ins[name_key(part)][1]:
            return
        if (slot := self.slot(part)) != UNNAMED:
            assert isinstance(part, str)
            if slot in block.created or slot in block.read or (dictionary is not None and part in dictionary):
                return
            valid_name(Name(part, self.place))
            block.created.add(slot)
            self.foresee([part])
        code = self._part(part, True, None)
        action = self.act(self.method("declare", Source(code.removeprefix("*"))))
        action.is_implied, action.declares = not is_needed, True
        action.pinned_at = self.place if self.stand_ins else None

    def foresee(self, names: Iterable[str], *, are_strings: bool = False) -> None:
        """A TO or ALL later in the same command takes in the variables that it has made so far."""
        if (dictionary := self.trial.dictionary) is not None:
            for name in names:
                dictionary.put(Variable(name, width=int(are_strings)))

    def _part(self, part: str | Name | NameRange | AllNames, may_be_new: bool, of: str | None) -> Source:
        if isinstance(part, str | Name):
            return self.name(part) if of is None else literal(part if isinstance(part, str) else part.text)
        if isinstance(part, AllNames):
            if of is None:
                self.block.add(UseOfAll(self.place))
            return Source(f"*{of or self.data}.names")
        ends = [self._part(end, False, of) for end in (part.first, part.last)]
        return Source("*" + call(f"{of or self.data}.span", *ends, **({"may_be_new": True} if may_be_new else {})))


def file_key(written: str) -> str:
    return (file_names(written.lower()) or [""])[-1].removesuffix(".sav")


def relative_path(path: Path, start: Path) -> str:
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, start.resolve())).as_posix()
    except ValueError:
        return path.resolve().as_posix()  # It is on another drive.


def _dictionary_of(names: list[str]) -> Dataset:
    dataset = Dataset()
    for name in names:
        dataset.put(Variable(name))
    return dataset
