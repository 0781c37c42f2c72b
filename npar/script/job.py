"""One run of a script: its options, its files and its output."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from npar.data.formats import parse_format
from npar.errors import NparError
from npar.output.document import Output
from npar.release import DEFAULT_RELEASE
from npar.runtime.options import make_workspace
from npar.runtime.workspace import Source, Workspace
from npar.script.procedures import ProcedureCalls
from npar.script.runner import Runner
from npar.script.sources import File, Sources
from npar.script.values import one_of, whole
from npar.syntax.commands.settings import RANDOM_SEED, Set

_CHOICES = {
    "variable_naming": ("labels", "names", "both"),
    "value_naming": ("labels", "names", "both"),
    "decimal": (".", ","),
}
SETTINGS = (*_CHOICES, "seed", "scale_minimum", "max_loops", "blanks", "default_format")


class NotConvertedError(NparError):
    """Marks a command that `npar convert` could not translate. Put your own code in its place."""


class Job(Sources, ProcedureCalls):
    """Reads and writes data, runs tests, and prints their tables.

    Args:
        script: The script's `__file__`. Paths start at its folder; with None, at the working folder.
        folder: Where the paths of `read` and `save` start, if not at the script's folder.
        data: The data that `open()` gives: a path or a DataFrame.
        named_data: The same for datasets and files that the script names.
        spss_version: The release of SPSS whose output is reproduced.
        seed: For Monte Carlo p-values and random numbers.
        encoding: Of CSV files in `data` and `named_data`. By default it is detected.
        advise: Add a table of effect sizes and cautions after each test.
        plots: Add a picture to each test in `output`, for HTML and Word.
        overwrite: Let `save` replace files, and write outside `folder` and the working folder.
    """

    def __init__(
        self,
        script: File | None = None,
        *,
        folder: File = ".",
        data: "Source | None" = None,
        named_data: "Mapping[str, Source] | None" = None,
        spss_version: int = DEFAULT_RELEASE,
        seed: int | None = None,
        encoding: str | None = None,
        advise: bool = False,
        plots: bool = False,
        overwrite: bool = False,
    ) -> None:
        home = Path.cwd() if script is None else Path(script).resolve().parent

        def placed(source: Any) -> Any:
            return home / source if isinstance(source, str | Path) else source

        workspace = make_workspace(
            placed(data),
            {name: placed(source) for name, source in (named_data or {}).items()},
            spss_version=spss_version,
            seed=seed,
            encoding=encoding,
            advise=advise,
            plots=plots,
            overwrite=overwrite,
        )
        workspace.files.start_in((home / folder).resolve())
        if script is not None:
            workspace.files.inputs.add(Path(script).resolve())
            _foresee_variables(Path(script), workspace)
        self._runner = Runner(workspace)

    @property
    def output(self) -> Output:
        """All that was printed so far, as `npar.run` returns it: `job.output.save("report.html")`."""
        return Output(list(self._runner.items), inputs=frozenset(self._runner.workspace.files.inputs))

    def set(self, **settings: Any) -> None:
        """Change seed, variable_naming, value_naming, default_format, scale_minimum, max_loops, decimal or blanks."""
        for name, value in settings.items():
            one_of(name, SETTINGS, "The name of a setting")
            if name in _CHOICES:
                one_of(value, _CHOICES[name], name)
        if "default_format" in settings:
            settings["default_format"] = parse_format(settings["default_format"])
        for name in settings.keys() & {"scale_minimum", "max_loops"}:
            settings[name] = whole(settings[name], name)
        if "seed" in settings:
            seed = settings["seed"]
            settings["seed"] = RANDOM_SEED if seed == "random" else whole(seed, "seed", least=0)
        self._runner.run("SET", Set(settings))

    def save_settings(self) -> None:
        """Remember the settings for `restore_settings`."""
        self._runner.run("PRESERVE", None)

    def restore_settings(self) -> None:
        """Go back to the settings that were last saved."""
        self._runner.run("RESTORE", None)

    def title(self, text: str) -> None:
        """Print a title."""
        self._runner.run("TITLE", text)

    def echo(self, text: str) -> None:
        """Print a line."""
        self._runner.run("ECHO", text)


def _foresee_variables(script: Path, workspace: Workspace) -> None:
    """Let one pass over a data file read every variable that the script quotes. A wrong guess costs only time."""
    with suppress(OSError):
        text = re.sub(r'span\(("[^"]+"), ', r'\1 "TO" ', script.read_text(encoding="utf-8", errors="replace"))
        workspace.statements_of(" ".join(["!script", *re.findall(r'"([\w.@#$]+)"', text)]), "", batch=False)
