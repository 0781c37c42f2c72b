"""Withholds results that may depend on a command that we did not run."""

from collections.abc import Iterable
from functools import partial
from typing import NoReturn

from npar.data.dataset import Dataset, LazyColumn
from npar.data.variable import Doubt
from npar.errors import NparError, Place


class WithheldError(NparError):
    """A result might differ from SPSS's, because of `doubt`."""

    def __init__(self, doubt: Doubt, subject: str = "the data") -> None:
        super().__init__(f"{subject} may depend on {doubt.command} (line {doubt.place.line}), which was not run.")
        self.doubt = doubt
        self.subject = subject

    def reason(self, seen_from: Place) -> str:
        return f"{self.subject} may depend on {describe(self.doubt, seen_from)}, which was not run."


class KeptInDoubtError(WithheldError):
    """A file was not written, but its data are in memory with their doubt, variable by variable."""


def describe(doubt: Doubt, seen_from: Place) -> str:
    file = "" if doubt.place.file == seen_from.file else f" of {doubt.place.file}"
    return f"{doubt.command} on line {doubt.place.line}{file}"


def doubt_about_cases(dataset: Dataset) -> Doubt | None:
    """A reason to distrust the cases that a procedure sees: their values, weights, filter or split groups."""
    in_use = filter(None, (dataset.weight, dataset.filter, *dataset.split))
    return dataset.doubt or next(iter(dataset.setting_doubts.values()), None) or first_doubt(dataset, in_use)


def first_doubt(dataset: Dataset, names: Iterable[str]) -> Doubt | None:
    return next(filter(None, (dataset.variable(name).doubt for name in names)), None)


def guarded(dataset: Dataset) -> Dataset:
    """The dataset for a procedure. Reading a doubtful column raises, so no procedure can forget to check."""
    if doubt := doubt_about_cases(dataset):
        raise WithheldError(doubt)
    checked = dataset.copy()
    for variable in dataset.variables:
        if variable.doubt:
            checked.put(variable, LazyColumn(partial(_withhold, variable.doubt, variable.name)))
    return checked


def doubtful_dataset(doubt: Doubt) -> Dataset:
    """Stands for data that SPSS would have had and we have not."""
    dataset = Dataset()
    dataset.doubt = doubt
    return dataset


def _withhold(doubt: Doubt, name: str) -> NoReturn:
    raise WithheldError(doubt, name)
