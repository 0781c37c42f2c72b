"""LOOP and BREAK, and the limits that keep a loop from running for ever."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from npar.data.dataset import Rows
from npar.data.variable import Column, Doubt
from npar.errors import NparError
from npar.runtime.transform.cases import NO_ROWS, Cases, where, without
from npar.runtime.transform.steps import Formula, Select, Step, run_steps, walk

MAX_TURNS = 1_000_000  # for one case, in a loop and those inside it
MAX_MADE_CASES = 2_000_000  # by an input program
MAX_CASE_TURNS = 1_000_000_000  # for all cases, in one pass
# A turn takes about as long for one case as for this many.
_LEAST_CASES = 100


class LimitError(NparError):
    def __init__(self, text: str, origin: Doubt) -> None:
        super().__init__(text, origin.place)
        self.origin = origin


class Exit(Step):
    """A step that can end a loop before its index runs out."""


class Break(Exit):
    def run(self, cases: Cases, rows: Rows) -> Rows:
        cases.broken.append(rows)
        return NO_ROWS


class Loop(Step):
    always_writes = True

    def __init__(
        self, origin: Doubt, index: int | None = None, bounds: Sequence[Formula] = (), condition: Formula | None = None
    ) -> None:
        self.origin = origin
        self.targets = () if index is None else (index,)
        self.bounds = bounds  # first, last and increment
        self.condition = condition
        self.until: Formula | None = None
        self.steps: list[Step] = []

    @property
    def formulas(self) -> Sequence[Formula]:
        return [*self.bounds, *filter(None, (self.condition, self.until))]

    @property
    def body(self) -> Sequence[Step]:
        return self.steps

    @cached_property
    def _runs_to_the_end(self) -> bool:
        may_stop = any(isinstance(step, Exit | Select) for step in walk(self.steps))
        return not (may_stop or self.condition or self.until)

    @cached_property
    def _makes_cases(self) -> bool:
        return any(step.makes_cases for step in walk(self.steps))

    def run(self, cases: Cases, rows: Rows) -> Rows:
        outer_broken, outer_plan = cases.broken, cases.planned_turns
        if not cases.loop_depth:
            cases.turns = 0
        cases.loop_depth += 1
        try:
            return without(rows, self._turn(cases, rows))
        finally:
            cases.loop_depth -= 1
            cases.broken, cases.planned_turns = outer_broken, outer_plan

    def _turn(self, cases: Cases, rows: Rows) -> list[Rows]:
        """Turn until no case is left in the loop. Returns the cases that were dropped from the data."""
        counter = _Counter([bound(cases, rows) for bound in self.bounds], rows) if self.bounds else None
        if self._runs_to_the_end:
            self._check_plan(cases, counter.most_turns() if counter else cases.settings.max_loops, len(rows))
        dropped, turns = [], 0
        while len(rows) and (counter or turns < cases.settings.max_loops):
            if counter:
                rows = counter.advance(cases, self.targets[0], rows)
            if self.condition and len(rows):
                rows = where(rows, self.condition(cases, rows) == 1)
            if not len(rows):
                break
            turns += 1
            cases.turns += 1
            cases.case_turns += max(len(rows), _LEAST_CASES)
            self._check(cases.turns, cases.case_turns)
            broken = cases.broken = []
            entered, rows = rows, run_steps(self.steps, cases, rows)
            if len(rows) < len(entered):
                dropped.append(without(entered, [rows, *broken]))
            if self.until and len(rows):
                rows = where(rows, self.until(cases, rows) == 0)
        return dropped

    def _check_plan(self, cases: Cases, turns: float, case_count: int) -> None:
        """Refuse at once what is bound to pass a limit."""
        if not self._makes_cases:
            cases.planned_turns *= max(turns, 1)
            self._check(cases.planned_turns, cases.planned_turns * case_count)
        elif turns > MAX_MADE_CASES:
            raise LimitError(f"A loop that makes cases can turn at most {MAX_MADE_CASES:,} times.", self.origin)

    def _check(self, turns: float, case_turns: float) -> None:
        if turns > MAX_TURNS:
            raise LimitError(f"A loop and those inside it can turn at most {MAX_TURNS:,} times.", self.origin)
        if case_turns > MAX_CASE_TURNS:
            raise LimitError(f"Loops can turn at most {MAX_CASE_TURNS:,} times over all cases.", self.origin)


class _Counter:
    """Each case's index. The bounds are worked out once, as the case enters the loop."""

    def __init__(self, bounds: Sequence[Column], rows: Rows) -> None:
        self._rows = rows
        self._next, self._last, self._increment = (bound.copy() for bound in np.broadcast_arrays(*bounds))
        self._direction = np.where(self._increment == 0, np.nan, np.sign(self._increment))

    def most_turns(self) -> float:
        turns = np.floor((self._last - self._next) / np.abs(self._increment) * self._direction) + 1
        return float(np.fmax.reduce(turns, initial=0))

    def advance(self, cases: Cases, slot: int, rows: Rows) -> Rows:
        """Set the index, and return the cases for which it has not passed its last value."""
        if len(rows) < len(self._rows) and len(self._next) > 1:
            at = np.searchsorted(self._rows, rows)
            parts = (self._next, self._last, self._increment, self._direction)
            self._next, self._last, self._increment, self._direction = (part[at] for part in parts)
        self._rows, index = rows, self._next
        cases.write(slot, rows, index)
        self._next = index + self._increment
        return where(rows, (self._last - index) * self._direction >= 0)
