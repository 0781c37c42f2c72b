"""The tables of FRIEDMAN, KENDALL and COCHRAN, and of our extensions PAGE and MATCH."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import MISSING, Category, count, number
from npar.procedures import pictures
from npar.procedures.naming import shortest
from npar.procedures.npar_tests.conclusion import (
    Performed,
    conclude,
)
from npar.procedures.npar_tests.job import ASYMPTOTIC, Job
from npar.procedures.npar_tests.rows import EXTENSION, STATISTICS, put_chi_square, put_z
from npar.procedures.sections import Line
from npar.stats.inputs import case_count, count_where, two_values
from npar.stats.ordered_blocks import MatchResult, OrderResult, PageResult
from npar.stats.related import FriedmanResult, KendallWResult, rank_within_cases, related_cases
from npar.stats.results import Result

_KENDALL_W = Category("Kendall's W", ("Kendall's Coefficient of Concordance",))
_Ranked = TypeVar("_Ranked", FriedmanResult, KendallWResult, PageResult, MatchResult)


def _bound(job: Job, test: Callable[..., _Ranked], variables: Sequence[str]) -> tuple[Callable[..., _Ranked], _Ranked]:
    """The test on these variables and its result. The mean ranks are shown also where there is none."""
    samples = [job.cases.values(name) for name in variables]
    bound = partial(test, *samples, weights=job.cases.counts)
    try:
        result = bound()
    except NotComputableError:
        _put_mean_ranks(job, variables, rank_within_cases(*related_cases(samples, job.cases.counts)).mean_ranks())
        raise
    _put_mean_ranks(job, variables, result.mean_ranks)
    return bound, result


def _put_mean_ranks(job: Job, variables: Sequence[str], mean_ranks: Sequence[float]) -> None:
    put = job.out.table("Ranks").column("Mean Rank")
    for name, mean_rank in zip(variables, mean_ranks, strict=True):
        put(job.names.variable(name), number(mean_rank, 2))
    labels = [job.names.variable_text(name) for name in variables]
    job.out.plot(lambda: pictures.bars("Mean ranks", "", "Mean Rank", labels, {"Mean Rank": mean_ranks}))


def _performed(test: Callable[..., Result], result: Result, variables: Sequence[str]) -> Performed:
    return Performed(test, result, ", ".join(variables), (), sizes=[result.n] * len(variables))


@contextmanager
def _missing_if_tied(
    job: Job, variables: Sequence[str], labels: Sequence[str | Category], *notes: str
) -> Iterator[None]:
    """Where the variables are tied in every case, N and df are still shown, with these statistics missing."""
    try:
        yield
    except NotComputableError:
        columns, counts = related_cases([job.cases.values(name) for name in variables], job.cases.counts)
        put = job.out.table(STATISTICS, *notes).column()
        put("N", count(case_count(columns[0], counts)))
        for label in labels:
            put(label, MISSING)
        put("df", count(len(variables) - 1))
        put(ASYMPTOTIC, MISSING)
        raise


def friedman(job: Job, *variables: str) -> None:
    with _missing_if_tied(job, variables, ["Chi-Square"], job.title):
        test, result = _bound(job, stats.friedman, variables)
    put = job.out.table(STATISTICS, job.title).column()
    put("N", count(result.n))
    put_chi_square(job, put, result, result.statistic, result.df)
    conclude(job, put, _performed(test, result, variables), "")


def kendall_w(job: Job, *variables: str) -> None:
    with _missing_if_tied(job, variables, [_KENDALL_W, "Chi-Square"]):
        test, result = _bound(job, stats.kendall_w, variables)
    put = job.out.table(STATISTICS).column()
    put("N", count(result.n))
    put(_KENDALL_W, number(result.statistic))
    put_chi_square(job, put, result, result.chi_square, result.df)
    conclude(job, put, _performed(test, result, variables), "")


def page(job: Job, *variables: str) -> None:
    test, result = _bound(job, stats.page, variables)
    put, order = _put_order(job, result, "Page's L"), _order_text(job, variables)
    rising = f"values rise in the order {order}"
    direction = job.direction(f"values fall in the order {order}", rising, by_default=True)
    conclude(job, put, replace(_performed(test, result, variables), direction=direction, positive_means=rising))


def match(job: Job, *variables: str) -> None:
    test, result = _bound(job, stats.match, variables)
    for name, matches, near in zip(variables, result.matches, result.near_matches, strict=True):
        put = job.out.table("Ranks").row(job.names.variable(name))
        put("Matches", count(matches))
        put("Near Matches", count(near))
    put, order = _put_order(job, result, "Match L2"), _order_text(job, variables)
    fewer = f"the ranks match the rising order {order} less often than by chance"
    direction = job.direction(fewer, f"values rise in the order {order}", by_default=True)
    conclude(job, put, replace(_performed(test, result, variables), direction=direction))


def _order_text(job: Job, variables: Sequence[str]) -> str:
    return ", ".join(map(job.names.variable_text, variables))


def _put_order(job: Job, result: OrderResult, label: str) -> Line:
    put = job.out.table(STATISTICS, job.title, EXTENSION).column()
    put("N", count(result.n))
    put(label, number(result.statistic))
    put("Mean", number(result.mean))
    put("Std. Deviation", number(result.standard_error))
    put_z(job, put, result, result.z)
    return put


def cochran(job: Job, *variables: str) -> None:
    columns, counts = related_cases([job.cases.values(name) for name in variables], job.cases.counts)
    values = {value: Category(shortest(value).text, key=value) for value in two_values(columns)}
    frequencies = job.out.table("Frequencies")
    for name, column in zip(variables, columns, strict=True):
        put = frequencies.row(job.names.variable(name))
        for value, label in values.items():
            put((Category("Value", is_dimension=True), label), count(count_where(column == value, counts)))
    test = partial(stats.cochran, *columns, weights=counts)
    with _missing_if_tied(job, variables, ["Cochran's Q"]):
        result = test()
    put = job.out.table(STATISTICS).column()
    put("N", count(result.n))
    success = f"{shortest(result.success).text} is treated as a success."
    put_chi_square(job, put, result, result.statistic, result.df, success, label="Cochran's Q")
    conclude(job, put, _performed(test, result, variables), "")
    series = dict(zip([value.text for value in values.values()], zip(*result.counts, strict=True), strict=True))
    labels = [job.names.variable_text(name) for name in variables]
    job.out.plot(lambda: pictures.bars("Frequencies", "", "Count", labels, series))
