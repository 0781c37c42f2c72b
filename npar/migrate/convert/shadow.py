"""Tries the job out, to learn its variables and which commands fail. It writes nothing."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from npar.data.dataset import Dataset
from npar.data.variable import Doubt
from npar.errors import NparError
from npar.output.items import Item, Message
from npar.procedures.npar_tests.resolve import resolve
from npar.runtime import registry
from npar.runtime.active import OpenData
from npar.runtime.additions import check_lists
from npar.runtime.datasets import NoDataError
from npar.runtime.doubts import doubtful_dataset
from npar.runtime.files import Files
from npar.runtime.interpreter import Interpreter, Outcome
from npar.runtime.transform.program import program_of
from npar.runtime.workspace import Workspace
from npar.syntax.names import Name
from npar.syntax.statement import Statement

# The commands of these families may come before any data are open.
_WITHOUT_DATA = {"control", "settings", "data_files", "data_list", "get_data", "datasets", "combine", "input_program"}
TRANSFORMING = {"assignments", "recode", "selection", "blocks", "declarations"}


@dataclass(slots=True)
class Trial:
    """How one statement went."""

    statement: Statement
    former: OpenData | None  # the dataset that was active before it
    dictionary: Dataset | None  # that dataset's variables, if they are known
    folder: Path
    fuzz_bits: int
    error: NparError | None = None
    messages: list[Message] = field(default_factory=list)
    lacks_data: bool = False  # it is the first to use data that the job does not open and the caller did not supply
    found: dict[str, Path] = field(default_factory=dict)  # the files that were not at the paths it gave

    @property
    def warnings(self) -> list[Message]:
        return [message for message in self.messages if message.severity == "warning"]


class _UnwrittenFiles(Files):
    found: dict[str, Path]

    def locate(self, name: Name, default_suffix: str = "") -> Path:
        """The search takes in the working folder, which may be another when the script runs."""
        path = super().locate(name, default_suffix)
        # A handle may carry an encoding, or have the name of a folder on the path.
        if path != self.folder / name.text and not self.handles:
            self.found[name.text] = path
        return path

    def target(self, name: Name) -> tuple[Path | None, str]:
        return None, "the job is only being converted"


class Shadow(Interpreter):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._files = _UnwrittenFiles(workspace.tell, overwrite=False)
        self._files.inputs, workspace.files = workspace.files.inputs, self._files
        self.opening_messages: list[Message] = []
        self._has_started = False
        self._window: tuple[OpenData, Doubt] | None = None  # what stands for the data that the script must be given

    def trials(self, path: Path, *, batch: bool) -> Iterator[Trial]:
        commands = self.run_file(path, batch=batch)
        self.opening_messages += [item for item in next(commands) if isinstance(item, Message)]
        return (self._trial for _ in commands)

    def _run(self, statement: Statement) -> list[Item]:
        workspace = self.workspace
        if registry.FAMILIES.get(statement.name, "control") not in _WITHOUT_DATA:
            with suppress(NparError):
                workspace.dataset  # noqa: B018 (it opens the supplied data)
        former = workspace.datasets.current
        known = former.dataset.copy() if former and not former.dataset.doubt else None
        trial = self._trial = Trial(statement, former, known, workspace.files.folder, workspace.settings.fuzz_bits)
        self._files.found = trial.found
        items = super()._run(statement)
        trial.messages = [item for item in items if isinstance(item, Message)]
        if trial.error is None:
            trial.error = next((NparError(each.text) for each in trial.messages if each.severity == "error"), None)
        self._has_started |= statement.name == "NEW FILE" or workspace.datasets.current is not None
        return items

    def _perform(self, statement: Statement) -> None:
        try:
            if statement.name == "DATASET NAME" and not self._has_started:
                self.workspace.dataset  # noqa: B018 (it raises if there are no data)
            if statement.name == "DATASET ACTIVATE":
                self._offer_window(registry.parse(statement))
            self._try_out(statement)
        except NoDataError:
            if self._has_started:
                raise
            self._trial.lacks_data = True
            self.workspace.datasets.open(doubtful_dataset(doubt := self.workspace.doubt_here()))
            self._window = self.workspace.active, doubt
            self._try_out(statement)

    def _offer_window(self, name: Name) -> None:
        """Once the script is given data, an undefined name means those, and not whatever is active."""
        datasets = self.workspace.datasets
        if self._window and self._window[0] is not datasets.current and not datasets.is_known(name.text):
            datasets.put(name.text, doubtful_dataset(self._window[1]))
            self._window = None

    def _try_out(self, statement: Statement) -> None:
        workspace, family = self.workspace, registry.FAMILIES[statement.name]
        if (family in TRANSFORMING or family == "dictionary") and workspace.dataset.doubt:
            # Without the variables there is nothing to learn, but that transformations are pending.
            program_of(workspace)
        elif statement.name == "NPAR TESTS":
            # An exact test may take minutes, so only the variables are checked.
            command = registry.parse(statement)
            check_lists(statement, workspace.dataset)
            dataset = workspace.procedure_cases()
            for name in resolve(command, dataset).variables:
                if dataset.variable(name).doubt:
                    dataset.column(name)
        else:
            super()._perform(statement)

    def _report(self, statement: Statement, error: NparError) -> Outcome:
        self._trial.error = error
        return super()._report(statement, error)

    def _stop_included_file(self) -> None:
        """The script stops at a real error, and one that comes of absent data must not hide the rest of the file."""
