"""CSV and TSV files that come with no word on how they are laid out."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from npar.data.dataset import Dataset
from npar.data.grid import Origin, dataset_of_rows
from npar.data.source import DamagedFileError, Progress, Source, Tell

# Where several fit, the earlier is less likely to stand inside a value.
_DELIMITERS = "\t;|,"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[ ,;\t]*(?=[\r\n])', re.IGNORECASE)
_COMMA_NUMBER = re.compile(r"\s*[-+]?[\d.]+,\d+\s*")
_SAMPLE_ROWS = 100
_SAMPLE_CHARACTERS = 1 << 20
_PROGRESS_ROWS = 1 << 14


def read_csv(source: Source, tell: Tell, encoding: str | None, progress: Progress | None) -> Dataset:
    text = source.text(encoding, tell).lstrip("\ufeff")
    if declared := _DECLARED_DELIMITER.match(text):
        text = text[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(text[:_SAMPLE_CHARACTERS])
    stream = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline="")
    size = stream.buffer.seek(0, io.SEEK_END)
    stream.seek(0)
    del text

    swallowing: list[int] = []

    def rows() -> Iterator[tuple[int, list[str]]]:
        for count, row in enumerate(_rows(stream, delimiter, swallowing.append), start=1):
            if progress and count % _PROGRESS_ROWS == 0:
                progress(source.task, stream.buffer.tell() / (size + 1))
            yield row

    dataset = dataset_of_rows(rows(), Origin(source.name, delimiter), tell)
    if swallowing:
        place = f"{source.name}, line {swallowing[0]:,}"
        tell("warning", f"{place}: a quoted value takes in lines that look like cases. Is a quote missing?")
    if progress:
        progress(source.task, 1.0)
    return dataset


def _rows(
    lines: Iterator[str], delimiter: str, suspect: Callable[[int], None] | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line on which it starts. `suspect` gets the line of a row that stray quotes may have joined."""
    is_exhausted = False

    def watched() -> Iterator[str]:
        nonlocal is_exhausted
        yield from (line.strip() for line in lines) if delimiter == " " else lines
        is_exhausted = True

    # The strict dialect would refuse a blank after a closing quote.
    reader = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True)
    start = 1
    with suppress(csv.Error):
        for row in reader:
            # A row that ends only with the file has an open quote.
            if is_exhausted:
                break
            if reader.line_num > start and suspect and _holds_rows(row, reader.line_num - start, delimiter):
                suspect(start)
            yield start, row
            start = reader.line_num + 1
        else:
            return
    raise DamagedFileError(f"line {start:,} has a quote that is never closed, or a value that is far too long")


def _holds_rows(row: list[str], count: int, delimiter: str) -> bool:
    """Whether a value has just the delimiters of `count` further rows."""
    return len(row) > 1 and any(cell.count(delimiter) == count * (len(row) - 1) and "\n" in cell for cell in row)


def _delimiter(sample: str) -> str:
    """The delimiter that cuts the most rows into the same number of values."""
    fits = {delimiter: _fit(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(fits, key=fits.__getitem__)
    first, *rest = filter(str.strip, sample.splitlines()[:_SAMPLE_ROWS] or [""]) if sample.strip() else [""]
    is_one_column = "," not in first and all(_COMMA_NUMBER.fullmatch(line) for line in rest if "," in line)
    if fits[best] and not (best == "," and is_one_column and all(line.count(",") < 2 for line in rest[:1])):
        return best
    return " " if rest and _fit(sample, " ") == 1 else ";"


def _fit(sample: str, delimiter: str) -> float:
    lengths: Counter[int] = Counter()
    with suppress(DamagedFileError):
        for _, row in islice(_rows(io.StringIO(sample, newline=""), delimiter), _SAMPLE_ROWS):
            if row and (len(row) > 1 or row[0].strip()):
                lengths[len(row)] += 1
    # Rows of another length count for a little, since programs leave out the last values if they are empty.
    split = [count for length, count in lengths.items() if length > 1]
    return (max(split) + sum(split)) / (2 * lengths.total()) if split else 0.0
