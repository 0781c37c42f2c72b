"""Where a script's data come from and go to: files, literals, DataFrames and named datasets."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

import numpy as np

from npar.data.dataset import Dataset
from npar.data.format_types import MAX_STRING_WIDTH
from npar.data.formats import parse_format
from npar.data.text_layout import DelimitedLayout, FixedLayout, SheetOptions, TextField
from npar.errors import NparError
from npar.runtime.active import OpenData
from npar.runtime.storage import load
from npar.script.cases import Cases
from npar.script.data import Data, dataset_of, whole_data
from npar.script.merging import Part, merged
from npar.script.runner import Runner
from npar.script.values import Names, new_variable, one_of
from npar.syntax.commands.data_files import FileHandle, Get, Save
from npar.syntax.commands.data_list import DataList
from npar.syntax.commands.get_data import GetSheet, GetText
from npar.syntax.names import AllNames, Name

if TYPE_CHECKING:
    import pandas as pd

File = str | PathLike[str]


class Sources:
    _runner: Runner

    @property
    def has_data(self) -> bool:
        """Whether `open()` has anything to give."""
        return self._runner.workspace.datasets.has_data

    def open(self, source: "str | Data | pd.DataFrame | None" = None) -> Data:
        """The dataset of this name, or a DataFrame as data. With no argument, the data that the Job was given."""
        if isinstance(source, str):
            self._runner.run("DATASET ACTIVATE", Name(source))
        elif isinstance(source, Cases):
            self._runner.workspace.datasets.open(dataset_of(source).copy())
        elif source is not None:
            from npar.data.frames import from_frame

            with self._runner.command("GET") as workspace:
                workspace.datasets.open(from_frame(source, tell=workspace.tell))
        elif not self.has_data:
            raise NparError('No data are open. Name the file at the top of the script: Job(..., data="study.sav").')
        return self._active()

    def read(self, file: File, *, portable: bool = False) -> Data:
        """Read a data file. A name with no suffix gets .sav, or if `portable` .por."""
        self._runner.run("IMPORT" if portable else "GET", Get(Name(fspath(file)), (), ()))
        return self._active()

    def load(self, file: File) -> Data:
        """A copy of a named dataset or a file, to be joined to others. The Job's `data` never stand in for it."""
        with self._runner.command("GET") as workspace:
            return Data(self._runner, OpenData(load(Name(fspath(file)), workspace)))

    def read_text(
        self,
        file: File,
        fields: Sequence[tuple[Any, ...]],
        *,
        delimiters: str | None = None,
        quotes: str = "'\"",
        case_per_line: bool = True,
        join_spaces: bool = False,
        records: int = 1,
        implied_decimals: bool = True,
        skip: int = 0,
        encoding: str | None = None,
        most_cases: int | None = None,
        numeric_share: float = 0.95,
        strip_leading_spaces: bool = False,
        stand_in: bool = True,
    ) -> Data:
        """A field is (name, format), or in fixed columns (name, format, start, stop[, record]), counted from 0."""
        parts = tuple(_field(*field) for field in fields)
        layout: FixedLayout | DelimitedLayout
        if any(len(field) > 2 for field in fields):
            layout = FixedLayout(parts, records, implied_decimals)
        else:
            layout = DelimitedLayout(parts, delimiters, quotes, case_per_line, join_spaces)
        name = Name(fspath(file))
        if stand_in:
            command = GetText(name, layout, encoding, skip, most_cases, numeric_share, strip_leading_spaces, False)
            self._runner.run("GET DATA", command)
        elif (most_cases, numeric_share, strip_leading_spaces) != (None, 0.95, False):
            raise NparError("most_cases, numeric_share and strip_leading_spaces do not go with stand_in=False.")
        else:
            self._runner.run("DATA LIST", DataList(layout, name, encoding, skip, False))
        return self._active()

    def read_excel(
        self,
        file: File,
        *,
        sheet: str | int = 1,
        cells: tuple[range, range] | None = None,
        has_names: bool = True,
        numeric_share: float = 0.95,
        ignore_hidden: bool = False,
        strip_leading_spaces: bool = False,
        widest_string: int = MAX_STRING_WIDTH,
    ) -> Data:
        """Read a sheet, by its name or its number from 1. `cells` are its rows and columns, counted from 0."""
        options = SheetOptions(
            sheet, cells, has_names, numeric_share, ignore_hidden, strip_leading_spaces, widest_string
        )
        self._runner.run("GET DATA", GetSheet(Name(fspath(file)), options, False))
        return self._active()

    def new_data(self, formats: Mapping[str, str] | None = None, rows: Iterable[Sequence[Any]] = ()) -> Data:
        """Data from the variables' formats and a row of values for each case. None is system-missing."""
        cases, formats = list(rows), formats or {}
        if any(len(case) != len(formats) for case in cases):
            raise NparError(f"Each row needs {len(formats)} values, one for each variable.")
        dataset = Dataset(len(cases))
        self._runner.workspace.datasets.open(dataset)
        data = self._active()
        for position, (name, format) in enumerate(formats.items()):
            data._opened.declare(new_variable(name, parse_format(format)))
            data[name] = np.array([case[position] for case in cases], dtype=object)
        return data

    def save(self, data: Data, file: File, *, compression: str = "bytecode") -> None:
        """Write a .sav file, or fill the dataset of this name. What may not be written is kept for a later `read`."""
        checked = one_of(compression, ("none", "bytecode", "zlib"), "compression")
        self._runner.run_on(dataset_of(data), "SAVE", Save(Name(fspath(file)), (), checked, True, ()))

    def match_files(
        self, *parts: Data | Part, by: Names = (), first: str | None = None, last: str | None = None
    ) -> Data:
        """Join side by side. `first` and `last` name new variables that mark the ends of each `by` group."""
        return merged(self._runner, "MATCH FILES", parts, by, first, last)

    def add_files(self, *parts: Data | Part, by: Names = (), first: str | None = None, last: str | None = None) -> Data:
        """Join one after the other, or with `by` in sorted order."""
        return merged(self._runner, "ADD FILES", parts, by, first, last)

    def name(self, data: Data, name: str | None) -> None:
        """Keep data open under a name, for `open` and `load`. None takes the name away."""
        datasets = self._runner.workspace.datasets
        if whole_data(data)._opened is datasets.current:
            datasets.unname_active()
            if name:
                datasets.name_active(name)
        elif name:
            datasets.put(name, dataset_of(data))
            data._opened = datasets.require(Name(name))

    def reserve(self, name: str) -> None:
        """Make this the name of a dataset, so that `save` fills that and writes no file."""
        self._runner.run("DATASET DECLARE", Name(name))

    def close(self, name: str | None = None) -> None:
        """Forget this dataset name, or with none all of them."""
        self._runner.run("DATASET CLOSE", AllNames() if name is None else Name(name))

    def close_active(self) -> None:
        """Leave no data for `open` to give, other than by name."""
        self._runner.run("NEW FILE", None)

    def change_folder(self, folder: File) -> None:
        """Start later relative paths at this folder, if it exists."""
        self._runner.run("CD", Name(fspath(folder)))

    def alias(self, name: str, path: File | None, *, encoding: str | None = None) -> None:
        """Let a name stand for a file or folder in later paths. None ends that."""
        if path is None:
            self._runner.run("CLOSE FILE HANDLE", Name(name))
        else:
            self._runner.run("FILE HANDLE", FileHandle(name, fspath(path), encoding))

    def _active(self) -> Data:
        with self._runner.command("GET") as workspace:
            return Data(self._runner, workspace.active)


def _field(name: str, format: str | None, start: int = 0, stop: int = 0, record: int = 0) -> TextField:
    return TextField(name, parse_format(format, needs_width=False) if format else None, record, start, stop)
