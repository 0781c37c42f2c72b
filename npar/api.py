"""Runs syntax from Python."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from npar.errors import NparError, Place
from npar.output.document import Output
from npar.output.items import Item, Message
from npar.procedures.report import Report
from npar.release import DEFAULT_RELEASE
from npar.runtime.interpreter import Interpreter
from npar.runtime.options import make_workspace
from npar.runtime.workspace import Source

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = "Source | Mapping[str, Source] | None"


class Session:
    """Keeps datasets, macros and settings from one piece of syntax to the next.

    Args:
        data: The open dataset: a path, a DataFrame (which is never changed), or a dict of either by dataset name.
        spss_version: The release of SPSS whose output is reproduced.
        seed: For Monte Carlo p-values and random functions, until SET SEED.
        encoding: Of syntax files, and of CSV files in `data`. By default it is detected.
        advise: Add a table of effect sizes and cautions after each test.
        plots: Add a picture to each test, for HTML and Word.
        overwrite: Let SAVE replace files, and write outside the syntax's folder and the working folder.
    """

    def __init__(
        self,
        data: Data = None,
        *,
        spss_version: int = DEFAULT_RELEASE,
        seed: int | None = None,
        encoding: str | None = None,
        advise: bool = False,
        plots: bool = False,
        overwrite: bool = False,
    ) -> None:
        unnamed, named = (None, data) if isinstance(data, Mapping) else (data, {})
        self._interpreter = Interpreter(
            make_workspace(
                unnamed,
                named,
                spss_version=spss_version,
                seed=seed,
                encoding=encoding,
                advise=advise,
                plots=plots,
                overwrite=overwrite,
            )
        )

    def run(self, syntax: str, *, batch: bool = False, strict: bool = False) -> Output:
        """Run syntax. A failed command is a message in the output, or with `strict` raises NparError.

        With `batch`, a line that starts in column 1 starts a new command, and periods are optional.
        """
        if not isinstance(syntax, str):
            raise TypeError(f"The syntax must be a str, not {type(syntax).__name__}. run_file takes a path.")
        return self._collect(self._interpreter.run_text(syntax, "<syntax>", batch=batch), strict)

    def run_file(self, path: str | PathLike[str], *, batch: bool = False, strict: bool = False) -> Output:
        """Run a syntax file, as `run` does. Relative paths start at its folder. An unreadable file raises NparError."""
        return self._collect(self._interpreter.run_file(Path(path), batch=batch), strict)

    def to_frame(self) -> "pd.DataFrame":
        """The active dataset after all transformations so far. Data that may differ from SPSS's raise NparError."""
        from npar.data.frames import to_frame

        self._interpreter.workspace.report = Report()
        return to_frame(self._interpreter.workspace.trusted_dataset())

    @property
    def data(self) -> "pd.DataFrame":
        """The same as `to_frame()`."""
        return self.to_frame()

    def _closed(self, last: Output) -> Output:
        return Output([*last.items, *self._interpreter.closing_messages()], inputs=last.inputs, summary=last.summary)

    def _collect(self, commands: Iterable[list[Item]], strict: bool) -> Output:
        self._interpreter.outcomes.clear()
        items: list[Item] = []
        for more in commands:
            items += more
            errors = [item for item in more if isinstance(item, Message) and item.severity == "error"]
            if strict and errors:
                raise NparError(errors[0].text, Place(errors[0].file, errors[0].line, errors[0].column))
        inputs = frozenset(self._interpreter.workspace.files.inputs)
        return Output(items, inputs=inputs, summary=self._interpreter.summary)


def run(
    syntax: str,
    data: Data = None,
    *,
    spss_version: int = DEFAULT_RELEASE,
    seed: int | None = None,
    advise: bool = False,
    plots: bool = False,
    overwrite: bool = False,
    batch: bool = False,
    strict: bool = False,
) -> Output:
    """Run syntax in a new Session, which describes the arguments."""
    session = Session(data, spss_version=spss_version, seed=seed, advise=advise, plots=plots, overwrite=overwrite)
    return session._closed(session.run(syntax, batch=batch, strict=strict))


def run_file(
    path: str | PathLike[str],
    data: Data = None,
    *,
    spss_version: int = DEFAULT_RELEASE,
    seed: int | None = None,
    encoding: str | None = None,
    advise: bool = False,
    plots: bool = False,
    overwrite: bool = False,
    batch: bool = False,
    strict: bool = False,
) -> Output:
    """Run a syntax file in a new Session, which describes the arguments."""
    session = Session(
        data, spss_version=spss_version, seed=seed, encoding=encoding, advise=advise, plots=plots, overwrite=overwrite
    )
    return session._closed(session.run_file(path, batch=batch, strict=strict))
