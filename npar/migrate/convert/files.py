"""The commands that read, name, join and save data."""

import math
from collections.abc import Iterable, Sequence

from npar.data.dataset import name_key
from npar.data.formats import format_name
from npar.data.text_layout import DelimitedLayout, FixedLayout, SheetOptions
from npar.errors import NparError
from npar.migrate.convert.context import DATA, Context
from npar.migrate.convert.dictionary import renamings_code
from npar.migrate.convert.python import Source, call, given
from npar.migrate.convert.structures import is_making
from npar.syntax.commands.combine import Combine
from npar.syntax.commands.data_files import Drop, FileHandle, Get, Keep, Save, VariableChange
from npar.syntax.commands.data_list import DataList
from npar.syntax.commands.datasets import ACTIVE
from npar.syntax.commands.get_data import GetSheet, GetText
from npar.syntax.names import AllNames, Name, NameRange


def _changes(changes: Iterable[VariableChange], data: str, context: Context, also: Iterable[str] = ()) -> list[str]:
    """KEEP, DROP and RENAME. The variables in `also` are kept in any case."""
    lines: list[str] = []
    for change in changes:
        if isinstance(change, Keep):
            lines.append(call(f"{data}.keep", context.names((*change.variables, *map(Name, also)), of=data)))
        elif isinstance(change, Drop):
            lines.append(call(f"{data}.drop", context.names(change.variables, of=data)))
        else:
            lines.append(call(f"{data}.rename", renamings_code(change.renamings, context, of=data)))
    return lines


def convert_get(command: Get, context: Context) -> None:
    options = given(portable=(context.trial.statement.name == "IMPORT", False))
    context.open(call("job.read", context.file(command.file), **options))
    context.lines += _changes(command.changes, DATA, context)


convert_import = convert_get


def convert_save(command: Save, context: Context) -> None:
    data, lines = context.data, []
    if command.changes or not command.keeps_unselected:
        copy, data = context.method("copy", **given(drop_filtered=(not command.keeps_unselected, False))), "saved"
        lines = [f"{data} = {copy}", *_changes(command.changes, data, context)]
    options = given(compression=(command.compression, "bytecode"))
    context.read_cases(*lines, call("job.save", Source(data), command.file.text, **options))
    context.fills(command.file)


def convert_data_list(command: DataList, context: Context) -> None:
    if is_making(context):
        raise NparError("DATA LIST inside an input program has no translation.")
    if command.file:
        options = given(skip=(command.skip, 0), encoding=(command.encoding, None))
        context.open(_read_text(command.file, command.layout, context, **options, stand_in=False))
        return
    dataset = context.workspace.dataset
    columns = [dataset.column(name).tolist() for name in dataset.names]
    rows = [
        tuple(None if isinstance(value, float) and math.isnan(value) else value for value in row)
        for row in zip(*columns, strict=True)
    ]
    formats = {variable.name: format_name(variable.format) for variable in dataset.variables}
    context.open(call("job.new_data", formats, rows))
    for variable in dataset.variables:
        if variable.level != ("nominal" if variable.is_string else "unknown"):
            context.act(context.method("set_level", variable.name, variable.level))
    context.report.items += context.trial.warnings


def convert_get_data(command: GetText | GetSheet, context: Context) -> None:
    if isinstance(command, GetText):
        options = given(
            skip=(command.skip, 0),
            encoding=(command.encoding, None),
            most_cases=(command.most_cases, None),
            numeric_share=(command.numeric_share, 0.95),
            strip_leading_spaces=(command.strips_leading_spaces, False),
        )
        context.open(_read_text(command.file, command.layout, context, **options))
        return
    sheet, usual = command.options, SheetOptions()
    options = given(
        sheet=(sheet.sheet, usual.sheet),
        cells=(sheet.cells, usual.cells),
        has_names=(sheet.has_names, usual.has_names),
        numeric_share=(sheet.numeric_share, usual.numeric_share),
        ignore_hidden=(sheet.ignores_hidden, usual.ignores_hidden),
        strip_leading_spaces=(sheet.strips_leading_spaces, usual.strips_leading_spaces),
        widest_string=(sheet.widest_string, usual.widest_string),
    )
    context.open(call("job.read_excel", context.file(command.file), **options))


