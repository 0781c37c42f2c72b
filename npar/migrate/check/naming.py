"""Finds the variables in any typed command, by its shape alone."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any

from npar.data.dataset import name_key
from npar.syntax.expressions import SystemVariable
from npar.syntax.names import AllNames, Name, NameRange, Renaming
from npar.syntax.statement import Statement

Part = Name | NameRange | AllNames
# In these fields a Name is that of a file, a function, a vector or a variable to be made.
_NOT_IN_THE_DATA = {"file", "matrix", "name", "new", "z_name"}


def parts(command: Any) -> list[Part]:
    """The names, ranges and ALLs that refer to the data, in the order written."""
    return [node for node in _nodes(command) if isinstance(node, Part)]


def names(command: Any) -> list[str]:
    """The variables that are named outright or as the end of a range, but for those that a RENAME in it makes."""
    renamings = [node for node in _nodes(command) if isinstance(node, Renaming)]
    if not renamings:
        return list(_spelled(command).values())
    made = _spelled([each.new for each in renamings]).keys() - _spelled([each.old for each in renamings]).keys()
    return [name for key, name in _spelled(command).items() if key not in made]


def with_ranges(node: Any, spell_out: Callable[[NameRange], Sequence[Part]]) -> Any:
    """The same command with each range replaced."""
    if type(node) in (tuple, list):
        lists = (spell_out(each) if isinstance(each, NameRange) else [with_ranges(each, spell_out)] for each in node)
        return type(node)(each for spelled in lists for each in spelled)
    changes = {name: with_ranges(value, spell_out) for name, value in _fields(node).items() if parts(value)}
    return replace(node, **changes) if changes else node


def _spelled(node: Any) -> dict[str, str]:
    ends = (end for part in parts(node) for end in ((part.first, part.last) if isinstance(part, NameRange) else [part]))
    return {name_key(end.text): end.text for end in ends if isinstance(end, Name)}


def _nodes(command: object) -> Iterator[object]:
    waiting = [command]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(node if isinstance(node, tuple | list) else _fields(node).values())


def _fields(node: object) -> dict[str, Any]:
    kind: type = type(node)
    return {name: getattr(node, name) for name in _field_names(kind)}


@cache
def _field_names(kind: type) -> list[str]:
    if not is_dataclass(kind) or kind in (Name, NameRange, AllNames, SystemVariable, Statement):
        return []
    return [field.name for field in fields(kind) if field.name not in _NOT_IN_THE_DATA]
