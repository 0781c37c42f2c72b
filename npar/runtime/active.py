"""An open dataset, with the transformations that wait for its cases to be read."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Protocol

from npar.data.dataset import Dataset
from npar.data.variable import Doubt, Variable
from npar.errors import NparError


class Pending(Protocol):
    """Transformations that are in the dictionary already, but not yet in the values."""

    def run(self, dataset: Dataset) -> Dataset: ...


class OpenData:
    def __init__(self, dataset: Dataset) -> None:
        # Its dictionary is always current. Its columns are current only while nothing is pending.
        self.dataset = dataset
        self.pending: Pending | None = None
        self._permanent: Dataset | None = None

    @property
    def is_temporary(self) -> bool:
        return self._permanent is not None

    def run_pending(self) -> Dataset:
        pending, self.pending = self.pending, None
        if pending:
            self.dataset = pending.run(self.dataset)
        return self.dataset

    def begin_temporary(self) -> None:
        if self.is_temporary:
            return
        self._permanent = self.run_pending().copy()

    def read_cases(self) -> Dataset:
        """The data as a procedure sees them. This ends TEMPORARY, after which `dataset` is the permanent one."""
        try:
            return self.run_pending()
        finally:
            if self._permanent is not None:
                self.dataset, self._permanent = self._permanent, None

    def forbid_temporary(self, command: str) -> None:
        if self.is_temporary:
            raise NparError(f"{command} cannot stand between TEMPORARY and the next procedure.")

    def doubt_cases(self, doubt: Doubt) -> None:
        """Any value, and the cases themselves, may now differ from SPSS's."""
        self.dataset.doubt = self.dataset.doubt or doubt

    def doubt_variables(self, names: Iterable[str], doubt: Doubt) -> None:
        """Only these variables may differ. Those that do not exist are made, as SPSS may have made them."""
        for name in names:
            if name in self.dataset:
                self.dataset.update(name, doubt=self.dataset.variable(name).doubt or doubt)
            else:
                self.dataset.put(replace(Variable(name), doubt=doubt))
