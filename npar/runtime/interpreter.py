"""Runs statements in order. A command that fails is reported, and the run goes on."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Literal

from npar.data.dataset import UnknownVariableError
from npar.errors import NparError, Place
from npar.output.items import Item, Message, Syntax
from npar.procedures.report import Report
from npar.runtime import registry
from npar.runtime.additions import check_lists
from npar.runtime.doubts import KeptInDoubtError, WithheldError, describe, doubtful_dataset
from npar.runtime.omissions import account_for, skip_message, unknown_command_error, warn_of_joined_command
from npar.runtime.sources import decode_for, read_syntax
from npar.runtime.workspace import Frame, Workspace
from npar.syntax.catalog import EFFECTS, Effect
from npar.syntax.stakes import stakes
from npar.syntax.statement import COMMENT, MACRO_CALL, Statement
from npar.syntax.swallowed import swallowed_command
from npar.syntax.tokens import NAME

Outcome = Literal["run", "skipped", "failed", "withheld"]
OUTCOMES: tuple[Outcome, ...] = ("run", "skipped", "failed", "withheld")
_TAKE_ANY_WORDS = {"TITLE", "SUBTITLE", "ECHO", "SET"}


class Interpreter:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.outcomes: Counter[Outcome] = Counter()

    @property
    def summary(self) -> str:
        return "Commands: " + ", ".join(f"{self.outcomes[outcome]} {outcome}" for outcome in OUTCOMES) + "."

    def run_file(self, path: Path, *, batch: bool = False) -> Iterator[list[Item]]:
        """What each command puts out, as it is run. An unreadable file raises."""
        self.workspace.files.start_in(path.parent)
        self.workspace.report = Report(place=Place(str(path), 1))
        text = read_syntax(path, self.workspace)
        yield self.workspace.report.items
        yield from self.run_text(text, str(path), batch=batch, path=path)

    def run_bytes(self, raw: bytes, name: str, *, batch: bool, encoding: str | None = None) -> Iterator[list[Item]]:
        self.workspace.report = Report(place=Place(name, 1))
        text = decode_for(raw, name, self.workspace, encoding)
        yield self.workspace.report.items
        yield from self.run_text(text, name, batch=batch)

    def closing_messages(self) -> list[Item]:
        """What can be said only once no more syntax will come."""
        report = Report(place=self.workspace.statement.place)
        for supplied in self.workspace.datasets.unused:
            report.tell("warning", f"The syntax did not use {supplied.description}.")
        return report.items

    def run_text(self, text: str, file: str, *, batch: bool = False, path: Path | None = None) -> Iterator[list[Item]]:
        frames = self.workspace.frames
        self.workspace.generated = 0
        frames[:] = [Frame(self.workspace.statements_of(text, file, batch=batch), path)]
        while frames:
            statement = next(frames[-1].statements, None)
            if statement is None:
                frames.pop()
            else:
                yield self._run(statement)

    def _run(self, statement: Statement) -> list[Item]:
        workspace = self.workspace
        workspace.statement = statement
        report = workspace.report = Report(statement.name, statement.place)
        if statement.name == COMMENT:
            self._check_comment(statement)
        else:
            outcome = self._attempt(statement)
            self.outcomes[outcome] += 1
            if outcome == "failed":
                self._stop_included_file()
        return [_echo(statement), *report.items] if statement.text else report.items

    def _check_comment(self, comment: Statement) -> None:
        if lost := swallowed_command(comment):
            text = f"This {lost.name} is not run, as in SPSS: the comment on line {comment.place.line} has no period."
            self.workspace.tell("warning", text, lost.place)

    def _attempt(self, statement: Statement) -> Outcome:
        try:
            return self._execute(statement)
        except NparError as error:
            failure = error
        except MemoryError:
            failure = NparError(f"{statement.name} ran out of memory.")
        except RecursionError:
            failure = NparError(f"{statement.name} is nested too deeply.")
        except Exception as error:
            failure = NparError(f"{statement.name} failed through a fault in npar itself: {error!r}. Please report it.")
        failure = self._explained(failure)
        outcome = self._report(statement, failure)
        try:
            self._recover(statement, failure)
        except Exception:
            # Not even the damage can be told, as when the data are unreadable, so nothing that follows is trusted.
            self.workspace.datasets.open(doubtful_dataset(self.workspace.doubt_here()))
        return outcome

    def _execute(self, statement: Statement) -> Outcome:
        workspace = self.workspace
        if statement.fault:
            raise statement.fault
        if not statement.name:
            raise unknown_command_error(statement)
        if statement.name not in registry.FAMILIES or statement.name in _TAKE_ANY_WORDS:
            warn_of_joined_command(statement, workspace)
        if statement.name not in registry.FAMILIES:
            at_stake = stakes(statement)
            workspace.tell(*skip_message(statement, at_stake))
            account_for(statement, at_stake, workspace, workspace.doubt_here())
            return "skipped"
        self._perform(statement)
        failed = any(isinstance(item, Message) and item.severity == "error" for item in workspace.report.items)
        return "failed" if failed else "run"

    def _perform(self, statement: Statement) -> None:
        command = registry.parse(statement)
        if active := self.workspace.datasets.current:
            check_lists(statement, active.dataset)
        registry.runner(statement.name)(command, self.workspace)

    def _explained(self, error: NparError) -> NparError:
        """A variable may be unknown only because an earlier command was not run."""
        active = self.workspace.datasets.current
        if not isinstance(error, UnknownVariableError) or active is None:
            return error
        if active.dataset.doubt:
            return WithheldError(active.dataset.doubt)
        if skipped := active.dataset.unseen_additions:
            causes = " or ".join(describe(doubt, self.workspace.statement.place) for doubt in skipped[-3:])
            return NparError(f"{error.text} It may come from {causes}, which was not run.", error.place)
        return error

    def _report(self, statement: Statement, error: NparError) -> Outcome:
        report = self.workspace.report
        if not isinstance(error, WithheldError):
            report.tell("error", error.text, error.place)
            return "failed"
        report.items[:] = [item for item in report.items if isinstance(item, Message) and not item.is_in_table]
        has_result = EFFECTS.get(statement.name) is Effect.OUTPUT
        report.tell("error" if has_result else "note", f"{statement.name} is withheld: {error.reason(statement.place)}")
        return "withheld"

    def _recover(self, statement: Statement, error: NparError) -> None:
        workspace = self.workspace
        doubt = error.doubt if isinstance(error, WithheldError) else workspace.doubt_here()
        if not statement.name:
            first = statement.tokens[0]
            if not ((workspace.unseen_macros and first.type == NAME) or first.text.startswith("!")):
                return
            statement = replace(statement, name=MACRO_CALL)
            doubt = workspace.unseen_macros or replace(doubt, command=MACRO_CALL)
        if recover := registry.recovery(statement.name):
            recover(statement, workspace, doubt)
            return
        at_stake = stakes(statement)
        if isinstance(error, KeptInDoubtError):
            at_stake = replace(at_stake, files=())
        account_for(statement, at_stake, workspace, doubt)

    def _stop_included_file(self) -> None:
        """INCLUDE ends at an error. The error may be ours alone, so what follows may have run in SPSS."""
        workspace = self.workspace
        frames = workspace.frames
        innermost = next((at for at in reversed(range(len(frames))) if frames[at].path), None)
        if innermost is None or not frames[innermost].stops_on_error:
            return
        rest = [statement for frame in frames[innermost:] for statement in frame.statements]
        if any(statement.name != COMMENT for statement in rest):
            workspace.tell("warning", f"After this error the rest of {frames[innermost].path} is not run, as in SPSS.")
            include = replace(workspace.statement, name="INCLUDE", tokens=())
            account_for(
                include, stakes(include), workspace, replace(workspace.doubt_here(), command="what follows the error")
            )


def _echo(statement: Statement) -> Syntax:
    """A report may be published, so it does not repeat the raw data."""
    is_data = statement.name == "BEGIN DATA"
    text = "BEGIN DATA\n(not shown)\nEND DATA." if is_data else statement.text
    return Syntax(text, statement.place.line)
