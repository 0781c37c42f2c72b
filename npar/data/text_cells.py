"""Cuts lines of text into the cells of each field, by a layout."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from npar.data.text_layout import DelimitedLayout, FixedLayout

_BLANKS = " \t\v\f\xa0"


@dataclass(frozen=True, slots=True)
class Cells:
    columns: list[Sequence[str]]  # one for each field
    line_of: Callable[[int, int], int]  # the index of the line of a case's field
    warnings: list[tuple[int, str]] = field(default_factory=list)  # each with the index of its line


def cut_fixed(lines: Sequence[str], layout: FixedLayout) -> Cells:
    step = layout.records
    whole = len(lines) - len(lines) % step
    columns: list[Sequence[str]] = [
        [line[each.start : each.stop] for line in lines[each.record : whole : step]] for each in layout.fields
    ]
    cells = Cells(columns, lambda case, index: case * step + layout.fields[index].record)
    if whole < len(lines):
        cells.warnings.append((whole, f"The last case has {len(lines) - whole} of its {step} lines, and is left out."))
    if (tabbed := next((at for at, line in enumerate(lines) if "\t" in line.rstrip()), None)) is not None:
        cells.warnings.append((tabbed, "The data have fixed columns, but hold tabs. A tab counts as one column."))
    return cells


def cut_delimited(lines: Sequence[str], layout: DelimitedLayout, decimal: str) -> Cells:
    split = _splitter(layout, decimal)
    cut = _one_case_per_line if layout.is_case_per_line else _cases_across_lines
    return cut(lines, split, len(layout.fields))


def _one_case_per_line(lines: Sequence[str], split: Callable[[str], list[str]], count: int) -> Cells:
    values: list[str] = []
    short, long = [], []
    for at, line in enumerate(lines):
        row = split(line)
        if len(row) < count:
            short.append(at)
            row += [""] * (count - len(row))
        elif len(row) > count:
            if "".join(row[count:]).strip():
                long.append(at)
            del row[count:]
        values += row
    cells = Cells([values[index::count] for index in range(count)], lambda case, _: case)
    faults = [(short, "fewer", "The variables that are left over are missing"), (long, "more", "The rest is not read")]
    for found, comparison, result in faults:
        if found:
            others = f", as do {len(found) - 1:,} more" if len(found) > 1 else ""
            text = f"This line has {comparison} values than the {count} of a case{others}. {result}."
            cells.warnings.append((found[0], text))
    return cells


def _cases_across_lines(lines: Sequence[str], split: Callable[[str], list[str]], count: int) -> Cells:
    values: list[str] = []
    origins: list[int] = []
    for at, line in enumerate(lines):
        row = split(line)
        # The end of the line is a delimiter itself, so one just before it starts no further value.
        if row and not row[-1].strip() and line.rstrip(" ")[-1:] not in ("'", '"'):
            row.pop()
        values += row
        origins += [at] * len(row)
    whole = len(values) - len(values) % count
    cells = Cells(
        [values[index:whole:count] for index in range(count)], lambda case, index: origins[case * count + index]
    )
    if whole < len(values):
        text = f"The last case has {len(values) - whole} of its {count} values, and is left out."
        cells.warnings.append((origins[whole], text))
    return cells


def _splitter(layout: DelimitedLayout, decimal: str) -> Callable[[str], list[str]]:
    """A function from a line to its values. Soft delimiters run together; each hard one ends a value."""
    if layout.delimiters is None:
        soft, hard = _BLANKS, "," if decimal == "." else ";"
    else:
        soft = " " if layout.joins_spaces and " " in layout.delimiters else ""
        hard = layout.delimiters.replace(soft, "")
    blank, mark = (f"[{re.escape(signs)}]" if signs else "(?!)" for signs in (soft, hard))
    padding = "" if " " in hard else " *+"
    quoted = "|".join(f"{padding}{q}(?:[^{q}]|{q}{q})*+{q}" for q in map(re.escape, layout.quotes)) or "(?!)"
    plain = f"[^{re.escape(soft + hard)}]*+" if soft or hard else ".*+"
    pattern = re.compile(f"({quoted})?({plain})(?:{blank})*+({mark})?(?:{blank})*+")
    slowly = partial(_split_by_pattern, pattern=pattern, soft=soft)
    if layout.delimiters is None:
        special = re.compile(f"[{re.escape(layout.quotes + hard)}]")
        return lambda line: slowly(line) if special.search(line) or not line.isascii() else line.split()
    if len(hard) == 1 and not soft:
        return lambda line: slowly(line) if any(map(line.__contains__, layout.quotes)) else line.split(hard)
    return slowly


def _split_by_pattern(line: str, pattern: re.Pattern[str], soft: str) -> list[str]:
    values = []
    expects_value = False
    for quoted, plain, mark in pattern.findall(line.strip(soft)):
        if quoted := quoted.lstrip(" "):
            values.append(quoted[1:-1].replace(quoted[0] * 2, quoted[0]) + plain)
        elif plain or mark or expects_value:
            values.append(plain)
        expects_value = bool(mark)
    return values
