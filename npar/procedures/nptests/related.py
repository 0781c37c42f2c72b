"""The tests of RELATED. Differences are the second field less the first."""

from collections.abc import Callable, Sequence
from functools import partial

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import number
from npar.procedures import pictures
from npar.procedures.advice.table import Finding
from npar.procedures.nptests.comparisons import Samples, compare, why_not_compared
from npar.procedures.nptests.job import Job
from npar.stats.comparisons import dunn
from npar.stats.descriptives import summarize
from npar.stats.inputs import Counts, Floats
from npar.stats.paired import SignResult, WilcoxonResult
from npar.stats.results import Result
from npar.stats.shifts import hodges_lehmann_paired


def _labels(job: Job) -> list[str]:
    return [job.names.variable_text(name) for name in job.fields]


def _plot_differences(job: Job) -> None:
    job.out.plot(lambda: pictures.differences(job.names, job.cases, job.fields[1], job.fields[0]))


def _signed(name: str, test: Callable[..., SignResult | WilcoxonResult], job: Job) -> None:
    bound = partial(test, *reversed(job.columns()), weights=job.cases.counts)
    result = bound()
    if result.ties == result.n:
        job.out.warn(f"The {job.title} has no differences to test for {job.subject}", "They are equal in every case.")
    job.decide(result.pvalue, is_exact=result.method == "exact")
    job.put_normal(job.summary(result), result)
    job.advise(Finding(name, result, recompute=bound, positive_means=f"{_labels(job)[1]} is higher"))
    _plot_differences(job)


def sign(job: Job) -> None:
    _signed("sign", stats.sign, job)


def wilcoxon(job: Job) -> None:
    _signed("wilcoxon", stats.wilcoxon, job)


def marginal_homogeneity(job: Job) -> None:
    result = stats.marginal_homogeneity(*job.columns(), weights=job.cases.counts)
    job.decide(result.pvalue)
    job.put_normal(job.summary(result), result)
    job.advise(Finding("", result, positive_means=f"{_labels(job)[0]} is higher"))
    _plot_differences(job)


def shift(job: Job) -> None:
    found = hodges_lehmann_paired(*reversed(job.columns()), weights=job.cases.counts, level=job.options.level)
    job.put_shift(f"Median of the difference between {job.label}.", found)


def _outcomes(job: Job) -> tuple[list[Floats], Counts | None, list[float]]:
    """Each field as 1 for a success and 0 for a failure, the cases' counts, and each field's share of successes."""
    found = job.categories()
    outcomes, counts = job.successes(found)[1], found.cases.counts
    shares = [summarize(column, weights=counts).mean for column in outcomes]
    if set(shares) in ({0}, {1}):
        raise NotComputableError(f"{'Every' if shares[0] else 'No'} value is a success.")
    series = {"Successes": shares}
    job.out.plot(lambda: pictures.bars("Proportions of successes", "", "Proportion", _labels(job), series))
    return outcomes, counts, shares


def mcnemar(job: Job) -> None:
    outcomes, counts, _ = _outcomes(job)
    test = partial(stats.mcnemar, *outcomes, weights=counts)
    result = test()
    job.decide(result.pvalue, is_exact=result.method == "exact")
    job.put_chi_square(job.summary(result), result)
    job.advise(Finding("mcnemar", result, recompute=test))


def _of_subset(
    test: Callable[..., Result], columns: Sequence[Floats], counts: Counts | None, members: Sequence[int]
) -> Result:
    return test(*(columns[index] for index in members), weights=counts)


def cochran(job: Job) -> None:
    outcomes, counts, shares = _outcomes(job)
    result, k = stats.cochran(*outcomes, weights=counts), len(outcomes)
    rejects = job.decide(result.pvalue)
    job.put_chi_square(job.summary(result), result, *why_not_compared(job, k, rejects=rejects))
    pair = partial(dunn, shares, [result.n] * k, result.outcome_variance)
    subset = partial(_of_subset, stats.cochran, outcomes, counts)
    compare(job, Samples(_labels(job), shares, "proportion of successes", pair, subset), rejects=rejects)
    job.advise(Finding("", result))


def friedman(job: Job) -> None:
    """Also Kendall's test, which has the same chi-square."""
    cases = job.cases.counted(job.fields)
    columns, counts = [cases.column(name) for name in job.fields], cases.counts
    test = partial(stats.friedman, *columns, weights=counts)
    result, k = test(), len(columns)
    rejects, put, means = job.decide(result.pvalue), job.summary(result), result.mean_ranks
    if job.choice.test == "kendall":
        put("Kendall's W", number(result.concordance))
    job.put_chi_square(put, result, *why_not_compared(job, k, rejects=rejects))
    pair = partial(dunn, means, [result.n] * k, test(tie_correction=False).rank_variance)
    steps = None
    if job.choice.compare == "stepwise":
        steps = sorted(range(k), key=lambda at: (means[at], summarize(columns[at], weights=counts).quartiles[1]))
    subset = partial(_of_subset, stats.friedman, columns, counts)
    compare(job, Samples(_labels(job), means, "average rank", pair, subset, steps), rejects=rejects)
    job.advise(Finding("friedman", result, [result.n] * k, test))
    job.out.plot(lambda: pictures.bars("Mean ranks", "", "Mean Rank", _labels(job), {"Mean Rank": means}))
