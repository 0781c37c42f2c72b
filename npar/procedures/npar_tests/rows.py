"""Rows and footnotes that several layouts share."""

from npar.output.builder import Address, Entry, Note, count, number
from npar.output.numbers import fixed
from npar.output.plot_data import Histogram
from npar.procedures.npar_tests.job import ASYMPTOTIC, TWO_TAILED, Job
from npar.procedures.sections import Line
from npar.stats import shapes
from npar.stats.distances import Differences
from npar.stats.frequencies import SMALL_EXPECTED_COUNT, SmallCells
from npar.stats.results import RankSum, Result
from npar.stats.tally import tally_sample

STATISTICS = "Test Statistics"
EXTENSION = "An npar extension. SPSS's NPAR TESTS has no such subcommand."
EXTREMES: list[Address] = [("Most Extreme Differences", side) for side in ("Absolute", "Positive", "Negative")]


def asymptotic_p(job: Job, result: Result) -> Entry:
    assert result.asymptotic is not None
    return job.names.p(result.asymptotic.two_tailed)


def put_z(job: Job, put: Line, result: Result, z: float, *notes: Note, label: str = "Z") -> None:
    put(label, number(z), *notes)
    put(ASYMPTOTIC + TWO_TAILED, asymptotic_p(job, result))


def put_chi_square(
    job: Job, put: Line, result: Result, statistic: float, df: int, *notes: Note, label: str = "Chi-Square"
) -> None:
    put(label, number(statistic), *notes)
    put("df", count(df))
    put(ASYMPTOTIC, asymptotic_p(job, result))


def put_extremes(put: Line, found: Differences) -> None:
    for row, difference in zip(EXTREMES, (found.absolute, found.positive, found.negative), strict=True):
        put(row, number(difference))


def put_ranks(put: Line, ranks: RankSum, *notes: Note, with_sum: bool = True) -> None:
    put("N", count(ranks.n), *notes)
    put("Mean Rank", number(ranks.mean, 2))
    if with_sum:
        put("Sum of Ranks", number(ranks.total, 2))


def histogram(job: Job, name: str) -> Histogram:
    edges, counts = shapes.histogram(tally_sample(job.cases.values(name), job.cases.counts))
    label = job.names.variable_text(name)
    return Histogram(f"Distribution of {label}", label, tuple(edges.tolist()), tuple(counts.tolist()))


def small_cells_note(cells: SmallCells) -> str:
    percent = fixed(cells.percent, 1)
    return (
        f"{cells.count} cells ({'0' * percent.startswith('.')}{percent}%) have expected frequencies less than "
        f"{SMALL_EXPECTED_COUNT}. The minimum expected cell frequency is {fixed(cells.minimum, 1)}."
    )
