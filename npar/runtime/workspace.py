"""All that a command can see and change."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from npar.data.dataset import Dataset
from npar.data.variable import Doubt
from npar.errors import NparError, Place
from npar.output.items import Severity
from npar.procedures.report import Report
from npar.procedures.settings import Settings
from npar.runtime.active import OpenData
from npar.runtime.datasets import Datasets, Supplied
from npar.runtime.doubts import WithheldError, guarded
from npar.runtime.files import Files
from npar.runtime.mentions import Mentions
from npar.syntax.macros.expansion import Macros, MacroSettings
from npar.syntax.reader import read_statements, split_text
from npar.syntax.statement import Statement

if TYPE_CHECKING:
    import pandas as pd

    from npar.syntax.commands.data_files import Compression

# Lines inserted plus commands repeated in one run. Files that each insert the next one twice would never end.
MAX_GENERATED = 200_000

Source: TypeAlias = "str | PathLike[str] | pd.DataFrame"


@dataclass(slots=True)
class Frame:
    """Statements that wait their turn: those of the job, of an inserted file or of a DO REPEAT."""

    statements: Iterator[Statement]
    path: Path | None = None
    stops_on_error: bool = False


class Workspace:
    def __init__(
        self,
        settings: Settings,
        data: "Source | None" = None,
        named_data: "Mapping[str, Source] | None" = None,
        *,
        encoding: str | None = None,
        overwrite: bool = False,
    ) -> None:
        self.settings = settings
        self.encoding = encoding  # of syntax and supplied CSV files, if the caller named one
        self.report = Report()
        self.statement = Statement("", (), Place("", 0, 0))
        self.frames: list[Frame] = []
        self.generated = 0
        self.macros = Macros()
        self.preserved: list[tuple[Settings, MacroSettings]] = []
        # A command that was not run and may have defined macros.
        self.unseen_macros: Doubt | None = None
        self.files = Files(self.tell, overwrite=overwrite)
        named = {name: self._supplied(source) for name, source in (named_data or {}).items()}
        self.datasets = Datasets(self.tell, None if data is None else self._supplied(data), named)
        self._mentions = Mentions()
        self._random: np.random.Generator | None = None
        self._has_noted_random = False

    def tell(self, severity: Severity, text: str, place: Place | None = None) -> None:
        self.report.tell(severity, text, place)

    @property
    def active(self) -> OpenData:
        return self.datasets.active

    @property
    def dataset(self) -> Dataset:
        """The active dataset, for its dictionary. Its values may lag behind pending transformations."""
        return self.active.dataset

    def procedure_cases(self) -> Dataset:
        """Run what is pending, end TEMPORARY, and give data whose doubtful columns withhold the result."""
        return guarded(self.active.read_cases())

    def trusted_dataset(self) -> Dataset:
        """The active dataset with its values brought up to date, if none of them is in doubt."""
        dataset = self.active.run_pending()
        if doubt := dataset.doubt:
            raise WithheldError(doubt, "The data")
        for variable in dataset.variables:
            if variable.doubt:
                raise WithheldError(variable.doubt, variable.name)
        return dataset

    def doubt_here(self) -> Doubt:
        """The current command, as a reason to withhold later results."""
        return Doubt(self.statement.name, self.statement.place)

    def random(self) -> "np.random.Generator":
        """The stream for random functions and SAMPLE."""
        if not self._has_noted_random:
            self._has_noted_random = True
            self.tell("note", "Random numbers follow the seed, but they are not the ones that SPSS would draw.")
        if self._random is None:
            self._random = np.random.default_rng(self.settings.seed)
        return self._random

    def restart_random(self) -> None:
        self._random = None

    def spend_generated(self, commands: int) -> None:
        if self.generated + commands > MAX_GENERATED:
            raise NparError(f"INSERT and DO REPEAT can add at most {MAX_GENERATED:,} lines and commands to a run.")
        self.generated += commands

    def statements_of(self, text: str, file: str, *, batch: bool) -> Iterator[Statement]:
        passages = split_text(text, file, batch=batch)
        self._mentions.add(passages)
        return read_statements(passages, self.macros)

    def read_data_file(self, path: Path, encoding: str | None = None) -> Dataset:
        from npar.data.reading import read_data

        for supplied in self.datasets.supplied:
            supplied.is_used |= supplied.path is not None and supplied.path.resolve() == path.resolve()
        return read_data(
            path, tell=self.tell, wanted=self._mentions.among, encoding=encoding, progress=self.settings.progress
        )

    def write_data_file(self, dataset: Dataset, path: Path, compression: "Compression") -> None:
        from npar.data.sav_writer import write_sav

        write_sav(dataset, path, compression=compression)

    def _read_supplied(self, path: Path) -> Dataset:
        from npar.data.reading import file_kind

        return self.read_data_file(path, self.encoding if file_kind(path) == "text" else None)

    def _supplied(self, source: Source) -> Supplied:
        if isinstance(source, str | PathLike):
            path = Path(source).absolute()
            self.files.inputs.add(path)
            return Supplied(str(source), partial(self._read_supplied, path), path)
        import pandas as pd

        from npar.data.frames import from_frame

        if not isinstance(source, pd.DataFrame):
            raise NparError(f"Data must be a path or a pandas DataFrame, not {type(source).__name__}.")
        return Supplied("the supplied DataFrame", partial(from_frame, source.copy(), tell=self.tell))
