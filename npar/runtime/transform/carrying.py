"""Runs steps of which some look back at earlier cases, through LAG, $CASENUM, LEAVE or a scratch variable.

Only the stretch of steps that looks back, or changes what is looked back at, needs care. It is first run on all cases
at once with a guess at what earlier cases leave behind, and again with the outcome as the next guess. A case depends
only on those before it, so a guess that reproduces itself is the right one. A long chain, such as a running total,
does not settle soon, and is run case by case.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from npar.data.dataset import Rows
from npar.data.variable import Column
from npar.runtime.transform.cases import Cases, History
from npar.runtime.transform.loops import LimitError, Loop
from npar.runtime.transform.steps import Branches, Formula, Needs, Step, run_steps, walk

MAX_GUESSES = 30


def needs_of(steps: Sequence[Step]) -> Needs:
    total = Needs()
    for step in walk(steps):
        for formula in step.formulas:
            total.reads |= formula.needs.reads
            total.lags |= formula.needs.lags
            total.case_number |= formula.needs.case_number
            total.random |= formula.needs.random
    return total


def targets_of(steps: Sequence[Step]) -> set[int]:
    return {slot for step in walk(steps) for slot in step.targets}


def read_before_written(steps: Sequence[Step], slots: Collection[int]) -> set[int]:
    """Those of the slots whose value from the case before may be seen."""
    found: set[int] = set()

    def note(formulas: Sequence[Formula], unwritten: set[int]) -> None:
        for formula in formulas:
            found.update(formula.needs.reads & unwritten)

    def follow(steps: Sequence[Step], unwritten: set[int]) -> set[int]:
        for step in steps:
            note(step.bounds if isinstance(step, Loop) else step.formulas, unwritten)
            if step.always_writes:
                unwritten.difference_update(step.targets)
            if isinstance(step, Loop):
                note([step.condition] if step.condition else [], unwritten)
                note([step.until] if step.until else [], follow(step.steps, set(unwritten)))
            elif isinstance(step, Branches):
                # Even with ELSE, a missing condition skips every branch.
                for _, branch in step.branches:
                    follow(branch, set(unwritten))
        return unwritten

    follow(steps, set(slots))
    return found


def run_with_carrying(steps: Sequence[Step], cases: Cases, carried: set[int]) -> Rows:
    """The cases that are kept. The `carried` slots start each case as the one before left them."""
    start, stop = carried_stretch(steps, carried)
    rows = run_steps(steps[:start], cases, cases.everyone)
    if start < stop and len(rows):
        stretch = _Stretch(steps[start:stop], cases, rows, carried, needs_of(steps[start:stop]))
        settled = None if stretch.needs.random else stretch.by_guessing()
        rows = stretch.case_by_case() if settled is None else settled
    return run_steps(steps[stop:], cases, rows)


def carried_stretch(steps: Sequence[Step], carried: set[int]) -> tuple[int, int]:
    whole = needs_of(steps)
    counts_cases = bool(whole.lags or whole.case_number)
    if not (carried or counts_cases):
        return 0, 0
    looking, changing = [], []
    for position, step in enumerate(steps):
        needs, targets = needs_of([step]), targets_of([step])
        if needs.lags or needs.case_number or needs.reads & carried or targets & carried:
            looking.append(position)
        elif targets & whole.lags or (counts_cases and any(part.decides_cases for part in walk([step]))):
            changing.append(position)
    return (looking[0], max(looking + changing) + 1) if looking else (0, 0)


@dataclass(frozen=True, slots=True)
class _Stretch:
    steps: Sequence[Step]
    cases: Cases
    rows: Rows
    carried: set[int]
    needs: Needs

    def by_guessing(self) -> Rows | None:
        """The cases that are kept; or None, with nothing changed, if no guess settles."""
        cases, rows = self.cases, self.rows
        guess = {slot: cases.column(slot) for slot in self.carried | self.needs.lags}
        start, warnings, case_turns, kept = cases.snapshot(), cases.warnings, cases.case_turns, rows
        for _ in range(MAX_GUESSES):
            cases.warnings = dict(warnings)
            is_kept = np.zeros(len(cases.everyone), dtype=bool)
            is_kept[kept] = True
            cases.history = History(kept, np.cumsum(is_kept) - is_kept, guess)
            for slot in self.carried:
                cases.write(slot, rows, np.concatenate([cases.starting_value(slot), guess[slot][rows[:-1]]]))
            try:
                now_kept = run_steps(self.steps, cases, rows)
            except LimitError:
                break  # A wrong guess may be to blame.
            outcome = {slot: cases.column(slot) for slot in guess}
            if np.array_equal(kept, now_kept) and all(_same(guess[slot], outcome[slot]) for slot in guess):
                return now_kept
            guess, kept = outcome, now_kept
            cases.restore(start)
        cases.restore(start)
        cases.warnings, cases.case_turns = warnings, case_turns
        return None

    def case_by_case(self) -> Rows:
        cases, count = self.cases, 0
        for slot in self.needs.lags:
            cases.column(slot)
        kept, kept_before = np.empty_like(self.rows), np.zeros_like(cases.everyone)
        cases.history = History(kept, kept_before, cases.columns)
        left = {slot: cases.starting_value(slot) for slot in self.carried}
        for row, alone in zip(self.rows.tolist(), self.rows.reshape(-1, 1), strict=True):
            kept_before[row] = count
            for slot, value in left.items():
                cases.write(slot, alone, value)
            if len(run_steps(self.steps, cases, alone)):
                kept[count] = row
                count += 1
            for slot in left:
                left[slot] = cases.columns[slot][alone]
        return kept[:count]


def _same(one: Column, other: Column) -> bool:
    return one is other or not np.count_nonzero((one != other) & ((one == one) | (other == other)))
