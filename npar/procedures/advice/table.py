"""Effect sizes and cautions. They go into a table of their own, and never into SPSS's Warnings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from npar.output.builder import Category, count, number, text
from npar.procedures.advice.second_opinion import second_opinion
from npar.procedures.cases import Cases
from npar.procedures.sections import Line, Section
from npar.stats.adequacy import LARGEST_STUDIED, MINIMA, smallest_sample
from npar.stats.paired import McNemarResult
from npar.stats.results import Alternative, ChiSquareResult, Result

TITLE = "Advice"
_ORIGIN = "Added by npar's --advise. SPSS has no such table."
_ALPHA = 0.05
_LARGEST_WEIGHT_CHANGE = 0.01
_EFFECTS = {
    "r": "r",
    "rank_biserial": "Rank-Biserial Correlation",
    "epsilon_squared": "Epsilon Squared",
    "kendall_w": "Kendall's W",
    "cohen_w": "Cohen's w",
}
_EFFECT, _APPROXIMATION, _WEIGHTS = "Effect Size", "Approximation", "Weights"


@dataclass(frozen=True, eq=False)
class Finding:
    """A test that has been shown, and what it takes to judge it."""

    test: str  # the name of its function in npar.stats; "" if no minimum applies
    result: Result  # by the method that is shown without being asked for
    sizes: Sequence[int] = ()  # of each sample, related ones too; by default there is one, of `result.n` cases
    recompute: Callable[..., Result] | None = None  # the same test, called with `method=`
    alternative: Alternative = "two-sided"  # of the p-value to compare, which `recompute` must give
    permuted: Result | None = None  # an exact or Monte Carlo result that is at hand
    positive_means: str = ""  # ends the sentence "Positive where ...", for effect sizes with a sign
    distinct: Callable[[], int] | None = None  # counts the distinct values of independent samples


def advise(out: Section, column: Sequence[str | Category], finding: Finding, cases: Cases | None = None) -> None:
    """Under --advise, add a column to the section's Advice table. Call it after the test's own tables.

    `cases` are those that the test had before their weights were rounded.
    """
    if not out.settings.advise:
        return
    from npar.stats.effect_sizes import effect_sizes  # It imports most tests, which other jobs need not wait for.

    put = _column(out, column)
    for measure, size in effect_sizes(finding.result).items():
        is_signed = measure in ("r", "rank_biserial") and bool(finding.positive_means)
        put((_EFFECT, _EFFECTS[measure]), number(size), *[f"Positive where {finding.positive_means}."] * is_signed)
    _put_approximation(out, put, finding)
    if cases is not None:
        advise_on_weights(out, column, cases)


def advise_on_interval(out: Section, column: Sequence[str | Category], is_exact: bool, cases: Cases) -> None:
    """The same for an interval, which has no p-value to compare."""
    if out.settings.advise:
        _column(out, column)((_APPROXIMATION, "Verdict"), text("Not used" if is_exact else "Not rated"))
        advise_on_weights(out, column, cases)


def advise_on_weights(out: Section, column: Sequence[str | Category], cases: Cases) -> None:
    """Only the caution about rounded weights, which also fits a test that could not be performed."""
    if not out.settings.advise or cases.weights is None or cases.counts is None:
        return
    given, rounded, dropped = float(cases.weights.sum()), int(cases.counts.sum()), np.count_nonzero(cases.counts == 0)
    changes = ["changed their sum by more than 1%"] * (abs(rounded - given) > _LARGEST_WEIGHT_CHANGE * given)
    changes += ["dropped cases"] * bool(dropped)
    if changes:
        caution = (
            f"Warning: rounding the weights {' and '.join(changes)}. "
            "The test takes a weight as a number of cases, and survey weights are not counts."
        )
        put = _column(out, column)
        put((_WEIGHTS, "Sum as Given"), number(given, 2))
        put((_WEIGHTS, "Sum after Rounding"), count(rounded), caution)
        put((_WEIGHTS, "Cases Dropped"), count(int(dropped)))


def _column(out: Section, column: Sequence[str | Category]) -> Line:
    table = out.table(TITLE, _ORIGIN)
    table.order_rows([_EFFECT, _APPROXIMATION, _WEIGHTS])
    return table.column(*column)


def _put_approximation(out: Section, put: Line, finding: Finding) -> None:
    result, verdict = finding.result, (_APPROXIMATION, "Verdict")
    if result.method != "asymptotic":
        put(verdict, text("Not used"))
        return
    if finding.test not in MINIMA:
        put(verdict, text("Not rated"), "Fahoome (2002) gives no minimum sample size for this approximation.")
        return
    sizes, minimum = finding.sizes or [result.n], MINIMA[finding.test]
    smallest, is_open = smallest_sample(result, sizes), minimum > LARGEST_STUDIED
    needed = f"more than {LARGEST_STUDIED}" if is_open else str(minimum)
    if smallest < minimum:
        caution = f"Warning: the sample is too small for the large-sample approximation, which needs {needed} cases"
        put(verdict, text("Too few cases"), f"{caution} by the minimum of Fahoome (2002).")
    elif is_open:
        put(verdict, text("Not rated"), f"Fahoome (2002) studied no more than {LARGEST_STUDIED} cases.")
    else:
        put(verdict, text("Enough cases"))
    put((_APPROXIMATION, "Smallest Sample"), count(smallest))
    put((_APPROXIMATION, "Fahoome's Minimum"), text(f"> {LARGEST_STUDIED}") if is_open else count(minimum))
    other = finding.permuted
    if other is None and smallest < minimum and finding.recompute:
        other = second_opinion(finding.test, sizes, finding.recompute, out.settings.seed, finding.distinct)
    if smallest < minimum or other:
        _put_comparison(out, put, finding, other)


def _put_comparison(out: Section, put: Line, finding: Finding, other: Result | None) -> None:
    is_undirected = isinstance(finding.result, ChiSquareResult) and not isinstance(finding.result, McNemarResult)
    suffix = " (1-tailed)" if finding.alternative != "two-sided" else "" if is_undirected else " (2-tailed)"
    asymptotic = finding.result.significance.pvalue(finding.alternative)
    missing = ["The exact p-value would be slow to find or to estimate. Use NPAR TESTS with /METHOD."]
    put(
        (_APPROXIMATION, "Asymp. Sig." + suffix),
        out.names.p(asymptotic),
        *missing * (other is None and finding.recompute is not None),
    )
    if other is None:
        return
    found = other.significance
    p, name = found.pvalue(finding.alternative), "Monte Carlo" if found.sampling else "exact"
    notes = []
    if found.sampling and (interval := found.interval(p)):
        notes.append(f"Based on {found.sampling.samples} sampled tables with starting seed {found.sampling.seed}.")
        if interval[0] <= _ALPHA <= interval[1]:
            notes.append("This estimate is within sampling error of .05.")
    if (p <= _ALPHA) != (asymptotic <= _ALPHA):
        significant = name if p <= _ALPHA else "asymptotic"
        notes.append(
            f"Warning: the asymptotic and the {name} p-value fall on different sides of .05. "
            f"Only the {significant} one is significant. Report the {name} one."
        )
    put((_APPROXIMATION, f"{name[0].upper()}{name[1:]} Sig.{suffix}"), out.names.p(p), *notes)
