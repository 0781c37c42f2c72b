"""The transformations that wait for the next pass over the cases."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np

from npar.data.dataset import Dataset, name_key
from npar.data.variable import Doubt, Variable
from npar.errors import NparError
from npar.runtime.additions import maker_of_variable
from npar.runtime.transform.carrying import needs_of, read_before_written, run_with_carrying, targets_of
from npar.runtime.transform.cases import Cases
from npar.runtime.transform.doubt_flow import DoubtFlow
from npar.runtime.transform.functions.domain import listening
from npar.runtime.transform.loops import LimitError, Loop
from npar.runtime.transform.steps import Branches, Omitted, Step, unknown
from npar.runtime.workspace import Workspace
from npar.syntax.names import Name, valid_name

MAX_BLOCK_DEPTH = 50


class Program:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.origin = workspace.doubt_here()
        self.steps: list[Step] = []
        self.blocks: list[tuple[Branches | Loop, Doubt]] = []  # those still open, with the commands that opened them
        self.names: list[str] = []  # by slot
        self.vectors: dict[str, tuple[int, ...]] = {}
        self.created: set[int] = set()
        self.left: set[int] = set()  # named on LEAVE
        self.case_limit: int | None = None
        self._slots: dict[str, int] = {}

    def slot(self, name: str) -> int:
        slot = self._slots.setdefault(name_key(name), len(self.names))
        if slot == len(self.names):
            self.names.append(name)
        return slot

    def declare(self, variable: Variable) -> None:
        self.workspace.active.declare(variable)
        self.created.add(self.slot(variable.name))

    def target(self, name: Name) -> Variable:
        """The variable of this name, made as a numeric one if there is none."""
        dataset = self.workspace.dataset
        if name.text not in dataset:
            doubt = maker_of_variable(name.text, dataset)
            self.declare(Variable(valid_name(name), format=self.workspace.settings.default_format, doubt=doubt))
        return dataset.variable(name.text)

    def rename(self, new_names: Mapping[str, str]) -> None:
        moved = {new: self._slots.pop(name_key(old)) for old, new in new_names.items() if name_key(old) in self._slots}
        for name, slot in moved.items():
            self._slots[name_key(name)], self.names[slot] = slot, name

    def add(self, step: Step) -> None:
        for block, _ in self.blocks:
            # Whether SPSS counts on from the changed index is not documented.
            if block.targets and block.targets[0] in targets_of([step]) and not isinstance(step, Omitted):
                name = self.names[block.targets[0]]
                self.doubt_block(block, self.workspace.doubt_here())
                raise NparError(f"npar does not let a command inside a loop change its index, {name}.")
        if not self.blocks:
            self.steps.append(step)
        elif isinstance(block := self.blocks[-1][0], Loop):
            block.steps.append(step)
        else:
            block.branches[-1][1].append(step)

    def open(self, block: Branches | Loop) -> None:
        if len(self.blocks) == MAX_BLOCK_DEPTH:
            raise NparError(f"DO IF and LOOP can be nested at most {MAX_BLOCK_DEPTH} deep.")
        self.add(block)
        self.blocks.append((block, self.workspace.doubt_here()))

    def doubt_block(self, block: Branches | Loop, doubt: Doubt) -> None:
        """Put all that a block sets in doubt."""
        if isinstance(block, Loop):
            block.condition = unknown(doubt)
        else:
            block.branches[0] = (unknown(doubt), block.branches[0][1])

    def doubt_from_here(self, name: str, doubt: Doubt) -> None:
        self.add(Omitted(unknown(doubt), [self.slot(name)]))

    def run(self, dataset: Dataset) -> Dataset:
        self.check_closed()
        if dataset.doubt:
            return dataset
        scratch, lags = self.scratch_slots(), needs_of(self.steps).lags
        carried = self.left | (scratch & lags) | read_before_written(self.steps, scratch)
        self.pass_on_doubt(self.steps, dataset, carried | lags)
        if dataset.doubt:
            return dataset
        cases = Cases(dataset, self.names, self.workspace.settings, self.workspace.random)
        for slot in self.left:
            cases.write(slot, cases.everyone, cases.starting_value(slot))
        with self.running(cases):
            kept = run_with_carrying(self.steps, cases, carried)[: self.case_limit]
        for slot in (targets_of(self.steps) | self.left) & cases.columns.keys():
            dataset.put(cases.variables[slot], cases.columns[slot])
        return dataset if len(kept) == dataset.case_count else dataset.take(kept)

    def check_closed(self) -> None:
        if self.blocks:
            block, opening = self.blocks[-1]
            closing = "END LOOP" if isinstance(block, Loop) else "END IF"
            self.origin = opening
            raise NparError(f"The {opening.command} on line {opening.place.line} has no {closing} before this command.")

    def scratch_slots(self) -> set[int]:
        return {slot for slot, name in enumerate(self.names) if name.startswith("#")}

    def pass_on_doubt(self, steps: Sequence[Step], dataset: Dataset, remembered: Collection[int]) -> None:
        before = {slot: doubt for slot, name in enumerate(self.names) if (doubt := dataset.variable(name).doubt)}
        flow = DoubtFlow(before, remembered)
        flow.follow(steps)
        for slot in before.keys() | flow.slots.keys():
            dataset.update(self.names[slot], doubt=flow.slots.get(slot))
        dataset.doubt = dataset.doubt or flow.cases

    @contextmanager
    def running(self, cases: Cases) -> Iterator[None]:
        """Report each cause of missing results once for each command."""
        try:
            with listening(cases.warn), np.errstate(all="ignore"):
                yield
        except LimitError as error:
            self.origin = error.origin
            raise
        for text, place in cases.warnings:
            self.workspace.tell("warning", text, place)


def program_of(workspace: Workspace) -> Program:
    """The pending transformations of the active dataset, begun now if there are none."""
    active = workspace.active
    if not isinstance(active.pending, Program):
        active.pending = Program(workspace)
    return active.pending
