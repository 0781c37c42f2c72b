"""One variable by the groups of another: what the layouts for independent samples share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol, TypeVar

from npar.errors import NotComputableError
from npar.output.builder import Category, Note, count
from npar.procedures import pictures
from npar.procedures.cases import Groups
from npar.procedures.npar_tests.conclusion import (
    Performed,
)
from npar.procedures.npar_tests.job import Job
from npar.procedures.npar_tests.rows import STATISTICS
from npar.procedures.sections import Layer
from npar.stats.results import Result
from npar.stats.tally import Tally, pool, tally_samples


class _HasSizes(Protocol):
    @property
    def sizes(self) -> tuple[int, ...]: ...


_Result = TypeVar("_Result", bound=Result)
_Sized = TypeVar("_Sized", bound=_HasSizes)


@dataclass(frozen=True, eq=False)
class Comparison:
    """The samples reach `npar.stats` in the order in which the syntax names them."""

    job: Job
    name: str
    by: str
    groups: Groups

    @property
    def subject(self) -> str:
        return f"{self.name} by {self.by}"

    @property
    def variable(self) -> Category:
        return self.job.names.variable(self.name)

    def bind(self, test: Callable[..., _Result]) -> Callable[..., _Result]:
        return partial(test, *self.groups.samples(self.name), weights=self.groups.counts)

    def tallies(self) -> list[Tally]:
        """For the tables that are shown where the test cannot be performed."""
        groups = tally_samples(self.groups.samples(self.name), self.groups.counts)
        if not any(group.n for group in groups):
            raise NotComputableError("There are no valid cases.")
        return groups

    def ascending(self) -> list[tuple[int, Category]]:
        """Each group's index and label, in the order in which tables list them."""
        values = sorted((value, index) for index, value in enumerate(self.groups.values))
        return [(index, self.job.names.value(self.by, value)) for value, index in values]

    def group_texts(self) -> list[str]:
        """Each group in words, in the order of the samples."""
        return [f"group {self.job.names.value_text(self.by, value)}" for value in self.groups.values]

    def location(self, first: int = 0, second: int = 1) -> tuple[str, str]:
        """What LESS and GREATER claim of two groups."""
        texts = self.group_texts()
        less, greater = (
            f"{texts[first]} tends to have {how} values than {texts[second]}" for how in ("lower", "higher")
        )
        return less, greater

    def performed(
        self, test: Callable[..., Result], result: Result, sizes: Sequence[int], claims: tuple[str, str] | None = None
    ) -> Performed:
        """`claims` are those of LESS and GREATER, for a test that has a direction."""
        return Performed(
            test,
            result,
            self.subject,
            [self.variable],
            self.job.direction(*claims) if claims else None,
            sizes,
            claims[1] if claims else "",
            lambda: len(pool(self.tallies()).whole.values),
        )

    def by_group(self, title: str) -> Layer:
        """A table with a row for each variable and group."""
        return self.job.out.table(title, corner=["", self.job.names.variable_text(self.by)])

    def statistics(self, *notes: Note, title: str = STATISTICS) -> Layer:
        return self.job.out.table(title, *notes, f"Grouping Variable: {self.job.names.variable_text(self.by)}")

    def _put_sizes(self, sizes: Sequence[int], labels: Sequence[tuple[int, Category]]) -> None:
        put = self.by_group("Frequencies").column("N")
        for index, label in labels or self.ascending():
            put((self.variable, label), count(sizes[index]), *self.empty_note(sizes))
        put((self.variable, "Total"), count(sum(sizes)))

    def counted(self, test: Callable[..., _Sized], labels: Sequence[tuple[int, Category]] = ()) -> _Sized:
        """Run a test of two samples. Its Frequencies are shown also where it cannot be performed."""
        try:
            result = test()
        except NotComputableError:
            self._put_sizes([group.n for group in self.tallies()], labels)
            raise
        self._put_sizes(result.sizes, labels)
        return result

    def empty_note(self, sizes: Sequence[int]) -> list[str]:
        return [f"{self.job.title} cannot be performed on empty groups."] * (sum(map(bool, sizes)) < 2)

    def plot_boxes(self) -> None:
        self.job.out.plot(lambda: pictures.boxes(self.job.names, self.name, self.by, self.groups))
