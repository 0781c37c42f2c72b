"""The commands that declare and describe variables, and those that say which cases a procedure sees."""

import re
from collections.abc import Iterable, Sequence
from keyword import iskeyword

from npar.data.dataset import name_key
from npar.data.format_types import STRING_TYPES
from npar.data.formats import format_name
from npar.data.variable import Format, Level, MissingValues, Value
from npar.errors import NparError
from npar.migrate.convert.block import UNNAMED
from npar.migrate.convert.context import TEMPORARY, Context
from npar.migrate.convert.python import Source, call, given, literal
from npar.syntax.commands.cases import KeptCases, SortKey, SplitFile
from npar.syntax.commands.declarations import Declaration, Vector
from npar.syntax.commands.dictionary import Given
from npar.syntax.names import Name, Renaming, VariableList, new_names


def convert_numeric(declarations: Iterable[Declaration], context: Context) -> None:
    for each in declarations:
        formats = [format_name(each.format)] if each.format else []
        context.act(context.method("declare", list(each.names), *formats)).declares = True
        context.block.created.update(map(context.slot, each.names))


convert_string = convert_numeric


def convert_vector(vectors: Iterable[Vector], context: Context) -> None:
    for vector in vectors:
        variable, elements = context.new_identifier(vector.name.text, "names"), vector.elements
        if isinstance(elements, Declaration):
            names, formats = list(elements.names), [format_name(elements.format)] if elements.format else []
            context.act(f"{variable} = {literal(names)}")
            _expect_new(names, context)
            context.act(context.method("declare", Source(variable), *formats)).declares = True
            slots = list(map(context.slot, names))
            kind = "s" if elements.format and elements.format.type in STRING_TYPES else "n"
            context.block.created.update(slots)
            context.foresee(names, are_strings=kind == "s")
        else:
            parts = context.spread(elements)
            context.act(f"{variable} = {context.names(elements)}")
            slots, kind = list(map(context.slot, parts)), context.kind(parts[0]) if isinstance(parts[0], str) else "?"
        context.block.vectors[name_key(vector.name.text)] = (variable, slots, kind)


def _expect_new(names: Iterable[str], context: Context) -> None:
    if context.trial.dictionary is None:
        context.block.must_be_new.update(dict.fromkeys(name for name in names if not name.startswith("#")))


def convert_leave(variables: VariableList, context: Context) -> None:
    """It has no effect on a variable that the data had before these transformations."""
    block = context.block
    slots = set(map(context.slot, context.spread(variables)))
    if UNNAMED in slots or slots & block.renamed:
        raise NparError("This LEAVE can be translated only with the data, and with no RENAME VARIABLES beside it.")
    _expect_new((block.names[slot] for slot in sorted(slots & block.created)), context)
    block.left |= slots & block.created


def renamings_code(renamings: Sequence[Renaming], context: Context, of: str | None = None) -> Source:
    parts = []
    for renaming in renamings:
        new = new_names(renaming.new)
        old = context.spread(renaming.old) if of is None else [getattr(part, "text", part) for part in renaming.old]
        if len(old) == len(new) and all(isinstance(name, str) for name in old):
            parts += [f"{literal(one)}: {literal(other)}" for one, other in zip(old, new, strict=True)]
        else:
            parts.append("**" + call("dict", call("zip", context.names(renaming.old, of=of), new, strict=True)))
    return Source(parts[0][2:] if len(parts) == 1 and parts[0].startswith("**") else f"{{{', '.join(parts)}}}")


def convert_rename_variables(renamings: Sequence[Renaming], context: Context) -> None:
    context.forbid_temporary()
    block, old = context.block, [part for each in renamings for part in context.spread(each.old)]
    new = [name for each in renamings for name in new_names(each.new)]
    if any(name.startswith("#") for name in [*new, *map(str, old)]):
        raise NparError("RENAME VARIABLES takes no scratch variable.")
    if all(isinstance(name, str) for name in old) and len(old) == len(new):
        block.rename(dict(zip(map(str, old), new, strict=True)))
    elif block.has_state:
        raise NparError("Among these transformations, this needs the data (--data), or EXECUTE before it.")
    elif block.read:
        block.read.add(UNNAMED)
    if block.renamed & block.left:
        raise NparError("A variable that is named on LEAVE is renamed here. Put EXECUTE before this.")
    context.act(context.method("rename", renamings_code(renamings, context))).pinned_at = context.place


def convert_delete_variables(variables: VariableList, context: Context) -> None:
    context.forbid_temporary()
    context.read_cases(context.method("drop", context.names(variables)))


