"""The tests of NPAR TESTS. Each bears the name of its function in npar.stats."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypedDict, Unpack

from npar.errors import NparError
from npar.script.data import Data, dataset_of
from npar.script.runner import Runner, place_in_script
from npar.script.values import DISTRIBUTIONS, Names, as_floats, one_of, variable_list, whole
from npar.syntax.commands.npar_tests import MAX_SAMPLES, NparTests, Options, Parameters, Sampling, Subcommand
from npar.syntax.names import Name

Two = tuple[float, float]


class Shared(TypedDict, total=False):
    """What any test can be told, or `together` for all its tests."""

    listwise: bool
    include_user_missing: bool
    descriptives: bool
    quartiles: bool
    alternative: str
    method: str
    minutes: float
    samples: int
    confidence: float
    ks_samples: int
    ks_confidence: float
    ks_simulate_normal: bool


@dataclass(slots=True)
class _Gathering:
    """The parts of one command, in `together`."""

    options: Options
    parts: list[Any] = field(default_factory=list)
    common: tuple[Data, str, Any, Callable[..., Any]] | None = None  # what `_submit` was told besides each part


def _paired_test(test: str) -> Any:
    def run(
        self: "NparTestCalls",
        data: Data,
        names: Names,
        *,
        against: Names = (),
        paired: bool = False,
        **shared: Unpack[Shared],
    ) -> None:
        self._test(test, data, names, shared, against=against, paired=paired)

    return _named(run, test, "Each of `names` `against` each other variable; if `paired`, first with first and so on.")


def _signs_test(test: str) -> Any:
    def run(
        self: "NparTestCalls",
        data: Data,
        names: Names,
        *,
        against: Names = (),
        paired: bool = False,
        median: float | None = None,
        **shared: Unpack[Shared],
    ) -> None:
        if median is not None and (against or paired):
            raise NparError("A test against a median takes one list of variables.")
        self._test(test, data, names, shared, Parameters(median=_float(median)), against=against, paired=paired)

    return _named(run, test, "Pairs of variables, as in `mcnemar`, or each variable against a `median`.")


def _related_test(test: str) -> Any:
    def run(self: "NparTestCalls", data: Data, names: Names, **shared: Unpack[Shared]) -> None:
        self._test(test, data, names, shared)

    return _named(run, test, "The variables are related samples.")


def _grouped_test(test: str, groups_are: str = "two values of `by`") -> Any:
    def run(self: "NparTestCalls", data: Data, names: Names, *, by: str, groups: Two, **shared: Unpack[Shared]) -> None:
        self._test(test, data, names, shared, by=by, groups=groups)

    return _named(run, test, f"Independent samples. `groups` are {groups_are}.")


def _named(method: Any, name: str, description: str) -> Any:
    method.__name__, method.__qualname__, method.__doc__ = name, f"Job.{name}", description
    return method


class NparTestCalls:
    _runner: Runner
    _gathering: _Gathering | None = None

    mcnemar = _paired_test("mcnemar")
    marginal_homogeneity = _paired_test("marginal_homogeneity")
    sign = _signs_test("sign")
    wilcoxon = _signs_test("wilcoxon")
    cochran = _related_test("cochran")
    friedman = _related_test("friedman")
    kendall_w = _related_test("kendall_w")
    page = _related_test("page")
    match = _related_test("match")
    mann_whitney = _grouped_test("mann_whitney")
    kolmogorov_smirnov_two_sample = _grouped_test("kolmogorov_smirnov_two_sample")
    wald_wolfowitz = _grouped_test("wald_wolfowitz")
    rosenbaum = _grouped_test("rosenbaum")
    tukey_quick = _grouped_test("tukey_quick")
    siegel_tukey = _grouped_test("siegel_tukey")
    mood = _grouped_test("mood")
    savage = _grouped_test("savage")
    ansari_bradley = _grouped_test("ansari_bradley")
    kruskal_wallis = _grouped_test("kruskal_wallis", "the ends of a range of `by`")
    jonckheere_terpstra = _grouped_test("jonckheere_terpstra", "the ends of a range of `by`")

    @contextmanager
    def together(self, **shared: Unpack[Shared]) -> Iterator[None]:
        """The tests in the block run at its end as one analysis, with one listwise deletion and one set of headings."""
        if self._gathering:
            raise NparError("One `together` cannot stand inside another.")
        gathering = self._gathering = _Gathering(_options(shared))
        try:
            yield
        finally:
            self._gathering = None
        if gathering.common:
            data, name, options, make_command = gathering.common
            if shared and name != "NPAR TESTS":
                raise NparError("These tests take their options themselves, not from `together`.")
            self._runner.run_on(dataset_of(data), name, make_command(tuple(gathering.parts), options))

    def chi_square(
        self,
        data: Data,
        names: Names,
        *,
        value_range: Two | None = None,
        expected: Sequence[float] | None = None,
        **shared: Unpack[Shared],
    ) -> None:
        """Frequencies against equal or `expected` ones."""
        parameters = Parameters(value_range=as_floats(value_range), expected=as_floats(expected))
        self._test("chi_square", data, names, shared, parameters)

    def binomial(
        self,
        data: Data,
        names: Names,
        *,
        proportion: float = 0.5,
        categories: Two | None = None,
        cut: float | None = None,
        **shared: Unpack[Shared],
    ) -> None:
        """The share of the first of two `categories`, or of the values up to `cut`."""
        if not 0 < proportion < 1 or (categories and cut is not None):
            raise NparError("A binomial test takes a proportion between 0 and 1, and either categories or a cut.")
        parameters = Parameters(proportion=proportion, categories=as_floats(categories), cut=_float(cut))
        self._test("binomial", data, names, shared, parameters)

    def runs(self, data: Data, names: Names, *, cut: float | str, **shared: Unpack[Shared]) -> None:
        """Runs below and above `cut`: a number, "mean", "median" or "mode"."""
        checked = one_of(cut, ("mean", "median", "mode"), "cut") if isinstance(cut, str) else float(cut)
        self._test("runs", data, names, shared, Parameters(cut=checked))

    def kolmogorov_smirnov(
        self,
        data: Data,
        names: Names,
        *,
        distribution: str = "normal",
        parameters: Sequence[float] | None = None,
        **shared: Unpack[Shared],
    ) -> None:
        """One sample against a distribution, whose `parameters` are estimated unless they are given."""
        family = one_of(distribution, DISTRIBUTIONS, "distribution")
        wanted = Parameters(distribution=family, parameters=as_floats(parameters))
        self._test("kolmogorov_smirnov", data, names, shared, wanted)

    def moses(
        self, data: Data, names: Names, *, by: str, groups: Two, trim: float | None = None, **shared: Unpack[Shared]
    ) -> None:
        """The first group is the control, from each end of which `trim` cases are left out."""
        self._test("moses", data, names, shared, Parameters(trim=_float(trim)), by=by, groups=groups)

    def median_test(
        self, data: Data, names: Names, *, by: str, groups: Two, median: float | None = None, **shared: Unpack[Shared]
    ) -> None:
        """`groups` are the ends of a range, or with the higher one first two values."""
        self._test("median_test", data, names, shared, Parameters(median=_float(median)), by=by, groups=groups)

    def median_interval(self, data: Data, names: Names, *, level: float = 95, **shared: Unpack[Shared]) -> None:
        """A confidence interval for each median. `level` is a percentage."""
        self._test("median_interval", data, names, shared, _level(level))

    def hodges_lehmann(
        self, data: Data, names: Names, *, by: str, groups: Two, level: float = 95, **shared: Unpack[Shared]
    ) -> None:
        """The shift between two groups, with its confidence interval."""
        self._test("hodges_lehmann", data, names, shared, _level(level), by=by, groups=groups)

    def hodges_lehmann_paired(
        self,
        data: Data,
        names: Names,
        *,
        against: Names = (),
        paired: bool = False,
        level: float = 95,
        **shared: Unpack[Shared],
    ) -> None:
        """The shift within pairs of variables, with its confidence interval."""
        self._test("hodges_lehmann_paired", data, names, shared, _level(level), against=against, paired=paired)

    def _test(
        self,
        test: str,
        data: Data,
        names: Names,
        shared: Shared,
        parameters: Parameters | None = None,
        *,
        against: Names = (),
        paired: bool = False,
        by: str | None = None,
        groups: Two | None = None,
    ) -> None:
        variables, partners, grouping = variable_list(names), variable_list(against), Name(by) if by else None
        if not variables or (groups is not None and (len(groups) != 2 or not by)):
            raise NparError("A test needs at least one variable, and `by` needs two values in `groups`.")
        place, wanted = place_in_script(), parameters or Parameters()
        subcommand = Subcommand(test, place, variables, wanted, partners, paired, grouping, as_floats(groups))
        if self._gathering and shared:
            raise NparError("The tests in `together` take their options from it.")
        options = self._gathering.options if self._gathering else _options(shared)
        self._submit(data, "NPAR TESTS", subcommand, options, NparTests)

    def _submit(self, data: Data, name: str, part: Any, options: Any, make_command: Callable[..., Any]) -> None:
        """Run a command of one part, or add the part to what `together` will run."""
        gathering, common = self._gathering, (data, name, options, make_command)
        if gathering is None:
            self._runner.run_on(dataset_of(data), name, make_command((part,), options))
        elif gathering.common not in (None, common):
            raise NparError("The tests in `together` must be of one kind, with the same data and options.")
        else:
            gathering.common = common
            gathering.parts.append(part)


def _float(value: float | None) -> float | None:
    return None if value is None else float(value)


def _level(level: float) -> Parameters:
    if not 1 < level < 100:
        raise NparError("The level is a percentage between 1 and 100, such as 95.")
    return Parameters(level=float(level))


def _sampling(level: float | None, samples: int | None) -> Sampling:
    usual = Sampling()
    level, samples = usual.level if level is None else level, usual.samples if samples is None else samples
    if whole(samples, "The number of samples") > MAX_SAMPLES or not 0 < level < 100:
        raise NparError(f"Samples number at most {MAX_SAMPLES:,}, and confidence is a percentage below 100.")
    return Sampling(float(level), int(samples))


def _options(shared: Shared) -> Options:
    for name in shared:
        one_of(name, Shared.__annotations__, "The name of an option")
    method = one_of(shared.get("method", "asymptotic"), ("asymptotic", "exact", "monte-carlo"), "method")
    for name, needed in (("minutes", "exact"), ("samples", "monte-carlo"), ("confidence", "monte-carlo")):
        if name in shared and method != needed:
            raise NparError(f'{name} goes with method="{needed}".')
    minutes, alternative = float(shared.get("minutes", Options().timer)), shared.get("alternative")
    if not minutes >= 0:
        raise NparError("minutes cannot be negative. 0 stands for no limit.")
    simulation = _sampling(shared.get("ks_confidence"), shared.get("ks_samples"))
    return Options(
        listwise=shared.get("listwise", False),
        include_user_missing=shared.get("include_user_missing", False),
        descriptives=shared.get("descriptives", False),
        quartiles=shared.get("quartiles", False),
        method=method,
        timer=minutes,
        sampling=_sampling(shared.get("confidence"), shared.get("samples")),
        ks_simulation=simulation if any(name.startswith("ks_") for name in shared) else None,
        simulate_normal=shared.get("ks_simulate_normal", True),
        alternative=one_of(alternative, ("two-sided", "less", "greater"), "alternative") if alternative else None,
    )
