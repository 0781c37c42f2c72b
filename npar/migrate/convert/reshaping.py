"""RANK, AUTORECODE, ALTER TYPE, AGGREGATE, CASESTOVARS and VARSTOCASES."""

from npar.data.restructure.rank import RankFunction
from npar.migrate.convert.context import DATA, Context
from npar.migrate.convert.dictionary import directed, renamings_code
from npar.migrate.convert.python import Source, call, given
from npar.syntax.commands.aggregate import Aggregate, Summaries
from npar.syntax.commands.alter_type import AlterType
from npar.syntax.commands.autorecode import Autorecode
from npar.syntax.commands.cases_to_vars import CasesToVars
from npar.syntax.commands.rank import Rank
from npar.syntax.commands.vars_to_cases import VarsToCases
from npar.syntax.names import VariableList


def lists(context: Context, **variables: VariableList) -> dict[str, Source]:
    """The arguments for those of the lists that are not empty."""
    return {keyword: context.names(names) for keyword, names in variables.items() if names}


def convert_rank(command: Rank, context: Context) -> None:
    names, descending = directed(command.variables, context)
    scores = [] if command.functions == (RankFunction(),) else [[_score(each) for each in command.functions]]
    options = given(
        ties=(command.ties.lower(), "mean"),
        fraction=(command.fraction.lower(), "blom"),
        include_user_missing=(command.include_user_missing, False),
        show=(command.prints, True),
    )
    context.read_cases(context.method("rank", names, *scores, **lists(context, by=command.by), **descending, **options))


def _score(score: RankFunction) -> object:
    word, into = score.function.lower(), list(score.into)
    return (word, into, score.tiles) if word == "ntiles" else (word, into) if into else word


def convert_autorecode(command: Autorecode, context: Context) -> None:
    options = given(
        descending=(command.descending, False),
        group=(command.group, False),
        blank_is_missing=(command.blank_is_missing, False),
        show=(command.prints, False),
    )
    names = context.names(command.variables)
    context.read_cases(context.method("autorecode", names, into=list(command.into), **options))


def convert_alter_type(command: AlterType, context: Context) -> None:
    context.forbid_temporary()
    changes = [(context.names(each.variables), each.format, *filter(None, [each.only])) for each in command.alterations]
    context.read_cases(context.method("alter_type", *changes, **given(show=(command.prints, True))))


def convert_aggregate(command: Aggregate, context: Context) -> None:
    by, descending = directed(command.by, context)
    summaries = [_summary(each, context) for each in command.summaries]
    options = given(
        by=(by, "[]"),
        labels=({name: label for each in command.summaries for name, label in each.targets if label}, {}),
        presorted=(command.presorted, False),
        columnwise=(command.columnwise, False),
    )
    if command.adds_variables:
        options |= given(overwrite=(command.overwrites, False))
        context.read_cases(context.method("add_aggregates", summaries, **options))
        return
    result = f"summary = {context.method('aggregate', summaries, **options, **descending)}"
    if command.file:
        context.read_cases(result, call("job.save", Source("summary"), command.file.text))
        context.fills(command.file)
    else:
        context.read_cases(result, f"{DATA}.replace(summary)")


def _summary(each: Summaries, context: Context) -> tuple[object, ...]:
    sources = [context.names(each.sources)] if each.sources else []
    function = each.function.lower() + "." * each.include_user_missing
    return ([name for name, _ in each.targets], function, *sources, *each.limits)


def convert_casestovars(command: CasesToVars, context: Context) -> None:
    context.forbid_temporary()
    options = given(
        rename=(renamings_code(command.renamings, context), "{}"),
        autofix=(command.autofix, True),
        separator=(command.separator, "."),
        group_by_index=(command.group_by_index, False),
        indicator_root=(command.indicator_root, None),
        count=(command.count, None),
        count_label=(command.count_label, ""),
    )
    names = lists(context, id=command.id, index=command.index, fixed=command.fixed, drop=command.drop)
    context.read_cases(context.method("cases_to_variables", **names, **options))


def convert_varstocases(command: VarsToCases, context: Context) -> None:
    context.forbid_temporary()
    labelled = [*((each.name, each.label) for each in command.makes), *((i.name, i.label) for i in command.indexes)]
    labelled += [(command.id or "", command.id_label), (command.count or "", command.count_label)]
    options = given(
        index=({index.name: index.levels for index in command.indexes}, {}),
        id=(command.id, None),
        count=(command.count, None),
        labels=({name: label for name, label in labelled if label}, {}),
        keep=(None if command.keep is None else context.names(command.keep), None),
        keep_null=(command.keep_null, False),
    )
    make = {each.name: context.names(each.sources) for each in command.makes}
    context.read_cases(context.method("variables_to_cases", make, **options, **lists(context, drop=command.drop)))
