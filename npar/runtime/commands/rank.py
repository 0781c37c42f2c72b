"""RANK."""

from itertools import product

from npar.data.dataset import Dataset
from npar.data.restructure.rank import rank
from npar.output.builder import Category, TableBuilder, text
from npar.output.items import Heading
from npar.runtime.commands.restructuring import add_variables, directed_names
from npar.runtime.workspace import Workspace
from npar.syntax.commands.rank import Rank
from npar.syntax.names import existing_names

_TIES = {"MEAN": "Mean rank", "LOW": "Lowest rank", "HIGH": "Highest rank", "CONDENSE": "One consecutive rank"}


def run_rank(command: Rank, workspace: Workspace) -> None:
    names, descending = directed_names(command.variables, workspace.dataset)
    by = existing_names(command.by, workspace.dataset)

    def ranked(dataset: Dataset) -> Dataset:
        return rank(
            dataset,
            names,
            command.functions,
            by=by,
            descending=descending,
            ties=command.ties,
            fraction=command.fraction,
            include_user_missing=command.include_user_missing,
        )

    result = add_variables(workspace, ranked)
    if not command.prints:
        return
    table = TableBuilder(
        "Created Variables",
        notes=[f"{_TIES[command.ties]} of tied values is used for ties."],
        corner=["Source Variable"],
    )
    made = list(product(names, command.functions))
    for (name, each), new in zip(made, result.variables[-len(made) :], strict=True):
        order = f"Ranks are in {'descending' if name in descending else 'ascending'} order."
        row = [Category(name, notes=(order,), key=new.name)]
        for heading, words in {"Function": each.function, "New Variable": new.name, "Label": new.label}.items():
            table.add(row, [heading], text(words))
    workspace.report.add(Heading("RANK"))
    workspace.report.add(table.build())
