"""Rows of cells, as a CSV file or a sheet has them, turned into a dataset: the header is found and types are chosen."""

import math
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

from npar.data.cell_types import MISSING_MARKERS, Cell, Remark, cell_text, typed_as_meant
from npar.data.columns import check_size
from npar.data.dataset import Dataset
from npar.data.naming import listed, valid_names
from npar.data.source import DamagedFileError, Tell
from npar.data.spelled_numbers import decimal_mark, spelled_number
from npar.data.summary_rows import last_case_as_summary, summary_label, summary_length

# The number of a line or row, and its cells.
Row = tuple[int, Sequence[Cell]]

_TOP_ROWS = 200
_BATCH_ROWS = 2000
_MOST_REMARKS = 12
_MOST_SUBHEADINGS = 2


@dataclass(frozen=True, slots=True)
class Origin:
    name: str
    delimiter: str | None  # None for a sheet

    def place(self, number: int) -> str:
        return f"{self.name}, {'row' if self.delimiter is None else 'line'} {number:,}"


class Columns:
    """Collects rows as columns. A batch of texts is kept as one string, which takes a fraction of the memory."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.numbers = array("q")
        self._batches: list[tuple[int, list[str | Sequence[Cell]]]] = []
        self.width = 0
        rows = iter(rows)
        while batch := list(islice(rows, _BATCH_ROWS)):
            self.numbers.extend(number for number, _ in batch)
            self.width = max(self.width, *(len(cells) for _, cells in batch))
            check_size(len(self.numbers), self.width)
            columns = zip_longest(*(cells for _, cells in batch), fillvalue="")
            self._batches.append((len(batch), list(map(_packed, columns))))

    def __getitem__(self, index: int) -> list[Cell]:
        cells: list[Cell] = []
        for length, columns in self._batches:
            part = columns[index] if index < len(columns) else [""] * length
            cells += part.split("\0") if isinstance(part, str) else part
        return cells


def dataset_of_rows(rows: Iterable[Row], origin: Origin, tell: Tell) -> Dataset:
    rows = (row for row in rows if any(map(is_filled, row[1])))
    top = list(islice(rows, _TOP_ROWS))
    if not top:
        raise DamagedFileError("it holds no data")
    header, top = _split_header(top, origin, tell)
    top = _without_subheadings(top, origin, tell) if header else top
    decimal = _decimal_mark(top, origin)
    columns = Columns(_without_summaries(_case_rows(chain(top, rows), header, origin, tell), origin, tell))
    headings = [" ".join(cell_text(cell).split()) for cell in header] + [""] * (columns.width - len(header))
    used = [index for index, heading in enumerate(headings) if heading or any(map(is_filled, columns[index]))]
    dataset = Dataset(len(columns.numbers))
    remarks: list[Remark] = []
    for index, name in zip(used, valid_names([headings[index] for index in used], tell), strict=True):
        variable, column, more = typed_as_meant(name, columns[index], decimal)
        dataset.put(replace(variable, label="" if headings[index] == name else headings[index]), column)
        remarks += more
    report_remarks(remarks, columns.numbers, origin, tell)
    if kind := last_case_as_summary([dataset.column(n) for n in dataset.names if not dataset.variable(n).is_string]):
        place = origin.place(columns.numbers[-1])
        tell("warning", f"{place}: this is read as a case, but each number in it is the {kind} of those above it.")
    return dataset


def report_remarks(remarks: list[Remark], numbers: Sequence[int], origin: Origin, tell: Tell) -> None:
    remarks = sorted(remarks, key=lambda remark: not remark.is_warning)
    for remark in remarks[:_MOST_REMARKS]:
        others = f" (and likewise {remark.count - 1:,} more)" if remark.count > 1 else ""
        tell("warning" if remark.is_warning else "note", f"{origin.place(numbers[remark.row])}: {remark.text}{others}.")
    if rest := remarks[_MOST_REMARKS:]:
        names = listed(list(dict.fromkeys(remark.variable for remark in rest)))
        tell("warning" if rest[0].is_warning else "note", f"{origin.name} has more cells of these kinds in {names}.")


def is_filled(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _packed(cells: Sequence[Cell]) -> str | Sequence[Cell]:
    return "\0".join(cells) if set(map(type, cells)) == {str} else cells  # type: ignore[arg-type]


def _count_numbers(cells: Sequence[Cell]) -> int:
    return sum(not isinstance(cell, str) or not math.isnan(spelled_number(cell, None)) for cell in cells)


def _split_header(top: list[Row], origin: Origin, tell: Tell) -> tuple[Sequence[Cell], list[Row]]:
    """The header, and the rows below it. A title or remark above it fills fewer cells."""
    counts = [sum(map(is_filled, cells)) for _, cells in top]
    usual = sorted(counts)[len(counts) * 3 // 4]

    def is_header(at: int) -> bool:
        cells = top[at][1]
        if counts[at] >= usual:
            return True
        if str(cells[0]).startswith("#") or (
            at + 1 < len(top) and counts[at + 1] > counts[at] and not _count_numbers(top[at + 1][1])
        ):
            return False
        # The column of row names often has no heading.
        return counts[at] > usual / 2 or (counts[at] == usual - 1 and not is_filled(cells[0]))

    at = next(filter(is_header, range(len(top))))
    if at and counts[at - 1] > 1 and _count_numbers(top[at][1]) == counts[at]:
        at -= 1  # a header with too few names, not a title
    number, header = top[at]
    if at:
        tell("note", f"{origin.place(number)}: the table starts here. What stands above it is not read.")
    if _count_numbers(header) == counts[at]:
        tell("warning", f"{origin.place(number)}: these are numbers, not names, so they are read as the first case.")
        return (), top[at:]
    if _is_like_the_cases(header, top[at + 1 :]):
        tell("warning", f"{origin.place(number)}: these are taken as the variables' names, but they look like a case.")
    return header, top[at + 1 :]


def _is_like_the_cases(header: Sequence[Cell], cases: list[Row]) -> bool:
    return bool(cases) and _count_numbers(header) >= max(1, *(_count_numbers(cells) for _, cells in cases[:20]))


def _without_subheadings(rows: list[Row], origin: Origin, tell: Tell) -> list[Row]:
    """Survey tools put units or the questions' words under the names: text above every column of numbers."""
    first = next((at for at, (_, cells) in enumerate(rows[: _MOST_SUBHEADINGS + 1]) if _count_numbers(cells)), 0)
    numeric = [index for index, cell in enumerate(rows[first][1]) if _count_numbers([cell])] if first else []
    for _, cells in rows[:first]:
        above = [cell_text(cells[index]).strip().upper() for index in numeric if index < len(cells)]
        if sum(bool(text) and text not in MISSING_MARKERS for text in above) < max(2, len(numeric) / 2):
            return rows
    for number, _ in rows[:first]:
        tell("warning", f"{origin.place(number)}: this looks like a part of the header, and is not read as a case.")
    return rows[first:]


