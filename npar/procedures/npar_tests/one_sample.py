"""The tables of CHISQUARE, BINOMIAL and RUNS."""

from functools import partial

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import MISSING, Category, Entry, count, number, text
from npar.procedures import pictures
from npar.procedures.naming import shortest
from npar.procedures.npar_tests.conclusion import (
    Performed,
    add_advice,
    conclude,
)
from npar.procedures.npar_tests.job import ASYMPTOTIC, EXACT, ONE_TAILED, POINT, TWO_TAILED, Job
from npar.procedures.npar_tests.rows import STATISTICS, put_chi_square, put_z, small_cells_note
from npar.procedures.sections import Line
from npar.stats.frequencies import BinomialResult, GoodnessOfFitResult
from npar.stats.results import Alternative
from npar.stats.sequences import RunCount, count_runs

MAX_LISTED_CATEGORIES = 10_000
_MOST_CASES_FOR_OLD_EXACT_BINOMIAL = 25
_CUT_NOTES = {"mean": "Mean", "median": "Median", "mode": "Mode"}


def chi_square(job: Job, name: str) -> None:
    given, values = job.analysis.parameters, job.cases.values(name)
    test = partial(
        stats.chi_square, values, expected=given.expected, value_range=given.value_range, weights=job.cases.counts
    )
    result = test()
    if len(result.categories) <= MAX_LISTED_CATEGORIES:
        _put_frequencies(job, name, result)
    else:
        job.out.warn(f"The frequencies of {name} are left out", f"There are over {MAX_LISTED_CATEGORIES:,} categories.")
    put = job.out.table(STATISTICS).column(job.names.variable(name))
    put_chi_square(job, put, result, result.statistic, result.df, small_cells_note(result.small_cells))
    conclude(job, put, Performed(test, result, name, [job.names.variable(name)]), "")


def _put_frequencies(job: Job, name: str, result: GoodnessOfFitResult) -> None:
    variable, has_range = job.names.variable(name), job.analysis.parameters.value_range is not None
    table = (
        job.out.table("Frequencies") if has_range else job.out.table(variable.text, key=name, subheading="Frequencies")
    )
    above = (variable,) if has_range else ()
    cells = zip(result.categories, result.observed, result.expected, result.residuals, strict=True)
    for index, (value, observed, expected, residual) in enumerate(cells, 1):
        put = table.row(str(index) if has_range else job.names.value(name, value))
        if has_range:
            put((variable, "Category"), job.names.value_entry(name, value))
        put((*above, "Observed N"), count(observed))
        put((*above, "Expected N"), number(expected, 1))
        put((*above, "Residual"), number(residual, 1))
    table.row("Total")((*above, "Observed N"), count(result.n))
    job.out.plot(
        lambda: pictures.bars(
            f"Observed and expected counts: {variable.text}",
            variable.text,
            "Count",
            [job.names.value_text(name, value) for value in result.categories],
            {"Observed": result.observed, "Expected": result.expected},
        )
    )


def binomial(job: Job, name: str) -> None:
    given, variable = job.analysis.parameters, job.names.variable(name)
    assert not isinstance(given.cut, str)
    test = partial(
        stats.binomial,
        job.cases.values(name),
        given.proportion,
        categories=given.categories,
        cut=given.cut,
        weights=job.cases.counts,
    )
    result = test()
    table, proportion = job.out.table(job.numbered_title), shortest(given.proportion)
    decimals = 2 if given.proportion == 0.5 else proportion.decimals or 1
    categories = _binomial_categories(job, name, given.cut, result)
    for index, category in enumerate(categories):
        put = table.row(variable, f"Group {index + 1}")
        put("Category", category)
        put("N", count(result.counts[index]))
        put("Observed Prop.", number(result.proportions[index], decimals))
    total, first = table.row(variable, "Total"), table.row(variable, "Group 1")
    total("N", count(result.n))
    total("Observed Prop.", number(1, decimals))
    first("Test Prop.", number(given.proportion, decimals))
    _put_binomial_significance(job, first, result, proportion.text)
    shown = test(method="asymptotic") if _is_approximate(job, result) else result
    add_advice(job, Performed(test, shown, name, [variable]))
    job.out.plot(
        lambda: pictures.bars(
            f"Observed and test proportions: {variable.text}",
            variable.text,
            "Proportion",
            [category.text for category in categories],
            {
                "Observed": result.proportions[: len(categories)],
                "Test": (given.proportion, 1 - given.proportion)[: len(categories)],
            },
        )
    )


