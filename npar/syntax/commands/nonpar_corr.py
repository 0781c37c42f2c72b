"""NONPAR CORR as it is written."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, cast

from npar.errors import NparError
from npar.syntax.names import Name, VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token, abbreviates

_Changes = dict[str, Any]
_KEYWORDS: dict[str, _Changes] = {
    "TWOTAIL": {"one_tailed": False},
    "ONETAIL": {"one_tailed": True},
    "SIG": {"flags": False},
    "NOSIG": {"flags": True},
    "FULL": {"triangle": "full"},
    "LOWER": {"triangle": "lower"},
    "LNODIAG": {"triangle": "below-diagonal"},
    "PAIRWISE": {"listwise": False},
    "LISTWISE": {"listwise": True},
    "INCLUDE": {"include_user_missing": True},
    "EXCLUDE": {"include_user_missing": False},
    "SAMPLE": {"sample": True},
    "SPEARMAN": {"spearman": True},
    "KENDALL": {"kendall_tau": True},
    "BOTH": {"spearman": True, "kendall_tau": True},
}


@dataclass(frozen=True, slots=True)
class Options:
    coefficients: tuple[str, ...] = ("spearman",)  # by the names of their functions in npar.stats
    one_tailed: bool = False
    flags: bool = False
    triangle: Literal["full", "lower", "below-diagonal"] = "full"
    listwise: bool = False
    include_user_missing: bool = False
    sample: bool = False
    interval_level: float | None = None  # None for no intervals
    interval_method: Literal["fhp", "bw", "cc"] = "fhp"  # for Spearman's rho


@dataclass(frozen=True, slots=True)
class Correlated:
    variables: VariableList
    partners: VariableList  # after WITH


@dataclass(frozen=True, slots=True)
class NonparCorr:
    lists: tuple[Correlated, ...]
    options: Options
    matrix: Name | Literal["*"] | None


class _Builder(Builder):
    def start(self, *parts: Correlated | _Changes) -> NonparCorr:
        lists = tuple(part for part in parts if isinstance(part, Correlated))
        given = {key: value for part in parts if isinstance(part, dict) for key, value in part.items()}
        matrix = given.pop("matrix", None)
        if matrix and all(each.partners for each in lists):
            raise NparError("MATRIX needs a variable list without WITH.")
        coefficients = tuple(name for name in ("kendall_tau", "spearman") if given.pop(name, False))
        return NonparCorr(lists, Options(coefficients or ("spearman",), **given), matrix)

    def correlated(self, variables: VariableList, partners: VariableList | None) -> Correlated:
        return Correlated(variables, partners or ())

    def print(self, *tokens: Token) -> _Changes:
        return {key: value for token in tokens for key, value in _KEYWORDS.get(token.text, {}).items()}

    missing = sample = print

    def interval(self, *parts: _Changes) -> _Changes:
        return {"interval_level": 95.0} | {key: value for part in parts for key, value in part.items()}

    def method(self, *tokens: Token) -> _Changes:
        return {"interval_method": tokens[2].text.lower()}

    def level(self, keyword: Token, _open: Token, level: float, _close: Token) -> _Changes:
        if not 0 < level < 100:
            raise NparError("CILEVEL must lie between 0 and 100.", keyword.place)
        return {"interval_level": level}

    def matrix(self, file: Name | None = None) -> _Changes:
        return {"matrix": file or "*"}


_GRAMMAR = Grammar("nonpar_corr", _Builder())


def _spelled_out(tokens: Sequence[Token]) -> list[Token]:
    """Without its equals sign, /PRI KEN would read as another list of variables."""
    spelled = list(tokens)
    for index, (before, token, after) in enumerate(zip(tokens, tokens[1:], tokens[2:], strict=False), 1):
        for name in ("PRINT", "MISSING"):
            is_named = before.text == "/" and abbreviates(token.word, name)
            if is_named and any(abbreviates(after.word, keyword) for keyword in _KEYWORDS):
                spelled[index] = token._replace(text=name)
    return spelled


def parse_nonpar_corr(statement: Statement) -> NonparCorr:
    return cast(NonparCorr, _GRAMMAR.parse(replace(statement, tokens=_spelled_out(statement.tokens))))
