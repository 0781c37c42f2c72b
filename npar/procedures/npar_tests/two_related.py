"""The tables of MCNEMAR, SIGN, WILCOXON and MH. For the pair (A, B), SPSS takes the differences B - A."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from npar import stats
from npar.output.builder import Category, count, number
from npar.output.plot_data import Plot
from npar.procedures import pictures
from npar.procedures.naming import shortest
from npar.procedures.npar_tests.conclusion import (
    Performed,
    conclude,
)
from npar.procedures.npar_tests.job import ASYMPTOTIC, EXACT, ONE_TAILED, TWO_TAILED, Direction, Job
from npar.procedures.npar_tests.rows import EXTENSION, STATISTICS, asymptotic_p, histogram, put_ranks, put_z
from npar.procedures.sections import Line
from npar.stats.inputs import is_dichotomous, some_cases
from npar.stats.results import Result

_BINOMIAL_USED = "Binomial distribution used."
_MCNEMAR = "McNemar Test"


@dataclass(frozen=True, eq=False)
class _Differences:
    """What SIGN and WILCOXON test: a pair's second variable less its first, or one variable less a test value."""

    test: Callable[..., Any]
    label: Category
    subject: str
    comparisons: list[str]  # <, > and =
    direction: Direction | None
    notes: list[str]
    picture: Callable[[], Plot]

    def performed(self, result: Result) -> Performed:
        positive_means = "the differences tend to be above 0"
        return Performed(self.test, result, self.subject, [self.label], self.direction, positive_means=positive_means)


def _pair_direction(job: Job, first: str, second: str, *, is_reversed: bool = False) -> Direction | None:
    less, greater = (job.names.pair_text(first, f"tends to be {how} than", second) for how in ("lower", "higher"))
    return job.direction(less, greater, is_reversed=is_reversed)


def _differences(job: Job, test: Callable[..., Result], variables: Sequence[str]) -> _Differences:
    names, cases = job.names, job.cases
    if len(variables) == 2:
        first, second = variables
        return _Differences(
            partial(test, cases.values(second), cases.values(first), weights=cases.counts),
            job.pair(second, "-", first),
            f"{second} - {first}",
            [names.pair_text(second, relation, first) for relation in "<>="],
            _pair_direction(job, first, second, is_reversed=True),
            [],
            lambda: pictures.differences(names, cases, second, first),
        )
    (name,), median = variables, job.analysis.parameters.median
    assert median is not None
    variable, value = names.variable_text(name), shortest(median).text
    return _Differences(
        partial(test, cases.values(name), median=median, weights=cases.counts),
        Category(f"{variable} {'+' if median < 0 else '-'} {value.removeprefix('-')}", key=name),
        name,
        [f"{variable} {relation} {value}" for relation in "<>="],
        job.direction(*(f"the median of {variable} is {how} than {value}" for how in ("less", "greater"))),
        [EXTENSION],
        lambda: histogram(job, name),
    )


def _put_binomial_p(job: Job, put: Line, result: Result) -> None:
    """After the METHOD rows, which hold the same p-value without this footnote."""
    if result.method == "exact":
        put(EXACT + TWO_TAILED, job.names.p(result.pvalue), _BINOMIAL_USED)


def wilcoxon(job: Job, *variables: str) -> None:
    tested = _differences(job, stats.wilcoxon, variables)
    pair, ranks = tested.label, job.out.table("Ranks")
    put = job.out.table(STATISTICS, job.title, *tested.notes).column(pair)
    result = tested.test()
    less, greater, equal = tested.comparisons
    put_ranks(ranks.row(pair, "Negative Ranks"), result.negative, less)
    put_ranks(ranks.row(pair, "Positive Ranks"), result.positive, greater)
    ranks.row(pair, "Ties")("N", count(result.ties), equal)
    ranks.row(pair, "Total")("N", count(result.n))
    if result.z == 0:
        basis = "The sum of negative ranks equals the sum of positive ranks."
    else:
        basis = f"Based on {'negative' if result.z > 0 else 'positive'} ranks."
    put_z(job, put, result, -abs(result.z), basis)
    conclude(job, put, tested.performed(result), one_tailed=True)
    job.out.plot(tested.picture)


