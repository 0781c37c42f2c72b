"""Which cases a procedure sees: filter, weights, split groups, missing values and the groups of a variable."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from npar.data.dataset import Dataset, Rows
from npar.data.variable import Column, Mask, Value
from npar.errors import NotComputableError, NparError
from npar.procedures.settings import Settings
from npar.stats.inputs import Counts, Floats, whole_counts
from npar.stats.tally import tally

UNSORTED_SPLIT = "The cases are not sorted by the SPLIT FILE variables."
MAX_UNSORTED_SPLIT_GROUPS = 10_000
# Up to here, one pass for each group is faster than one sort.
_MOST_GROUPS_TO_SCAN = 12


@dataclass(frozen=True, eq=False)
class Cases:
    """Some cases of a dataset, in file order. Missing values come out as NaN, which `npar.stats` drops test by test."""

    dataset: Dataset
    rows: range | Rows
    weights: Floats | None  # as stored, all positive
    counts: Counts | None  # the weights as whole numbers, of which some may be 0
    include_user_missing: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def index(self) -> slice | Rows:
        """Picks these cases from a column of the dataset."""
        return slice(self.rows.start, self.rows.stop) if isinstance(self.rows, range) else self.rows

    def column(self, name: str) -> Column:
        """The stored values, user-missing ones too."""
        return self.dataset.column(name)[self.index]

    def values(self, name: str) -> Floats:
        """A numeric variable, with NaN for every missing value."""
        column, missing = self.column(name), self.dataset.variable(name).missing
        return np.where(missing.mask(column), np.nan, column) if missing and not self.include_user_missing else column

    def take(self, positions: slice | Rows) -> "Cases":
        if isinstance(self.rows, range):
            rows = self.rows[positions] if isinstance(positions, slice) else positions + self.rows.start
        else:
            rows = self.rows[positions]
        weights = None if self.weights is None else self.weights[positions]
        return replace(self, rows=rows, weights=weights, counts=None if self.counts is None else self.counts[positions])

    def where(self, keep: Mask) -> "Cases":
        return self if keep.all() else self.take(np.flatnonzero(keep))

    def complete(self, names: Iterable[str]) -> "Cases":
        """The cases in which none of these variables is missing."""
        keep = np.ones(len(self), dtype=bool)
        for name in names:
            keep &= self.dataset.variable(name).valid(self.column(name), include_user_missing=self.include_user_missing)
        return self.where(keep)

    def groups_of(self, name: str, values: Iterable[float]) -> "Groups":
        """A group for each of these values of a numeric variable, even an empty one."""
        wanted = tuple(values)
        return Groups(wanted, self._having(self.values(name), wanted))

    def _having(self, codes: Floats, wanted: Sequence[float]) -> tuple["Cases", ...]:
        if len(wanted) <= _MOST_GROUPS_TO_SCAN:
            return tuple(self.take(np.flatnonzero(codes == value)) for value in wanted)
        order = np.argsort(codes, kind="stable")
        starts, stops = (np.searchsorted(codes[order], wanted, side=side) for side in ("left", "right"))
        return tuple(self.take(order[start:stop]) for start, stop in zip(starts, stops, strict=True))

    def groups_between(self, name: str, low: float, high: float) -> "Groups":
        """A group for each value in the range that occurs, in ascending order."""
        codes = self.values(name)
        inside = (codes >= low) & (codes <= high)
        if self.counts is not None:
            inside &= self.counts > 0
        return self.groups_of(name, tally(codes if inside.all() else codes[inside]).values.tolist())

    def groups_found(self, name: str) -> "Groups":
        """A group for each value of a numeric or string variable, in ascending order."""
        found = self.categories([name])
        return Groups(found.values, found.cases._having(found.codes[0], range(len(found.values))))

    def counted(self, names: Iterable[str]) -> "Cases":
        """The complete cases whose weight does not round to 0."""
        return (self if self.counts is None else self.where(self.counts > 0)).complete(names)

    def categories(self, names: Sequence[str]) -> "Categories":
        """The values that these variables have between them. They are all numeric, or all strings."""
        if len({self.dataset.variable(name).is_string for name in names}) > 1:
            raise NotComputableError("Some of the variables are strings and some are numeric.")
        cases = self.counted(names)
        columns = [cases.column(name) for name in names]
        if self.dataset.variable(names[0]).is_string:
            texts = sorted(set().union(*columns))
            code = {text: index for index, text in enumerate(texts)}.__getitem__
            return Categories(cases, tuple(texts), [np.fromiter(map(code, column), np.float64) for column in columns])
        values = tally(np.concatenate(columns)).values
        codes = [np.searchsorted(values, column).astype(np.float64) for column in columns]
        return Categories(cases, tuple(values.tolist()), codes)


@dataclass(frozen=True, eq=False)
class Categories:
    """Numbers or strings as codes, which are their positions among the distinct values in ascending order."""

    cases: Cases  # those that count and have a value on every variable
    values: tuple[Value, ...]
    codes: list[Floats]  # for each variable


@dataclass(frozen=True, eq=False)
class Groups:
    """Independent samples. They are found once, and serve every test variable."""

    values: tuple[Value, ...]
    cases: tuple[Cases, ...]

    def samples(self, name: str) -> list[Floats]:
        return [cases.values(name) for cases in self.cases]

    @property
    def counts(self) -> list[Counts | None]:
        return [cases.counts for cases in self.cases]

    def valid_on(self, name: str) -> "Groups":
        """The groups in which a variable has a valid value, with just those cases."""
        kept = {value: cases.complete([name]) for value, cases in zip(self.values, self.cases, strict=True)}
        filled = {value: cases for value, cases in kept.items() if len(cases)}
        return Groups(tuple(filled), tuple(filled.values()))


@dataclass(frozen=True, eq=False)
class SplitGroup:
    values: tuple[Value | None, ...]  # of the split variables; None is system-missing
    cases: Cases


def select_cases(dataset: Dataset, settings: Settings, *, include_user_missing: bool = False) -> Cases:
    """The cases that pass the filter and have a positive weight."""
    cases = Cases(dataset, range(dataset.case_count), None, None, include_user_missing)
    if (unfiltered := dataset.unfiltered()) is not None:
        cases = cases.where(unfiltered)
    if dataset.weight is None:
        return cases
    stored = cases.column(dataset.weight)
    cases = replace(cases, weights=stored).where(dataset.variable(dataset.weight).valid(stored) & (stored > 0))
    assert cases.weights is not None
    weights = cases.weights
    if settings.release.rounds_weights_at_random:
        weights = np.floor(weights + np.random.default_rng(settings.seed).random(len(weights)))
    return replace(cases, counts=whole_counts(weights))


def split_groups(cases: Cases) -> list[SplitGroup]:
    """As in SPSS, a split group is a run of neighbours with equal values. Without SPLIT FILE there is one."""
    columns = [cases.column(name) for name in cases.dataset.split]
    if not columns or not len(cases):
        return [SplitGroup((), cases)]
    changes = np.zeros(len(cases) - 1, dtype=bool)
    for column in columns:
        is_present = column == column
        changes |= (column[1:] != column[:-1]) & (is_present[1:] | is_present[:-1])
    starts = [0, *(np.flatnonzero(changes) + 1).tolist()]
    found = zip(*(column[starts].tolist() for column in columns), strict=True)
    keys = [tuple(value if value == value else None for value in values) for values in found]
    if len(keys) > MAX_UNSORTED_SPLIT_GROUPS and len(set(keys)) < len(keys):
        raise NparError(f"{UNSORTED_SPLIT} They fall into {len(keys):,} groups. Run SORT CASES first.")
    bounds = zip(keys, starts, [*starts[1:], len(cases)], strict=True)
    return [SplitGroup(key, cases.take(slice(start, stop))) for key, start, stop in bounds]
