"""Variable lists as they are written, and the names that they stand for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

from npar.data.name_rules import MAX_NAME_BYTES, RESERVED_WORDS
from npar.errors import NparError, Place

MAX_NEW_VARIABLES = 100_000
_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})")


@dataclass(frozen=True, slots=True)
class Name:
    """The name of a variable, file or dataset, with where it was written."""

    text: str
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class NameRange:
    first: Name
    last: Name


@dataclass(frozen=True, slots=True)
class AllNames:
    place: Place | None = field(default=None, compare=False)


VariableList = tuple[Name | NameRange | AllNames, ...]


@dataclass(frozen=True, slots=True)
class Renaming:
    old: VariableList
    new: VariableList


class Named(Protocol):
    @property
    def name(self) -> str: ...


class Dictionary(Protocol):
    """What a variable list needs to know of a dataset."""

    @property
    def names(self) -> list[str]: ...

    def variable(self, name: str, place: Place | None = None) -> Named: ...

    def __contains__(self, name: str) -> bool: ...


def existing_names(variables: VariableList, dictionary: Dictionary, *, keep_repeats: bool = False) -> list[str]:
    """The variables of a list, spelled as in the dictionary. TO follows file order; ALL has no scratch variable."""
    names: list[str] = []
    for part in variables:
        if isinstance(part, Name):
            names.append(dictionary.variable(part.text, part.place).name)
        elif isinstance(part, NameRange):
            names += _span(part, dictionary)
        else:
            names += [name for name in dictionary.names if not name.startswith("#")]
    return names if keep_repeats else list(dict.fromkeys(names))


def new_names(variables: VariableList) -> list[str]:
    """The names of variables to be made. Here x1 TO x3 counts up."""
    names: list[str] = []
    for part in variables:
        if isinstance(part, AllNames):
            raise NparError("ALL cannot name new variables.", part.place)
        names += [valid_name(part)] if isinstance(part, Name) else _count_up(part, MAX_NEW_VARIABLES - len(names))
    return names


def new_or_existing_names(variables: VariableList, dictionary: Dictionary) -> list[str]:
    """The targets of a transformation: TO follows file order if both its ends exist, and else counts up."""
    names: list[str] = []
    for part in variables:
        ends = [part.first, part.last] if isinstance(part, NameRange) else [part] if isinstance(part, Name) else []
        exists = all(end.text in dictionary for end in ends)
        names += existing_names((part,), dictionary) if exists else new_names((part,))
        if len(names) > MAX_NEW_VARIABLES:
            raise NparError(
                f"A list can name at most {MAX_NEW_VARIABLES:,} variables.", ends[0].place if ends else None
            )
    return names


def renamed(renamings: Sequence[Renaming], dictionary: Dictionary) -> dict[str, str]:
    """Old names to new names."""
    names: dict[str, str] = {}
    for renaming in renamings:
        old, new = existing_names(renaming.old, dictionary, keep_repeats=True), new_names(renaming.new)
        if len(old) != len(new):
            raise NparError(f"There are {len(old)} old names but {len(new)} new ones, from {old[0]} = {new[0]} on.")
        names.update(zip(old, new, strict=True))
    return names


def valid_name(name: Name) -> str:
    if name.text[0] in "$!_" or name.text.upper() in RESERVED_WORDS:
        raise NparError(f"{name.text} cannot be the name of a variable.", name.place)
    if len(name.text.encode(errors="replace")) > MAX_NAME_BYTES:
        raise NparError(f"The name {name.text[:20]}... is longer than {MAX_NAME_BYTES} bytes.", name.place)
    return name.text


def _span(span: NameRange, dictionary: Dictionary) -> list[str]:
    first, last = (dictionary.variable(end.text, end.place).name for end in (span.first, span.last))
    names = dictionary.names
    start, stop = names.index(first), names.index(last)
    if stop < start:
        raise NparError(f"{first} TO {last} is empty: {last} comes before {first} in the file.", span.first.place)
    return [name for name in names[start : stop + 1] if name.startswith("#") == first.startswith("#")]


def _count_up(span: NameRange, room: int) -> list[str]:
    first, last = (_NUMBERED.fullmatch(valid_name(end)) for end in (span.first, span.last))
    written = f"{span.first.text} TO {span.last.text}"
    if not first or not last or first[1].lower() != last[1].lower() or int(first[2]) > int(last[2]):
        raise NparError(
            f"{written} cannot name new variables: that needs one stem and rising numbers.", span.first.place
        )
    numbers = range(int(first[2]), int(last[2]) + 1)
    if len(numbers) > room:
        raise NparError(f"{written} passes the limit of {MAX_NEW_VARIABLES:,} variables in a list.", span.first.place)
    return [f"{first[1]}{number:0{len(first[2])}}" for number in numbers]
