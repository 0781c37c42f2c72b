"""CASESTOVARS: from long to wide."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from npar.data.dataset import Dataset, LazyColumn, Rows, name_key
from npar.data.formats import format_value
from npar.data.name_rules import MAX_NAME_BYTES
from npar.data.restructure.building import (
    add_new,
    inherited_doubt,
    lazily_picked,
    permanent_names,
    whole_number,
)
from npar.data.restructure.groups import (
    differs,
    first_rows,
    group_codes,
    group_count,
    is_null,
    places_in_runs,
    run_codes,
)
from npar.errors import NparError

MAX_NEW_VARIABLES = 100_000
MAX_CELLS = 200_000_000

Warn = Callable[[str], None]


def cases_to_vars(
    dataset: Dataset,
    id: Sequence[str] = (),
    index: Sequence[str] = (),
    *,
    fixed: Collection[str] = (),
    drop: Collection[str] = (),
    autofix: bool = True,
    rename: Mapping[str, str] | None = None,
    separator: str = ".",
    group_by_index: bool = False,
    indicator_root: str | None = None,
    count: str | None = None,
    count_label: str = "",
    warn: Warn = lambda text: None,
) -> Dataset:
    """One case for each run of equal `id` values. The split variables count as the first of those."""
    id, index, fixed, drop = (
        list(dict.fromkeys(dataset.variable(name).name for name in names))
        for names in ([*dataset.split, *id], index, fixed, drop)
    )
    if len({*id, *index, *fixed, *drop}) < len(id) + len(index) + len(fixed) + len(drop):
        raise NparError("A variable can stand in only one of ID, INDEX, FIXED and DROP.")
    if indicator_root is not None and not index:
        raise NparError("VIND needs INDEX.")
    cases = _with_keys(dataset, [*id, *index], warn)
    groups = run_codes([cases.column(name) for name in id], cases.case_count)
    firsts = first_rows(groups, group_count(groups))
    result = cases.take(firsts)
    if group_count(group_codes([result.column(name) for name in id], len(firsts))) < len(firsts):
        raise NparError(f"The cases are not sorted by the ID variables. Run SORT CASES BY {' '.join(id)} first.")
    candidates = [name for name in permanent_names(cases) if name not in {*id, *index, *drop}]
    spread = [name for name in candidates if _is_spread(cases, name, firsts[groups], name in fixed, autofix, warn)]
    rows, suffixes = _layout(cases, index, groups, len(spread))
    result.keep([*id, *(name for name in candidates if name not in spread)])
    result.used_cases = None
    result.doubt = dataset.doubt or inherited_doubt(dataset, [*id, *index], ["SPLIT FILE"])
    if autofix and (doubt := inherited_doubt(dataset, candidates)):
        # SPSS may have spread a doubtful variable that we found constant, or the other way round.
        result.unseen_additions += (doubt,)
    if count:
        add_new(result, whole_number(count, 4, count_label, "scale"), np.bincount(groups).astype(float))
    if indicator_root is not None:
        for suffix, own in zip(suffixes, rows, strict=True):
            add_new(result, whole_number(_name(indicator_root + separator.join(suffix)), 1), (own >= 0).astype(float))
    stems = {name_key(old): new for old, new in (rename or {}).items()}
    # The values of a string index are names enough for a single variable.
    is_bare = len(spread) == 1 and not stems and bool(index) and cases.variable(index[0]).is_string
    pairs = [(name, slot) for name in spread for slot in range(len(suffixes))]
    for name, slot in sorted(pairs, key=lambda pair: pair[1]) if group_by_index else pairs:
        source, stem = cases.variable(name), [] if is_bare else [stems.get(name_key(name), name)]
        new = _name(separator.join([*stem, *suffixes[slot]]))
        column: LazyColumn = lazily_picked(cases, name, rows[slot])
        add_new(result, replace(source, name=new, label=source.label and f"{new}: {source.label}"), column)
    return result


def _with_keys(dataset: Dataset, keys: Sequence[str], warn: Warn) -> Dataset:
    lacks_key = np.zeros(dataset.case_count, dtype=bool)
    for name in keys:
        lacks_key |= is_null(dataset.column(name))
    if not lacks_key.any():
        return dataset
    warn(f"Cases with a system-missing or blank ID or INDEX value were left out: {lacks_key.sum():,}.")
    return dataset.take(np.flatnonzero(~lacks_key))


def _is_spread(cases: Dataset, name: str, firsts: Rows, is_fixed: bool, autofix: bool, warn: Warn) -> bool:
    if not (autofix or is_fixed):
        return True
    column = cases.column(name)
    varies = bool(differs(column, column[firsts]).any())
    if varies and is_fixed:
        outcome = "It is spread like the others." if autofix else "Its first value is kept."
        warn(f"The FIXED variable {name} varies within an ID. {outcome}")
    return varies and autofix


def _layout(cases: Dataset, index: Sequence[str], groups: Rows, spread_count: int) -> tuple[Rows, list[list[str]]]:
    """For each index value: the old row of each new case (or -1), and the parts of the suffix."""
    columns = [cases.column(name) for name in index]
    slots = group_codes(columns, len(groups)) if index else places_in_runs(groups)
    shape = group_count(slots), group_count(groups)
    if shape[0] * max(spread_count, 1) > MAX_NEW_VARIABLES or shape[0] * shape[1] > MAX_CELLS:
        raise NparError(
            f"CASESTOVARS would spread {shape[1]:,} cases over {shape[0]:,} index values. The limits are "
            f"{MAX_NEW_VARIABLES:,} new variables and {MAX_CELLS:,} values from one variable. Check ID and INDEX."
        )
    rows = np.full(shape, -1, dtype=np.intp)
    rows[slots, groups] = np.arange(len(groups))
    if np.count_nonzero(rows >= 0) < len(groups):
        raise NparError(f"Two cases have the same ID and the same value of {' '.join(index)}.")
    if not index:
        return rows, [[str(slot + 1)] for slot in range(shape[0])]
    formats = [cases.variable(name).format for name in index]
    return rows, [
        [format_value(column[row], format).strip() for column, format in zip(columns, formats, strict=True)]
        for row in first_rows(slots, shape[0])
    ]


def _name(text: str) -> str:
    name = re.sub(r"[^\w.@#$]", "_", text)
    name = name if name[:1].isalpha() or name[:1] == "@" else f"v{name}"
    if len(name.encode()) > MAX_NAME_BYTES:
        raise NparError(f"The new name {name} is longer than {MAX_NAME_BYTES} bytes. Shorten it with RENAME.")
    return name
