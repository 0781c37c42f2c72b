"""Which tests the fields get: those that are named and fit their levels, or else SPSS's automatic choice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from npar.procedures.cases import Cases
from npar.procedures.nptests.job import listing
from npar.procedures.nptests.levels import Levels, level_names
from npar.procedures.nptests.registry import PROCEDURES, title
from npar.procedures.nptests.request import Analysis
from npar.procedures.sections import Section
from npar.syntax.commands.nptests import Choice

ADVICE = "VARIABLE LEVEL sets a field's level."


@dataclass(frozen=True, eq=False)
class Chooser:
    """Whatever gets no test gets a warning."""

    analysis: Analysis
    levels: Levels
    cases: Cases
    out: Section

    def for_field(self, name: str, groups: int) -> list[Choice]:
        """The tests of one field of ONESAMPLE or INDEPENDENT."""
        if self.analysis.choices:
            return [choice for choice in self._named() if self._fits(name, choice)]
        is_continuous = self.levels[name] == "scale"
        if self.analysis.design == "independent":
            if is_continuous:
                return [Choice("kruskal_wallis" if groups > 2 else "mann_whitney")]
            cause = f"It is {self.levels.describe(name)}, and the automatic choice needs a continuous field."
            self.out.frame.warn(f"No test is chosen for {name}. {cause} {ADVICE}")
            return []
        if is_continuous:
            return [Choice("kolmogorov_smirnov")]
        return [Choice("binomial" if len(self.cases.categories([name]).values) == 2 else "chisquare")]

    def for_related(self) -> Iterator[tuple[Choice, tuple[str, ...]]]:
        """Each test of RELATED, with its fields."""
        if not self.analysis.choices:
            yield from self._by_level()
        for choice in self._named():
            fields = tuple(name for name in self.analysis.fields if self._fits(name, choice))
            is_for_pairs = PROCEDURES["related"][choice.test].is_for_pairs
            if len(fields) == 2 or (len(fields) > 2 and not is_for_pairs):
                yield choice, fields
            elif fields:
                self.out.frame.warn(
                    f"The {title('related', choice.test)} cannot be performed for {listing(fields)}. "
                    f"It needs {'exactly' if is_for_pairs else 'at least'} two fields."
                )

    def _named(self) -> list[Choice]:
        order = list(PROCEDURES[self.analysis.design])
        return sorted(self.analysis.choices, key=lambda choice: order.index(choice.test))

    def _fits(self, name: str, choice: Choice) -> bool:
        procedure = PROCEDURES[self.analysis.design][choice.test]
        if self.levels.fits(name, procedure.levels, needs_numbers=procedure.needs_numbers):
            return True
        needed = "numeric, " * procedure.needs_numbers + level_names(procedure.levels)
        self.out.frame.warn(
            f"The {title(self.analysis.design, choice.test)} leaves out {name}. "
            f"It is {self.levels.describe(name)}, and the test needs {needed} fields. {ADVICE}"
        )
        return False

    def _by_level(self) -> Iterator[tuple[Choice, tuple[str, ...]]]:
        for level in ("nominal", "ordinal", "scale"):
            fields = tuple(name for name in self.analysis.fields if self.levels[name] == level)
            if len(fields) == 1:
                cause = f"No other field is {level_names([self.levels[fields[0]]])}."
                self.out.frame.warn(f"No test is chosen for {fields[0]}. {cause} {ADVICE}")
            elif fields and level == "scale":
                yield Choice("wilcoxon" if len(fields) == 2 else "friedman"), fields
            elif fields and self._are_dichotomous(fields):
                yield Choice("mcnemar" if len(fields) == 2 else "cochran"), fields

    def _are_dichotomous(self, fields: Sequence[str]) -> bool:
        with self.out.attempt("automatic choice of a test", listing(fields)):
            if (found := len(self.cases.categories(fields).values)) == 2:
                return True
            cause = f"Categorical fields need two values between them, and these have {found:,}. Name a test."
            self.out.warn(f"No test is chosen for {listing(fields)}", f"{cause} {ADVICE}")
        return False
