"""The tests of INDEPENDENT."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import count, number
from npar.procedures import pictures
from npar.procedures.advice.table import Finding
from npar.procedures.npar_tests.rows import put_extremes
from npar.procedures.nptests.comparisons import Samples, compare, why_not_compared
from npar.procedures.nptests.job import ASYMPTOTIC, DEGREES, EXACT, STATISTIC, TWO_SIDED, Job, small_cells_note
from npar.stats.comparisons import PairTest, dunn
from npar.stats.results import Alternative, Result
from npar.stats.shifts import hodges_lehmann
from npar.stats.spans import default_trim
from npar.stats.tally import pool, tally_samples

_Result = TypeVar("_Result")
_YATES = "Yates's Continuity Correction"


class _Groups:
    """The field in each group, tallied once for all the tests that comparisons take."""

    def __init__(self, job: Job, *, only_two: bool = False) -> None:
        self.job, found = job, len(job.groups.values)
        if found < 2:
            raise NotComputableError("Only one group has valid cases." if found else "There are no valid cases.")
        if only_two and found > 2:
            raise NotComputableError(f"It compares two groups, but there are {found:,}.")
        self.tallies = tally_samples(job.groups.samples(job.field), job.groups.counts)
        self.labels = [job.names.value_text(job.by, value) for value in job.groups.values]
        self.sizes = [group.n for group in self.tallies]
        if len({float(end) for group in self.tallies for end in group.values[[0, -1]]}) == 1:
            job.out.warn(f"{job.field} is constant", "No test can find a difference between its groups.")

    def run(self, test: Callable[..., _Result], members: Sequence[int] | None = None, **options: Any) -> _Result:
        chosen = self.tallies if members is None else [self.tallies[index] for index in members]
        return test(*(group.values for group in chosen), weights=[group.counts for group in chosen], **options)

    def medians(self) -> list[float]:
        return [group.quantile(0.5) for group in self.tallies]

    def finish(self, name: str, result: Result, test: Callable[..., Result] | None = None, positive: str = "") -> None:
        """Add the advice and the picture."""
        job, distinct = self.job, lambda: len(pool(self.tallies).whole.values)
        job.advise(Finding(name, result, self.sizes, test, positive_means=positive, distinct=distinct))
        job.out.plot(lambda: pictures.boxes(job.names, job.field, job.by, job.groups))


def mann_whitney(job: Job) -> None:
    groups = _Groups(job, only_two=True)
    # U, W and the sign of z are those of the second group.
    test = partial(groups.run, stats.mann_whitney, [1, 0])
    result = test()
    exact = result.untied_pvalue
    job.decide(result.pvalue if exact is None else exact, is_exact=exact is not None)
    put = job.summary(result)
    put("Mann-Whitney U", number(result.u[0]))
    put("Wilcoxon W", number(result.ranks[0].total))
    job.put_normal(put, result, statistic=result.u[0])
    if exact is not None:
        put(EXACT + TWO_SIDED, job.names.p(exact))
    groups.finish("mann_whitney", result, test, f"{groups.labels[1]} has the higher values")


def kolmogorov_smirnov(job: Job) -> None:
    groups = _Groups(job, only_two=True)
    test = partial(groups.run, stats.kolmogorov_smirnov_two_sample)
    result = test()
    job.decide(result.pvalue)
    put = job.summary(result)
    put_extremes(put, result.differences)
    put(STATISTIC, number(result.z))
    job.put_pvalues(put, result)
    job.advise(Finding("kolmogorov_smirnov_two_sample", result, groups.sizes, test))
    job.out.plot(lambda: pictures.two_ecdfs(job.names, job.field, job.by, job.groups, result.differences))


def wald_wolfowitz(job: Job) -> None:
    groups = _Groups(job, only_two=True)
    result = groups.run(stats.wald_wolfowitz)
    ties = ["Computed using the maximum number of runs when breaking inter-group ties among the records."]
    job.decide(result.pvalue, *ties * bool(result.tied_values), is_exact=result.method == "exact")
    put = job.summary(result)
    if result.tied_values:
        job.put_normal(put, result.fewest, "Minimum Possible")
        job.put_normal(put, result, "Maximum Possible")
    else:
        job.put_normal(put, result)
    groups.finish("", result)


def moses(job: Job) -> None:
    groups = _Groups(job, only_two=True)
    observed, controls = groups.run(stats.moses, trim=0), groups.sizes[0]
    wanted = default_trim(controls) if job.choice.trim is None else job.choice.trim
    trimmed = groups.run(stats.moses, trim=min(wanted, (controls - 2) // 2))
    if job.choice.trim not in (None, trimmed.trimmed):
        job.out.warn(f"The {job.title} trims fewer outliers for {job.subject}", "Two control cases must remain.")
    job.decide(trimmed.pvalue, is_exact=True, rejects_at_alpha=True)
    put = job.summary(observed)
    for label, result in (("Observed Control Group", observed), ("Trimmed Control Group", trimmed)):
        put((label, STATISTIC), number(result.statistic), "The test statistic is the span.")
        job.put_pvalues(put, result, label)
    put("Outliers Trimmed from each End", number(trimmed.trimmed))
    groups.finish("", trimmed)


def shift(job: Job) -> None:
    found = _Groups(job, only_two=True).run(hodges_lehmann, level=job.options.level)
    job.put_shift(f"Median of the difference between {job.label} across categories of {job.group_label}.", found)


def kruskal_wallis(job: Job) -> None:
    groups = _Groups(job)
    test = partial(groups.run, stats.kruskal_wallis)
    result = test()
    rejects, means = job.decide(result.pvalue), [ranks.mean for ranks in result.ranks]
    notes = why_not_compared(job, len(means), rejects=rejects)
    job.put_chi_square(job.summary(result), result, "The test statistic is adjusted for ties.", *notes)
    keys = list(zip(means, groups.medians(), strict=True))
    pair, steps = (
        partial(dunn, means, groups.sizes, result.rank_variance),
        sorted(range(len(keys)), key=keys.__getitem__),
    )
    compare(job, Samples(groups.labels, means, f"average rank of {job.label}", pair, test, steps), rejects=rejects)
    groups.finish("kruskal_wallis", result, test)


def jonckheere_terpstra(job: Job) -> None:
    groups = _Groups(job)
    test = partial(groups.run, stats.jonckheere_terpstra)
    result, k = test(), len(groups.sizes)
    rejects, put = job.decide(result.pvalue), job.summary(result)
    job.put_normal(put, result)
    put(STATISTIC, number(result.statistic), *why_not_compared(job, k, rejects=rejects))
    direction: Alternative = "less" if job.choice.descending else "greater"

    def pair(earlier: int, later: int) -> PairTest:
        found = groups.run(stats.mann_whitney, [later, earlier], alternative=direction)
        return PairTest(found.u[0], found.pvalue, found.standard_error, found.z)

    means = [ranks.mean for ranks in groups.run(stats.kruskal_wallis).ranks]
    steps = range(k)[:: -1 if job.choice.descending else 1]
    samples = Samples(groups.labels, means, f"average rank of {job.label}", pair, test, steps, is_one_sided=True)
    compare(job, samples, rejects=rejects)
    groups.finish("jonckheere_terpstra", result, test, f"values rise with {job.group_label}")


def median_test(job: Job) -> None:
    groups = _Groups(job)
    result = groups.run(stats.median_test, median=job.choice.value)
    pearson = partial(groups.run, stats.median_test, median=job.choice.value, method="asymptotic")
    overall = pearson()
    if result.method == "exact":
        rejects = job.decide(result.pvalue, "Fisher Exact Sig.", is_exact=True)
    elif result.yates_pvalue is not None:
        rejects = job.decide(result.yates_pvalue, "Yates's Continuity Corrected Asymptotic Sig.")
    else:
        rejects = job.decide(result.pvalue)
    put = job.summary(result)
    put("Median", number(result.split.median))
    notes = [small_cells_note(result.small_cells)] * bool(result.small_cells.count)
    job.put_chi_square(put, overall, *notes, *why_not_compared(job, len(groups.sizes), rejects=rejects))
    if result.yates_statistic is not None:
        put((_YATES, "Chi-Square"), number(result.yates_statistic))
        put((_YATES, DEGREES), count(result.df))
        put((_YATES, ASYMPTOTIC + TWO_SIDED), job.names.p(result.yates_pvalue))
    if result.method == "exact":
        put(f"Fisher {EXACT}{TWO_SIDED}", job.names.p(result.pvalue))

    def pair(*members: int) -> PairTest:
        found = pearson(members)
        return PairTest(found.statistic, found.pvalue)

    compare(job, Samples(groups.labels, groups.medians(), f"median of {job.label}", pair, pearson), rejects=rejects)
    groups.finish("", result)
