"""One pass over a system file's cases, in blocks that fit the processor's cache."""

import struct
import zlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from npar.data.sav_layout import BLANKS, END, MISSING, PADDING, RAW, SLOT, ZLIB_HEADER, Compression
from npar.data.sav_records import Records
from npar.data.source import Source, corrupted, cut_short

# Slots as they lie in the file, whatever they hold.
Words = NDArray[np.uint64]
Codes = NDArray[np.uint8]
Indexes = NDArray[np.intp]

_LEAST_CHUNK_BYTES = 1 << 20
_MOST_CHUNK_BYTES = 1 << 22
_CHUNK_BYTES_PER_SLOT = 1 << 12
_MOST_ROUNDS = 12
_ONES = np.uint64(0x0101010101010101)


class StrayBytesError(Exception):
    """The data end in something that is not a whole case."""


def case_blocks(source: Source, records: Records, slots: Indexes, is_numeric: NDArray[np.bool_]) -> Iterator[Words]:
    """Blocks with a row for each case and a column for each of `slots`, which rise."""
    size = min(max(_LEAST_CHUNK_BYTES, _CHUNK_BYTES_PER_SLOT * len(slots)), _MOST_CHUNK_BYTES)
    is_zlib = records.compression == Compression.ZLIB
    chunks = _inflated(source, records, size) if is_zlib else _chunks(source, records.data_start, source.size, size)
    if records.compression == Compression.NONE:
        return _plain_blocks(chunks, records.slot_count, slots)
    return _expanded_blocks(_codes_and_raws(chunks), records, slots, is_numeric)


def raw_counts(words: Words) -> Words:
    """How many of each word's eight bytes are the code RAW. The product sums them in its top byte."""
    counts: Words = (words.view(np.uint8) == RAW).view(np.uint64) * _ONES
    counts >>= np.uint64(56)
    return counts


def _chunks(source: Source, start: int, stop: int, size: int) -> Iterator[bytes]:
    for position in range(start, stop, size):
        yield source.read(position, min(size, stop - position))


def _inflated(source: Source, records: Records, size: int) -> Iterator[bytes]:
    layout = struct.Struct(records.byte_order + ZLIB_HEADER)
    header = source.read(records.data_start, layout.size)
    if len(header) < layout.size:
        raise cut_short("before its first case")
    start, stop, trailer_size = layout.unpack(header)
    if start != records.data_start or stop < start + layout.size or trailer_size < 0:
        raise corrupted("the index of its compressed data is not valid")
    if stop + trailer_size > source.size:
        raise cut_short("inside its compressed data")
    stream = None
    for pending in _chunks(source, start + layout.size, stop, size):
        while pending:
            stream = stream or zlib.decompressobj()
            try:
                yield stream.decompress(pending, size)
            except zlib.error:
                raise corrupted("its compressed data cannot be unpacked") from None
            pending, stream = (stream.unused_data, None) if stream.eof else (stream.unconsumed_tail, stream)
    if stream is not None:
        raise cut_short("inside its compressed data")


def _plain_blocks(chunks: Iterator[bytes], slot_count: int, slots: Indexes) -> Iterator[Words]:
    rest = b""
    for chunk in chunks:
        rest += chunk
        cases = len(rest) // (SLOT * slot_count)
        yield np.frombuffer(rest, np.uint64, cases * slot_count).reshape(cases, slot_count).take(slots, axis=1)
        rest = rest[cases * slot_count * SLOT :]
    if rest:
        raise StrayBytesError


def _codes_and_raws(chunks: Iterator[bytes]) -> Iterator[tuple[Codes, Words]]:
    """Separate the codes, without their padding, from the slots that are stored as they are."""
    rest = b""
    for chunk in chunks:
        rest += chunk
        words = np.frombuffer(rest, np.uint64, len(rest) // SLOT)
        is_raw = _raw_words(words)
        words, rest = words[: len(is_raw)], rest[SLOT * len(is_raw) :]
        codes = words.compress(~is_raw & (words != PADDING)).view(np.uint8)
        if not codes.all():
            codes = np.frombuffer(codes.tobytes().translate(None, bytes([PADDING])), np.uint8)
        is_end = codes == END
        if is_end.any():
            yield codes[: is_end.argmax()], words.compress(is_raw)
            if not is_end[is_end.argmax() :].all():
                raise StrayBytesError
            # A zlib stream is checked only at its end.
            for _ in chunks:
                pass
            return
        yield codes, words.compress(is_raw)
    if rest:
        raise StrayBytesError


def _raw_words(words: Words) -> NDArray[np.bool_]:
    """Which words are raw slots, up to the last word of codes whose slots are all here."""
    counts = raw_counts(words).view(np.int64)
    starts = np.flatnonzero(counts != 0)
    starts, ends = _true_code_words(starts, starts + counts[starts])
    length = len(words)
    if len(ends) and ends[-1] >= length:
        length, starts, ends = int(starts[-1]), starts[:-1], ends[:-1]
    edges = np.zeros(length + 1, dtype=bool)
    edges[starts + 1] = edges[ends + 1] = True
    return np.logical_xor.accumulate(edges[:length])


def _true_code_words(starts: Indexes, ends: Indexes) -> tuple[Indexes, Indexes]:
    """Of the words that hold the byte RAW, drop those that are themselves raw slots.

    A word that no earlier one reaches surely holds codes, and the words that it reaches surely do not.
    Each round settles most of what is left, so that only contrived data need a walk from word to word.
    """
    for _ in range(_MOST_ROUNDS):
        is_sure = np.ones(len(starts), dtype=bool)
        is_sure[1:] = np.maximum.accumulate(ends)[:-1] < starts[1:]
        if is_sure.all():
            return starts, ends
        kept = is_sure | (np.maximum.accumulate(ends * is_sure) < starts)
        starts, ends = starts[kept], ends[kept]
    walked, reach = [], -1
    for index, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
        if start > reach:
            walked.append(index)
            reach = end
    return starts[walked], ends[walked]


def _expanded_blocks(
    pieces: Iterator[tuple[Codes, Words]], records: Records, slots: Indexes, is_numeric: NDArray[np.bool_]
) -> Iterator[Words]:
    meanings = (np.arange(256) - records.bias).astype(records.byte_order + "f8")
    meanings[MISSING] = np.nan
    meanings.view("S8")[BLANKS] = b" " * SLOT
    position_of_slot = np.full(records.slot_count, -1)
    position_of_slot[slots] = np.arange(len(slots))
    left_codes, left_raws = np.empty(0, np.uint8), np.empty(0, np.uint64)
    for codes, raws in pieces:
        if len(left_codes):
            codes, raws = np.concatenate([left_codes, codes]), np.concatenate([left_raws, raws])
        cases = len(codes) // records.slot_count
        whole = codes[: cases * records.slot_count].reshape(cases, records.slot_count)
        is_blank = whole == BLANKS
        if is_blank.any() and (is_blank.any(axis=0) & is_numeric).any():
            raise corrupted("its cases do not fit its variables")
        # Built column by column, as it will be read. The mode spares a check of the bounds.
        block = meanings.view(np.uint64).take(whole.T[slots], mode="wrap")
        raw_at = np.flatnonzero(whole == RAW)
        rows = raw_at // records.slot_count
        positions = position_of_slot.take(raw_at - rows * records.slot_count)
        wanted = np.flatnonzero(positions >= 0)
        block.put((positions * cases + rows).take(wanted), raws.take(wanted))
        yield block.T
        left_codes, left_raws = codes[whole.size :], raws[len(raw_at) :]
    if len(left_codes):
        raise StrayBytesError
