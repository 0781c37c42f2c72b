"""RANK."""

from dataclasses import dataclass, replace
from typing import Any, cast

from npar.data.restructure.rank import RankFunction
from npar.errors import NparError
from npar.syntax.commands.cases import SortKey
from npar.syntax.names import VariableList, new_names
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token


@dataclass(frozen=True, slots=True)
class Rank:
    variables: tuple[SortKey, ...]
    by: VariableList
    functions: tuple[RankFunction, ...]
    ties: str
    fraction: str
    prints: bool
    include_user_missing: bool


class _Builder(Builder):
    def start(self, *parts: Any) -> Rank:
        keys = tuple(part for part in parts if isinstance(part, SortKey))
        by, *subcommands = parts[len(keys) :]
        options: dict[str, str] = dict(part for part in subcommands if isinstance(part, tuple))
        return Rank(
            keys,
            by or (),
            tuple(part for part in subcommands if isinstance(part, RankFunction)) or (RankFunction(),),
            options.get("TIES", "MEAN"),
            options.get("FRACTION", "BLOM"),
            prints=options.get("PRINT") != "NO",
            include_user_missing=options.get("MISSING") == "INCLUDE",
        )

    def ranked(self, variables: VariableList, direction: str | None) -> SortKey:
        return SortKey(variables, descending=direction == "D")

    last_ranked = ranked

    def direction(self, token: Token) -> str:
        return token.text

    function_name = direction

    def function(self, name: str, into: VariableList | None) -> RankFunction:
        return RankFunction(name, tuple(new_names(into or ())))

    def tiles(self, count: float, into: VariableList | None) -> RankFunction:
        if not 1 <= count <= 1e9 or count % 1:
            raise NparError("NTILES needs a whole number of groups, from 1 to a billion.")
        return replace(self.function("NTILES", into), tiles=int(count))

    def option(self, *tokens: Token) -> tuple[str, str]:
        return tokens[0].text, tokens[-1].text


_GRAMMAR = Grammar("rank", _Builder())


def parse_rank(statement: Statement) -> Rank:
    return cast(Rank, _GRAMMAR.parse(statement))