def _read_text(file: Name, layout: FixedLayout | DelimitedLayout, context: Context, **options: object) -> Source:
    fields: list[tuple[object, ...]] = [(each.name, each.format and format_name(each.format)) for each in layout.fields]
    if isinstance(layout, FixedLayout):
        places = [(each.start, each.stop, each.record)[: 3 if layout.records > 1 else 2] for each in layout.fields]
        fields = [(*field, *place) for field, place in zip(fields, places, strict=True)]
        arrangement = given(records=(layout.records, 1), implied_decimals=(layout.implies_decimals, True))
    else:
        arrangement = given(
            delimiters=(layout.delimiters, None),
            quotes=(layout.quotes, "'\""),
            case_per_line=(layout.is_case_per_line, True),
            join_spaces=(layout.joins_spaces, False),
        )
    return call("job.read_text", context.file(file), fields, **arrangement, **options)


def convert_match_files(command: Combine, context: Context) -> None:
    main = next((number for number, each in enumerate(command.inputs, 1) if each.file is None), None)
    if main:
        context.forbid_temporary()
    lines: list[str] = []
    parts = []
    for number, each in enumerate(command.inputs, 1):
        part = call("job.load", context.file(each.file)) if each.file else Source(context.data)
        if each.renames:
            lines.append(f"part{number} = {part if each.file else f'{part}.copy()'}")
            part = Source(f"part{number}")
            lines += _changes(each.renames, part, context)
        options = given(lookup=(each.is_table, False), indicator=(each.indicator, None), main=(number == main, False))
        parts.append(call("Part", part, **options) if options else part)
    if not all(isinstance(part, Name) for part in command.by):
        raise NparError("After BY, a translation needs each variable by its name.")
    by = [part.text for part in command.by if isinstance(part, Name)]
    options = given(by=(by, []), first=(command.first, None), last=(command.last, None))
    function = "job.match_files" if context.trial.statement.name == "MATCH FILES" else "job.add_files"
    flags = list(filter(None, [*(each.indicator for each in command.inputs), command.first, command.last]))
    if _may_drop(command.changes, flags):
        raise NparError("DROP cannot take a variable that IN, FIRST or LAST makes. Use DELETE VARIABLES afterwards.")
    lines += [f"joined = {call(function, *parts, **options)}", *_changes(command.changes, "joined", context, flags)]
    if main:
        context.read_cases(*lines, f"{DATA}.replace(joined)")
    else:
        context.open("job.open(joined)", before=tuple(lines))


convert_add_files = convert_match_files


def _may_drop(changes: Iterable[VariableChange], flags: Sequence[str]) -> bool:
    """The flags come last, so a range takes one in only if it ends on one."""
    parts = [part for change in changes if isinstance(change, Drop) for part in change.variables]
    ends = [part.last if isinstance(part, NameRange) else part for part in parts]
    return any(isinstance(end, AllNames) or name_key(end.text) == name_key(flag) for end in ends for flag in flags)


def convert_new_file(_: None, context: Context) -> None:
    context.leave_data()
    context.lines.append("job.close_active()")
    context.has_data = False


def convert_dataset_name(name: Name, context: Context) -> None:
    if context.workspace.datasets.current:
        context.require_data()
        context.act(call("job.name", Source(DATA), name.text))
        context.fills(name)


def convert_dataset_activate(name: Name, context: Context) -> None:
    current, source = context.workspace.datasets.current, call("job.open", context.dataset(name))
    if current is context.trial.former and context.has_data:
        context.act(f"{DATA} = {source}")
    elif current and current.is_temporary:
        raise NparError(f"A TEMPORARY is still in effect for {name.text}, from before other data were opened.")
    else:
        context.open(source)


def convert_dataset_copy(name: Name, context: Context) -> None:
    context.read_cases(call("job.name", context.method("copy"), name.text))
    context.fills(name)


def convert_dataset_declare(name: Name, context: Context) -> None:
    context.act(call("job.reserve", name.text))


def convert_dataset_close(name: Name | AllNames, context: Context) -> None:
    if isinstance(name, AllNames):
        context.act("job.close()")
    elif name != ACTIVE:
        context.act(call("job.close", name.text))
    elif context.has_data:
        context.act(f"job.name({DATA}, None)")


def convert_cd(folder: Name, context: Context) -> None:
    context.act(call("job.change_folder", folder.text))


def convert_file_handle(command: FileHandle, context: Context) -> None:
    context.act(call("job.alias", command.name, command.path, **given(encoding=(command.encoding, None))))


def convert_close_file_handle(name: Name, context: Context) -> None:
    context.act(call("job.alias", name.text, None))
