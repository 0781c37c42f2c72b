"""Translated transformations. They are the runtime's steps, so that its analysis of them serves here too."""

from collections.abc import Sequence

from npar.data.variable import Doubt
from npar.errors import Place
from npar.migrate.convert.python import CASES, indented, is_code
from npar.runtime.transform.loops import Loop
from npar.runtime.transform.steps import Branches, Formula, Needs, Step


def formula(needs: Needs) -> Formula:
    """One that is only analysed, never worked out."""
    return Formula(lambda cases, rows: rows, needs)


class Lines(Step):
    """Code that acts on the cases that reach it. With no code it is a comment or a blank line."""

    def __init__(self, *lines: str, needs: Needs | None = None, targets: Sequence[int] = ()) -> None:
        self.lines, self.targets, self._needs = lines, targets, needs or Needs()

    @property
    def formulas(self) -> Sequence[Formula]:
        return (formula(self._needs),)

    @property
    def is_comment(self) -> bool:
        return not any(map(is_code, self.lines))


class Assignment(Lines):
    """Sets a value, perhaps only under a condition."""

    condition = ""
    is_constant = False


class Action(Lines):
    """Code that runs once, whatever block it stands in, such as a change to the dictionary."""

    is_implied = False  # a declaration that the next assignment makes needless, as long as they stay together
    declares = False
    pinned_at: Place | None = None  # set if it cannot move ahead of other transformations


class UseOfAll(Lines):
    """Marks an ALL that the script spells out. No variable that is declared after it may move ahead of it."""

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place


class Choice(Branches):
    def __init__(self, needs: Needs, tests: tuple[str, str]) -> None:
        super().__init__(formula(needs))
        # For each branch but ELSE: its condition as true or false, and as true, false or missing.
        self.tests = [tests]


class Turns(Loop):
    def __init__(self, origin: Doubt, start: str, index: int | None = None) -> None:
        super().__init__(origin, index)
        self.start = start
        self.first_lines: list[str] = []
        self.last_lines: list[str] = []


class Repeat(Step):
    """A Python `for` with these steps as its body."""

    def __init__(self, header: str = "") -> None:
        self.header = header
        self.steps: list[Step] = []

    @property
    def body(self) -> Sequence[Step]:
        return self.steps


class Making(Repeat):
    """An input program."""


def rendered(steps: Sequence[Step], cases: str, depth: int = 1) -> list[str]:
    """`cases` is the Python variable that holds the cases at this depth."""
    suffix = str(depth) if depth > 1 else ""
    lines: list[str] = []
    for step in steps:
        if isinstance(step, Choice):
            lines += _choice(step, cases, f"cases{suffix}", depth)
        elif isinstance(step, Turns):
            body = [Lines(*step.first_lines), *step.steps, Lines(*step.last_lines)]
            lines += for_loop(f"looping{suffix}", step.start.replace(CASES, cases), body, depth + 1)
        elif isinstance(step, Repeat):
            lines += [step.header, *_suite(rendered(step.steps, cases, depth))]
        elif isinstance(step, Assignment) and step.condition:
            lines += _conditional(step, cases, f"cases{suffix}")
        elif isinstance(step, Lines) and not (isinstance(step, Action) and step.is_implied):
            lines += (line.replace(CASES, cases) for line in step.lines)
    return lines


def for_loop(variable: str, source: str, steps: Sequence[Step], depth: int = 1) -> list[str]:
    body = rendered(steps, variable, depth)
    return [f"for {variable if any(map(is_code, body)) else '_'} in {source}:", *_suite(body)]


def _conditional(step: Assignment, cases: str, chosen: str) -> list[str]:
    where, (line,) = f"{cases}.where({step.condition.replace(CASES, cases)})", step.lines
    if step.is_constant:
        return [line.replace(CASES, where)]
    return [f"with {where} as {chosen}:", *indented([line.replace(CASES, chosen)])]


def _choice(step: Choice, cases: str, chosen: str, depth: int) -> list[str]:
    lines: list[str] = []
    rest = chosen.replace("cases", "rest")
    for position, (_, steps) in enumerate(step.branches):
        if position == len(step.tests):
            source = f"{chosen}.others"
        else:
            lines += [f"{rest} = {chosen}.others"] if position else []
            among, is_last = rest if position else cases, position + 1 == len(step.branches)
            source = f"{among}.where({step.tests[position][0 if is_last else 1].replace(CASES, among)})"
        body = rendered(steps, chosen, depth + 1)
        outermost = [line for line in body if is_code(line) and not line.startswith(" ")]
        # Linters want a `with` that holds only another to be joined to it.
        is_only_with = len(outermost) == 1 and outermost[0].startswith("with ")
        lines += [f"{chosen} = {source}", *body] if is_only_with else [f"with {source} as {chosen}:", *_suite(body)]
    return lines


def _suite(body: list[str]) -> list[str]:
    return indented(body if any(map(is_code, body)) else [*body, "pass"])