def sign(job: Job, *variables: str) -> None:
    tested = _differences(job, stats.sign, variables)
    pair, frequencies = tested.label, job.out.table("Frequencies")
    table = job.out.table(STATISTICS, job.title, *tested.notes)
    table.order_rows(["Z", ASYMPTOTIC + TWO_TAILED, ASYMPTOTIC + ONE_TAILED, EXACT + TWO_TAILED])
    put = table.column(pair)
    result = tested.test()
    counts = {"Negative Differences": result.negative, "Positive Differences": result.positive, "Ties": result.ties}
    for (label, n), comparison in zip(counts.items(), tested.comparisons, strict=True):
        frequencies.row(pair, Category(label, (comparison,)))("N", count(n))
    frequencies.row(pair, "Total")("N", count(result.n))
    if result.method == "asymptotic":
        put_z(job, put, result, -abs(result.z))
    conclude(job, put, tested.performed(result), one_tailed=True, always_exact=result.method == "exact")
    _put_binomial_p(job, put, result)
    job.out.plot(tested.picture)


def mcnemar(job: Job, first: str, second: str) -> None:
    names = job.names
    test = partial(stats.mcnemar, job.cases.values(first), job.cases.values(second), weights=job.cases.counts)
    pair, chi_square = job.pair(first, "&", second), Category("Chi-Square", ("Continuity Corrected",))
    result = test()
    crosstab = job.out.table(pair.text, corner=[names.variable_text(first)], key=pair.key, subheading="Crosstabs")
    for row, counts in zip(result.values, result.table, strict=True):
        for column, n in zip(result.values, counts, strict=True):
            crosstab.row(names.value(first, row))((names.dimension(second), names.value(second, column)), count(n))
    table = job.out.table(STATISTICS, _MCNEMAR)
    table.order_rows(["N", chi_square, ASYMPTOTIC, ASYMPTOTIC + ONE_TAILED, EXACT + TWO_TAILED])
    put = table.column(pair)
    put("N", count(result.n))
    if result.method == "asymptotic":
        put(chi_square, number(result.statistic))
        put(ASYMPTOTIC, asymptotic_p(job, result))
    done = Performed(test, result, f"{first} & {second}", [pair], _pair_direction(job, first, second))
    conclude(job, put, done, one_tailed=True, always_exact=True)
    _put_binomial_p(job, put, result)
    job.out.plot(
        lambda: pictures.bars(
            pair.text,
            names.variable_text(first),
            "Count",
            [names.value_text(first, value) for value in result.values],
            {
                f"{names.variable_text(second)} = {names.value_text(second, value)}": counts
                for value, counts in zip(result.values, zip(*result.table, strict=True), strict=True)
            },
        )
    )


def marginal_homogeneity(job: Job, first: str, second: str) -> None:
    values = job.cases.values(first), job.cases.values(second)
    test = partial(stats.marginal_homogeneity, *values, weights=job.cases.counts)
    pair = job.pair(first, "&", second)
    put = job.out.table(job.numbered_title).column(pair)
    if is_dichotomous(some_cases(values, job.cases.counts)[0]):
        job.out.warn(f"{first} and {second} have only two values", f"The {_MCNEMAR} is performed instead.")
        mcnemar(replace(job, analysis=replace(job.analysis, test="mcnemar")), first, second)
        return
    result = test()
    put("Distinct Values", count(result.distinct_values))
    put("Off-Diagonal Cases", count(result.off_diagonal))
    put("Observed MH Statistic", number(result.statistic))
    put("Mean MH Statistic", number(result.mean))
    put("Std. Deviation of MH Statistic", number(result.standard_error))
    put_z(job, put, result, result.z, label="Std. MH Statistic")
    direction, higher = _pair_direction(job, first, second), "the first variable of the pair tends to be higher"
    done = Performed(test, result, f"{first} & {second}", [pair], direction, positive_means=higher)
    conclude(job, put, done, one_tailed=True)
    job.out.plot(lambda: pictures.differences(job.names, job.cases, second, first))
