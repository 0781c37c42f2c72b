"""Takes the statements of a job in turn, and decides for each: code, a comment, or a statement that raises."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from npar.data.dataset import Dataset
from npar.errors import NparError, Place
from npar.migrate.convert import (
    control,
    dictionary,
    files,
    npar_tests,
    procedures,
    reshaping,
    structures,
    transformations,
)
from npar.migrate.convert.comments import comments_of, quoted
from npar.migrate.convert.context import Context, file_key, relative_path
from npar.migrate.convert.layout import script_text
from npar.migrate.convert.python import Source, call, check_nesting, comment, given
from npar.migrate.convert.shadow import TRANSFORMING, Shadow, Trial
from npar.output.items import Message
from npar.release import DEFAULT_RELEASE
from npar.runtime import registry
from npar.runtime.additions import maker_of_variable, note_addition, variable_spans
from npar.runtime.doubts import WithheldError
from npar.runtime.files import LostFileError
from npar.runtime.omissions import skip_message
from npar.runtime.options import make_workspace
from npar.syntax.catalog import Effect
from npar.syntax.names import Name
from npar.syntax.stakes import stakes
from npar.syntax.statement import COMMENT, Statement

_MODULES = (control, dictionary, files, npar_tests, procedures, reshaping, structures, transformations)
# Whether these fail does not depend on the variables of the active dataset.
_ON_THEIR_OWN = {"control", "settings", "data_list", "get_data", "datasets", "repeat", "input_program"}
_MAKE_VARIABLES = {*TRANSFORMING, "rank", "autorecode", "aggregate", "combine", "descriptives"} - {"selection"}
_READERS = {"GET", "IMPORT", "GET DATA", "DATA LIST", "MATCH FILES", "ADD FILES", "DATASET ACTIVATE"}


@dataclass(frozen=True, slots=True)
class Conversion:
    script: str
    messages: list[Message]
    inputs: frozenset[Path]

    @property
    def is_complete(self) -> bool:
        return all(message.severity != "error" for message in self.messages)


def convert(
    job: Path,
    script_folder: Path,
    data: str | None = None,
    named_data: Mapping[str, str] | None = None,
    *,
    spss_version: int = DEFAULT_RELEASE,
    seed: int | None = None,
    encoding: str | None = None,
    batch: bool = False,
) -> Conversion:
    """The script for a job. Its paths are right if it is kept in `script_folder`."""
    named = named_data or {}
    unused: dict[str, Any] = dict.fromkeys(("advise", "plots", "overwrite"), False)
    shadow = Shadow(make_workspace(data, named, spss_version=spss_version, seed=seed, encoding=encoding, **unused))
    translator = _Translator(shadow)
    for trial in shadow.trials(job, batch=batch):
        translator.take(trial)
    translator.context.flush()

    def placed(path: str | Path) -> str:
        return relative_path(Path(path).absolute(), script_folder)

    options = given(
        folder=(placed(job.absolute().parent.resolve()), "."),
        data=(data and placed(data), None),
        named_data=({name: placed(path) for name, path in named.items()}, {}),
        seed=(seed, None),
        encoding=(encoding if data or named else None, None),
    )
    # The release is always named, since the default may move on.
    start = call("Job", Source("__file__"), **options, spss_version=spss_version)
    script = script_text([*comment(f"Translated from {job.name}."), f"job = {start}", "", *translator.context.lines])
    check_nesting(script)
    closing = [item for item in shadow.closing_messages() if isinstance(item, Message)]
    messages = [*shadow.opening_messages, *translator.context.messages, *closing]
    return Conversion(script, messages, frozenset(shadow.workspace.files.inputs))


class _Translator:
    def __init__(self, shadow: Shadow) -> None:
        self.context = Context(shadow.workspace)
        # Where the shadow's doubts start that are no obstacle: the data are absent, or the script raises there already.
        self._explained: set[Place] = set()
        self._last_line = Place("", 0)
        self._unseen = Dataset()  # has no variables, only a record of the skipped commands that add some
        self._follows_additions = False  # whether variables may have been made after those of a skipped command

    def take(self, trial: Trial) -> None:
        context, statement = self.context, trial.statement
        context.trial = trial
        self._keep_layout(statement)
        if statement.name == COMMENT:
            context.report.items += trial.messages
        elif statement.name in registry.FAMILIES or statement.fault:
            self._translate(trial)
        elif statement.name:
            self._skip(statement)
        else:
            self._pass_over(trial)

    def _keep_layout(self, statement: Statement) -> None:
        """The job's blank lines and comments."""
        if not statement.text:
            return
        place, last = statement.place, self._last_line
        if place.file != last.file or place.line > last.line + 1:
            self.context.note("")
        self._last_line = Place(place.file, place.line + statement.text.count("\n"))
        self.context.note(*comments_of(statement))

    def _translate(self, trial: Trial) -> None:
        context, statement = self.context, trial.statement
        try:
            command = registry.parse(statement)
            if statement.name == "DO REPEAT" and trial.dictionary is None and structures.needs_python_loop(command):
                self._repeat(command)
                return
            self._check(trial)
            self._write(statement, command)
        except NparError as error:
            self._refuse(error.text)
            if stakes(statement).reads_cases:
                context.read_cases()

    def _check(self, trial: Trial) -> None:
        """Raise what would go wrong in `npar run`, unless that only comes of data that are not at hand."""
        context, error, name = self.context, trial.error, trial.statement.name
        if trial.lacks_data:
            self._explained.add(context.place)
            context.tell("warning", 'The job opens no data here. Name them in the script: Job(..., data="FILE").')
        if error is None:
            return
        if isinstance(error, WithheldError):
            if error.doubt.place not in self._explained:
                self._explained.add(error.doubt.place)
                self._refuse(f"npar withholds this, as {error.reason(context.place)}")
        elif name in _READERS and (isinstance(error, LostFileError) or error.text.startswith("No dataset is named")):
            context.tell("warning", f"{error.text} The script will need these data.", error.place)
        elif not self._is_blind(trial):
            raise error
        self._explained.add(context.place)

    def _is_blind(self, trial: Trial) -> bool:
        name = trial.statement.name
        if registry.FAMILIES[name] in _ON_THEIR_OWN or name in _READERS:
            return False
        return trial.lacks_data or (trial.former is not None and trial.dictionary is None)

    def _write(self, statement: Statement, command: Any) -> None:
        context = self.context
        self._check_additions(statement)
        if registry.FAMILIES[statement.name] in TRANSFORMING:
            context.require_data()
            context.check_not_resumed(acts_ahead=False)
        _converter(statement.name)(command, context)

    def _check_additions(self, statement: Statement) -> None:
        """Without the data, the shadow cannot tell what needs the variables of a skipped command."""
        context = self.context
        if not context.may_have_additions:
            return
        if context.trial.dictionary is None:
            if any(self._follows_additions or not ends for ends in variable_spans(statement)):
                raise NparError("TO or ALL may take in what a skipped command adds. List the names, or give --data.")
            sets_every_case = statement.name in {"COMPUTE", "COUNT"} and not context.block.open
            for target in () if sets_every_case else stakes(statement).targets or ():
                if isinstance(target, Name) and (maker := maker_of_variable(target.text, self._unseen)):
                    raise NparError(f"{target.text} may come from {maker.command}. If it does not, give --data.")
        self._follows_additions |= registry.FAMILIES[statement.name] in _MAKE_VARIABLES

    def _repeat(self, command: Any) -> None:
        context, trial = self.context, self.context.trial
        self._explained.add(context.place)
        self._check(replace(trial, error=None))
        context.require_data()
        children = structures.begin_python_loop(command, context)
        depth = len(context.block.open)
        try:
            for child in children:
                context.trial = replace(trial, statement=child)
                self._write(child, registry.parse(child))
            if len(context.block.open) != depth:
                raise NparError("A DO IF that reaches out of this DO REPEAT can be translated only with the data.")
        finally:
            context.trial, context.stand_ins = trial, {}
            del context.block.open[depth - 1 :]

    def _skip(self, statement: Statement) -> None:
        context, at_stake = self.context, stakes(statement)
        severity, text = skip_message(statement, at_stake)
        if at_stake.reads_cases:
            context.read_cases()
        context.unwritten |= {file_key(file): statement.name for file in at_stake.files}
        if at_stake.effect in {Effect.CHANGES, Effect.REPLACES}:
            self._refuse(f"npar does not run {statement.name}, which may change the data.")
            return
        if at_stake.effect is Effect.ADDS:
            context.may_have_additions = True
            note_addition(self._unseen, statement, context.workspace.doubt_here())
        context.tell(severity, text)
        context.note(*comment(text), *quoted(statement))

    def _pass_over(self, trial: Trial) -> None:
        """SPSS, too, goes on after text that is no command. But it may be a macro, or end an included file."""
        context, workspace, text = self.context, self.context.workspace, trial.error.text if trial.error else ""
        may_be_macro = workspace.unseen_macros or trial.statement.tokens[0].text.startswith("!")
        if may_be_macro or any(frame.stops_on_error for frame in workspace.frames):
            self._refuse(text)
        else:
            context.tell("warning", f"{text} It is kept as a comment.")
            context.note("# This was no command, so SPSS did not run it:", *quoted(trial.statement))

    def _refuse(self, reason: str) -> None:
        context = self.context
        self._explained.add(context.place)
        context.act(*context.refusal(reason, context.place, quoted(context.trial.statement)))


def _converter(name: str) -> Callable[[Any, Context], None]:
    """`convert_*(command, context)`."""
    function_name = f"convert_{name.lower().replace(' ', '_')}"
    for module in _MODULES:
        if function := getattr(module, function_name, None):
            return function  # type: ignore[no-any-return]
    raise NparError(f"{name} has no translation.")
