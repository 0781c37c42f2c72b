"""What a layout works with, and the METHOD rows that all layouts share."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeVar

from npar.errors import OutOfReachError
from npar.output.builder import Category, Note, number
from npar.procedures.cases import Cases
from npar.procedures.naming import Namer, shortest
from npar.procedures.npar_tests.request import Analysis
from npar.procedures.sections import Line, Section
from npar.stats.methods import Exact, MonteCarlo, Permutation, Progress
from npar.stats.results import Result, Significance
from npar.syntax.commands.npar_tests import Options, Sampling

TWO_TAILED, ONE_TAILED = " (2-tailed)", " (1-tailed)"
ASYMPTOTIC, EXACT, POINT = "Asymp. Sig.", "Exact Sig.", "Point Probability"

_Result = TypeVar("_Result", bound=Result)


@dataclass(frozen=True, slots=True)
class Direction:
    """A one-sided alternative."""

    tail: Literal["less", "greater"]  # as the call of npar.stats takes it
    note: str


@dataclass(frozen=True, eq=False)
class Job:
    """One analysis of one split group."""

    analysis: Analysis
    options: Options
    cases: Cases
    out: Section
    title: str  # such as "Runs Test"
    numbered_title: str  # "Runs Test 2" for the second such subcommand
    has_group_range: bool = False  # the two values of the grouping variable are the ends of a range
    position: int = 0  # of the current variable or pair in the subcommand
    variables: tuple[str, ...] = ()  # the current ones, without the grouping variable

    @property
    def names(self) -> Namer:
        return self.out.names

    def pair(self, first: str, joint: str, second: str) -> Category:
        """A pair that PAIRED lists twice gets two rows or columns."""
        return Category(self.names.pair_text(first, joint, second), key=self.position)

    def attempt(self, subject: str) -> AbstractContextManager[None]:
        return self.out.attempt(self.title, subject)

    def tested_cases(self) -> Cases:
        """The cases that have the current variables and are in a group, whatever their weights round to."""
        cases, by, groups = self.cases.complete(self.variables), self.analysis.by, self.analysis.groups
        if by is None or groups is None:
            return cases
        codes = cases.values(by)
        if self.has_group_range:
            return cases.where((codes >= min(groups)) & (codes <= max(groups)))
        return cases.where((codes == groups[0]) | (codes == groups[1]))

    def direction(
        self, less: str, greater: str, *, is_reversed: bool = False, by_default: bool = False
    ) -> Direction | None:
        """What ALTERNATIVE asks for, given what LESS and GREATER claim. With `by_default`, GREATER needs no asking.

        `is_reversed` says that npar.stats gets the samples in the opposite order to that of the syntax.
        """
        asked = self.options.alternative
        if asked not in ("less", "greater") and not by_default:
            return None
        claim = less if asked == "less" else greater
        tail: Literal["less", "greater"] = "less" if (asked == "less") != is_reversed else "greater"
        origin = " (ALTERNATIVE, an npar extension)" * (asked in ("less", "greater"))
        return Direction(tail, f"Alternative hypothesis{origin} states that {claim}.")

    def exact(self) -> Exact:
        return Exact(60 * self.options.timer or None, self._progress())

    def monte_carlo(self, sampling: Sampling) -> MonteCarlo:
        return MonteCarlo(sampling.samples, sampling.level, self.out.settings.seed, self._progress())

    def _progress(self) -> Progress | None:
        report = self.out.settings.progress
        return report and partial(report, self.title)

    def permuted(self, test: Callable[..., _Result], subject: str, *, always_exact: bool = False) -> _Result | None:
        """The test again by METHOD, if one is given. Where exact is cheap, SPSS gives that for Monte Carlo too."""
        if self.options.method == "asymptotic":
            return None
        is_exact = always_exact or self.options.method == "exact"
        return self.within_reach(test, subject, self.exact() if is_exact else self.monte_carlo(self.options.sampling))

    def within_reach(self, test: Callable[..., _Result], subject: str, method: Permutation) -> _Result | None:
        try:
            return test(method=method)
        except OutOfReachError as error:
            kind, advice = (
                ("exact", " Use /METHOD=MC for an estimate.") if isinstance(method, Exact) else ("Monte Carlo", "")
            )
            cause = error.text[:1].upper() + error.text[1:].removesuffix(".")
            self.out.warn(f"The {self.title} has no {kind} significance for {subject}", f"{cause}.{advice}")
            return None

    def put_method(
        self,
        put: Line,
        result: Result | None,
        suffix: str = TWO_TAILED,
        *notes: Note,
        one_tailed: bool = False,
        direction: Direction | None = None,
    ) -> None:
        """The rows that METHOD adds. A direction's tail takes the place of SPSS's smaller one."""
        if result is None:
            return
        found = result.significance
        self.put_probability(put, found, suffix, found.two_tailed, *notes)
        if direction:
            self.put_probability(put, found, ONE_TAILED, getattr(found, direction.tail), *notes, direction.note)
        elif one_tailed:
            self.put_probability(put, found, ONE_TAILED, found.one_tailed, *notes)
        if found.point is not None:
            put(POINT, number(found.point))

    def put_probability(self, put: Line, found: Significance, suffix: str, p: float | None, *notes: Note) -> None:
        if p is None:
            return
        if (sampling := found.sampling) is None:
            put(EXACT + suffix, self.names.p(p), *notes)
        else:
            basis = f"Based on {sampling.samples} sampled tables with starting seed {sampling.seed}."
            self.put_estimate(put, "Monte Carlo Sig." + suffix, found, p, basis, *notes)

    def put_estimate(self, put: Line, label: str | Category, found: Significance, p: float, *notes: Note) -> None:
        interval = found.interval(p)
        assert found.sampling is not None
        assert interval is not None
        put((label, "Sig."), self.names.p(p), *notes)
        for end, bound in zip(("Lower Bound", "Upper Bound"), interval, strict=True):
            put((label, f"{shortest(found.sampling.level).text}% Confidence Interval", end), number(bound))
