"""Variables that SPSS has and we have not, because the command that adds them was not run."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from npar.data.dataset import Dataset, name_key
from npar.data.variable import Doubt
from npar.runtime.doubts import WithheldError
from npar.syntax.statement import Statement
from npar.syntax.tokens import NAME, STRING, abbreviates

# The names that procedures give to what they save.
_DEFAULT_NAME = re.compile(
    r"(pre|zpr|adj|sep|res|zre|sre|dre|sdr|lre|dev|mah|coo|lev|cov|dff|sdf|pgr|qcl|tsc|fit|err|lcl|ucl|sur|haz"
    r"|(fac|clu|dis|dfb|sdb|est)\d*)_\d+"
)
_PROCEDURES = {"NPAR TESTS", "NPTESTS", "NONPAR CORR", "DESCRIPTIVES"}
# Elsewhere one variable more in a list changes no other variable, or makes two lists unequal, which is an error.
_COMBINE_A_LIST = {*_PROCEDURES, "COMPUTE", "IF", "COUNT", "SELECT IF", "DO IF", "ELSE IF", "VECTOR", "VARSTOCASES"}


@dataclass(frozen=True, slots=True)
class Addition(Doubt):
    ahead: frozenset[str]  # the variables that stand before the new ones
    given_names: frozenset[str]  # words of the command that may name what it makes


def note_addition(dataset: Dataset, statement: Statement, doubt: Doubt) -> None:
    ahead = frozenset(name_key(name) for name in dataset.names if not name.startswith("#"))
    if (latest := next(_additions(dataset), None)) and latest.ahead == ahead:
        ahead = latest.ahead  # shared, since a job may have thousands of variables and of such commands
    pairs = zip(statement.tokens, statement.tokens[1:], strict=False)
    given = {
        name_key(token.string)
        for before, token in pairs
        if token.type in {NAME, STRING} and before.word in {"(", "=", "INTO"}
    }
    dataset.unseen_additions += (Addition(doubt.command, doubt.place, ahead, frozenset(given - ahead)),)


def rename_in_additions(dataset: Dataset, new_names: Mapping[str, str]) -> None:
    keys = {name_key(old): name_key(new) for old, new in new_names.items()}
    dataset.unseen_additions = tuple(
        replace(each, ahead=frozenset(keys.get(key, key) for key in each.ahead)) if isinstance(each, Addition) else each
        for each in dataset.unseen_additions
    )


def maker_of_variable(name: str, dataset: Dataset) -> Doubt | None:
    """A command that is likely to have made this variable, so that IF or RECODE would change only part of it."""
    key = name_key(name)
    for each in _additions(dataset):
        if _DEFAULT_NAME.fullmatch(key) or each.given_names & {key, re.sub(r"_\d+$", "", key)}:
            return Doubt(each.command, each.place)
    return None


def maker_of_dataset(name: str, dataset: Dataset) -> Doubt | None:
    """Extension commands make datasets that were never declared. DataSet1 is SPSS's own name for an input."""
    key = name_key(name)
    makers = (each for each in _additions(dataset) if key in each.given_names and not re.fullmatch(r"dataset\d+", key))
    return next((Doubt(each.command, each.place) for each in makers), None)


def check_lists(statement: Statement, dataset: Dataset, *, knows_order: bool = True) -> None:
    """Withhold a command whose ALL or TO would take in more variables in SPSS. Judging TO needs their order."""
    if statement.name not in _COMBINE_A_LIST:
        return
    # Commands that add at one place stand or fall together.
    for each in {each.ahead: each for each in _additions(dataset)}.values():
        for ends in variable_spans(statement):
            if not ends or (knows_order and _reaches_across(each, ends[0], ends[1], dataset)):
                raise WithheldError(Doubt(each.command, each.place), f"the list {' TO '.join(ends) or 'ALL'}")


def maybe_in_lists(statement: Statement, dataset: Dataset) -> Doubt | None:
    """Where the order is not known: a command whose variables a TO may take in."""
    for each in _additions(dataset):
        if any(ends and name_key(ends[1]) not in each.ahead for ends in variable_spans(statement)):
            return Doubt(each.command, each.place)
    return None


def variable_spans(statement: Statement) -> Iterator[tuple[str, ...]]:
    """The two ends of each TO, and none for each ALL, where one variable more would change the result."""
    tokens, subcommand = statement.tokens if statement.name in _COMBINE_A_LIST else (), ""
    for at, token in enumerate(tokens):
        if at and tokens[at - 1].text == "/":
            subcommand = token.word
        if token.word == "ALL" and statement.name in _PROCEDURES | {"COUNT"}:
            if not abbreviates(subcommand, "STATISTICS") and not (at > 1 and tokens[at - 2].word == "COMPARE"):
                yield ()
        elif token.word == "TO" and 0 < at < len(tokens) - 1 and not tokens[at - 1].text.startswith("#"):
            yield tokens[at - 1].text, tokens[at + 1].text


def _additions(dataset: Dataset) -> Iterator[Addition]:
    return (each for each in reversed(dataset.unseen_additions) if isinstance(each, Addition))


def _reaches_across(addition: Addition, first: str, last: str, dataset: Dataset) -> bool:
    if first not in dataset or last not in dataset:
        return False
    keys = [name_key(name) for name in dataset.names]
    gap = max((place for place, key in enumerate(keys) if key in addition.ahead), default=-1)
    return keys.index(name_key(first)) <= gap < keys.index(name_key(last))
