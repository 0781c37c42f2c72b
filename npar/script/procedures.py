"""The procedures other than NPAR TESTS."""

from collections.abc import Iterable, Mapping
from os import fspath
from typing import Any, TypedDict, Unpack

from npar.data.dataset import name_key
from npar.errors import NparError
from npar.script.data import Data, dataset_of, whole_data
from npar.script.hypotheses import Tests, choices_of
from npar.script.npar_tests import NparTestCalls
from npar.script.sources import File
from npar.script.values import Names, listed, one_of, some_of, variable_list, whole
from npar.syntax.commands import descriptives, nonpar_corr, nptests
from npar.syntax.commands.list_cases import ListCases
from npar.syntax.names import Name

_STATISTICS = (*descriptives.Options().statistics, "mean_error", "variance", "skewness", "kurtosis", "range", "sum")


class Criteria(TypedDict, total=False):
    listwise: bool
    include_user_missing: bool
    alpha: float
    level: float
    seed: int


class ProcedureCalls(NparTestCalls):
    def one_sample_tests(self, data: Data, names: Names, tests: Tests = (), **criteria: Unpack[Criteria]) -> None:
        """A Hypothesis Test Summary for single variables. With no `tests`, measurement levels choose them."""
        self._hypotheses("onesample", data, names, None, tests, criteria)

    def independent_tests(
        self, data: Data, names: Names, tests: Tests = (), *, by: str, **criteria: Unpack[Criteria]
    ) -> None:
        """The same for the groups of `by`."""
        self._hypotheses("independent", data, names, Name(by), tests, criteria)

    def related_tests(self, data: Data, names: Names, tests: Tests = (), **criteria: Unpack[Criteria]) -> None:
        """The same for related samples."""
        self._hypotheses("related", data, names, None, tests, criteria)

    def correlate(
        self,
        data: Data,
        names: Names,
        *,
        against: Names = (),
        more: Iterable[tuple[Names, Names]] = (),
        coefficients: Names = ("spearman",),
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
        if interval_level is None and interval_method != "fhp":
            raise NparError("interval_method goes with an interval_level.")
        options = nonpar_corr.Options(
            coefficients=some_of(coefficients, ("kendall_tau", "spearman"), "coefficients"),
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
        result = self._runner.run_on(dataset_of(data), "NONPAR CORR", command)
        if isinstance(matrix, Data) and "ROWTYPE_" in result:
            matrix._put(result)

    def descriptives(
        self,
        data: Data,
        names: Names,
        *,
        statistics: Names = ("mean", "standard_deviation", "minimum", "maximum"),
        listwise: bool = False,
        include_user_missing: bool = False,
        sort: str | None = None,
        descending: bool = False,
        z_scores: bool = False,
        z_names: Mapping[str, str] | None = None,
    ) -> None:
        """Means and the like. `z_scores` adds them for all the variables, and `z_names` for those that it names."""
        if descending and not sort:
            raise NparError("descending goes with sort.")
        options = descriptives.Options(
            statistics=some_of(statistics, _STATISTICS, "statistics"),
            listwise=listwise,
            include_user_missing=include_user_missing,
            sort=one_of(sort, (*_STATISTICS, "name"), "sort") if sort else None,
            descending=descending,
        )
        named = {name_key(name): Name(z_name) for name, z_name in (z_names or {}).items()}
        lists = tuple(descriptives.Described((Name(name),), named.pop(name_key(name), None)) for name in listed(names))
        if named:
            raise NparError(f"z_names has {min(named)}, which is not among the variables.")
        whole_data(data)._add_variables("DESCRIPTIVES", descriptives.Descriptives(lists, z_scores, options))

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
        command = ListCases(variable_list(names), whole(first, "first"), last, whole(step, "step"), numbered)
        self._runner.run_on(dataset_of(data), "LIST", command)

    def _hypotheses(
        self,
        design: nptests.Design,
        data: Data,
        names: Names,
        by: Name | None,
        tests: Tests,
        given: Criteria,
    ) -> None:
        for name in given:
            one_of(name, Criteria.__annotations__, "The name of an option")
        options = nptests.Options(**given)
        if not (0 < options.alpha < 1 and 0 < options.level < 100):
            raise NparError("alpha lies between 0 and 1, and level between 0 and 100.")
        part = nptests.Subcommand(design, variable_list(names), by, choices_of(design, tests))
        self._submit(data, "NPTESTS", part, options, nptests.Nptests)
