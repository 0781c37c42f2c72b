"""From the command as written to a request: TO, ALL and WITH are spelled out."""

from itertools import combinations, product

from npar.errors import NparError
from npar.procedures.npar_tests.registry import procedure_for
from npar.procedures.npar_tests.request import Analysis, Request
from npar.syntax.commands.npar_tests import NparTests, Subcommand
from npar.syntax.names import Dictionary, existing_names

MAX_PAIRS = 125_000  # every two of 500 variables


def resolve(command: NparTests, dictionary: Dictionary) -> Request:
    return Request(tuple(_analysis(part, dictionary) for part in command.subcommands), command.options)


def _analysis(part: Subcommand, dictionary: Dictionary) -> Analysis:
    procedure = procedure_for(part.test, part.parameters)
    shape = procedure.shape
    names = existing_names(part.variables, dictionary, keep_repeats=part.paired)
    if shape in ("pairs", "related") and not part.partners and len(names) < 2:
        raise NparError(f"The {procedure.title} needs at least two different variables.", part.place)
    if shape == "pairs":
        return Analysis(part.test, pairs=_pairs(part, names, dictionary), parameters=part.parameters)
    by = dictionary.variable(part.by.text, part.by.place).name if part.by else None
    return Analysis(part.test, tuple(names), by=by, groups=part.groups, parameters=part.parameters)


def _pairs(part: Subcommand, names: list[str], dictionary: Dictionary) -> tuple[tuple[str, str], ...]:
    partners = existing_names(part.partners, dictionary, keep_repeats=part.paired)
    if part.paired:
        if len(names) != len(partners):
            counts = f"{len(names)} before WITH and {len(partners)} after it"
            raise NparError(f"PAIRED needs lists of equal length, but there are {counts}.", part.place)
        return tuple(zip(names, partners, strict=True))
    if (len(names) * len(partners) if partners else len(names) * (len(names) - 1) // 2) > MAX_PAIRS:
        raise NparError(f"A test can compare at most {MAX_PAIRS:,} pairs of variables.", part.place)
    return tuple(product(names, partners) if partners else combinations(names, 2))
