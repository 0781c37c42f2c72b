"""The tables of FRIEDMAN, KENDALL and COCHRAN."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import Category, count, number
from npar.procedures import pictures
from npar.procedures.naming import shortest
from npar.procedures.npar_tests.job import Job
from npar.procedures.npar_tests.rows import STATISTICS, put_chi_square
from npar.stats.related import FriedmanResult, KendallWResult, rank_within_cases, related_cases

_Ranked = TypeVar("_Ranked", FriedmanResult, KendallWResult)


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


def friedman(job: Job, *variables: str) -> None:
    test, result = _bound(job, stats.friedman, variables)
    put = job.out.table(STATISTICS, job.title).column()
    put("N", count(result.n))
    put_chi_square(job, put, result, result.statistic, result.df)
    job.put_method(put, job.permuted(test, ", ".join(variables)), "")


def kendall_w(job: Job, *variables: str) -> None:
    test, result = _bound(job, stats.kendall_w, variables)
    put = job.out.table(STATISTICS).column()
    put("N", count(result.n))
    put(Category("Kendall's W", ("Kendall's Coefficient of Concordance",)), number(result.statistic))
    put_chi_square(job, put, result, result.chi_square, result.df)
    job.put_method(put, job.permuted(test, ", ".join(variables)), "")


def cochran(job: Job, *variables: str) -> None:
    test = partial(stats.cochran, *map(job.cases.values, variables), weights=job.cases.counts)
    result = test()
    values = [Category(shortest(value).text, key=value) for value in result.values]
    frequencies = job.out.table("Frequencies")
    for name, counts in zip(variables, result.counts, strict=True):
        for value, n in zip(values, counts, strict=True):
            frequencies.row(job.names.variable(name))((Category("Value", is_dimension=True), value), count(n))
    put = job.out.table(STATISTICS).column()
    put("N", count(result.n))
    success = f"{shortest(result.success).text} is treated as a success."
    put_chi_square(job, put, result, result.statistic, result.df, success, label="Cochran's Q")
    job.put_method(put, job.permuted(test, ", ".join(variables)), "")
    series = dict(zip([value.text for value in values], zip(*result.counts, strict=True), strict=True))
    labels = [job.names.variable_text(name) for name in variables]
    job.out.plot(lambda: pictures.bars("Frequencies", "", "Count", labels, series))