def _binomial_categories(job: Job, name: str, cut: float | None, result: BinomialResult) -> list[Entry]:
    if cut is None:
        return [job.names.value_entry(name, value) for value in result.categories]
    return [text(f"{sign} {shortest(cut).text}") for sign in ("<=", ">")]


def _is_approximate(job: Job, result: BinomialResult) -> bool:
    return job.out.settings.release.approximates_large_binomial and result.n > _MOST_CASES_FOR_OLD_EXACT_BINOMIAL


def _put_binomial_significance(job: Job, put: Line, result: BinomialResult, proportion: str) -> None:
    less, greater = (f"the proportion of cases in the first group {sign} {proportion}" for sign in "<>")
    tails: dict[str, tuple[Alternative, list[str]]] = {}
    if "two-sided" in (result.alternative, job.options.alternative):
        tails[TWO_TAILED] = "two-sided", ["Twice the smaller tail."] * (result.alternative != "two-sided")
    if direction := job.direction(less, greater):
        tails[ONE_TAILED] = direction.tail, [direction.note]
    elif result.alternative != "two-sided":
        notes = [f"Alternative hypothesis states that {less}."] * (result.alternative == "less")
        tails[ONE_TAILED] = result.alternative, notes
    is_approximate, has_method = _is_approximate(job, result), job.options.method != "asymptotic"
    for suffix, (tail, notes) in tails.items():
        if is_approximate and result.asymptotic:
            put(ASYMPTOTIC + suffix, job.names.p(result.asymptotic.pvalue(tail)), *notes, "Based on Z Approximation.")
        if has_method or not is_approximate:
            put(EXACT + suffix, job.names.p(result.significance.pvalue(tail)), *notes)
    if has_method:
        put(POINT, number(result.significance.point))


def runs(job: Job, name: str) -> None:
    cut, values = job.analysis.parameters.cut, job.cases.values(name)
    cut = "median" if cut is None else cut
    test = partial(stats.runs, values, cut, weights=job.cases.counts)
    put = job.out.table(job.numbered_title).column(job.names.variable(name))
    try:
        result = test()
    except NotComputableError:
        _put_runs(job, put, name, cut, found := count_runs(values, cut, job.cases.counts))
        if found.runs > 1:
            put("Z", MISSING)
            put(ASYMPTOTIC + TWO_TAILED, MISSING)
        raise
    _put_runs(job, put, name, cut, result.count)
    put_z(job, put, result, result.z)
    direction = job.direction("there are too few runs (clustering)", "there are too many runs (alternation)")
    conclude(job, put, Performed(test, result, name, [job.names.variable(name)], direction))


def _put_runs(job: Job, put: Line, name: str, cut: str | float, found: RunCount) -> None:
    origin = _CUT_NOTES[cut] if isinstance(cut, str) else "User-specified."
    test_value = job.names.measure(name, found.cut, 0 if cut in ("median", "mode") else 2)
    several = ["There are multiple modes. The mode with the largest data value is used."] * found.has_several_modes
    put(Category("Test Value", (origin,)), test_value, *several)
    if several:
        job.out.warn(f"{name} has several modes", "The largest is the test value of the Runs Test.")
    if isinstance(cut, str):
        put("Cases < Test Value", count(found.below))
        put("Cases >= Test Value", count(found.at_or_above))
    put("Total Cases", count(found.below + found.at_or_above))
    one_run = ["Only one run occurs. Runs Test cannot be performed."] * (found.runs == 1)
    put("Number of Runs", count(found.runs), *one_run)
    job.out.plot(lambda: pictures.sequence(job.names, job.cases, name, found.cut))
