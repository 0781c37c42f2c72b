"""What transformation commands become. A step acts on any number of cases at once, from one to all."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from npar.data.dataset import Rows
from npar.data.variable import Column, Doubt
from npar.errors import Place
from npar.runtime.transform.cases import NO_ROWS, Cases, where, without
from npar.runtime.transform.functions.domain import complain

# Gives a value for each row, or a single one that stands for all.
Evaluate = Callable[[Cases, Rows], Column]


@dataclass(slots=True)
class Needs:
    """What a formula depends on. Variables are known by slot, which RENAME VARIABLES does not change."""

    reads: set[int] = field(default_factory=set)
    lags: set[int] = field(default_factory=set)
    case_number: bool = False
    random: bool = False
    doubt: Doubt | None = None  # the failed command that it stands for


@dataclass(frozen=True, slots=True)
class Formula:
    evaluate: Evaluate
    needs: Needs
    place: Place | None = None

    def __call__(self, cases: Cases, rows: Rows) -> Column:
        cases.place = self.place
        return self.evaluate(cases, rows)


def unknown(doubt: Doubt) -> Formula:
    """Stands for the formula of a failed command."""
    return Formula(lambda cases, rows: np.array([np.nan]), Needs(doubt=doubt))


class Step:
    targets: Sequence[int] = ()  # the slots that it may write
    always_writes = False  # whether it writes them for every case that reaches it
    decides_cases = False  # whether it has a say in which cases the data hold
    makes_cases = False

    @property
    def formulas(self) -> Sequence[Formula]:
        """Those that are worked out before it writes, or before its body runs."""
        return ()

    @property
    def body(self) -> Sequence["Step"]:
        return ()

    def run(self, cases: Cases, rows: Rows) -> Rows:
        """Act on these cases, of which there is at least one, and return those that go on to the next step."""
        return rows


def run_steps(steps: Sequence[Step], cases: Cases, rows: Rows) -> Rows:
    for step in steps:
        if not len(rows):
            break
        rows = step.run(cases, rows)
    return rows


def walk(steps: Sequence[Step]) -> Iterator[Step]:
    waiting = list(steps)
    while waiting:
        step = waiting.pop()
        yield step
        waiting += step.body


class _OneFormula(Step):
    def __init__(self, formula: Formula, targets: Sequence[int] = ()) -> None:
        self.formula, self.targets = formula, targets

    @property
    def formulas(self) -> Sequence[Formula]:
        return (self.formula,)


class Assign(_OneFormula):
    always_writes = True

    def run(self, cases: Cases, rows: Rows) -> Rows:
        cases.write(self.targets[0], rows, self.formula(cases, rows))
        return rows


class Omitted(_OneFormula):
    """Marks where a failed command would have set its targets."""


class Select(_OneFormula):
    decides_cases = True

    def run(self, cases: Cases, rows: Rows) -> Rows:
        return where(rows, self.formula(cases, rows) == 1)


class AssignElement(Step):
    def __init__(self, targets: Sequence[int], index: Formula, value: Formula, fit: Callable[..., Column]) -> None:
        self.targets, self._index, self._value, self._fit = targets, index, value, fit

    @property
    def formulas(self) -> Sequence[Formula]:
        return (self._index, self._value)

    def run(self, cases: Cases, rows: Rows) -> Rows:
        values = self._value(cases, rows)
        for slot, mask in elements(self.targets, self._index(cases, rows)):
            chosen = values[mask] if len(values) == len(mask) else values
            cases.write(slot, where(rows, mask), self._fit(chosen, cases.variables[slot]))
        return rows


def elements(slots: Sequence[int], index: Column) -> Iterator[tuple[int, Column]]:
    """Each element of a vector that the index picks, with the cases that pick it."""
    positions = np.trunc(index)
    is_uniform = not np.count_nonzero(positions != positions[0])
    for position in (positions[:1] if is_uniform else np.unique(positions)).tolist():
        if 1 <= position <= len(slots):
            yield slots[int(position) - 1], positions == position
        else:
            complain("The index of a vector is missing or out of range, so no element is read or set.")


class Branches(Step):
    """DO IF and IF. A case takes the first branch whose condition is true, and none after one that is missing."""

    def __init__(self, condition: Formula, steps: Sequence[Step] = ()) -> None:
        self.branches: list[tuple[Formula, list[Step]]] = [(condition, list(steps))]
        self.has_else = False

    @property
    def formulas(self) -> Sequence[Formula]:
        return [condition for condition, _ in self.branches]

    @property
    def body(self) -> Sequence[Step]:
        return [step for _, steps in self.branches for step in steps]

    def run(self, cases: Cases, rows: Rows) -> Rows:
        undecided, stopped = rows, []
        for condition, steps in self.branches:
            truth = condition(cases, undecided)
            chosen = where(undecided, truth == 1)
            undecided = NO_ROWS if steps is self.branches[-1][1] else where(undecided, truth == 0)
            going_on = run_steps(steps, cases, chosen)
            if len(going_on) < len(chosen):
                stopped.append(without(chosen, [going_on]))
            if not len(undecided):
                break
        return without(rows, stopped) if stopped else rows
