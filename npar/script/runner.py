"""Runs the commands of a script on a workspace, and prints what they put out as `npar run` does."""

import copy
import inspect
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from npar.data.dataset import Dataset
from npar.errors import NparError, Place
from npar.output.document import Output
from npar.output.items import Item, Message
from npar.procedures.report import Report
from npar.runtime import registry
from npar.runtime.workspace import Workspace
from npar.syntax.statement import Statement

# Messages are written for `npar run`, and a script has no flags.
_ARGUMENTS = {"--overwrite": "overwrite=True", "--data": 'data="FILE" or named_data={"NAME": "FILE"}'}


class Runner:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.items: list[Item] = []

    @contextmanager
    def command(self, name: str) -> Iterator[Workspace]:
        """Unlike a job, a script does not go on after an error."""
        workspace, place = self.workspace, place_in_script()
        workspace.statement = Statement(name, (), place)
        report = workspace.report = Report(name, place)
        try:
            yield workspace
        except NparError as error:
            if advice := _advice(error.text):
                error.add_note(advice)
            raise
        workspace.report = Report()
        items = [_advised(item) if isinstance(item, Message) else item for item in report.items]
        self.items += items
        _show(items)
        if errors := [item for item in items if isinstance(item, Message) and item.severity == "error"]:
            raise NparError(errors[0].text)

    def run(self, name: str, command: Any) -> None:
        with self.command(name) as workspace:
            registry.runner(name)(command, workspace)

    def run_on(self, dataset: Dataset, name: str, command: Any) -> Dataset:
        """Run a command as if a copy of these data were the active dataset, and return what it made of them."""
        with self.command(name) as workspace:
            aside = copy.copy(workspace)
            aside.datasets = copy.copy(workspace.datasets)
            aside.datasets.open(dataset.copy())
            # Before SAVE replaces a file, it reads to the end every open dataset that may still be reading from it.
            current = workspace.datasets.current
            with self.lending([current.dataset] if current else [], "active"):
                registry.runner(name)(command, aside)
        return aside.dataset

    @contextmanager
    def lending(self, lent: Sequence[Dataset], stem: str) -> Iterator[list[str]]:
        """Keep data open for a while, under names that no syntax can give a dataset."""
        datasets, names = self.workspace.datasets, [f"{stem} {number}" for number in range(1, len(lent) + 1)]
        for name, dataset in zip(names, lent, strict=True):
            datasets.put(name, dataset)
        try:
            yield names
        finally:
            for name in names:
                datasets.close(name)

    def random(self) -> "np.random.Generator":
        generator = self.workspace.random()
        if said := self.workspace.report.items:
            with self.command("") as workspace:
                for message in said:
                    if isinstance(message, Message):
                        workspace.tell(message.severity, message.text)
        return generator


def place_in_script() -> Place:
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in {"npar", "contextlib"}:
        frame = frame.f_back
    return Place(frame.f_code.co_filename, frame.f_lineno) if frame else Place("", 0, 0)


def _advice(text: str) -> str:
    return " ".join(f"In a script, {flag} is Job(..., {code})." for flag, code in _ARGUMENTS.items() if flag in text)


def _advised(message: Message) -> Message:
    return replace(message, text=f"{message.text} {advice}") if (advice := _advice(message.text)) else message


def _show(items: list[Item]) -> None:
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    if items and (text := Output(items).to_text(messages=False, encoding=encoding)).strip():
        print(text.encode(encoding, errors="replace").decode(encoding), flush=True)
    for item in items:
        if isinstance(item, Message):
            print(item, file=sys.stderr, flush=True)
