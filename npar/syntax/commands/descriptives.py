"""DESCRIPTIVES as it is written."""

from dataclasses import dataclass
from typing import Any, cast

from npar.syntax.names import Name, VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token

# A statistic goes by the name of its field in npar.stats.moments.Moments.
_STATISTICS = {
    "MEAN": "mean",
    "SEMEAN": "mean_error",
    "SMEAN": "mean_error",
    "STDDEV": "standard_deviation",
    "VARIANCE": "variance",
    "SKEWNESS": "skewness",
    "KURTOSIS": "kurtosis",
    "RANGE": "range",
    "MINIMUM": "minimum",
    "MAXIMUM": "maximum",
    "SUM": "sum",
}
_DEFAULTS = ("mean", "standard_deviation", "minimum", "maximum")


@dataclass(frozen=True, slots=True)
class Options:
    statistics: tuple[str, ...] = _DEFAULTS
    listwise: bool = False
    include_user_missing: bool = False
    sort: str | None = None  # a statistic, or "name"
    descending: bool = False
    format: bool = False  # FORMAT, which shaped the listings of early releases


@dataclass(frozen=True, slots=True)
class Described:
    variables: VariableList
    z_name: Name | None = None  # for the last of them


@dataclass(frozen=True, slots=True)
class Descriptives:
    lists: tuple[Described, ...]
    save: bool
    options: Options


class _Builder(Builder):
    def start(self, *parts: Any) -> Descriptives:
        lists = [Described(part) if isinstance(part, tuple) else part for part in parts if not isinstance(part, list)]
        words: dict[str, list[str]] = {}
        for keyword, *rest in (part for part in parts if isinstance(part, list)):
            words.setdefault(keyword, []).extend(rest)
        missing, sort = words.get("MISSING", []), words.get("SORT")
        keys = {**_STATISTICS, "NAME": "name"}
        options = Options(
            _statistics(words.get("STATISTICS") or ["DEFAULT"]),
            listwise="LISTWISE" in missing,
            include_user_missing="INCLUDE" in missing,
            sort=None if sort is None else next((keys[word] for word in reversed(sort) if word in keys), "mean"),
            descending="D" in (sort or ()),
            format="FORMAT" in words,
        )
        return Descriptives(tuple(lists), "SAVE" in words, options)

    def named(self, variables: VariableList, z_name: Name) -> Described:
        return Described(variables, z_name)

    def missing(self, *tokens: Token) -> list[str]:
        return [token.text for token in tokens if token.text.isalpha()]

    save = statistics = sort = format = missing


def _statistics(words: list[str]) -> tuple[str, ...]:
    sets = {"DEFAULT": _DEFAULTS, "ALL": tuple(_STATISTICS.values())}
    return tuple(dict.fromkeys(name for word in words for name in sets.get(word) or [_STATISTICS[word]]))


_GRAMMAR = Grammar("descriptives", _Builder())


def parse_descriptives(statement: Statement) -> Descriptives:
    return cast(Descriptives, _GRAMMAR.parse(statement))
