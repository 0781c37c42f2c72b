"""What a layout works with: its fields, its row of the Hypothesis Test Summary, and the rows that tests share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from npar.data.variable import Value
from npar.errors import NotComputableError
from npar.output.builder import MISSING, Category, Entry, Note, count, number, text
from npar.procedures.advice.table import Finding, advise, advise_on_interval
from npar.procedures.cases import Cases, Categories, Groups
from npar.procedures.naming import Namer, shortest
from npar.procedures.sections import Line, Section
from npar.stats.frequencies import SMALL_EXPECTED_COUNT, SmallCells
from npar.stats.inputs import Floats
from npar.stats.results import ChiSquareResult, NormalResult, Result
from npar.stats.shifts import ShiftEstimate
from npar.syntax.commands.nptests import Choice, Options

TOTAL, STATISTIC, DEGREES = "Total N", "Test Statistic", "Degree Of Freedom"
ASYMPTOTIC, EXACT = "Asymptotic Sig.", "Exact Sig."
TWO_SIDED, ONE_SIDED = "(2-sided test)", "(1-sided test)"


def listing(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def level_sentence(alpha: float) -> str:
    return f"The significance level is {proportion_text(alpha)}."


def proportion_text(value: float) -> str:
    """Three decimals, or more where the user gave more."""
    return number(value, max(shortest(value).decimals or 0, 3)).text


class Hypotheses:
    """One split group's rows of the Hypothesis Test Summary."""

    def __init__(self, out: Section, alpha: float) -> None:
        level, has_footnotes = level_sentence(alpha), out.settings.release.footnotes_hypothesis_summary
        caption = "" if has_footnotes else f"Asymptotic significances are displayed. {level}"
        self._table = out.overview("Hypothesis Test Summary", caption)
        self._significance = Category("Sig.", (level, "Asymptotic significance is displayed.") * has_footnotes)
        self._rows = 0

    def begin(self, test: str, hypothesis: str) -> None:
        """A new row. It stays as it is if the test cannot be performed."""
        self._rows += 1
        self.state(hypothesis)
        self._table.row(str(self._rows))("Test", text(test))
        self.conclude(MISSING, "Unable to compute.")

    def state(self, hypothesis: str) -> None:
        self._table.row(str(self._rows))("Null Hypothesis", text(hypothesis))

    def conclude(self, p: Entry, decision: str, *notes: Note) -> None:
        put = self._table.row(str(self._rows))
        put(self._significance, p, *notes)
        put("Decision", text(decision))


