"""An input program: steps that make the cases, one at a time, ahead of the other transformations."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from npar.data.dataset import Dataset, Rows
from npar.data.variable import Column, Value
from npar.errors import NparError
from npar.runtime.transform.carrying import needs_of, targets_of
from npar.runtime.transform.cases import Cases
from npar.runtime.transform.loops import MAX_MADE_CASES, MAX_TURNS, Exit, LimitError, Loop
from npar.runtime.transform.program import Program
from npar.runtime.transform.steps import Select, Step, run_steps, walk
from npar.runtime.workspace import Workspace


class _NoMoreCases(Exception):
    """Not an error: the way out of any depth of blocks."""


class _GrowingCases(Cases):
    """Its single row is the case being built."""

    def __init__(self, program: "InputProgram", dataset: Dataset, slots: set[int], left: set[int]) -> None:
        one_case = dataset.copy()
        one_case.case_count = 1
        super().__init__(one_case, program.names, program.workspace.settings, program.workspace.random)
        self.made: dict[int, list[Value]] = {slot: [] for slot in slots}
        self.count = 0
        self.lines_read = 0
        self._origin, self._early_end = program.origin, program.early_end
        self._blanks = {slot: self.variables[slot].blank_column(1)[0] for slot in slots - left}
        for slot in slots:
            first = self.starting_value(slot) if slot in left else self.variables[slot].blank_column(1)
            self.write(slot, self.everyone, first)

    def end_case(self) -> None:
        if self.count == MAX_MADE_CASES:
            raise LimitError(f"An input program can make at most {MAX_MADE_CASES:,} cases.", self._origin)
        for slot, values in self.made.items():
            values.append(self.columns[slot].item())
        for slot, blank in self._blanks.items():
            self.columns[slot][0] = blank
        self.count, self.turns = self.count + 1, 0
        if self.count == self._early_end:
            raise _NoMoreCases

    def case_numbers(self, rows: Rows) -> Column:
        return np.array([self.count + 1.0])

    def lagged(self, slot: int, rows: Rows, distance: int) -> Column:
        values = self.variables[slot].blank_column(1)
        if distance <= self.count:
            values[0] = self.made[slot][-distance]
        return values


class EndCase(Step):
    decides_cases = makes_cases = True

    def run(self, cases: Cases, rows: Rows) -> Rows:
        assert isinstance(cases, _GrowingCases)
        cases.end_case()
        return rows


class EndFile(Exit):
    decides_cases = True

    def run(self, cases: Cases, rows: Rows) -> Rows:
        raise _NoMoreCases


class ReadCase(Exit):
    """DATA LIST, whose data are read already. It hands over one case each time, and ends the file after the last."""

    decides_cases = True

    def __init__(self, targets: Sequence[int], data: Dataset) -> None:
        self.targets, self._columns, self._count = targets, [data.column(name) for name in data.names], data.case_count

    def run(self, cases: Cases, rows: Rows) -> Rows:
        assert isinstance(cases, _GrowingCases)
        if cases.lines_read == self._count:
            raise _NoMoreCases
        for slot, column in zip(self.targets, self._columns, strict=True):
            cases.columns[slot][0] = column[cases.lines_read]
        cases.lines_read += 1
        return rows


class InputProgram(Program):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.is_open = True
        self.refusal = ""  # what END INPUT PROGRAM has to report
        self._making = Loop(self.origin)  # the whole program repeats until the file ends
        self._left_in_making: set[int] = set()
        self._made: set[int] = set()

    @property
    def early_end(self) -> int | None:
        """N OF CASES counts the cases that are kept, so it ends the making only if all are."""
        return None if any(step.decides_cases for step in walk(self.steps)) else self.case_limit

    def close(self) -> None:
        """Later transformations act on the cases that those so far make."""
        self.is_open = False
        self.check_closed()
        steps = list(walk(self.steps))
        if any(isinstance(step, Select) for step in steps):
            raise NparError("SELECT IF and SAMPLE must come after END INPUT PROGRAM.")
        if self.refusal:
            raise NparError(self.refusal)
        if not any(isinstance(step, EndCase) for step in steps):
            self.steps.append(EndCase())
        self._left_in_making = self.left | self.scratch_slots()
        self._making.steps, self._made = self.steps, self._left_in_making | targets_of(self.steps)
        self._made |= needs_of(self.steps).lags
        self.steps, self.left, self.created = [], set(), set()

    def scratch_slots(self) -> set[int]:
        return super().scratch_slots() - self._made

    def run(self, dataset: Dataset) -> Dataset:
        if self.is_open:
            raise NparError(f"The INPUT PROGRAM on line {self.origin.place.line} has no END INPUT PROGRAM before this.")
        self.pass_on_doubt([self._making], dataset, ())
        if not dataset.doubt:
            self._make(dataset)
        return super().run(dataset)

    def _make(self, dataset: Dataset) -> None:
        steps = self._making.steps
        if not (self.early_end or any(isinstance(step, EndFile | ReadCase) for step in walk(steps))):
            raise NparError("This input program would never end: it has no END FILE or DATA LIST.", self.origin.place)
        cases = _GrowingCases(self, dataset, self._made, self._left_in_making)
        with self.running(cases), suppress(_NoMoreCases):
            idle = 0
            while idle < MAX_TURNS:
                before = (cases.count, cases.lines_read)
                run_steps(steps, cases, cases.everyone)
                idle = idle + 1 if before == (cases.count, cases.lines_read) else 0
            raise LimitError(f"The input program ran {MAX_TURNS:,} times without making a case.", self.origin)
        dataset.case_count = cases.count
        for slot, values in cases.made.items():
            dataset.put(cases.variables[slot], np.array(values, dtype=cases.columns[slot].dtype))
