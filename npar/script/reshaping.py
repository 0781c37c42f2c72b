"""The commands that derive variables from many cases, or change what a case is."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

import numpy as np

from npar.data.dataset import Dataset
from npar.data.restructure.building import lazily_picked
from npar.data.restructure.rank import RankFunction
from npar.data.restructure.summaries import LIMIT_COUNTS
from npar.data.restructure.vars_to_cases import Index
from npar.errors import NparError
from npar.runtime.active import OpenData
from npar.script.dictionary import Described
from npar.script.editing import TemporaryData
from npar.script.values import Names, as_value, new_names, one_of, sort_keys, variable_list, whole
from npar.syntax.commands.aggregate import Aggregate, Summaries
from npar.syntax.commands.alter_type import Alteration, AlterType
from npar.syntax.commands.autorecode import Autorecode
from npar.syntax.commands.cases_to_vars import CasesToVars
from npar.syntax.commands.rank import Rank
from npar.syntax.commands.vars_to_cases import MakeFrom, VarsToCases
from npar.syntax.names import Renaming

_SCORES = ("rank", "rfraction", "percent", "n", "savage", "proportion", "normal", "ntiles")


class Reshapable(Described):
    def rank(
        self,
        names: Names,
        scores: str | Sequence[str | tuple[Any, ...]] = ("rank",),
        *,
        by: Names = (),
        descending: Names = (),
        ties: str = "mean",
        fraction: str = "blom",
        include_user_missing: bool = False,
        show: bool = True,
    ) -> None:
        """Add ranks. A score is a word, or (word, new names), or ("ntiles", new names, number of groups)."""
        wanted = [scores] if isinstance(scores, str) else scores
        command = Rank(
            sort_keys(names, descending),
            variable_list(by),
            tuple(_score(each) if isinstance(each, str) else _score(*each) for each in wanted),
            one_of(ties, ("mean", "low", "high", "condense"), "ties").upper(),
            one_of(fraction, ("blom", "rankit", "tukey", "vw"), "fraction").upper(),
            show,
            include_user_missing,
        )
        self._add_variables("RANK", command)

    def autorecode(
        self,
        names: Names,
        *,
        into: Names,
        descending: bool = False,
        group: bool = False,
        blank_is_missing: bool = False,
        show: bool = False,
    ) -> None:
        """Add variables that number the distinct values from 1."""
        command = Autorecode(variable_list(names), new_names(into), descending, group, blank_is_missing, show)
        self._add_variables("AUTORECODE", command)

    def alter_type(self, *changes: tuple[Any, ...], show: bool = True) -> None:
        """Each change is (names, new format), or (names, new format, the type or format that it is limited to)."""
        alterations = tuple(
            Alteration(variable_list(names), format.upper(), only[0].upper() if only else None)
            for names, format, *only in changes
        )
        self._change("ALTER TYPE", AlterType(alterations, show))

    def aggregate(
        self,
        summaries: Iterable[tuple[Any, ...]],
        *,
        by: Names = (),
        descending: Names = (),
        labels: Mapping[str, str] | None = None,
        presorted: bool = False,
        columnwise: bool = False,
    ) -> Self:
        """New data with a case for each group. A summary is (new names, function, sources, limits...)."""
        parts = _all_summaries(summaries, labels or {})
        command = Aggregate(None, False, False, presorted, columnwise, sort_keys(by, descending), parts)
        result = self._runner.run_on(self._opened.run_pending(), "AGGREGATE", command)
        return type(self)(self._runner, OpenData(result))

    def add_aggregates(
        self,
        summaries: Iterable[tuple[Any, ...]],
        *,
        by: Names = (),
        labels: Mapping[str, str] | None = None,
        presorted: bool = False,
        columnwise: bool = False,
        overwrite: bool = False,
    ) -> None:
        """Give each case the summaries of its group, as `aggregate` describes them."""
        parts = _all_summaries(summaries, labels or {})
        command = Aggregate(None, True, overwrite, presorted, columnwise, sort_keys(by, ()), parts)
        self._add_variables("AGGREGATE", command, [name for part in parts for name, _ in part.targets])

    def cases_to_variables(
        self,
        *,
        id: Names = (),
        index: Names = (),
        fixed: Names = (),
        drop: Names = (),
        rename: Mapping[str, str] | None = None,
        autofix: bool = True,
        separator: str = ".",
        group_by_index: bool = False,
        indicator_root: str | None = None,
        count: str | None = None,
        count_label: str = "",
    ) -> None:
        """From long to wide: the cases that share an `id` become one."""
        renamings = tuple(Renaming(variable_list(old), variable_list(new)) for old, new in (rename or {}).items())
        command = CasesToVars(
            variable_list(id),
            variable_list(index),
            variable_list(fixed),
            variable_list(drop),
            renamings,
            autofix,
            separator,
            group_by_index,
            indicator_root,
            count,
            count_label,
        )
        self._change("CASESTOVARS", command)

    def variables_to_cases(
        self,
        make: Mapping[str, Names],
        *,
        index: Mapping[str, int | str | None] | None = None,
        id: str | None = None,
        count: str | None = None,
        labels: Mapping[str, str] | None = None,
        keep: Names | None = None,
        drop: Names = (),
        keep_null: bool = False,
    ) -> None:
        """From wide to long: `make` gives each new variable the old ones that it takes its values from."""
        label = dict(labels or {}).get
        command = VarsToCases(
            tuple(MakeFrom(name, variable_list(sources), label(name, "")) for name, sources in make.items()),
            tuple(Index(name, levels, label(name, "")) for name, levels in (index or {}).items()),
            id,
            label(id or "", ""),
            count,
            label(count or "", ""),
            keep_null,
            None if keep is None else variable_list(keep),
            variable_list(drop),
        )
        self._change("VARSTOCASES", command)

    def _change(self, name: str, command: Any) -> None:
        self._put(self._runner.run_on(self._opened.run_pending(), name, command))

    def _put(self, dataset: Dataset) -> None:
        self._opened.pending, self._opened.dataset = None, dataset
        if isinstance(self._opened, TemporaryData):
            self._opened.source_rows = None

    def _add_variables(self, name: str, command: Any, replaced: Sequence[str] = ()) -> None:
        """What is added to a temporary copy goes to the same cases of its source too."""
        opened, before = self._opened, self._opened.run_pending()
        after = opened.dataset = self._runner.run_on(before, name, command)
        made = [*(name for name in after.names if name not in before), *replaced]
        if not (made and isinstance(opened, TemporaryData)):
            return
        source = opened.source.run_pending()
        if opened.source_rows is None or source.case_count != opened.source_count:
            raise NparError(
                "The temporary copy no longer has the cases of its source, so nothing can be added to that."
            )
        rows = np.full(source.case_count, -1, dtype=np.intp)
        rows[opened.source_rows] = np.arange(after.case_count)
        for variable in map(after.variable, made):
            source.put(variable, lazily_picked(after, variable.name, rows))


def _score(word: str, into: Names = (), tiles: int = 4) -> RankFunction:
    return RankFunction(one_of(word, _SCORES, "A score").upper(), new_names(into), whole(tiles, "The number of groups"))


def _all_summaries(summaries: Iterable[tuple[Any, ...]], labels: Mapping[str, str]) -> tuple[Summaries, ...]:
    parts = tuple(_summaries(labels, *summary) for summary in summaries)
    for name in labels:
        one_of(name, (target for part in parts for target, _ in part.targets), "A name in labels")
    return parts


def _summaries(labels: Mapping[str, str], names: Names, function: str, sources: Names = (), *limits: Any) -> Summaries:
    """A function that ends in a period takes in user-missing values."""
    word = one_of(function.removesuffix("."), map(str.lower, LIMIT_COUNTS), "A summary").upper()
    targets = tuple((name, labels.get(name, "")) for name in new_names(names))
    return Summaries(targets, word, variable_list(sources), tuple(map(as_value, limits)), function.endswith("."))
