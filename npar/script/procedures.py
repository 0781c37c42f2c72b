"""The procedures other than NPAR TESTS."""

from collections.abc import Iterable, Mapping, Sequence
from os import fspath
from typing import Any, TypeAlias, TypedDict, Unpack

from npar.data.dataset import name_key
from npar.errors import NparError
from npar.script.data import Data
from npar.script.npar_tests import NparTestCalls
from npar.script.sources import File
from npar.script.values import Names, as_value, listed, one_of, variable_list
from npar.syntax.commands import descriptives, nonpar_corr, nptests
from npar.syntax.commands.list_cases import ListCases
from npar.syntax.names import Name

# A test's name, or its name and its options.
Chosen: TypeAlias = str | tuple[str, Mapping[str, Any]]

_COMPARED = ("compare",)
# The tests of each design, with the options that each takes.
_TESTS: dict[str, dict[str, tuple[str, ...]]] = {
    "onesample": {
        "binomial": ("value", "listed", "cut", "intervals"),
        "chisquare": ("listed", "frequencies"),
        "kolmogorov_smirnov": ("distribution", "parameters", "simulate", "samples", "sampling_level"),
        "runs": ("listed", "cut"),
        "wilcoxon": ("value",),
    },
    "independent": {
        **dict.fromkeys(["mann_whitney", "kolmogorov_smirnov", "wald_wolfowitz", "hodges_lehman"], ()),
        "moses": ("trim",),
        "kruskal_wallis": _COMPARED,
        "jonckheere_terpstra": ("descending", *_COMPARED),
        "median": ("value", *_COMPARED),
    },
    "related": {
        **dict.fromkeys(["sign", "wilcoxon", "marginal_homogeneity", "hodges_lehman"], ()),
        "mcnemar": ("listed",),
        "cochran": ("listed", *_COMPARED),
        "friedman": _COMPARED,
        "kendall": _COMPARED,
    },
}
_WORDS = {
    "compare": ("pairwise", "stepwise", "none"),
    "distribution": ("normal", "uniform", "poisson", "exponential"),
    "intervals": ("clopper-pearson", "jeffreys", "likelihood"),
}
_STATISTICS = (*descriptives.Options().statistics, "mean_error", "variance", "skewness", "kurtosis", "range", "sum")


class Criteria(TypedDict, total=False):
    listwise: bool
    include_user_missing: bool
    alpha: float
    level: float
    seed: int


