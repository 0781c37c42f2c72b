"""ALTER TYPE."""

from functools import partial

from npar.data.formats import format_name
from npar.data.restructure.alter_type import alter_type
from npar.output.builder import TableBuilder, text
from npar.runtime.commands.restructuring import cases_to_replace
from npar.runtime.workspace import Workspace
from npar.syntax.commands.alter_type import AlterType
from npar.syntax.names import existing_names


def run_alter_type(command: AlterType, workspace: Workspace) -> None:
    before = result = cases_to_replace(workspace)
    table, warn = TableBuilder("Altered Types"), partial(workspace.tell, "warning")
    for each in command.alterations:
        listed = map(before.variable, existing_names(each.variables, before))
        names = [variable.name for variable in listed if each.applies_to(variable.format)]
        result = alter_type(result, names, each.format, decimal=workspace.settings.decimal, warn=warn)
        for name in names:
            table.add([name], ["From"], text(format_name(before.variable(name).format)))
            table.add([name], ["To"], text(format_name(result.variable(name).format)))
    workspace.active.dataset = result
    if table and command.prints:
        workspace.report.add(table.build())
