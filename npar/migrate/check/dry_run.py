"""The interpreter on data that it cannot see. All its rules for failure and doubt apply unchanged."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from npar.data.dataset import Dataset, name_key
from npar.data.variable import Doubt
from npar.errors import NparError, Place
from npar.migrate.check import loading, naming, stand_ins
from npar.migrate.check.dry_workspace import DryWorkspace
from npar.migrate.check.findings import Finding, Verdict
from npar.migrate.check.guessing import Guessing, has_unsure_range
from npar.migrate.check.unseen import REST, any_doubt, assume, may_lose, reopen, rest_of
from npar.output.items import Item, Message
from npar.runtime import registry
from npar.runtime.additions import check_lists, maybe_in_lists
from npar.runtime.datasets import NoDataError
from npar.runtime.doubts import WithheldError, describe
from npar.runtime.interpreter import Interpreter, Outcome
from npar.runtime.storage import store
from npar.runtime.transform.making import InputProgram
from npar.syntax.catalog import EFFECTS, Effect
from npar.syntax.commands.blocks import LoopStart
from npar.syntax.expressions import Constant
from npar.syntax.names import Name
from npar.syntax.stakes import stakes
from npar.syntax.statement import COMMENT, Statement

# Their names are those of files and datasets, or they make a dictionary of their own.
_WITHOUT_VARIABLES = {
    "control",
    "settings",
    "data_files",
    "datasets",
    "data_list",
    "get_data",
    "input_program",
    "repeat",
}
_LOADING: dict[str, Callable[[Any, DryWorkspace], None]] = {
    "GET": loading.get,
    "IMPORT": loading.get,
    "SAVE": loading.save,
    "MATCH FILES": loading.combine,
    "ADD FILES": loading.combine,
}
_MAY_DROP = {"DELETE VARIABLES", "RENAME VARIABLES", "VARSTOCASES"}
_STEERING = {"INSERT", "INCLUDE", "CD", "FILE HANDLE", "CLOSE FILE HANDLE", "SET", "PRESERVE", "RESTORE", "FINISH"}
# Other commands warn of what is in the cases, and here there are none.
_WITH_TRUE_WARNINGS = {*_STEERING, COMMENT, "SAVE", "GET", "IMPORT", "DATASET NAME"}
_PAST = re.compile(r"\bwas(?= skipped: | not run\.| not written, )")


class DryRun(Interpreter):
    workspace: DryWorkspace

    def __init__(self, workspace: DryWorkspace) -> None:
        super().__init__(workspace)
        self.findings: list[Finding] = []
        self.wants_open_data = False
        self._outcome: Outcome = "run"
        self._cause: Doubt | None = None
        self._blamed = ""
        self._repeated_unsurely: set[Place] = set()

    def _run(self, statement: Statement) -> list[Item]:
        self._outcome, self._cause, self._blamed = "run", None, statement.name or "text that is no command"
        items = super()._run(statement)
        self._drop_cases()
        for message in items:
            if isinstance(message, Message):
                self._note(statement, message)
        return items

    def _attempt(self, statement: Statement) -> Outcome:
        self._outcome = super()._attempt(statement)
        return self._outcome

    def _execute(self, statement: Statement) -> Outcome:
        is_skipped = statement.name and statement.name not in registry.FAMILIES
        return super()._execute(self._with_sure_targets(statement) if is_skipped else statement)

    def _explained(self, error: NparError) -> NparError:
        explained = super()._explained(error)
        if explained is not error and not isinstance(explained, WithheldError):
            self._blamed = self.workspace.dataset.unseen_additions[-1].command
        return explained

    def _report(self, statement: Statement, error: NparError) -> Outcome:
        self.wants_open_data |= isinstance(error, NoDataError) and self.workspace.datasets.lacks_open_data
        if isinstance(error, WithheldError):
            self._cause = error.doubt
        return super()._report(statement, error)

    def _recover(self, statement: Statement, error: NparError) -> None:
        super()._recover(self._with_sure_targets(statement), error)

    def _perform(self, statement: Statement) -> None:
        workspace, name = self.workspace, statement.name
        command, run = registry.parse(statement), stand_ins.runner(name)
        self._finish_input_program(statement)
        if name == "DO REPEAT" and stand_ins.repeats_unsurely(command, workspace.dataset):
            self._repeated_unsurely.update(child.place for child in command.commands)
        if name in _LOADING:
            _LOADING[name](command, workspace)
        elif registry.FAMILIES[name] in _WITHOUT_VARIABLES or not workspace.datasets.has_data:
            run(command, workspace)
        else:
            self._use_variables(command, run)
        if name == "SAVE" and (rest := rest_of(workspace.dataset)) and rest.possible:
            self._may_be_withheld(rest.possible)

    def _use_variables(self, command: Any, run: stand_ins.Runner) -> None:
        workspace = self.workspace
        statement, before = workspace.statement, workspace.dataset
        self._check_lists(command, before)
        new = assume(before, naming.names(command))
        if statement.name in _MAY_DROP:
            may_lose(before, naming.names(command))
        is_procedure = stand_ins.is_procedure(statement.name)
        seen = workspace.active.run_pending() if is_procedure else before
        has_range, rest = has_unsure_range(command, seen), rest_of(seen)
        is_repeated_unsurely = statement.place in self._repeated_unsurely
        within_reach = any_doubt(seen) if has_range or is_repeated_unsurely else None
        has_run = Guessing(command, lambda each: run(each, workspace), workspace).run()
        if not has_run:
            within_reach = any_doubt(workspace.dataset)
            self._pass_over(has_range=has_range)
        possible = (rest.possible if rest else None) or within_reach
        if is_procedure and possible:
            self._may_be_withheld(possible)
        if has_range or possible or not has_run:
            self._blur_results(possible, may_have_more=has_range or rest is not None)
        self._note_additions(new, before)

    def _check_lists(self, command: Any, dataset: Dataset) -> None:
        if not dataset.unseen_additions:
            return
        statement = self.workspace.statement
        knows_order = rest_of(dataset) is None and not has_unsure_range(command, dataset)
        check_lists(statement, dataset, knows_order=knows_order)
        if not knows_order and (addition := maybe_in_lists(statement, dataset)):
            self._may_be_withheld(addition)

    def _blur_results(self, possible: Doubt | None, *, may_have_more: bool) -> None:
        """What the command made may have other variables than here, and more doubt."""
        workspace = self.workspace
        at_stake = stakes(workspace.statement)
        for file in at_stake.files:
            result = Dataset()
            reopen(result, possible)
            store(Name(file), result, workspace)
        if at_stake.effect is Effect.OUTPUT or registry.FAMILIES[workspace.statement.name] == "dictionary":
            return
        if may_have_more and not rest_of(workspace.dataset):
            reopen(workspace.dataset)
        if possible:
            self._may_have_spread(possible)

    def _pass_over(self, *, has_range: bool) -> None:
        """Go on as if the command had run, and made whatever later commands ask for."""
        workspace = self.workspace
        name, at_stake = workspace.statement.name, stakes(workspace.statement)
        if not has_range:
            self._add("uncertain", f"{name} may fail: that depends on the types of its variables.")
        if registry.FAMILIES[name] == "blocks":
            registry.runner(name)(LoopStart(None, None) if name == "LOOP" else Constant(1.0), workspace)
        if at_stake.reads_cases:
            workspace.active.read_cases()
        if at_stake.effect is not Effect.OUTPUT:
            reopen(workspace.dataset)

    def _may_be_withheld(self, doubt: Doubt) -> None:
        statement = self.workspace.statement
        cause = describe(doubt, statement.place)
        self._add("uncertain", f"{statement.name} may be withheld: only the data can tell if it depends on {cause}.")

    def _with_sure_targets(self, statement: Statement) -> Statement:
        """A command that is not run, without the TOs that only the data could spell out."""
        targets = stakes(statement).targets
        if not targets or not self.workspace.datasets.has_data:
            return statement
        dataset = self.workspace.dataset
        assume(dataset, naming.names(targets))
        has_range = has_unsure_range(targets, dataset)
        if has_range or statement.place in self._repeated_unsurely:
            self._may_have_spread(self._cause or self.workspace.doubt_here())
        tokens = [token for token in statement.tokens if not (has_range and token.word == "TO")]
        return replace(statement, tokens=tokens)

    def _may_have_spread(self, doubt: Doubt) -> None:
        dataset = self.workspace.dataset
        if rest := rest_of(dataset):
            dataset.update(REST, possible=rest.possible or doubt)
        else:
            reopen(dataset, doubt)

    def _note_additions(self, new: list[str], dataset: Dataset) -> None:
        """A name that first appears after a skipped command may be one that the command would have made."""
        statement = self.workspace.statement
        if not new or not dataset.unseen_additions or EFFECTS[statement.name] is Effect.NOTHING:
            return
        made = {name_key(part.text) for part in stakes(statement).targets or () if isinstance(part, Name)}
        if names := [name for name in new if name_key(name) not in made]:
            causes = " or ".join(describe(doubt, statement.place) for doubt in dataset.unseen_additions[-3:])
            listed = ", ".join(names[:5]) + (", ..." if len(names) > 5 else "")
            self._add("uncertain", f"{statement.name} may fail: {listed} may come from {causes}, which is not run.")

    def _finish_input_program(self, statement: Statement) -> None:
        """An input program makes cases of its own, and no procedure is to work on them."""
        active = self.workspace.datasets.current
        if not active or not isinstance(active.pending, InputProgram):
            return
        if statement.name == "TEMPORARY" or stakes(statement).reads_cases:
            active.run_pending()
            self._drop_cases()

    def _drop_cases(self) -> None:
        active = self.workspace.datasets.current
        if active and active.dataset.case_count:
            active.dataset = active.dataset.take(np.arange(0))

    def _note(self, statement: Statement, message: Message) -> None:
        outcome = self._outcome
        verdict: Verdict
        if message.severity == "error" or (outcome == "withheld" and " is withheld: " in message.text):
            verdict = "withheld" if outcome == "withheld" else "failed"
        elif outcome == "skipped" and " was skipped: " in message.text:
            verdict = "skipped"
        elif message.severity == "warning" and (statement.name in _WITH_TRUE_WARNINGS or outcome == "failed"):
            verdict = "warning"
        else:
            return
        blamed = self._cause.command if self._cause else self._blamed
        obstacle = blamed if message.severity == "error" else ""
        text = _PAST.sub("is", message.text)
        self.findings.append(Finding(verdict, statement.name, message.file, message.line, text, obstacle))

    def _add(self, verdict: Verdict, text: str) -> None:
        statement = self.workspace.statement
        self.findings.append(Finding(verdict, statement.name, statement.place.file, statement.place.line, text))
