"""Writing a dataset as a system file, in UTF-8."""

import struct
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO, Literal

import numpy as np

from npar.data.dataset import Dataset
from npar.data.format_types import MAX_STRING_WIDTH
from npar.data.sav_cases import Words, raw_counts
from npar.data.sav_dictionary_writer import BIAS, dictionary_bytes, padded
from npar.data.sav_layout import (
    BLANKS,
    END,
    MISSING,
    RAW,
    SLOT,
    SYSMIS,
    ZLIB_BLOCK,
    ZLIB_HEADER,
    ZLIB_TRAILER,
    Compression,
    byte_offsets,
    total_slots,
)
from npar.data.sav_reader import load_together
from npar.data.source import PathLike
from npar.data.variable import Column, Mask, Variable
from npar.errors import NparError
from npar.output.files import replace_atomically

_BLOCK_SLOTS = 1 << 19
_ZLIB_BLOCK_BYTES = 0x3FF000  # the size that SPSS uses
_BLANK_WORD = np.frombuffer(b" " * SLOT, np.uint64)[0]


def write_sav(
    dataset: Dataset, path: PathLike, *, compression: Literal["none", "bytecode", "zlib"] = "bytecode"
) -> None:
    """Write every variable and case, with the dictionary and the weight. The file appears whole or not at all."""
    if not dataset.names:
        raise NparError(f"Cannot write {path}: the dataset has no variables.")
    load_together(dataset)
    columns = [dataset.column(name) for name in dataset.names]
    variables = [_widened(variable, column) for variable, column in zip(dataset.variables, columns, strict=True)]
    kind = Compression[compression.upper()]
    with replace_atomically(path) as temporary, temporary.open("wb") as file:
        file.write(dictionary_bytes(variables, dataset.weight, dataset.case_count, kind))
        blocks = _case_blocks(variables, columns, dataset.case_count)
        if kind == Compression.NONE:
            file.writelines(block.tobytes() for block in blocks)
            return
        is_string = np.repeat([v.is_string for v in variables], [total_slots(v.width) for v in variables])
        chunks = (_bytecode(block, is_string) for block in blocks)
        if kind == Compression.ZLIB:
            _write_zlib(file, chunks)
        else:
            file.writelines(chunks)


def _widened(variable: Variable, column: Column) -> Variable:
    """Text that came from a code page may need more bytes in UTF-8."""
    if not variable.is_string:
        return variable
    texts = {*column.tolist(), *variable.value_labels, *variable.missing.values}
    width = max((len(str(text).encode(errors="replace")) for text in texts), default=0)
    if width > MAX_STRING_WIDTH:
        raise NparError(f"{variable.name} has a value of more than {MAX_STRING_WIDTH:,} bytes, which SPSS cannot hold.")
    return replace(variable, width=max(width, variable.width))


def _case_blocks(variables: list[Variable], columns: list[Column], case_count: int) -> Iterator[Words]:
    sizes = [total_slots(variable.width) for variable in variables]
    # With eight cases at a time, only the last word of codes needs padding.
    step = 8 * max(1, _BLOCK_SLOTS // (8 * sum(sizes)))
    for start in range(0, case_count, step):
        block = np.empty((min(step, case_count - start), sum(sizes)), dtype=np.uint64)
        slot = 0
        for variable, column, size in zip(variables, columns, sizes, strict=True):
            values = column[start : start + step]
            if variable.is_string:
                block[:, slot : slot + size] = _string_words(values, variable.width)
            else:
                block.view("<f8")[:, slot] = np.where(np.isfinite(values), values, SYSMIS)
            slot += size
        yield block


def _string_words(texts: Column, width: int) -> Words:
    stored = np.full((len(texts), SLOT * total_slots(width)), ord(" "), dtype=np.uint8)
    cells = b"".join([padded(text, width) for text in texts.tolist()])
    stored[:, byte_offsets(width)] = np.frombuffer(cells, np.uint8).reshape(-1, width)
    return stored.view(np.uint64)


def _bytecode(block: Words, is_string: Mask) -> bytes:
    numbers = block.view("<f8")
    codes = np.zeros(block.size + -block.size % SLOT, dtype=np.uint8)
    slots = codes[: block.size].reshape(block.shape)
    with np.errstate(invalid="ignore"):
        is_small = (numbers > -BIAS) & (numbers < END - BIAS) & (numbers == np.rint(numbers)) & ~is_string
        slots[:] = np.where(is_small, numbers + BIAS, RAW)
        slots[(numbers == SYSMIS) & ~is_string] = MISSING
    slots[(block == _BLANK_WORD) & is_string] = BLANKS
    code_words, raws = codes.view(np.uint64), block[slots == RAW]
    lengths = raw_counts(code_words).astype(np.intp) + 1
    is_raw = np.ones(len(code_words) + len(raws), dtype=bool)
    is_raw[np.cumsum(lengths) - lengths] = False
    words = np.empty(len(is_raw), dtype=np.uint64)
    words[is_raw], words[~is_raw] = raws, code_words
    return words.tobytes()


def _write_zlib(file: BinaryIO, chunks: Iterator[bytes]) -> None:
    start = plain_position = file.tell()
    file.write(bytes(struct.calcsize(ZLIB_HEADER)))
    index = []
    for plain in _regrouped(chunks, _ZLIB_BLOCK_BYTES):
        packed = zlib.compress(plain, level=1)
        index.append(struct.pack("<" + ZLIB_BLOCK, plain_position, file.tell(), len(plain), len(packed)))
        file.write(packed)
        plain_position += len(plain)
    trailer = struct.pack("<" + ZLIB_TRAILER, -BIAS, 0, _ZLIB_BLOCK_BYTES, len(index)) + b"".join(index)
    header = struct.pack("<" + ZLIB_HEADER, start, file.tell(), len(trailer))
    file.write(trailer)
    file.seek(start)
    file.write(header)


def _regrouped(chunks: Iterator[bytes], size: int) -> Iterator[bytes]:
    pending = b""
    for chunk in chunks:
        pending += chunk
        while len(pending) >= size:
            yield pending[:size]
            pending = pending[size:]
    if pending:
        yield pending
