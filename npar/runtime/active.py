"""An open dataset, with the transformations that wait for its cases to be read."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from npar.data.dataset import Dataset
from npar.data.variable import Doubt, Variable
from npar.errors import NparError

# These set values and no more, so new values put right what their failure left.
_SET_ONLY_VALUES = {"COMPUTE", "IF", "RECODE", "COUNT", "DO IF", "ELSE IF", "ELSE", "LOOP", "END LOOP", "BREAK"}


@dataclass(frozen=True, slots=True)
class LastingDoubt(Doubt):
    """Doubt about what a variable is, such as its type or missing values. No assignment lifts it."""


class Pending(Protocol):
    """Transformations that are in the dictionary already, but not yet in the values."""

    origin: Doubt  # what to blame if they cannot be run

    def run(self, dataset: Dataset) -> Dataset: ...

    def doubt_from_here(self, name: str, doubt: Doubt) -> None:
        """The transformations so far saw the right values of this variable, and later ones may not."""


class OpenData:
    def __init__(self, dataset: Dataset) -> None:
        # Its dictionary is always current. Its columns, and the doubt on them, are so only while nothing is pending.
        self.dataset = dataset
        self.pending: Pending | None = None
        self._permanent: Dataset | None = None
        self._has_scratch = False

    @property
    def is_temporary(self) -> bool:
        return self._permanent is not None

    def declare(self, variable: Variable) -> None:
        """Add a blank variable. A scratch variable lasts until the cases are read."""
        self._has_scratch |= variable.name.startswith("#")
        self.dataset.put(variable)

    def run_pending(self) -> Dataset:
        pending, self.pending = self.pending, None
        try:
            if pending:
                self.dataset = pending.run(self.dataset)
        except BaseException:
            # Even after Ctrl-C, the old values must not pass for the new ones.
            if pending:
                self.doubt_cases(pending.origin)
            raise
        finally:
            if self._has_scratch:
                self.dataset.keep(name for name in self.dataset.names if not name.startswith("#"))
                self._has_scratch = False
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

    def doubt_cases(self, doubt: Doubt, *, past_temporary: bool = False) -> None:
        """Any value, and the cases themselves, may now differ from SPSS's."""
        self.dataset.doubt = self.dataset.doubt or doubt
        if past_temporary and self._permanent is not None:
            self._permanent.doubt = self._permanent.doubt or doubt

    def doubt_variables(self, names: Iterable[str], doubt: Doubt) -> None:
        """Only these variables may differ. Those that do not exist are made, as SPSS may have made them."""
        is_lasting = doubt.command not in _SET_ONLY_VALUES
        if is_lasting:
            doubt = LastingDoubt(doubt.command, doubt.place)
        for name in names:
            if name not in self.dataset:
                self.declare(Variable(name, doubt=doubt))
            elif self.pending and not is_lasting:
                self.pending.doubt_from_here(name, doubt)
            else:
                # The dictionary acts ahead of pending transformations, so they meet this doubt from their start.
                former = self.dataset.variable(name).doubt
                if not former or (is_lasting and not isinstance(former, LastingDoubt)):
                    self.dataset.update(name, doubt=doubt)
