"""A workspace that reads no data and writes nothing. It notes what the job would take from outside."""

from dataclasses import replace
from pathlib import Path

from npar.data.dataset import Dataset, name_key
from npar.errors import NparError
from npar.migrate.check.findings import Kind, Need
from npar.migrate.check.unseen import assume, unseen_dataset
from npar.procedures.settings import Settings
from npar.runtime.active import OpenData
from npar.runtime.datasets import Datasets, Supplied
from npar.runtime.files import Files, LostFileError
from npar.runtime.paths import file_names
from npar.runtime.registry import FAMILIES
from npar.runtime.workspace import Workspace
from npar.syntax.commands.data_files import Compression
from npar.syntax.names import Name


class DryWorkspace(Workspace):
    datasets: "_Datasets"

    def __init__(self, encoding: str | None, *, has_open_data: bool) -> None:
        """`has_open_data` is as if the job were run with a plain --data FILE."""
        super().__init__(Settings(), encoding=encoding)
        self.files = _Files(self)
        self.datasets = _Datasets(self, Supplied("the open data", self._open_data) if has_open_data else None)
        self.expected: list[str] = []  # the variables that MATCH FILES or ADD FILES takes its files to have
        self.loaded: list[Dataset] = []  # since MATCH FILES or ADD FILES last began
        self._needs: dict[tuple[Kind, str], Need] = {}

    @property
    def needs(self) -> list[Need]:
        """Two lost files of one name are told apart by their paths."""
        flags = [(need.data or "").lower() for need in self._needs.values()]
        return [
            replace(need, data=f"{need.name}=FILE")
            if need.kind == "file" and need.data and flags.count(need.data.lower()) > 1
            else need
            for need in self._needs.values()
        ]

    def need(self, kind: Kind, name: str, *, found: Path | None = None, data: str | None = None) -> None:
        place = self.statement.place
        need = Need(kind, name, place.file, place.line, str(found) if found else None, data)
        self._needs.setdefault((kind, str(found or name.lower())), need)

    def with_expected(self, dataset: Dataset) -> Dataset:
        assume(dataset, self.expected)
        self.loaded.append(dataset)
        return dataset

    def read_data_file(self, path: Path, encoding: str | None = None) -> Dataset:
        return self.with_expected(unseen_dataset())

    def write_data_file(self, dataset: Dataset, path: Path, compression: Compression) -> None:
        """The data stay in memory, where a later GET looks first."""

    def _open_data(self) -> Dataset:
        self.need("open", "", data="FILE")
        return unseen_dataset()


class _Files(Files):
    def __init__(self, workspace: DryWorkspace) -> None:
        super().__init__(workspace.tell, overwrite=False)
        self._workspace = workspace

    def locate(self, name: Name, default_suffix: str = "") -> Path:
        """A data file that is lost is taken to be supplied."""
        command, need = self._workspace.statement.name, self._workspace.need
        kind: Kind = "syntax" if command in {"INSERT", "INCLUDE"} else "file"
        try:
            found = super().locate(name, default_suffix)
        except LostFileError:
            written = self.spelled_out(name.text)
            if FAMILIES[command] == "combine" and written.isidentifier():
                raise  # It is looked for among the datasets next.
            can_bind = kind == "file" and command != "DATA LIST"
            own_name = (file_names(written) or [written])[-1]
            need(kind, name.text if written == own_name else written, data=f"{own_name}=FILE" if can_bind else None)
            if kind == "syntax":
                raise
            return Path(written)
        need(kind, name.text, found=found)
        return found

    def recall(self, name: Name) -> Dataset | None:
        kept = super().recall(name)
        return kept and self._workspace.with_expected(kept.copy())

    def record_written(self, name: Name, path: Path, *, keep: bool) -> None:
        super().record_written(name, path, keep=True)


class _Datasets(Datasets):
    def __init__(self, workspace: DryWorkspace, unnamed: Supplied | None) -> None:
        super().__init__(workspace.tell, unnamed, {})
        self._workspace = workspace
        self._closed: set[str] = set()

    @property
    def lacks_open_data(self) -> bool:
        """Whether a plain --data FILE would be active now, were it given."""
        return not self._started and not self.has_data

    def require(self, name: Name) -> OpenData:
        """A name that the job does not define is taken to be supplied, unless the job has closed it."""
        was_known = self.is_known(name.text)
        try:
            data = super().require(name)
        except NparError:
            if name_key(name.text) in self._closed:
                raise
            self._workspace.need("dataset", name.text, data=f"{name.text}=FILE")
            self.put(name.text, unseen_dataset())
            data = super().require(name)
        if not was_known and data is self._window:
            self._workspace.need("dataset", name.text, data="FILE")
        self._workspace.with_expected(data.dataset)
        return data

    def opened(self, name: str) -> OpenData | None:
        if data := super().opened(name):
            self._workspace.with_expected(data.dataset)
        return data

    def close(self, name: str) -> bool:
        self._closed.add(name_key(name))
        return super().close(name)
