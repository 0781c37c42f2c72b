"""The tables of MCNEMAR, SIGN, WILCOXON and MH. For the pair (A, B), SPSS takes the differences B - A."""

from functools import partial

from npar import stats
from npar.output.builder import Category, count, number
from npar.procedures import pictures
from npar.procedures.npar_tests.job import ASYMPTOTIC, EXACT, TWO_TAILED, Job
from npar.procedures.npar_tests.rows import STATISTICS, asymptotic_p, put_ranks, put_z
from npar.procedures.sections import Line
from npar.stats.results import Result

_BINOMIAL_USED = "Binomial distribution used."
_MCNEMAR = "McNemar Test"


def _comparisons(job: Job, first: str, second: str) -> list[str]:
    return [job.names.pair_text(second, relation, first) for relation in "<>="]


def _put_binomial_p(job: Job, put: Line, result: Result) -> None:
    """After the METHOD rows, which hold the same p-value without this footnote."""
    if result.method == "exact":
        put(EXACT + TWO_TAILED, job.names.p(result.pvalue), _BINOMIAL_USED)


def wilcoxon(job: Job, first: str, second: str) -> None:
    test = partial(stats.wilcoxon, job.cases.values(second), job.cases.values(first), weights=job.cases.counts)
    pair, ranks = job.pair(second, "-", first), job.out.table("Ranks")
    put = job.out.table(STATISTICS, job.title).column(pair)
    result = test()
    less, greater, equal = _comparisons(job, first, second)
    put_ranks(ranks.row(pair, "Negative Ranks"), result.negative, less)
    put_ranks(ranks.row(pair, "Positive Ranks"), result.positive, greater)
    ranks.row(pair, "Ties")("N", count(result.ties), equal)
    ranks.row(pair, "Total")("N", count(result.n))
    if result.z == 0:
        basis = "The sum of negative ranks equals the sum of positive ranks."
    else:
        basis = f"Based on {'negative' if result.z > 0 else 'positive'} ranks."
    put_z(job, put, result, -abs(result.z), basis)
    job.put_method(put, job.permuted(test, f"{second} - {first}"), one_tailed=True)
    job.out.plot(lambda: pictures.differences(job.names, job.cases, second, first))


def sign(job: Job, first: str, second: str) -> None:
    test = partial(stats.sign, job.cases.values(second), job.cases.values(first), weights=job.cases.counts)
    pair, frequencies = job.pair(second, "-", first), job.out.table("Frequencies")
    table = job.out.table(STATISTICS, job.title)
    table.order_rows(["Z", ASYMPTOTIC + TWO_TAILED, EXACT + TWO_TAILED])
    put = table.column(pair)
    result = test()
    counts = {"Negative Differences": result.negative, "Positive Differences": result.positive, "Ties": result.ties}
    for (label, n), comparison in zip(counts.items(), _comparisons(job, first, second), strict=True):
        frequencies.row(pair, Category(label, (comparison,)))("N", count(n))
    frequencies.row(pair, "Total")("N", count(result.n))
    if result.method == "asymptotic":
        put_z(job, put, result, -abs(result.z))
    job.put_method(
        put, job.permuted(test, f"{second} - {first}", always_exact=result.method == "exact"), one_tailed=True
    )
    _put_binomial_p(job, put, result)
    job.out.plot(lambda: pictures.differences(job.names, job.cases, second, first))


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
    table.order_rows(["N", chi_square, ASYMPTOTIC, EXACT + TWO_TAILED])
    put = table.column(pair)
    put("N", count(result.n))
    if result.method == "asymptotic":
        put(chi_square, number(result.statistic))
        put(ASYMPTOTIC, asymptotic_p(job, result))
    job.put_method(put, job.permuted(test, f"{first} & {second}", always_exact=True), one_tailed=True)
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
    put = job.out.table(job.numbered_title).column(job.pair(first, "&", second))
    result = test()
    if result.distinct_values == 2:
        job.out.warn(f"{first} and {second} have only two values", f"The {_MCNEMAR} is performed instead.")
        mcnemar(job, first, second)
        return
    put("Distinct Values", count(result.distinct_values))
    put("Off-Diagonal Cases", count(result.off_diagonal))
    put("Observed MH Statistic", number(result.statistic))
    put("Mean MH Statistic", number(result.mean))
    put("Std. Deviation of MH Statistic", number(result.standard_error))
    put_z(job, put, result, result.z, label="Std. MH Statistic")
    job.put_method(put, job.permuted(test, f"{first} & {second}"), one_tailed=True)
    job.out.plot(lambda: pictures.differences(job.names, job.cases, second, first))
