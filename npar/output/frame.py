"""A table as a pandas DataFrame."""

import math
from collections.abc import Sequence

import pandas as pd

from npar.output.table import Path, Table

_Address = tuple[str, ...]


def to_frame(table: Table) -> pd.DataFrame:
    columns: list[list[float | str]] = [[math.nan] * len(table.rows) for _ in table.columns]
    for cell in table.cells:
        row, column = cell.position
        if cell.value is not None:
            columns[column][row] = cell.value
        elif cell.text and not cell.is_numeric:
            columns[column][row] = cell.text
    frame = pd.DataFrame(dict(enumerate(columns)), index=range(len(table.rows)))
    if any(cell.row for cell in table.cells):
        frame.index = _index(table.rows, table.corner)
    frame.columns = (
        _index(table.columns, ()) if any(cell.column for cell in table.cells) else pd.Index(["Value"] * len(columns))
    )
    return frame


def _index(paths: Sequence[Path], corner: Sequence[str]) -> pd.Index:
    addresses = _distinct_addresses(paths)
    depth = max(1, *map(len, addresses))
    levels = list(zip(*((*address, *[""] * (depth - len(address))) for address in addresses), strict=True))
    # Pandas cannot select by a level whose name another level has too.
    names = [name if name and corner.count(name) == 1 else None for name in [*corner, *[""] * depth][:depth]]
    if depth == 1:
        flat: pd.Index = pd.Index(levels[0], name=names[0])
        return flat
    # Codes in order of appearance count as sorted, so selecting by an outer label gives no PerformanceWarning.
    codes = [{label: code for code, label in enumerate(dict.fromkeys(level))} for level in levels]
    return pd.MultiIndex(
        levels=[list(code_of) for code_of in codes],
        codes=[[code_of[label] for label in level] for code_of, level in zip(codes, levels, strict=True)],
        names=names,
    )


def _distinct_addresses(paths: Sequence[Path]) -> list[_Address]:
    """Where two categories print alike, the second becomes `label (2)`."""
    address_of: dict[Path, _Address] = {(): ()}
    taken: dict[_Address, int] = {}
    for path in paths:
        for depth, label in enumerate(path, 1):
            if path[:depth] in address_of:
                continue
            address = parent = address_of[path[: depth - 1]]
            if not label.is_dimension:
                address = plain = (*parent, label.text)
                while address in taken:
                    taken[plain] += 1
                    address = (*parent, f"{label.text} ({taken[plain]})")
                taken[address] = 1
            address_of[path[:depth]] = address
    return [address_of[path] for path in paths]
