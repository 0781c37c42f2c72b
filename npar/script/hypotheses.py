"""The tests of NPTESTS, from plain names and options."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from npar.errors import NparError
from npar.script.values import DISTRIBUTIONS, as_value, one_of, whole
from npar.syntax.commands.nptests import Choice

# A test's name, or its name and its options.
Chosen: TypeAlias = str | tuple[str, Mapping[str, Any]]
Tests: TypeAlias = Chosen | Sequence[Chosen]

# A test has the name of the Job's method for it. These have another keyword in NPTESTS.
KEYWORDS = {
    "chi_square": "chisquare",
    "hodges_lehmann": "hodges_lehman",
    "kendall_w": "kendall",
    "median_test": "median",
}
# The tests of each design, with the options that each takes.
TESTS: dict[str, dict[str, tuple[str, ...]]] = {
    "onesample": {
        "binomial": ("value", "listed", "cut", "intervals"),
        "chi_square": ("listed", "frequencies"),
        "kolmogorov_smirnov": ("distribution", "parameters", "simulate", "samples", "sampling_level"),
        "runs": ("listed", "cut"),
        "wilcoxon": ("value",),
    },
    "independent": {
        **dict.fromkeys(["mann_whitney", "kolmogorov_smirnov", "wald_wolfowitz", "hodges_lehmann"], ()),
        "moses": ("trim",),
        "kruskal_wallis": ("compare",),
        "jonckheere_terpstra": ("descending", "compare"),
        "median_test": ("value", "compare"),
    },
    "related": {
        **dict.fromkeys(["sign", "wilcoxon", "marginal_homogeneity", "hodges_lehmann"], ()),
        "mcnemar": ("listed",),
        "cochran": ("listed", "compare"),
        "friedman": ("compare",),
        "kendall_w": ("compare",),
    },
}
_LISTS = {"listed", "frequencies", "intervals", "parameters"}
_WORDS = {
    "compare": ("pairwise", "stepwise", "none"),
    "distribution": DISTRIBUTIONS,
    "intervals": ("clopper-pearson", "jeffreys", "likelihood"),
}


def choices_of(design: str, tests: Tests) -> tuple[Choice, ...]:
    is_one = isinstance(tests, str) or (len(tests) == 2 and isinstance(tests[1], Mapping))
    chosen: Any = [tests] if is_one else tests
    return tuple(_choice(design, *((test, {}) if isinstance(test, str) else test)) for test in chosen)


def _choice(design: str, test: str, options: Mapping[str, Any]) -> Choice:
    known = TESTS[design][one_of(test, TESTS[design], "A test")]
    checked: dict[str, Any] = {}
    for name, value in options.items():
        one_of(name, known, f"An option of {test}")
        if name in _LISTS:
            values = value if isinstance(value, list | tuple) else [value]
            checked[name] = tuple(_option(test, name, each) for each in values)
        else:
            checked[name] = _option(test, name, value)
    choice = Choice(KEYWORDS.get(test, test), **checked)
    if test == "chi_square" and not len(choice.listed) == len(set(choice.listed)) == len(choice.frequencies):
        raise NparError("chi_square needs each category once in `listed`, with one of the `frequencies` for each.")
    return choice


def _option(test: str, name: str, value: Any) -> Any:
    if name in _WORDS:
        return one_of(value, _WORDS[name], name)
    if name in {"simulate", "descending"}:
        return bool(value)
    if name in {"samples", "trim"}:
        return whole(value, name, least=int(name == "samples"))
    if name == "listed" or (test, name, value) == ("runs", "cut", "mean"):
        return as_value(value)
    if isinstance(value, str):
        raise NparError(f"The option {name} of {test} cannot be {value!r}.")
    return float(value)
