"""Follows doubt through the steps, without looking at any value."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from npar.data.variable import Doubt
from npar.runtime.active import LastingDoubt
from npar.runtime.transform.loops import Break, Loop
from npar.runtime.transform.steps import Branches, Formula, Step


class DoubtFlow:
    """Doubt is lifted only by an assignment that every case is sure to meet, so outside any block."""

    def __init__(self, doubts: Mapping[int, Doubt], remembered: Collection[int]) -> None:
        """A `remembered` slot's value reaches later cases, and so the steps ahead of the one that set it."""
        self.slots = dict(doubts)
        self.cases: Doubt | None = None
        self._remembered = remembered
        self._exits: dict[Loop, Doubt] = {}  # loops that may end at the wrong turn

    def follow(self, steps: Sequence[Step]) -> None:
        start = dict(self.slots)
        while True:
            self._steps(steps, None, None, is_certain=True)
            more = {slot: self.slots[slot] for slot in self._remembered if slot in self.slots and slot not in start}
            if not more:
                return
            start |= more
            self.slots = dict(start)

    def _steps(
        self, steps: Sequence[Step], control: Doubt | None, loop: Loop | None, *, is_certain: bool = False
    ) -> None:
        """`control` is doubt about which cases reach these steps, or how often."""
        for step in steps:
            if isinstance(step, Loop):
                self._loop(step, control)
            elif isinstance(step, Branches):
                reached = control
                for condition, branch in step.branches:
                    reached = reached or self._of([condition])
                    self._steps(branch, reached, loop)
            elif doubt := control or self._of(step.formulas):
                self._spread(step.targets, doubt)
                if step.decides_cases:
                    self.cases = self.cases or doubt
                if isinstance(step, Break) and loop:
                    self._exits.setdefault(loop, doubt)
            elif is_certain and step.always_writes:
                self._lift(step.targets)

    def _loop(self, loop: Loop, control: Doubt | None) -> None:
        known = None
        while known != (len(self.slots), loop in self._exits):
            known = (len(self.slots), loop in self._exits)
            doubt = control or self._exits.get(loop) or self._of(loop.formulas)
            if doubt:
                self._spread(loop.targets, doubt)
            self._steps(loop.steps, doubt, loop)

    def _of(self, formulas: Iterable[Formula]) -> Doubt | None:
        for formula in formulas:
            needs = formula.needs
            if needs.doubt:
                return needs.doubt
            if self.slots and (found := [slot for slot in (*needs.reads, *needs.lags) if slot in self.slots]):
                return self.slots[min(found)]
        return None

    def _spread(self, slots: Iterable[int], doubt: Doubt) -> None:
        for slot in slots:
            # What is computed from a variable takes doubt only about its values.
            self.slots.setdefault(slot, Doubt(doubt.command, doubt.place))

    def _lift(self, slots: Iterable[int]) -> None:
        for slot in slots:
            if slot not in self._remembered and not isinstance(self.slots.get(slot), LastingDoubt):
                self.slots.pop(slot, None)
