"""NPTESTS, NONPAR CORR, DESCRIPTIVES and LIST."""

from npar.errors import NparError
from npar.migrate.convert.context import DATA, Context
from npar.migrate.convert.python import Source, call, changed, given, indented
from npar.migrate.convert.reshaping import lists
from npar.script.hypotheses import KEYWORDS
from npar.syntax.commands.descriptives import Descriptives
from npar.syntax.commands.list_cases import ListCases
from npar.syntax.commands.nonpar_corr import NonparCorr
from npar.syntax.commands.nptests import Choice, Nptests
from npar.syntax.names import AllNames, Name

_METHODS = {"onesample": "one_sample_tests", "independent": "independent_tests", "related": "related_tests"}
_TEST_NAMES = {keyword: name for name, keyword in KEYWORDS.items()}


def convert_nptests(command: Nptests, context: Context) -> None:
    calls = []
    for part in command.subcommands:
        tests = [[_test(choice) for choice in part.choices]] if part.choices else []
        options = given(by=(part.group and context.name(part.group), None)) | changed(command.options)
        names = context.names(part.fields)
        calls.append(call(f"job.{_METHODS[part.design]}", Source(context.data), names, *tests, **options))
    context.read_cases(*(calls if len(calls) == 1 else ["with job.together():", *indented(calls)]))


def _test(choice: Choice) -> object:
    name, options = _TEST_NAMES.get(choice.test, choice.test), changed(choice, but=["test"])
    return (name, options) if options else name


def convert_nonpar_corr(command: NonparCorr, context: Context) -> None:
    """SAMPLE is left out, as it has no effect."""
    first, *rest = command.lists
    matrix = command.matrix.text if isinstance(command.matrix, Name) else command.matrix and Source(DATA)
    more = [(context.names(each.variables), context.names(each.partners)) for each in rest]
    options = {**given(more=(more, [])), **changed(command.options, but=["sample"]), **given(matrix=(matrix, None))}
    data, names = Source(context.data), context.names(first.variables)
    context.read_cases(call("job.correlate", data, names, **lists(context, against=first.partners), **options))
    if isinstance(command.matrix, Name):
        context.fills(command.matrix)


def convert_descriptives(command: Descriptives, context: Context) -> None:
    """FORMAT is left out, as it has no effect."""
    z_names = {}
    for each in command.lists:
        if each.z_name:
            last = each.variables[-1]
            if isinstance(last, AllNames):
                raise NparError("The name of a z score needs the name of its variable before it, not ALL.")
            z_names[(last if isinstance(last, Name) else last.last).text] = each.z_name.text
    names = context.names(tuple(part for each in command.lists for part in each.variables))
    options = changed(command.options, but=["format"]) | given(z_scores=(command.save, False), z_names=(z_names, {}))
    context.read_cases(call("job.descriptives", Source(context.data), names, **options))


def convert_list(command: ListCases, context: Context) -> None:
    options = changed(command, but=["variables", "is_numbered"]) | given(numbered=(command.is_numbered, False))
    context.read_cases(call("job.list_cases", Source(context.data), context.names(command.variables), **options))
