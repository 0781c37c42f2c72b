"""AGGREGATE."""

from dataclasses import dataclass
from typing import Any, cast

from npar.data.restructure.summaries import LIMIT_COUNTS
from npar.data.variable import Value
from npar.errors import NparError
from npar.syntax.commands.cases import SortKey
from npar.syntax.names import Name, NameRange, VariableList, new_names
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token, abbreviates


@dataclass(frozen=True, slots=True)
class Summaries:
    """One function, for a list of variables."""

    targets: tuple[tuple[str, str], ...]  # names with labels
    function: str
    sources: VariableList
    limits: tuple[Value, ...]
    include_user_missing: bool


@dataclass(frozen=True, slots=True)
class Aggregate:
    file: Name | None  # None for the active dataset
    adds_variables: bool
    overwrites: bool
    presorted: bool
    columnwise: bool
    by: tuple[SortKey, ...]
    summaries: tuple[Summaries, ...]


class _Builder(Builder):
    def start(self, *parts: Summaries | dict[str, Any]) -> Aggregate:
        options = {key: value for part in parts if isinstance(part, dict) for key, value in part.items()}
        summaries = tuple(part for part in parts if isinstance(part, Summaries))
        adds = options.get("MODE", "REPLACE" if "OUTFILE" in options else "ADDVARIABLES") == "ADDVARIABLES"
        if adds and options.get("OUTFILE"):
            raise NparError("MODE=ADDVARIABLES needs OUTFILE=*.")
        if not summaries:
            raise NparError("AGGREGATE needs at least one new variable, as in /total=SUM(x).")
        return Aggregate(
            options.get("OUTFILE"),
            adds,
            overwrites=options.get("OVERWRITEVARS") == "YES",
            presorted="PRESORTED" in options,
            columnwise="MISSING" in options,
            by=options.get("BREAK", ()),
            summaries=summaries,
        )

    def outfile(self, *parts: Name | dict[str, str]) -> dict[str, Any]:
        modes = {key: value for part in parts if isinstance(part, dict) for key, value in part.items()}
        return {"OUTFILE": next((part for part in parts if isinstance(part, Name)), None), **modes}

    def option(self, *tokens: Token) -> dict[str, str]:
        return {tokens[0].text: tokens[-1].text}

    def break_list(self, *keys: SortKey) -> dict[str, tuple[SortKey, ...]]:
        return {"BREAK": keys}

    def break_group(self, variables: VariableList, direction: str | None) -> SortKey:
        return SortKey(variables, descending=direction == "D")

    last_group = break_group

    def direction(self, token: Token) -> str:
        return token.text

    def target(self, names: Name | NameRange, label: str | None) -> list[tuple[str, str]]:
        *unlabelled, last = new_names((names,))
        return [*((name, "") for name in unlabelled), (last, label or "")]

    def arguments(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    def summaries(self, *parts: Any) -> Summaries:
        *targets, token, arguments = parts
        sources, *limits = arguments or [()]
        named = tuple(target for group in targets for target in group)
        return Summaries(named, _function(token), sources, tuple(limits), token.text.endswith("."))


def _function(token: Token) -> str:
    word = token.word.removesuffix(".")
    fitting = [word] if word in LIMIT_COUNTS else [name for name in LIMIT_COUNTS if abbreviates(word, name)]
    if not fitting:
        raise NparError(f"{token.text} is not a function of AGGREGATE. It has {', '.join(LIMIT_COUNTS)}.", token.place)
    return fitting[0]


_GRAMMAR = Grammar("aggregate", _Builder())


def parse_aggregate(statement: Statement) -> Aggregate:
    return cast(Aggregate, _GRAMMAR.parse(statement))
