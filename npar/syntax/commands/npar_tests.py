"""NPAR TESTS as it is written. Variable lists are unresolved; options are plain values."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from npar.errors import NparError, Place
from npar.syntax.names import Name, VariableList
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token

MAX_EXPECTED_VALUES = 100_000
MAX_SAMPLES = 1_000_000_000

# A test goes by the name of its function in npar.stats.
_TESTS = {
    "MCNEMAR": "mcnemar",
    "SIGN": "sign",
    "WILCOXON": "wilcoxon",
    "MH": "marginal_homogeneity",
    "COCHRAN": "cochran",
    "FRIEDMAN": "friedman",
    "KENDALL": "kendall_w",
    **dict.fromkeys(["M-W", "MANN-WHITNEY"], "mann_whitney"),
    **dict.fromkeys(["K-S", "KOLMOGOROV-SMIRNOV"], "kolmogorov_smirnov_two_sample"),
    **dict.fromkeys(["W-W", "WALD-WOLFOWITZ"], "wald_wolfowitz"),
    **dict.fromkeys(["K-W", "KRUSKAL-WALLIS"], "kruskal_wallis"),
    **dict.fromkeys(["J-T", "JONCKHEERE-TERPSTRA"], "jonckheere_terpstra"),
    "ROSENBAUM": "rosenbaum",
    "TUKEY": "tukey_quick",
    "SIEGEL-TUKEY": "siegel_tukey",
    "MOOD": "mood",
    "SAVAGE": "savage",
    "ANSARI-BRADLEY": "ansari_bradley",
    "HODGES-LEHMANN": "hodges_lehmann_paired",
    "PAGE": "page",
    "MATCH": "match",
}
_PARAMETERS = {
    "NORMAL": ("a mean", "a standard deviation"),
    "UNIFORM": ("a minimum", "a maximum"),
    "POISSON": ("a mean",),
    "EXPONENTIAL": ("a mean",),
}


@dataclass(frozen=True, slots=True)
class Parameters:
    """What one test is told besides its variables. Each test reads its own, named as in npar.stats."""

    value_range: tuple[float, float] | None = None
    expected: tuple[float, ...] | None = None
    proportion: float = 0.5
    categories: tuple[float, float] | None = None
    cut: Literal["mean", "median", "mode"] | float | None = None
    distribution: Literal["normal", "uniform", "poisson", "exponential"] = "normal"
    parameters: tuple[float, ...] | None = None
    median: float | None = None  # it makes SIGN and WILCOXON tests of one sample
    trim: float | None = None
    level: float = 95.0  # of a confidence interval, in percent


@dataclass(frozen=True, slots=True)
class Sampling:
    """CIN and SAMPLES."""

    level: float = 99.0
    samples: int = 10_000


@dataclass(frozen=True, slots=True)
class Options:
    """The subcommands that apply to every test of a command."""

    listwise: bool = False
    include_user_missing: bool = False
    descriptives: bool = False
    quartiles: bool = False
    sample: bool = False
    method: Literal["asymptotic", "exact", "monte-carlo"] = "asymptotic"
    timer: float = 5.0  # minutes for each exact test; 0 for no limit
    sampling: Sampling = Sampling()
    ks_simulation: Sampling | None = None
    simulate_normal: bool = True
    alternative: Literal["two-sided", "less", "greater"] | None = None


@dataclass(frozen=True, slots=True)
class Subcommand:
    """One test."""

    test: str
    place: Place = field(compare=False)
    variables: VariableList
    parameters: Parameters = Parameters()
    partners: VariableList = ()  # after WITH
    paired: bool = False
    by: Name | None = None
    groups: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class NparTests:
    subcommands: tuple[Subcommand, ...]
    options: Options


class _Expected(NamedTuple):
    keyword: Token
    frequencies: tuple[float, ...] | None


class _Option(NamedTuple):
    keyword: Token
    changes: dict[str, Any]


class _Setting(NamedTuple):
    """A keyword with a number in parentheses."""

    keyword: Token
    value: float


def _words(parts: Sequence[Token | _Setting]) -> set[str]:
    return {part.text for part in parts if isinstance(part, Token)}


def _sampling(parts: Sequence[Token | _Setting]) -> Sampling:
    given = {part.keyword.text: part.value for part in parts if isinstance(part, _Setting)}
    default = Sampling()
    return Sampling(given.get("CIN", default.level), int(given.get("SAMPLES", default.samples)))


def _level(name: Token, level: float | None) -> Parameters:
    """A percentage, or below 1 a proportion: nobody wants an interval that covers .95%."""
    if level is None:
        return Parameters()
    if not 0 < level < 100 or level == 1:
        raise NparError(f"The level of {name.text} is a percentage between 1 and 100, such as 95.", name.place)
    return Parameters(level=level if level > 1 else round(100 * level, 12))


class _Builder(Builder):
    def start(self, *parts: Subcommand | _Expected | _Option) -> Sequence[Subcommand | _Expected | _Option]:
        return parts

    def _keyword(self, token: Token) -> Token:
        return token

    chi_square_name = expected_name = binomial_name = runs_name = ks_name = distribution = _keyword
    pairs_name = related_name = independent_name = moses_name = median_name = _keyword
    signs_name = interval_name = classical_name = shift_name = ordered_name = _keyword

    def two_numbers(self, first: float, second: float | None) -> tuple[float, ...]:
        return (first,) if second is None else (first, second)

    binomial_groups = two_numbers

    def chi_square(self, name: Token, variables: VariableList, limits: tuple[float, float] | None) -> Subcommand:
        return Subcommand("chi_square", name.place, variables, Parameters(value_range=limits))

    def frequency(self, first: float, second: float | None) -> tuple[float, float]:
        return (1.0, first) if second is None else (first, second)

    def expected(self, name: Token, *repeats: tuple[float, float]) -> _Expected:
        if not all(times >= 1 and times.is_integer() for times, _ in repeats):
            raise NparError("In n*f, the repeat count n must be a whole number of at least 1.", name.place)
        if sum(times for times, _ in repeats) > MAX_EXPECTED_VALUES:
            raise NparError(f"EXPECTED can list at most {MAX_EXPECTED_VALUES:,} values.", name.place)
        return _Expected(name, tuple(value for times, value in repeats for _ in range(int(times))) or None)

    def binomial(
        self, name: Token, proportion: float | None, variables: VariableList, values: tuple[float, ...] | None
    ) -> Subcommand:
        parameters = Parameters() if proportion is None else Parameters(proportion=proportion)
        if not 0 < parameters.proportion < 1:
            raise NparError("The test proportion of BINOMIAL must lie between 0 and 1.", name.place)
        match values:
            case (cut,):
                parameters = replace(parameters, cut=cut)
            case (first, second):
                parameters = replace(parameters, categories=(first, second))
        return Subcommand("binomial", name.place, variables, parameters)

    def centre(self, token: Token) -> str:
        return token.text.lower()

    def runs(self, name: Token, cut: Any, variables: VariableList) -> Subcommand:
        return Subcommand("runs", name.place, variables, Parameters(cut=cut))

    def one_sample_ks(self, name: Token, distribution: Token, *rest: Any) -> Subcommand:
        given, wanted = rest[:-1], _PARAMETERS[distribution.text]
        if given and len(given) != len(wanted):
            raise NparError(f"{distribution.text} takes {' and '.join(wanted)}, or no number.", distribution.place)
        family: Any = distribution.text.lower()
        parameters = Parameters(distribution=family, parameters=given or None)
        return Subcommand("kolmogorov_smirnov", name.place, rest[-1], parameters)

    def paired(self, _open: Token, keyword: Token, _close: Token) -> Token:
        return keyword

    def pairs(
        self, name: Token, variables: VariableList, partners: VariableList | None, paired: Token | None
    ) -> Subcommand:
        if paired and not partners:
            raise NparError("PAIRED needs two lists of variables, joined by WITH.", paired.place)
        return Subcommand(_TESTS[name.text], name.place, variables, partners=partners or (), paired=bool(paired))

    def related(self, name: Token, variables: VariableList) -> Subcommand:
        return Subcommand(_TESTS[name.text], name.place, variables)

    def independent(self, name: Token, variables: VariableList, by: Name, groups: tuple[float, float]) -> Subcommand:
        return Subcommand(_TESTS[name.text], name.place, variables, by=by, groups=groups)

    def moses(
        self, name: Token, trim: float | None, variables: VariableList, by: Name, groups: tuple[float, float]
    ) -> Subcommand:
        return Subcommand("moses", name.place, variables, Parameters(trim=trim), by=by, groups=groups)

    def median(
        self, name: Token, median: float | None, variables: VariableList, by: Name, groups: tuple[float, float]
    ) -> Subcommand:
        return Subcommand("median_test", name.place, variables, Parameters(median=median), by=by, groups=groups)

    def one_median(self, name: Token, median: float, variables: VariableList) -> Subcommand:
        return Subcommand(_TESTS[name.text], name.place, variables, Parameters(median=median))

    def median_interval(self, name: Token, level: float | None, variables: VariableList) -> Subcommand:
        return Subcommand("median_interval", name.place, variables, _level(name, level))

    def shift(
        self, name: Token, level: float | None, variables: VariableList, by: Name, groups: tuple[float, float]
    ) -> Subcommand:
        return Subcommand("hodges_lehmann", name.place, variables, _level(name, level), by=by, groups=groups)

    def paired_shift(self, name: Token, level: float | None, *lists: Any) -> Subcommand:
        return replace(self.pairs(name, *lists), parameters=_level(name, level))

    def alternative(self, name: Token, *parts: Token) -> _Option:
        return _Option(name, {"alternative": parts[-1].text.lower()})

    def missing(self, name: Token, *parts: Token) -> _Option:
        words = _words(parts)
        for rivals in (("ANALYSIS", "LISTWISE"), ("INCLUDE", "EXCLUDE")):
            if words.issuperset(rivals):
                raise NparError(f"MISSING takes {' or '.join(rivals)}, not both.", name.place)
        return _Option(name, {"listwise": "LISTWISE" in words, "include_user_missing": "INCLUDE" in words})

    def statistics(self, name: Token, *parts: Token) -> _Option:
        words = _words(parts) - {"="}
        quartiles = bool(words & {"QUARTILES", "ALL"})
        return _Option(name, {"descriptives": words != {"QUARTILES"}, "quartiles": quartiles})

    def sample(self, name: Token) -> _Option:
        return _Option(name, {"sample": True})

    def sampling(self, keyword: Token, value: float) -> _Setting:
        if keyword.text == "CIN" and not 0.01 <= value <= 99.9:
            raise NparError("CIN is a percentage from 0.01 to 99.9.", keyword.place)
        if keyword.text == "SAMPLES" and not (1 <= value <= MAX_SAMPLES and value.is_integer()):
            raise NparError(f"SAMPLES is a whole number from 1 to {MAX_SAMPLES:,}.", keyword.place)
        return _Setting(keyword, value)

    def timer(self, keyword: Token, minutes: float) -> _Setting:
        if minutes < 0:
            raise NparError("TIMER is a number of minutes, or 0 for no limit.", keyword.place)
        return _Setting(keyword, minutes)

    def method(self, name: Token, *parts: Token | _Setting) -> _Option:
        words = _words(parts)
        changes: dict[str, Any] = {}
        if "MC" in words:
            changes |= {"method": "monte-carlo", "sampling": _sampling(parts)}
        if "EXACT" in words:
            changes["method"] = "exact"
        for keyword, value in (part for part in parts if isinstance(part, _Setting)):
            needed = "EXACT" if keyword.text == "TIMER" else "MC"
            if needed not in words:
                raise NparError(f"{keyword.text} goes only with METHOD={needed}.", keyword.place)
            if keyword.text == "TIMER":
                changes["timer"] = value
        return _Option(name, changes)

    def ks_sim(self, name: Token, *parts: Token | _Setting) -> _Option:
        return _Option(name, {"ks_simulation": _sampling(parts), "simulate_normal": "NONORMAL" not in _words(parts)})


_GRAMMAR = Grammar("npar_tests", _Builder())


def parse_npar_tests(statement: Statement) -> NparTests:
    parts = _GRAMMAR.parse(statement)
    subcommands = _with_expected([part for part in parts if not isinstance(part, _Option)])
    if not subcommands:
        raise NparError("NPAR TESTS names no test. Add one, such as /M-W=score BY group(1,2).", statement.place)
    return NparTests(subcommands, _options([part for part in parts if isinstance(part, _Option)]))


def _with_expected(parts: Sequence[Subcommand | _Expected]) -> tuple[Subcommand, ...]:
    """EXPECTED belongs to the CHISQUARE before it, or else to the first one."""
    tests = [part for part in parts if isinstance(part, Subcommand)]
    owner = next((index for index, test in enumerate(tests) if test.test == "chi_square"), None)
    seen, served = 0, set()
    for part in parts:
        if isinstance(part, Subcommand):
            owner, seen = seen if part.test == "chi_square" else owner, seen + 1
        elif owner is None or owner in served:
            raise NparError("Each EXPECTED needs a CHISQUARE of its own.", part.keyword.place)
        else:
            served.add(owner)
            tests[owner] = replace(tests[owner], parameters=replace(tests[owner].parameters, expected=part.frequencies))
    return tuple(tests)


def _options(parts: Sequence[_Option]) -> Options:
    options, seen = Options(), set()
    for keyword, changes in parts:
        if keyword.text in seen and keyword.text != "METHOD":
            raise NparError(f"{keyword.text} can be given only once.", keyword.place)
        seen.add(keyword.text)
        if options.method == "exact":  # it wins over MC
            changes.pop("method", None)
        options = replace(options, **changes)
    return options