class ProcedureCalls(NparTestCalls):
    def one_sample_tests(
        self, data: Data, names: Names, tests: Sequence[Chosen] = (), **criteria: Unpack[Criteria]
    ) -> None:
        """A Hypothesis Test Summary for single variables. With no `tests`, measurement levels choose them."""
        self._hypotheses("onesample", data, names, None, tests, criteria)

    def independent_tests(
        self, data: Data, names: Names, tests: Sequence[Chosen] = (), *, by: str, **criteria: Unpack[Criteria]
    ) -> None:
        """The same for the groups of `by`."""
        self._hypotheses("independent", data, names, Name(by), tests, criteria)

    def related_tests(
        self, data: Data, names: Names, tests: Sequence[Chosen] = (), **criteria: Unpack[Criteria]
    ) -> None:
        """The same for related samples."""
        self._hypotheses("related", data, names, None, tests, criteria)

    def correlate(
        self,
        data: Data,
        names: Names,
        *,
        against: Names = (),
        more: Iterable[tuple[Names, Names]] = (),
        coefficients: Sequence[str] = ("spearman",),
        one_tailed: bool = False,
        flags: bool = False,
        triangle: str = "full",
        listwise: bool = False,
        include_user_missing: bool = False,
        interval_level: float | None = None,
        interval_method: str = "fhp",
        matrix: "File | Data | None" = None,
    ) -> None:
        """Rank correlations. `more` holds further (names, against). `matrix` is a file, or data to be replaced."""
        if interval_level is not None and not 0 < interval_level < 100:
            raise NparError("interval_level is a percentage between 0 and 100.")
        options = nonpar_corr.Options(
            coefficients=tuple(one_of(each, ("kendall_tau", "spearman"), "A coefficient") for each in coefficients),
            one_tailed=one_tailed,
            flags=flags,
            triangle=one_of(triangle, ("full", "lower", "below-diagonal"), "triangle"),
            listwise=listwise,
            include_user_missing=include_user_missing,
            interval_level=interval_level and float(interval_level),
            interval_method=one_of(interval_method, ("fhp", "bw", "cc"), "interval_method"),
        )
        lists = tuple(nonpar_corr.Correlated(*map(variable_list, pair)) for pair in [(names, against), *more])
        target: Any = "*" if isinstance(matrix, Data) else matrix and Name(fspath(matrix))
        command = nonpar_corr.NonparCorr(lists, options, target)
        result = self._runner.run_on(data._opened.run_pending(), "NONPAR CORR", command)
        if isinstance(matrix, Data) and "ROWTYPE_" in result:
            matrix._put(result)

    def descriptives(
        self,
        data: Data,
        names: Names,
        *,
        statistics: Sequence[str] = ("mean", "standard_deviation", "minimum", "maximum"),
        listwise: bool = False,
        include_user_missing: bool = False,
        sort: str | None = None,
        descending: bool = False,
        z_scores: bool = False,
        z_names: Mapping[str, str] | None = None,
    ) -> None:
        """Means and the like. `z_scores` adds them for all the variables, and `z_names` for those that it names."""
        options = descriptives.Options(
            statistics=tuple(one_of(each, _STATISTICS, "A statistic") for each in statistics),
            listwise=listwise,
            include_user_missing=include_user_missing,
            sort=one_of(sort, (*_STATISTICS, "name"), "sort") if sort else None,
            descending=descending,
        )
        named = {name_key(name): Name(z_name) for name, z_name in (z_names or {}).items()}
        lists = tuple(descriptives.Described((Name(name),), named.pop(name_key(name), None)) for name in listed(names))
        if named:
            raise NparError(f"z_names has {min(named)}, which is not among the variables.")
        data._add_variables("DESCRIPTIVES", descriptives.Descriptives(lists, z_scores, options))

    def list_cases(
        self,
        data: Data,
        names: Names,
        *,
        first: int = 1,
        last: int | None = None,
        step: int = 1,
        numbered: bool = False,
    ) -> None:
        """Print the values of these variables."""
        if min(first, step) < 1:
            raise NparError("first and step are whole numbers from 1.")
        command = ListCases(variable_list(names), first, last, step, numbered)
        self._runner.run_on(data._opened.run_pending(), "LIST", command)

    def _hypotheses(
        self,
        design: nptests.Design,
        data: Data,
        names: Names,
        by: Name | None,
        tests: Sequence[Chosen],
        given: Criteria,
    ) -> None:
        for name in given:
            one_of(name, Criteria.__annotations__, "The name of an option")
        options = nptests.Options(**given)
        if not (0 < options.alpha < 1 and 0 < options.level < 100):
            raise NparError("alpha lies between 0 and 1, and level between 0 and 100.")
        choices = tuple(_choice(design, *((test, {}) if isinstance(test, str) else test)) for test in tests)
        part = nptests.Subcommand(design, variable_list(names), by, choices)
        self._submit(data, "NPTESTS", part, options, nptests.Nptests)


def _choice(design: str, test: str, options: Mapping[str, Any]) -> nptests.Choice:
    known = _TESTS[design][one_of(test, _TESTS[design], "A test")]
    checked: dict[str, Any] = {}
    for name, value in options.items():
        one_of(name, known, f"An option of {test}")
        is_many = isinstance(value, list | tuple)
        parts = [
            one_of(each, _WORDS[name], name) if name in _WORDS else each for each in (value if is_many else [value])
        ]
        if name not in {"simulate", "samples", "trim", "descending"}:
            parts = list(map(as_value, parts))
        checked[name] = tuple(parts) if is_many else parts[0]
    return nptests.Choice(test, **checked)