def convert_variable_labels(groups: Iterable[Given[str]], context: Context) -> None:
    labels: dict[str, str] = {}
    for group in groups:
        for part in context.spread(group.variables):
            if isinstance(part, str):
                labels.pop(part, None)  # The last one counts, in whatever case the name is written.
                labels[part] = group.value
            else:
                _set_labels(labels, context)
                context.act(context.method("set_labels", call("dict.fromkeys", context.names((part,)), group.value)))
    _set_labels(labels, context)


def _set_labels(labels: dict[str, str], context: Context) -> None:
    if labels:
        are_keywords = all(re.fullmatch("[a-zA-Z][a-zA-Z0-9_]*", name) and not iskeyword(name) for name in labels)
        context.act(context.method("set_labels", **labels) if are_keywords else context.method("set_labels", labels))
    labels.clear()


def _is_read(variables: VariableList, context: Context) -> bool:
    """Whether a transformation that waits may read one of them."""
    context.check_not_resumed(acts_ahead=True)
    read = context.block.read
    slots = {context.block.known_slot(part) if isinstance(part, str) else UNNAMED for part in context.spread(variables)}
    return bool(read) and (UNNAMED in read | slots or bool(read & slots))


def convert_value_labels(groups: Iterable[Given[dict[Value, str]]], context: Context) -> None:
    options = given(add=(context.trial.statement.name.startswith("ADD"), False))
    for group in groups:
        line = context.method("set_value_labels", context.names(group.variables), group.value, **options)
        context.act(line, is_ahead="value labels" in context.block.uses and _is_read(group.variables, context))


convert_add_value_labels = convert_value_labels


def convert_missing_values(groups: Iterable[Given[MissingValues]], context: Context) -> None:
    for group in groups:
        missing, names = group.value, context.names(group.variables)
        line = context.method("set_missing", names, *missing.values, **given(between=(missing.range, None)))
        context.act(line, is_ahead=_is_read(group.variables, context))


def convert_variable_level(groups: Iterable[Given[Level]], context: Context) -> None:
    for group in groups:
        context.act(context.method("set_level", context.names(group.variables), group.value))


def convert_formats(groups: Iterable[Given[Format]], context: Context) -> None:
    for group in groups:
        context.act(context.method("set_format", context.names(group.variables), format_name(group.value)))


convert_print_formats = convert_formats


def _turn_off(method: str, context: Context) -> None:
    """Jobs often turn settings off before they open any data."""
    if context.has_data or context.trial.former:
        line = context.method(method, None)
        # SPSS's dialogs paste FILTER OFF and USE ALL together.
        if not context.block.ends_with(line):
            context.act(line)
    else:
        context.act("if job.has_data:", f"    job.open().{method}(None)")


def convert_weight(name: Name | None, context: Context) -> None:
    method = f"{context.trial.statement.name.lower()}_by"
    if name is None:
        _turn_off(method, context)
    else:
        context.act(context.method(method, context.name(name)))


convert_filter = convert_weight


def convert_use(cases: slice | KeptCases | None, context: Context) -> None:
    if cases is None:
        _turn_off("filter_by", context)
    elif isinstance(cases, KeptCases):
        context.forbid_temporary()
        context.read_cases(
            context.method("use_cases", cases.cases.start + 1, cases.cases.stop),
            context.method("replace", context.method("copy", drop_filtered=True)),
            context.method("filter_by", None),
        )
    else:
        context.act(context.method("use_cases", cases.start + 1, cases.stop))


def convert_split_file(command: SplitFile, context: Context) -> None:
    if command.variables:
        context.act(
            context.method("split_by", context.names(command.variables), **given(layered=(command.layered, True)))
        )
    else:
        _turn_off("split_by", context)


def directed(keys: Iterable[SortKey], context: Context) -> tuple[Source, dict[str, Source]]:
    """All the names, and the argument that names the descending ones."""
    every = tuple(part for key in keys for part in key.variables)
    down = tuple(part for key in keys if key.descending for part in key.variables)
    names = [name_key(part) for part in context.spread(every) if isinstance(part, str)]
    if down and len(set(names)) < len(names):
        raise NparError("A variable is named twice, and perhaps in two directions.")
    return context.names(every), {"descending": context.names(down)} if down else {}


def convert_sort_cases(keys: Iterable[SortKey], context: Context) -> None:
    context.forbid_temporary()
    names, descending = directed(keys, context)
    context.read_cases(context.method("sort_by", names, **descending))


def convert_temporary(_: None, context: Context) -> None:
    if not context.is_temporary:
        context.read_cases(f"{TEMPORARY} = {context.method('temporary')}")
        context.block.data = TEMPORARY
