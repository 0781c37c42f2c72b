"""The transformations between two passes over the cases. What comes late in it can change what came before."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from npar.data.dataset import name_key
from npar.data.variable import Doubt
from npar.errors import NparError, Place
from npar.migrate.convert.python import call, literal
from npar.migrate.convert.steps import Action, Choice, Lines, Making, Repeat, Turns, UseOfAll, for_loop, rendered
from npar.runtime.transform.carrying import carried_stretch, needs_of, read_before_written, targets_of
from npar.runtime.transform.steps import Step, walk

# The slot of variables that only the data can name, such as those of a TO.
UNNAMED = -1
# Python allows 20 nested blocks, and the script may add two of its own.
_MAX_DEPTH = 17

_UNMOVABLE = "Among these transformations, this needs EXECUTE before and after it."

_Opening = TypeVar("_Opening", Choice, Turns, Making)


class Block:
    def __init__(self, data: str) -> None:
        self.data = data  # the Python variable
        self.steps: list[Step] = []
        self.open: list[tuple[Choice | Turns | Repeat, Doubt]] = []
        self.names: list[str] = []  # by slot
        self.vectors: dict[str, tuple[str, list[int], str]] = {}  # the Python variable, the slots and their kind
        self.created: set[int] = set()
        self.read: set[int] = set()
        self.left: set[int] = set()
        self.renamed: set[int] = set()
        self.made: set[int] = set()  # scratch variables to which an input program has given values
        self.must_be_new: dict[str, None] = {}  # what the translation takes for new variables, without the data
        self.case_limit: int | None = None
        self.uses: set[str] = set()  # of: random, loop, select, fuzz, value labels, case numbers, history, making
        self.objections: list[NparError] = []
        self._slots: dict[str, int] = {}
        self._acting_ahead = 0  # the actions among so many steps must come first

    @property
    def has_transformations(self) -> bool:
        return bool(self.names or self.uses or self.case_limit)

    @property
    def scratch(self) -> list[str]:
        return [name for name in self.names if name.startswith("#")]

    @property
    def has_state(self) -> bool:
        """Whether a later transformation could change what it does, or depend on more than its result."""
        return bool(self.scratch or self.left or self.case_limit or self.vectors or self.uses - {"select", "fuzz"})

    def slot(self, name: str) -> int:
        slot = self._slots.setdefault(name_key(name), len(self.names))
        if slot == len(self.names):
            self.names.append(name)
        return slot

    def known_slot(self, name: str) -> int | None:
        return self._slots.get(name_key(name))

    def rename(self, new_names: Mapping[str, str]) -> None:
        moved = {new: self._slots.pop(name_key(old)) for old, new in new_names.items() if name_key(old) in self._slots}
        for name, slot in moved.items():
            self._slots[name_key(name)] = slot
            self.renamed.add(slot)
        self.vectors.clear()

    def add(self, step: Step) -> None:
        for opening, _ in self.open:
            if opening.targets and opening.targets[0] in step.targets:
                raise NparError(f"A command inside a loop cannot change its index, {self.names[opening.targets[0]]}.")
        if not self.open:
            self.steps.append(step)
        elif isinstance(innermost := self.open[-1][0], Choice):
            innermost.branches[-1][1].append(step)
        else:
            innermost.steps.append(step)

    def ends_with(self, line: str) -> bool:
        last = next((step for step in reversed(self.steps) if not isinstance(step, Lines) or step.lines), None)
        return isinstance(last, Action) and last.lines == (line,)

    def act_ahead(self) -> None:
        """The last action takes effect before the transformations that precede it."""
        self._acting_ahead = len(self.steps)

    def begin(self, step: Choice | Turns | Repeat, origin: Doubt) -> None:
        if len(self.open) == _MAX_DEPTH:
            raise NparError(f"Python cannot nest more than {_MAX_DEPTH} such blocks.")
        self.add(step)
        self.open.append((step, origin))

    def innermost(self, kind: type[_Opening], opener: str) -> _Opening:
        if not self.open or not isinstance(step := self.open[-1][0], kind):
            raise NparError(f"This command does not belong to an open {opener}.")
        return step

    def finish_making(self, making: Making) -> None:
        """From here on, the input program is one step that leaves nothing to carry."""
        carried = sorted(self.left | set(map(self.slot, self.scratch)))
        actions, steps = self._lifted(making.steps)
        source = call(f"{self.data}.make_cases", **({"carry": [self.names[at] for at in carried]} if carried else {}))
        self.steps[-1:] = [*actions, Lines(*for_loop("case", source, steps))]
        self._acting_ahead = min(self._acting_ahead, len(self.steps) - 1)
        self.made, self.left, self.created = set(carried), set(), set()

    def lines(self) -> list[str]:
        for _, origin in self.open[:1]:
            self.objections.append(NparError(f"This {origin.command} is not closed in time.", origin.place))
        steps, closing = list(self.steps), []
        while steps and isinstance(steps[-1], Lines) and steps[-1].is_comment:
            closing.append(steps.pop())
        if self._acting_ahead:
            steps = self._with_actions_ahead(steps)
        lines: list[str] = []
        if self.must_be_new:
            lines.append(f"assert not any(name in {self.data} for name in {literal(list(self.must_be_new))})")
        lines += self._with_case_loop(steps)
        if self.case_limit:
            lines.append(call(f"{self.data}.keep_first", self.case_limit))
        if self.scratch:
            lines.append(call(f"{self.data}.drop", self.scratch))
        return lines + rendered(closing[::-1], self.data)

    def _with_actions_ahead(self, steps: list[Step]) -> list[Step]:
        start = next((at for at, step in enumerate(steps) if _transforms(step) or _is_implied(step)), 0)
        actions, rest = self._lifted(steps[start : self._acting_ahead])
        reason = Lines(
            "# In SPSS these take effect at once, ahead of the transformations that were written before them."
        )
        return [
            *steps[:start],
            *([reason, *actions] if actions else []),
            *rest,
            *steps[max(start, self._acting_ahead) :],
        ]

    def _with_case_loop(self, steps: list[Step]) -> list[str]:
        scratch = set(map(self.slot, self.scratch)) - self.made
        lags = needs_of(steps).lags
        for step in walk(steps):
            if UNNAMED in step.targets:
                step.targets, step.always_writes = [*step.targets, *(lags | self.left) - scratch], False
            for each in step.formulas:
                each.needs.reads |= self.left if UNNAMED in each.needs.reads else set()
        carried = self.left | (scratch & lags) | read_before_written(steps, scratch)
        start, stop = carried_stretch(steps, carried)
        if not carried and not _needs_order(steps[start:stop]):
            return self._whole_columns(steps)
        if start == stop:
            start = stop = len(steps)
        while start and _is_implied(steps[start - 1]):
            start -= 1
        actions, body = self._lifted(steps[start:stop])
        carry = {"carry": [self.names[slot] for slot in sorted(carried)]} if carried else {}
        loop = for_loop("case", call(f"{self.data}.each_case", **carry), body)
        return [*self._whole_columns([*steps[:start], *actions]), *loop, *self._whole_columns(steps[stop:])]

    def _whole_columns(self, steps: Sequence[Step]) -> list[str]:
        arranged: list[Step] = []
        for step in steps:
            if any(isinstance(part, Turns) for part in walk([step])):
                actions, rest = self._lifted([step])
                arranged += [*actions, *rest]
            else:
                arranged.append(step)
        return rendered(arranged, self.data)

    def _lifted(self, steps: Sequence[Step]) -> tuple[list[Step], list[Step]]:
        """The actions at any depth, and the steps without them."""
        actions: list[Step] = []
        has_passed = False
        all_at: Place | None = None

        def without_actions(among: Sequence[Step]) -> list[Step]:
            nonlocal has_passed, all_at
            for step in among:
                if isinstance(step, Action):
                    step.is_implied = False
                    actions.append(step)
                    if has_passed and (place := step.pinned_at or (all_at if step.declares else None)):
                        self.objections.append(NparError(_UNMOVABLE, place))
                all_at = step.place if isinstance(step, UseOfAll) else all_at
                has_passed |= _transforms(step)
                bodies = [body for _, body in step.branches] if isinstance(step, Choice) else []
                for body in [step.steps] if isinstance(step, Turns | Repeat) else bodies:
                    body[:] = without_actions(body)
            return [step for step in among if not isinstance(step, Action)]

        return actions, without_actions(steps)


def _transforms(step: Step) -> bool:
    return not isinstance(step, Lines) or not (isinstance(step, Action) or step.is_comment)


def _is_implied(step: Step) -> bool:
    return isinstance(step, Action) and step.is_implied


def _needs_order(stretch: Sequence[Step]) -> bool:
    """Whole columns will do if what the steps look back at is final by then, and no draw depends on their order."""
    lagged: set[int] = set()
    for step in stretch:
        needs = needs_of([step])
        lagged |= needs.lags
        if needs.random or lagged & targets_of([step]) or any(part.decides_cases for part in walk([step])):
            return True
    return False