def _decimal_mark(top: list[Row], origin: Origin) -> str | None:
    """The mark that the first rows show. Without any, only a semicolon file is likely to have a decimal comma."""
    texts = {cell for _, cells in top for cell in cells if isinstance(cell, str)}
    marks = set(map(decimal_mark, texts)) - {None}
    if not marks:
        return None if origin.delimiter == ";" else "."
    return marks.pop() if len(marks) == 1 else None


def _case_rows(rows: Iterable[Row], header: Sequence[Cell], origin: Origin, tell: Tell) -> Iterator[Row]:
    """The rows without repeats of the header. In text, a row must fit the header."""
    named = max((index + 1 for index, cell in enumerate(header) if is_filled(cell)), default=0)
    short: list[int] = []
    for row in rows:
        number, cells = row
        if cells == header:
            tell("note", f"{origin.place(number)}: the header is repeated here, and is not read as a case.")
            continue
        if origin.delimiter and header and len(cells) > len(header) and any(map(is_filled, cells[len(header) :])):
            raise DamagedFileError(
                f"line {number:,} has {len(cells)} values, but the header has {len(header)}. "
                f"A value that holds {origin.delimiter!r} needs quotes, and every column needs a heading"
            )
        if origin.delimiter and len(cells) < named:
            short.append(number)
        yield row
    if short:
        others = f" (and likewise {len(short) - 1:,} more)" if len(short) > 1 else ""
        tell(
            "warning", f"{origin.place(short[0])}: there are too few values, so the last variables are missing{others}."
        )


def _without_summaries(rows: Iterable[Row], origin: Origin, tell: Tell) -> Iterator[Row]:
    held: list[Row] = []
    labels: list[str] = []
    earlier: set[str] = set()
    for row in rows:
        first = row[1][0]
        is_plain_number = not isinstance(first, str) or first[:1].isdigit()
        label = None if is_plain_number else summary_label(cell_text(next(filter(is_filled, row[1]))))
        if label and _count_numbers(row[1]):
            held.append(row)
            labels.append(label)
            continue
        if held:
            yield from held
            earlier.update(labels)
            held, labels = [], []
        yield row
    cases = len(held) - summary_length(labels, earlier)
    yield from held[:cases]
    for number, _ in held[cases:]:
        tell("warning", f"{origin.place(number)}: this looks like a summary, and is not read as a case.")
