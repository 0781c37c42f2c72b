"""LIST."""

import math

from npar.data.dataset import Dataset, Rows
from npar.data.formats import format_value
from npar.data.variable import Format, Value
from npar.output.builder import MISSING, Category, Entry, TableBuilder, number, text
from npar.output.items import Heading
from npar.output.table import Table
from npar.procedures.cases import select_cases, split_groups
from npar.procedures.naming import Namer
from npar.runtime.workspace import Workspace
from npar.syntax.commands.list_cases import ListCases
from npar.syntax.names import existing_names

MAX_LISTED_VALUES = 50_000


def run_list(command: ListCases, workspace: Workspace) -> None:
    dataset = workspace.procedure_cases()
    names = existing_names(command.variables, dataset)
    dataset.weight = None
    namer = Namer(dataset, workspace.settings)
    room = max(MAX_LISTED_VALUES // max(len(names), 1), 1)
    workspace.report.add(Heading("List"))
    cases = select_cases(dataset, workspace.settings)
    if len(cases) < command.first or not names:
        workspace.tell("warning", "There are no cases to list.")
        return
    for group in split_groups(cases):
        chosen = group.cases.take(slice(command.first - 1, command.last, command.step))
        if shown := min(len(chosen), room):
            if dataset.split:
                values = zip(dataset.split, group.values, strict=True)
                workspace.report.add(Heading(", ".join(f"{n} = {namer.value_text(n, v)}" for n, v in values), 2))
            workspace.report.add(_table(chosen.rows[:shown], dataset, names, is_numbered=command.is_numbered))
        if shown < len(chosen):
            workspace.tell("warning", f"LIST stops at {MAX_LISTED_VALUES:,} values. Choose others with /CASES.")
            return
        room -= shown


def _table(rows: range | Rows, dataset: Dataset, names: list[str], *, is_numbered: bool) -> Table:
    table = TableBuilder("Data List", caption=f"Number of cases listed: {len(rows)}")
    labels = [[Category(str(row + 1) if is_numbered else "", key=int(row))] for row in rows]
    for variable in map(dataset.variable, names):
        for label, value in zip(labels, dataset.column(variable.name)[rows].tolist(), strict=True):
            table.add(label, [variable.name], _entry(value, variable.format))
    return table.build()


def _entry(value: Value, format: Format) -> Entry:
    if isinstance(value, str):
        return text(format_value(value, format))
    if math.isnan(value):
        return MISSING
    return number(value, format.decimals) if format.type == "F" else Entry(value, format_value(value, format))
