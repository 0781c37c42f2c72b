"""NPTESTS as it is written. Field lists are unresolved; tests and options are plain values."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, cast

from npar.errors import NparError, Place
from npar.syntax.commands.npar_tests import MAX_SAMPLES
from npar.syntax.names import Name, VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token

Design = Literal["onesample", "independent", "related"]

_INTERVALS = {"CLOPPERPEARSON": "clopper-pearson", "JEFFREYS": "jeffreys", "LIKELIHOOD": "likelihood"}
_CUTS = {"MIDPOINT": None, "SAMPLEMEDIAN": None, "SAMPLEMEAN": "mean"}
_PARAMETERS = {"NORMAL": ("MEAN", "SD"), "UNIFORM": ("MIN", "MAX"), "EXPONENTIAL": ("MEAN",), "POISSON": ("MEAN",)}
_FEWEST_SAMPLES, _LARGEST_SEED = 100, 2**31 - 1


@dataclass(frozen=True, slots=True)
class Choice:
    """One test, by its keyword in lower case. Each test reads its own options."""

    test: str
    value: float | None = None  # TESTVALUE
    listed: tuple[float | str, ...] = ()  # the successes, the first group of RUNS, or the categories of CHISQUARE
    frequencies: tuple[float, ...] = ()
    cut: Literal["mean"] | float | None = None  # by default the midpoint for BINOMIAL, and the median for RUNS
    intervals: tuple[Literal["clopper-pearson", "jeffreys", "likelihood"], ...] = ()
    distribution: Literal["normal", "uniform", "poisson", "exponential"] = "normal"
    parameters: tuple[float, ...] | None = None
    simulate: bool | None = None  # None leaves it to the release
    samples: int = 1000
    sampling_level: float = 99.0
    trim: int | None = None
    descending: bool = False
    compare: Literal["pairwise", "stepwise", "none"] | None = None  # None: pairwise, if the test rejects


@dataclass(frozen=True, slots=True)
class Options:
    listwise: bool = False
    include_user_missing: bool = False
    alpha: float = 0.05
    level: float = 95.0
    seed: int | None = None  # None for that of the run


@dataclass(frozen=True, slots=True)
class Subcommand:
    design: Design
    fields: VariableList
    group: Name | None
    choices: tuple[Choice, ...]  # none for the automatic choice


@dataclass(frozen=True, slots=True)
class Nptests:
    subcommands: tuple[Subcommand, ...]
    options: Options


@dataclass(frozen=True, slots=True)
class _Node:
    """A keyword with its plain words, its other values, and the keywords within it."""

    keyword: str
    place: Place | None = None
    words: tuple[str, ...] = ()
    values: tuple[Any, ...] = ()
    inner: Mapping[str, "_Node"] | None = None

    def __getitem__(self, keyword: str) -> "_Node":
        """An absent keyword is an empty node."""
        return (self.inner or {}).get(keyword) or _Node(keyword)

    def __contains__(self, keyword: str) -> bool:
        return keyword in (self.inner or {})

    @property
    def word(self) -> str:
        return self.words[-1] if self.words else ""

    def value(self, default: Any = None) -> Any:
        return self.values[0] if self.values else default

    def between(self, low: float, high: float, default: float) -> float:
        if not low < (number := float(self.value(default))) < high:
            raise NparError(f"{self.keyword} must lie between {low} and {high}.", self.place)
        return number

    def whole(self, least: int, most: float = math.inf) -> int | None:
        if (number := self.value()) is not None and (number % 1 or not least <= number <= most):
            limits = f"of at least {least}" if math.isinf(most) else f"from {least} to {most:,}"
            raise NparError(f"{self.keyword} must be a whole number {limits}.", self.place)
        return None if number is None else int(number)


def _by_keyword(parts: tuple[Any, ...]) -> dict[str, _Node]:
    nodes: dict[str, _Node] = {}
    for node in (part for part in parts if isinstance(part, _Node)):
        if nodes.setdefault(node.keyword, node) is not node:
            raise NparError(f"{node.keyword} is given twice.", node.place)
    return nodes


class _Builder(Builder):
    def node(self, keyword: Token, *parts: Any) -> _Node:
        words = tuple(part.text for part in parts if isinstance(part, Token) and part.text.isalpha())
        values = tuple(part for part in parts if not isinstance(part, Token | _Node))
        return _Node(keyword.text, keyword.place, words, values, _by_keyword(parts))

    def start(self, *parts: _Node) -> Nptests:
        command = _Node("NPTESTS", inner=_by_keyword(parts))
        designs = [command[keyword] for keyword in ("ONESAMPLE", "INDEPENDENT", "RELATED") if keyword in command]
        if not designs:
            raise NparError("NPTESTS needs ONESAMPLE, INDEPENDENT or RELATED.")
        missing, criteria = command["MISSING"], command["CRITERIA"]
        options = Options(
            listwise=missing["SCOPE"].word == "LISTWISE",
            include_user_missing=missing["USERMISSING"].word == "INCLUDE",
            alpha=criteria["ALPHA"].between(0, 1, 0.05),
            level=criteria["CILEVEL"].between(0, 100, 95),
            seed=criteria["SEED"].whole(1, _LARGEST_SEED),
        )
        return Nptests(tuple(map(_subcommand, designs)), options)


def _subcommand(node: _Node) -> Subcommand:
    for needed in ["TEST", *["GROUP"] * (node.keyword == "INDEPENDENT")]:
        if needed not in node:
            raise NparError(f"{node.keyword} needs {needed}(...).", node.place)
    choices: list[Choice] = []
    for test in (node.inner or {}).values():
        if test.keyword == "KOLMOGOROV_SMIRNOV" and node.keyword == "ONESAMPLE":
            choices += _fits(test)
        elif test.keyword not in ("TEST", "GROUP"):
            choices.append(_choice(test))
    return Subcommand(cast(Design, node.keyword.lower()), node["TEST"].value(), node["GROUP"].value(), tuple(choices))


def _choice(test: _Node) -> Choice:
    if test.keyword == "CHISQUARE":
        return _chi_square(test["EXPECTED"])
    is_binomial = test.keyword == "BINOMIAL"
    cut = test["SUCCESSCONTINUOUS" if is_binomial else "GROUPCONTINUOUS"]
    given: dict[str, Any] = {
        "value": test["TESTVALUE"].between(0, 1, 0.5) if is_binomial else test["TESTVALUE"].value(),
        "listed": test["SUCCESS"].values or test["SUCCESSCATEGORICAL"].values or test["GROUPCATEGORICAL"].values,
        "cut": cut.value(_CUTS.get(cut.word)),
        "intervals": tuple(method for keyword, method in _INTERVALS.items() if keyword in test),
        "trim": test["TRIMOUTLIERS"].whole(0),
        "descending": test["ORDER"].word == "DESCENDING",
        "compare": test["COMPARE"].word.lower() or None,
    }
    return Choice(test.keyword.lower(), **given)


def _chi_square(expected: _Node) -> Choice:
    categories, frequencies = expected["CATEGORIES"].values, expected["FREQUENCIES"].values
    if len(categories) != len(frequencies):
        counts = f"{len(frequencies)} FREQUENCIES for {len(categories)} CATEGORIES"
        raise NparError(f"CUSTOM needs lists of equal length, but there are {counts}.", expected.place)
    if len(set(categories)) < len(categories):
        raise NparError("CATEGORIES lists a value twice.", expected["CATEGORIES"].place)
    if any(frequency <= 0 for frequency in frequencies):
        raise NparError("FREQUENCIES must be positive.", expected["FREQUENCIES"].place)
    return Choice("chisquare", listed=categories, frequencies=frequencies)


def _fits(test: _Node) -> Iterator[Choice]:
    """A test for each distribution."""
    has_sampling = "NSAMPLES" in test or "MC_CILEVEL" in test
    for family in [test[keyword] for keyword in _PARAMETERS if keyword in test] or [test["NORMAL"]]:
        wanted, is_custom = _PARAMETERS[family.keyword], family.word == "CUSTOM"
        if is_custom and not all(keyword in family for keyword in wanted):
            raise NparError(f"{family.keyword}=CUSTOM needs {' and '.join(wanted)}.", family.place)
        yield Choice(
            "kolmogorov_smirnov",
            distribution=cast(Any, family.keyword.lower()),
            parameters=tuple(family[keyword].value() for keyword in wanted) if is_custom else None,
            simulate=family["SIMULATION"].word == "TRUE" if "SIMULATION" in family else has_sampling or None,
            samples=test["NSAMPLES"].whole(_FEWEST_SAMPLES, MAX_SAMPLES) or 1000,
            sampling_level=test["MC_CILEVEL"].between(0, 100, 99),
        )


_GRAMMAR = Grammar("nptests", _Builder())


def parse_nptests(statement: Statement) -> Nptests:
    return cast(Nptests, _GRAMMAR.parse(statement))
