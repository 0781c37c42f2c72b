"""Valid variable names for columns that come from outside SPSS."""

import unicodedata
from collections.abc import Sequence

from npar.data.dataset import name_key
from npar.data.format_output import fit_string
from npar.data.name_rules import MAX_NAME_BYTES, RESERVED_WORDS
from npar.data.source import Tell

_MOST_LISTED = 8


def valid_names(headings: Sequence[str], tell: Tell) -> list[str]:
    """Names as SPSS makes them on import: without invalid characters, and V3 for a third column with no heading."""
    names = [_valid_name(heading) for heading in headings]
    # A heading that is valid as it stands has the first claim to its name.
    order = sorted(range(len(names)), key=lambda index: names[index] != headings[index])
    for index, name in zip(order, unique_names([names[index] or f"V{index + 1}" for index in order]), strict=True):
        names[index] = name
    changes = [f'"{old}" is {new}' for old, new in zip(headings, names, strict=True) if old and old != new]
    if changes:
        tell("note", f"Some column names are repeated or not valid in SPSS, so {listed(changes)}.")
    return names


def unique_names(names: Sequence[str]) -> list[str]:
    """Repeats get a number: x, x_1, x_2."""
    reserved = {name_key(name) for name in names}
    repeats: dict[str, int] = {}
    unique = []
    for name in names:
        key, candidate = name_key(name), name
        while key in repeats and name_key(candidate) in reserved:
            repeats[key] += 1
            suffix = f"_{repeats[key]}"
            candidate = fit_string(name, MAX_NAME_BYTES - len(suffix)) + suffix
        repeats.setdefault(key, 0)
        reserved.add(name_key(candidate))
        unique.append(candidate)
    return unique


def listed(items: Sequence[str]) -> str:
    more = f" (and {len(items) - _MOST_LISTED:,} more)" if len(items) > _MOST_LISTED else ""
    return ", ".join(items[:_MOST_LISTED]) + more


def _valid_name(heading: str) -> str:
    composed = unicodedata.normalize("NFC", heading)
    name = "".join(c for c in composed if c in "._$#@" or c.isalnum() or unicodedata.category(c).startswith("M"))
    if name.strip(".") and (not (name[0].isalpha() or name[0] == "@") or name.upper() in RESERVED_WORDS):
        name = f"@{name}"
    return fit_string(name, MAX_NAME_BYTES).rstrip(".")
