"""AUTORECODE."""

from functools import partial

from npar.data.restructure.autorecode import autorecode
from npar.data.variable import Variable
from npar.output.builder import Category, TableBuilder, count
from npar.runtime.commands.restructuring import add_variables
from npar.runtime.workspace import Workspace
from npar.syntax.commands.autorecode import Autorecode
from npar.syntax.names import existing_names

MAX_PRINTED_VALUES = 10_000


def run_autorecode(command: Autorecode, workspace: Workspace) -> None:
    names = existing_names(command.variables, workspace.dataset, keep_repeats=True)
    operation = partial(
        autorecode,
        variables=names,
        into=command.into,
        descending=command.descending,
        group=command.group,
        blank_is_missing=command.blank_is_missing,
    )
    result = add_variables(workspace, operation)
    if command.prints and not result.doubt:
        for name, new in zip(names, map(result.variable, command.into), strict=True):
            if new.value_labels and not new.doubt:
                _print(name, new, workspace)


def _print(source: str, new: Variable, workspace: Workspace) -> None:
    labels = list(new.value_labels.items())
    caption = f"The first {MAX_PRINTED_VALUES:,} values are shown." if len(labels) > MAX_PRINTED_VALUES else ""
    table = TableBuilder(f"{source} into {new.name}", corner=["Value Label"], caption=caption)
    for value, label in labels[:MAX_PRINTED_VALUES]:
        table.add([Category(label, key=value)], ["New Value"], count(float(value)))
    workspace.report.add(table.build())
