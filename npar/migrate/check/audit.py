"""Finds the syntax files under some paths, and audits each as a job of its own."""

import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path

from npar.errors import NparError
from npar.migrate.check.dry_run import DryRun
from npar.migrate.check.dry_workspace import DryWorkspace
from npar.migrate.check.findings import Audit, Finding


def audit_paths(paths: Iterable[Path], *, encoding: str | None = None, batch: bool = False) -> Iterator[Audit]:
    """A file that two paths lead to is audited once."""
    seen: set[str] = set()
    for path in paths:
        found = list(_search(path, ())) if stat.S_ISDIR(_mode(path)) else [path]
        if not found:
            yield _refused(path, "This folder holds no .sps file.")
        for each in found:
            if isinstance(each, Audit):
                yield each
            elif (real := os.path.realpath(each)) not in seen:
                seen.add(real)
                yield audit_file(each, encoding=encoding, batch=batch)


def audit_file(path: Path, *, encoding: str | None = None, batch: bool = False) -> Audit:
    if not stat.S_ISREG(_mode(path)):
        return _refused(path, "This is not a regular file.")
    try:
        run = _dry_run(path, encoding, batch, has_open_data=False)
        if run.wants_open_data:
            run = _dry_run(path, encoding, batch, has_open_data=True)
    except NparError as error:
        return _refused(path, error.text)
    # DO REPEAT and macros give the same finding many times.
    findings = list(dict.fromkeys(run.findings))
    if not run.outcomes:
        findings.append(Finding("warning", "", str(path), 0, "This file holds no command."))
    return Audit(str(path), findings, run.workspace.needs, run.outcomes)


def _dry_run(path: Path, encoding: str | None, batch: bool, *, has_open_data: bool) -> DryRun:
    run = DryRun(DryWorkspace(encoding, has_open_data=has_open_data))
    for _ in run.run_file(path, batch=batch):
        if run.wants_open_data:
            break
    return run


def _search(folder: Path, above: tuple[str, ...]) -> Iterator[Path | Audit]:
    real = os.path.realpath(folder)
    if real in above:
        text = "This link leads back to a folder that holds it, so it is not followed."
        yield Audit(str(folder), [Finding("warning", "", str(folder), 0, text)])
        return
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: (entry.name.casefold(), entry.name))
    except OSError as error:
        yield _refused(folder, f"Cannot read {folder}: {error.strerror}.")
        return
    for entry in entries:
        if stat.S_ISDIR(_mode(entry)):
            yield from _search(entry, (*above, real))
        elif entry.name.lower().endswith(".sps"):
            yield entry


def _mode(path: Path) -> int:
    """What cannot be examined passes for a file, so that the attempt to read it says why."""
    try:
        return path.stat().st_mode
    except OSError:
        return stat.S_IFREG


def _refused(path: Path, text: str) -> Audit:
    return Audit(str(path), [Finding("failed", "", str(path), 0, text, obstacle="no readable syntax")])
