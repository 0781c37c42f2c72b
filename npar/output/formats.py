"""The report formats. `npar --help` reads this module, so a renderer is imported only when it is used."""

from __future__ import annotations

import importlib
import os
from collections.abc import Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

from npar.errors import NparError, import_extra

if TYPE_CHECKING:
    from npar.output.items import Item


class Format(NamedTuple):
    suffixes: tuple[str, ...]
    renderer: str  # a module of this package with `render(items, summary)`
    is_binary: bool = False
    holds_plots: bool = False
    needs: tuple[str, str, str] | None = None  # the arguments of `import_extra`


FORMATS = {
    "text": Format((".txt", ".text"), "as_text"),
    "json": Format((".json",), "as_json"),
    "html": Format((".html", ".htm"), "as_html", holds_plots=True),
    "md": Format((".md", ".markdown"), "as_markdown"),
    "csv": Format((".csv",), "as_csv"),
    "xlsx": Format((".xlsx",), "as_excel", is_binary=True, needs=("openpyxl", "excel", "An Excel report")),
    "docx": Format((".docx",), "as_word", is_binary=True, holds_plots=True, needs=("docx", "word", "A Word report")),
    "latex": Format((".tex",), "as_latex"),
}


def format_of(path: str | os.PathLike[str]) -> str:
    """The name of the format that the suffix of `path` stands for."""
    suffix = PurePath(path).suffix.lower()
    for name, candidate in FORMATS.items():
        if suffix in candidate.suffixes:
            return name
    known = ", ".join(candidate.suffixes[0] for candidate in FORMATS.values())
    raise NparError(f"Cannot tell the format of {path} from its name. End it in one of {known}, or name the format.")


def check_available(format: str, *, plots: bool = False) -> None:
    """Raise unless this format can be written here, so that a job need not run in vain."""
    if format not in FORMATS:
        raise NparError(f"There is no format {format!r}. The formats are {', '.join(FORMATS)}.")
    if plots and not FORMATS[format].holds_plots:
        able = " or ".join(name for name, candidate in FORMATS.items() if candidate.holds_plots)
        raise NparError(f"The {format} format cannot hold plots. Use {able}.")
    if needs := FORMATS[format].needs:
        import_extra(*needs)
    if plots:
        import_extra("matplotlib", "plots", "Drawing plots")


def render(items: Sequence[Item], format: str, *, summary: str = "") -> bytes:
    """The whole report, as a file holds it. Text formats are UTF-8."""
    check_available(format)
    report: str | bytes = importlib.import_module(f"npar.output.{FORMATS[format].renderer}").render(items, summary)
    return report.encode() if isinstance(report, str) else report
