"""System files (.sav and .zsav), whose columns are read when they are needed.

The cases are decoded with NumPy: several times faster than ReadStat, and a truncated file never passes for a whole one.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, islice

import numpy as np

from npar.data.columns import string_column
from npar.data.dataset import Dataset, LazyColumn, name_key
from npar.data.sav_cases import StrayBytesError, Words, case_blocks
from npar.data.sav_dictionary import Decoder, Field, read_fields, weight_name
from npar.data.sav_layout import HIGHEST, SLOT, Compression, byte_offsets, total_slots
from npar.data.sav_records import Records, read_records
from npar.data.source import Progress, Source, Tell, Wanted, corrupted, cut_short
from npar.data.variable import Column

# A file of no more slots than this is read whole, which costs less than a second pass.
_MOST_SLOTS_READ_WHOLE = 1 << 18
# Each pass for an unforeseen column reads this many times as many columns as the one before.
_READ_AHEAD_GROWTH = 3
# The case count in a header is trusted with memory only as far as the file's size bears it out.
_TRUSTED_SLOTS_PER_BYTE = 8
_LEAST_ZEROED_BYTES, _LEAST_ZEROED_CASES = 1024, 3
_MOST_HASHED_SLOTS = 32
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)


def read_sav(
    source: Source, tell: Tell, wanted: Wanted | None, encoding: str | None, progress: Progress | None
) -> Dataset:
    records = read_records(source.file)
    decoder = Decoder(records, encoding, source.name, tell)
    fields = read_fields(records, decoder, source.name, tell)
    weight = weight_name(records, fields)
    has_zeroed_end = _has_zeroed_end(source, records)
    store = _Store(source, records, fields, decoder, progress)
    first = list(range(len(fields)))
    is_small = records.case_count is not None and records.case_count * records.slot_count <= _MOST_SLOTS_READ_WHOLE
    if wanted is not None and not is_small:
        keys = {name_key(name) for name in (*wanted([field.variable.name for field in fields]), weight or "")}
        first = [index for index in first if name_key(fields[index].variable.name) in keys]
    dataset = Dataset(store.read(first))
    if records.case_count is None:
        if records.compression != Compression.ZLIB:
            text = f"{source.name} has {dataset.case_count:,} cases, but does not say how many it should have"
            tell("note", f"{text}, so a cut between two cases would not show.")
        records.case_count = dataset.case_count
    if has_zeroed_end:
        tell("warning", f"{source.name} ends in cases that are all zeros, as a file does whose copying was cut off.")
    for index, field in enumerate(fields):
        dataset.put(field.variable, LazyColumn(_StoredColumn(store, index)))
    dataset.weight = weight
    return dataset


def _has_zeroed_end(source: Source, records: Records) -> bool:
    """A download may reserve the whole file first. Only without compression do the zeros pass for cases."""
    size = max(_LEAST_ZEROED_BYTES, _LEAST_ZEROED_CASES * SLOT * records.slot_count)
    start = source.size - size
    return records.compression == Compression.NONE and start >= records.data_start and not any(source.read(start, size))


def load_together(dataset: Dataset, names: Iterable[str] | None = None) -> None:
    """Read those of these columns (by default all) that are still in their files, in one pass over each."""
    indexes: dict[_Store, list[int]] = {}
    for name in dataset.names if names is None else names:
        stored = dataset.lazy_column(name).load
        if isinstance(stored, _StoredColumn) and stored.index not in stored.store.columns:
            indexes.setdefault(stored.store, []).append(stored.index)
    for store, unread in indexes.items():
        store.read(unread)


class _Store:
    """The columns of one file that have been read so far."""

    def __init__(
        self, source: Source, records: Records, fields: list[Field], decoder: Decoder, progress: Progress | None
    ) -> None:
        self.columns: dict[int, Column] = {}
        self._source, self._records, self._fields = source, records, fields
        self._decoder, self._progress = decoder, progress
        self._read_ahead = 1

    def column(self, index: int) -> Column:
        if index not in self.columns:
            following = (*range(index, len(self._fields)), *range(index))
            self.read(list(islice((other for other in following if other not in self.columns), self._read_ahead)))
            self._read_ahead = min(self._read_ahead * _READ_AHEAD_GROWTH, len(self._fields))
        return self.columns[index]

    def read(self, indexes: list[int]) -> int:
        """Read these columns in one pass, and count the cases."""
        indexes = sorted(set(indexes))
        with self._source.explaining():
            self._source.check_unchanged()
            case_count, columns = self._collect([self._fields[index] for index in indexes])
            self._source.check_unchanged()
        self.columns.update(zip(indexes, columns, strict=True))
        if len(self.columns) == len(self._fields):
            self._source.file.close()
        return case_count

    def _collect(self, fields: list[Field]) -> tuple[int, list[Column]]:
        declared = self._records.case_count
        capacity = min(declared or 0, self._source.size * _TRUSTED_SLOTS_PER_BYTE // self._records.slot_count)
        columns = [np.empty(capacity, dtype=object if field.variable.is_string else np.float64) for field in fields]
        starts = list(accumulate((total_slots(field.variable.width) for field in fields), initial=0))
        undecodable: dict[str, None] = {}
        count = 0
        for block in self._blocks(fields):
            end = count + len(block)
            if end > capacity:
                capacity = min(2 * end, declared or 2 * end)
                _resize(columns, count, capacity)
            numbers = _numbers(block, self._records.byte_order)
            for field, column, start, stop in zip(fields, columns, starts, starts[1:], strict=False):
                if field.variable.is_string:
                    column[count:end] = self._strings(block[:, start:stop], field.variable.width)
                    if self._decoder.take_failures():
                        undecodable[field.variable.name] = None
                else:
                    column[count:end] = numbers[:, start]
            count = end
        if count < capacity:
            _resize(columns, count, count)
        self._decoder.warn("the values", list(undecodable))
        return count, columns

    def _blocks(self, fields: list[Field]) -> Iterator[Words]:
        """The slots of these fields, in just as many cases as the header promises."""
        records, source = self._records, self._source
        slots = [field.slot + offset for field in fields for offset in range(total_slots(field.variable.width))]
        is_numeric = np.zeros(records.slot_count, dtype=bool)
        is_numeric[[field.slot for field in self._fields if not field.variable.is_string]] = True
        declared, count = records.case_count, 0
        try:
            for block in case_blocks(source, records, np.array(slots, dtype=np.intp), is_numeric):
                count += len(block)
                if declared is not None and count > declared:
                    raise corrupted(f"it holds more than the {declared:,} cases that its header counts")
                yield block
                if self._progress and source.file.tell() < source.size:
                    self._progress(source.task, source.file.tell() / source.size)
        except StrayBytesError:
            # Programs that pad a file or mark its end leave a few bytes after the last case.
            if count != declared:
                raise cut_short(f"in the middle of case {count + 1:,}") from None
        if declared is not None and count < declared:
            raise cut_short(f"after {count:,} of its {declared:,} cases")
        if self._progress:
            self._progress(source.task, 1.0)

    def _strings(self, words: Words, width: int) -> Column:
        """Each distinct value is decoded once."""
        words, positions = _distinct_rows(words)
        stored = words.view(np.uint8).take(byte_offsets(width), axis=1)
        cells: list[bytes] = stored.view(f"S{width}").ravel().tolist()
        return string_column(list(map(self._decoder, cells))).take(positions)


@dataclass(frozen=True, slots=True)
class _StoredColumn:
    store: _Store
    index: int

    def __call__(self) -> Column:
        return self.store.column(self.index)


def _distinct_rows(words: Words) -> tuple[Words, Column]:
    """The distinct rows, and each row's position among them. Sorting hashes is far quicker than sorting text."""
    hashes = np.zeros(len(words), dtype=np.uint64)
    if words.shape[1] <= _MOST_HASHED_SLOTS:
        for slot in words.T:
            hashes = (hashes ^ slot) * _HASH_FACTOR
            hashes ^= hashes >> np.uint64(32)
    distinct, positions = np.unique(hashes, return_inverse=True)
    examples = np.empty(len(distinct), dtype=np.intp)
    examples[positions] = np.arange(len(words))
    rows = np.ascontiguousarray(words[examples])
    is_exact = np.array_equal(rows.take(positions, axis=0), words)
    return (rows, positions) if is_exact else (np.ascontiguousarray(words), np.arange(len(words)))


def _resize(columns: list[Column], filled: int, capacity: int) -> None:
    for index, column in enumerate(columns):
        columns[index] = np.empty(capacity, dtype=column.dtype)
        columns[index][:filled] = column[:filled]


def _numbers(block: Words, byte_order: str) -> Column:
    """System-missing is the lowest number. Infinities, which SPSS never writes, are missing too."""
    numbers = block.view(byte_order + "f8")
    with np.errstate(invalid="ignore"):
        is_present = (numbers > -HIGHEST) & (numbers < HIGHEST)
    return numbers if is_present.all() else np.where(is_present, numbers, np.nan)
