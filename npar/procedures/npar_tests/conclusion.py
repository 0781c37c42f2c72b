"""What follows a test's usual rows: the p-values of ALTERNATIVE and METHOD, and the advice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from npar.output.builder import Category
from npar.procedures.advice.table import Finding, advise
from npar.procedures.npar_tests.job import ASYMPTOTIC, EXACT, ONE_TAILED, TWO_TAILED, Direction, Job
from npar.procedures.sections import Line
from npar.stats.results import Result


@dataclass(frozen=True, eq=False)
class Performed:
    """A test whose usual rows have been put."""

    test: Callable[..., Result]
    result: Result
    subject: str  # for warnings
    column: Sequence[Category]  # in the Advice table
    direction: Direction | None = None
    sizes: Sequence[int] = ()
    positive_means: str = ""
    distinct: Callable[[], int] | None = None


def conclude(
    job: Job,
    put: Line,
    done: Performed,
    suffix: str = TWO_TAILED,
    *,
    one_tailed: bool = False,
    always_exact: bool = False,
) -> None:
    """`suffix` is that of the test's asymptotic row. With `one_tailed`, SPSS's METHOD shows the smaller tail too."""
    put_one_sided(job, put, done)
    permuted = permuted_with_direction(job, done, always_exact=always_exact)
    job.put_method(put, permuted, suffix, one_tailed=one_tailed, direction=done.direction)
    add_advice(job, done, permuted)


def put_one_sided(job: Job, put: Line, done: Performed) -> None:
    if done.direction:
        label = (ASYMPTOTIC if done.result.method == "asymptotic" else EXACT) + ONE_TAILED
        put(label, job.names.p(done.result.significance.pvalue(done.direction.tail)), done.direction.note)


def permuted_with_direction(job: Job, done: Performed, *, always_exact: bool = False) -> Result | None:
    """The result by METHOD. Where the one-sided test has a statistic of its own, that takes a second run."""
    result = job.permuted(done.test, done.subject, always_exact=always_exact)
    if result is None or done.direction is None or result.significance.less is not None:
        return result
    directed = job.permuted(partial(done.test, alternative=done.direction.tail), done.subject)
    if directed is None:
        return result
    tails = directed.significance
    return replace(result, permutation=replace(result.significance, less=tails.less, greater=tails.greater))


def add_advice(job: Job, done: Performed, permuted: Result | None = None, *, is_rated: bool = True) -> None:
    """`is_rated` is False where the asymptotic p-value is not of the kind that the test's minimum is for."""
    if not job.out.settings.advise:
        return
    tail = done.direction.tail if done.direction else None
    finding = Finding(
        job.analysis.test if is_rated else "",
        done.result,
        done.sizes,
        partial(done.test, alternative=tail) if tail else done.test,
        tail or "two-sided",
        permuted if permuted and (not tail or getattr(permuted.significance, tail) is not None) else None,
        done.positive_means,
        done.distinct,
    )
    advise(job.out, done.column, finding, job.tested_cases())