@dataclass(frozen=True, eq=False)
class Job:
    """One test of one field, or of one set of related fields, in one split group."""

    title: str
    choice: Choice
    fields: tuple[str, ...]
    is_continuous: bool
    by: str  # "" without groups
    groups: Groups  # those that have cases for the field
    options: Options
    cases: Cases
    out: Section
    hypotheses: Hypotheses

    @property
    def names(self) -> Namer:
        return self.out.names

    @property
    def field(self) -> str:
        return self.fields[0]

    @property
    def label(self) -> str:
        return listing([self.names.variable_text(name) for name in self.fields])

    @property
    def group_label(self) -> str:
        return self.by and self.names.variable_text(self.by)

    @property
    def subject(self) -> str:
        """The fields by name, for a warning."""
        return listing(self.fields) + (f" by {self.by}" if self.by else "")

    def columns(self) -> list[Floats]:
        return [self.cases.values(name) for name in self.fields]

    def categories(self) -> Categories:
        found = self.cases.categories(self.fields)
        if not found.values:
            raise NotComputableError("There are no valid cases.")
        return found

    def listed(self) -> list[Value]:
        """The listed values in the type of the fields. A number may stand in quotes, and digits without them."""
        if self.cases.dataset.variable(self.field).is_string:
            return [each.rstrip(" ") if isinstance(each, str) else f"{each:.15g}" for each in self.choice.listed]
        try:
            return [float(each) for each in self.choice.listed]
        except ValueError:
            raise NotComputableError("The list holds text, but the values are numbers.") from None

    def successes(self, found: Categories) -> tuple[list[Value], list[Floats]]:
        """The listed values, or else the first of only two; and each field as 1 for these and 0 for the rest."""
        if not self.choice.listed and len(found.values) != 2:
            raise NotComputableError(f"It needs two different values, but finds {len(found.values)}.")
        chosen = self.listed() or [found.values[int(found.codes[0][0])]]
        wanted = set(chosen)
        is_success = np.array([value in wanted for value in found.values], dtype=np.float64)
        return chosen, [is_success[codes.astype(np.intp)] for codes in found.codes]

    def decide(self, p: float, *notes: Note, is_exact: bool = False, rejects_at_alpha: bool = False) -> bool:
        """Complete the test's row of the summary, and tell whether it rejects."""
        rejects = p < self.options.alpha or (rejects_at_alpha and p == self.options.alpha)
        decision = f"{'Reject' if rejects else 'Retain'} the null hypothesis."
        exact = ["Exact significance is displayed for this test."] * is_exact
        self.hypotheses.conclude(self.names.p(p), decision, *exact, *notes)
        return rejects

    def summary(self, result: Result, title: str = "") -> Line:
        """Begin the test's own table."""
        put = self.out.table(f"{title or self.title} Summary").column()
        put(TOTAL, count(result.n))
        return put

    def put_normal(self, put: Line, result: NormalResult, *above: str, statistic: float | None = None) -> None:
        """The rows of a z test, down to its p-values."""
        put((*above, STATISTIC), number(result.statistic if statistic is None else statistic))
        put((*above, "Standard Error"), number(result.standard_error))
        put((*above, "Standardized Test Statistic"), number(result.z))
        self.put_pvalues(put, result, *above)

    def put_chi_square(self, put: Line, result: ChiSquareResult, *notes: Note, statistic: float | None = None) -> None:
        put(STATISTIC, number(result.statistic if statistic is None else statistic), *notes)
        put(DEGREES, count(result.df))
        self.put_pvalues(put, result)

    def put_pvalues(self, put: Line, result: Result, *above: str) -> None:
        sides = TWO_SIDED if result.alternative == "two-sided" else ONE_SIDED
        for label, found in ((ASYMPTOTIC, result.asymptotic), (EXACT, result.permutation)):
            if found:
                put((*above, label + sides), self.names.p(found.pvalue(result.alternative)))

    def put_interval(self, kind: str, parameter: str, entries: Sequence[Entry], *notes: Note) -> None:
        """`entries` are the estimate and the two limits."""
        table = self.out.table("Confidence Interval Summary", corner=["Confidence Interval Type"])
        level = number(self.options.level, shortest(self.options.level).decimals or 1).text
        put, heading = table.row(kind), f"{level}% Confidence Interval"
        put("Parameter", text(parameter))
        put("Estimate", entries[0])
        put((heading, "Lower"), entries[1], *notes)
        put((heading, "Upper"), entries[2], *notes)

    def put_shift(self, parameter: str, shift: ShiftEstimate) -> None:
        short = ["There are too few cases to reach this level. The limits are the extremes."] * (
            not shift.reaches_level
        )
        self.put_interval(self.title, parameter, [number(value) for value in (shift.estimate, *shift.interval)], *short)
        if self.out.settings.advise:
            advise_on_interval(self.out, [], False, self._unrounded())

    def advise(self, finding: Finding) -> None:
        if self.out.settings.advise:
            advise(self.out, [], finding, self._unrounded())

    def _unrounded(self) -> Cases:
        return self.cases.complete(filter(None, [*self.fields, self.by]))


def small_cells_note(cells: SmallCells) -> str:
    return (
        f"There are {cells.count} cells ({count(cells.percent).text}%) with expected values less than "
        f"{SMALL_EXPECTED_COUNT}. The minimum expected value is {number(cells.minimum).text}."
    )
