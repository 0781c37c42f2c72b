"""Runs a command on variables whose types and order are guesses, so that no error comes from a wrong guess."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations, islice
from typing import Any

from npar.data.dataset import Dataset, UnknownVariableError
from npar.errors import NparError
from npar.migrate.check import naming
from npar.migrate.check.unseen import fillers, flip_types, is_assumed, rest_of
from npar.runtime.doubts import WithheldError
from npar.runtime.registry import FAMILIES
from npar.runtime.workspace import Workspace
from npar.syntax.names import AllNames, Name, NameRange
from npar.syntax.tokens import STRING, Token

# These change nothing that a second try would trip over.
_COMPILED = {"assignments", "recode", "selection", "blocks", "declarations", "dictionary"}
_MAX_GUESSES = 128
_LONG_RANGE = 100


def is_unsure(part: naming.Part, dataset: Dataset) -> bool:
    """Whether only the data can tell which variables these are."""
    if isinstance(part, NameRange):
        ends = (part.first.text, part.last.text)
        return all(end in dataset for end in ends) and any(is_assumed(dataset, end) for end in ends)
    return isinstance(part, AllNames) and rest_of(dataset) is not None


def has_unsure_range(command: Any, dataset: Dataset) -> bool:
    return any(isinstance(part, NameRange) and is_unsure(part, dataset) for part in naming.parts(command))


def ends_only(command: Any, dataset: Dataset, between: Sequence[str] = ()) -> Any:
    """Of a range in an unknown order, only the ends are sure to be in it."""

    def spell_out(span: NameRange) -> Sequence[naming.Part]:
        return [span.first, *map(Name, between), span.last] if is_unsure(span, dataset) else [span]

    return naming.with_ranges(command, spell_out)


class Guessing:
    def __init__(self, command: Any, run: Callable[[Any], None], workspace: Workspace) -> None:
        self._command, self._run, self._workspace = command, run, workspace
        self._active = workspace.active
        self._is_compiled = FAMILIES[workspace.statement.name] in _COMPILED
        self._before = {} if self._is_compiled else _copied(vars(self._active))
        self._messages = len(workspace.report.items)
        dataset = self._active.dataset
        self._assumed = [name for name in naming.names(command) if is_assumed(dataset, name)]
        self._has_unsure_list = any(is_unsure(part, dataset) for part in naming.parts(command))

    def run(self) -> bool:
        """False if no guess served, though the real data may. An error that no data could avoid is raised."""
        command = ends_only(self._command, self._active.dataset) if self._has_unsure_list else self._command
        error = self._error(command)
        if error is None:
            return True
        if isinstance(error, UnknownVariableError) or (isinstance(error, WithheldError) and not self._is_compiled):
            raise error
        is_certain = True
        if self._assumed and (not self._is_compiled or self._is_about_types(command)):
            texts = self._errors_with_other_types(command)
            if texts is None:
                return True
            is_certain = len(texts) < _MAX_GUESSES or (not self._is_compiled and set(texts) == {error.text})
        if self._has_unsure_list:
            other = self._error_with_longer_lists()
            if other is None:
                return True
            is_certain &= other.text == error.text
        if is_certain:
            raise error
        self._restore()
        return False

    def _error(self, command: Any) -> NparError | None:
        try:
            self._run(command)
        except NparError as error:
            return error
        return None

    def _restore(self) -> None:
        """A failed transformation may have declared its target, and its program counts on that."""
        del self._workspace.report.items[self._messages :]
        vars(self._active).update(_copied(self._before))

    def _is_about_types(self, command: Any) -> bool:
        """The compiler does not trust the type of a doubtful variable either, and says so by withholding."""
        dataset = self._active.dataset
        doubts = {name: dataset.variable(name).doubt for name in self._assumed}
        for name in doubts:
            dataset.update(name, doubt=self._workspace.doubt_here())
        try:
            return isinstance(self._error(command), WithheldError)
        finally:
            for name, doubt in doubts.items():
                dataset.update(name, doubt=doubt)

    def _errors_with_other_types(self, command: Any) -> list[str] | None:
        """None as soon as a guess serves. That guess is kept."""
        texts = []
        for flipped in islice(_subsets(self._assumed, self._workspace.statement.tokens), _MAX_GUESSES):
            self._restore()
            flip_types(self._active.dataset, flipped)
            error = self._error(command)
            if error is None:
                return None
            texts.append(error.text)
            if self._is_compiled:
                flip_types(self._active.dataset, flipped)
        self._restore()
        return texts

    def _error_with_longer_lists(self) -> NparError | None:
        self._restore()
        dataset = self._active.dataset
        return self._error(ends_only(self._command, dataset, fillers(dataset, _LONG_RANGE)))


def _subsets(names: Sequence[str], tokens: Sequence[Token]) -> Iterator[Sequence[str]]:
    """Every choice of these variables. First come those that stand by a quoted value, then runs from either end."""
    by_quotes = {token.word for token, later in zip(tokens, tokens[2:], strict=False) if later.type == STRING}
    yield [name for name in names if name.upper() in by_quotes]
    for count in range(len(names), 0, -1):
        yield from (names[:count], names[-count:])
    yield from chain.from_iterable(combinations(names, count) for count in range(1, len(names)))


def _copied(state: dict[str, Any]) -> dict[str, Any]:
    return {key: value.copy() if isinstance(value, Dataset) else value for key, value in state.items()}
