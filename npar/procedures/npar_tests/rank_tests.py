"""The tables of M-W, K-W, J-T and MEDIAN."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import count, number
from npar.procedures.npar_tests.conclusion import (
    add_advice,
    conclude,
    put_one_sided,
)
from npar.procedures.npar_tests.grouped import Comparison
from npar.procedures.npar_tests.job import ASYMPTOTIC, EXACT, ONE_TAILED, POINT, TWO_TAILED, Job
from npar.procedures.npar_tests.rows import put_chi_square, put_ranks, put_z, small_cells_note
from npar.procedures.sections import Line
from npar.stats.medians import MedianResult, MedianSplit, split_at_median
from npar.stats.rank_sums import KruskalWallisResult, MannWhitneyResult, rank_sums
from npar.stats.results import RankSum
from npar.stats.tally import pool

_MOST_GROUPS_FOR_EXACT_TREND = 5
_UNTIED = "Exact Sig. [2*(1-tailed Sig.)]"
_YATES = "Yates' Continuity Correction"

_Ranked = TypeVar("_Ranked", MannWhitneyResult, KruskalWallisResult)


def _ranked(samples: Comparison, test: Callable[..., _Ranked], *, two_groups: bool) -> _Ranked:
    """Run a test. Its Ranks are shown also where it cannot be performed."""
    try:
        result = test()
    except NotComputableError:
        _put_group_ranks(samples, rank_sums(pool(samples.tallies())), two_groups)
        raise
    _put_group_ranks(samples, result.ranks, two_groups)
    samples.plot_boxes()
    return result


def _put_group_ranks(samples: Comparison, ranks: Sequence[RankSum], two_groups: bool) -> None:
    table, variable, sizes = samples.by_group("Ranks"), samples.variable, [group.n for group in ranks]
    notes = samples.empty_note(sizes)
    for index, group in samples.ascending():
        if two_groups or sizes[index]:
            put_ranks(table.row(variable, group), ranks[index], *notes, with_sum=two_groups)
    table.row(variable, "Total")("N", count(sum(sizes)))


def mann_whitney(job: Job, samples: Comparison) -> None:
    test = samples.bind(stats.mann_whitney)
    result = _ranked(samples, test, two_groups=True)
    table = samples.statistics()
    table.order_rows(["Mann-Whitney U", "Wilcoxon W", "Z", ASYMPTOTIC + TWO_TAILED, ASYMPTOTIC + ONE_TAILED, _UNTIED])
    put = table.column(samples.variable)
    put("Mann-Whitney U", number(result.statistic))
    put("Wilcoxon W", number(result.w))
    put_z(job, put, result, -abs(result.z))
    if result.untied_pvalue is not None:
        put(_UNTIED, job.names.p(result.untied_pvalue), "Not corrected for ties.")
    sizes = [group.n for group in result.ranks]
    conclude(job, put, samples.performed(test, result, sizes, samples.location()), one_tailed=True)


def kruskal_wallis(job: Job, samples: Comparison) -> None:
    test = samples.bind(stats.kruskal_wallis)
    result = _ranked(samples, test, two_groups=False)
    put = samples.statistics("Kruskal Wallis Test").column(samples.variable)
    put_chi_square(job, put, result, result.statistic, result.df, label=job.out.settings.release.kruskal_wallis_label)
    conclude(job, put, samples.performed(test, result, [group.n for group in result.ranks]), "")


def jonckheere_terpstra(job: Job, samples: Comparison) -> None:
    test = samples.bind(stats.jonckheere_terpstra)
    put = samples.statistics(title=job.numbered_title).column(samples.variable)
    result = test()
    put(f"Number of Levels in {job.names.variable_text(samples.by)}", count(result.levels))
    put("N", count(result.n))
    put("Observed J-T Statistic", number(result.statistic))
    put("Mean J-T Statistic", number(result.mean))
    put("Std. Deviation of J-T Statistic", number(result.standard_error))
    put_z(job, put, result, result.z, label="Std. J-T Statistic")
    if job.options.method == "exact" and result.levels > _MOST_GROUPS_FOR_EXACT_TREND:
        cause = f"There are more than {_MOST_GROUPS_FOR_EXACT_TREND} groups."
        job.out.warn(f"The {job.title} uses the Monte Carlo method for {samples.subject}", cause)
        job = replace(job, options=replace(job.options, method="monte-carlo"))
    less, greater = (f"values {how} as {job.names.variable_text(samples.by)} rises" for how in ("fall", "rise"))
    conclude(job, put, samples.performed(test, result, result.sizes, (less, greater)), one_tailed=True)
    samples.plot_boxes()


def median_test(job: Job, samples: Comparison) -> None:
    median = job.analysis.parameters.median
    test = partial(samples.bind(stats.median_test), median=median)
    try:
        result = test()
    except NotComputableError:
        _put_split(job, samples, split_at_median(samples.tallies(), median))
        raise
    put = _put_split(job, samples, result.split)
    is_fisher = result.method == "exact"
    if not is_fisher or job.options.method == "exact":
        _put_median_chi_squares(job, put, result)
    if is_fisher:
        # METHOD=EXACT orders the tables by their chi-square, which can give another p-value than Fisher's order.
        put(("Fisher's Exact Test", EXACT) if job.options.method == "exact" else EXACT, job.names.p(result.pvalue))
    done = samples.performed(test, result, (), _median_claims(samples, result))
    if done.direction and not is_fisher:
        put("Z", number(result.z))
    if is_fisher and job.options.method == "monte-carlo":
        put_one_sided(job, put, done)
        put(POINT, number(result.significance.point))
        add_advice(job, done)
    else:
        conclude(job, put, done, "")
    samples.plot_boxes()


def _median_claims(samples: Comparison, result: MedianResult) -> tuple[str, str] | None:
    if result.df == 1:
        sides = zip(result.split.above, result.split.not_above, strict=True)
        return samples.location(*(index for index, counts in enumerate(sides) if any(counts)))
    if samples.job.options.alternative in ("less", "greater"):
        samples.job.out.warn(f"The Median Test has no direction for {samples.subject}", "It needs just two groups.")
    return None


def _put_split(job: Job, samples: Comparison, split: MedianSplit) -> Line:
    """Fill in the Frequencies, and begin the variable's column of test statistics."""
    frequencies, heading = job.out.table("Frequencies"), job.names.dimension(samples.by)
    if frequencies.outer and not frequencies.builder and job.has_group_range and (ends := job.analysis.groups):
        everywhere = job.out.frame.cases.groups_between(samples.by, *ends).values
        frequencies.order_columns((heading, job.names.value(samples.by, value)) for value in everywhere)
    for side, counts in (("> Median", split.above), ("<= Median", split.not_above)):
        for index, group in samples.ascending():
            frequencies.row(samples.variable, side)((heading, group), count(counts[index]))
    table = samples.statistics()
    table.order_rows(["N", "Median", "Chi-Square", "df", ASYMPTOTIC, (_YATES, "Chi-Square")])
    table.order_rows(["Z", ASYMPTOTIC + ONE_TAILED, EXACT, EXACT + ONE_TAILED, POINT])
    put = table.column(samples.variable)
    put("N", count(sum(split.above) + sum(split.not_above)))
    put("Median", job.names.measure(samples.name, split.median, 2))
    return put


def _put_median_chi_squares(job: Job, put: Line, result: MedianResult) -> None:
    notes = [small_cells_note(result.small_cells)] if result.df > 1 else []
    put_chi_square(job, put, result, result.statistic, result.df, *notes)
    if result.yates_statistic is not None:
        put((_YATES, "Chi-Square"), number(result.yates_statistic))
        put((_YATES, "df"), count(result.df))
        put((_YATES, ASYMPTOTIC), job.names.p(result.yates_pvalue))
