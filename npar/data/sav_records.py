"""The records of a system file's dictionary, with their text still as bytes."""

import io
import struct
from dataclasses import dataclass, field
from typing import Any, BinaryIO

from npar.data.encodings import codec_name
from npar.data.sav_layout import HEADER, SEGMENT_WIDTH, SLOT, Compression, Extension, Record, slot_count
from npar.data.source import corrupted, cut_short

_DOCUMENT_LINE = 80
_CODE_PAGES = {65001: "utf-8", 28591: "cp1252", 28605: "iso8859-15", 10000: "mac-roman", 20866: "koi8-r"}
_CODE_PAGES |= {51932: "euc-jp", 51949: "cp949", 54936: "gb18030"}
_CODE_PAGES |= {28590 + part: f"iso8859-{part}" for part in range(2, 10)}


class Cursor:
    """Reads fields in order, and never more than the file has."""

    def __init__(self, file: BinaryIO, byte_order: str) -> None:
        self.byte_order = byte_order
        self.remaining = file.seek(0, io.SEEK_END)
        self._file = file
        file.seek(0)

    def take(self, size: int) -> bytes:
        if size < 0:
            raise corrupted("its dictionary holds a negative length")
        if size > self.remaining:
            raise cut_short("inside its dictionary")
        self.remaining -= size
        return self._file.read(size)

    def unpack(self, layout: str) -> tuple[Any, ...]:
        layout = self.byte_order + layout
        return struct.unpack(layout, self.take(struct.calcsize(layout)))

    def count(self) -> int:
        return int(self.unpack("I")[0])

    def counted_bytes(self) -> bytes:
        return self.take(self.count())


@dataclass(slots=True)
class VariableRecord:
    slot: int
    width: int
    short_name: bytes
    format: int
    label: bytes
    missing: list[bytes]
    has_range: bool
    value_labels: list[list[tuple[bytes, bytes]]] = field(default_factory=list)


@dataclass(slots=True)
class Records:
    byte_order: str
    compression: Compression
    weight_slot: int  # from 1; 0 for none
    case_count: int | None
    bias: float
    variables: dict[int, VariableRecord] = field(default_factory=dict)  # by slot, from 0
    extensions: dict[int, bytes] = field(default_factory=dict)
    slot_count: int = 0
    data_start: int = 0

    def extension(self, kind: Extension) -> Cursor:
        return Cursor(io.BytesIO(self.extensions.get(kind, b"")), self.byte_order)

    def declared_codec(self) -> str | None:
        name = self.extensions.get(Extension.ENCODING, b"").decode("ascii", errors="replace").strip("\0")
        codec = codec_name(name)
        integers = self.extension(Extension.INTEGERS)
        if codec is None and integers.remaining == 32:
            page = integers.unpack("8i")[-1]
            codec = codec_name(_CODE_PAGES.get(page, f"cp{page}"))
        is_usable = codec and codec != "ascii" and "a".encode(codec) == b"a"
        return codec if is_usable else None


def read_records(file: BinaryIO) -> Records:
    cursor = Cursor(file, "<")
    records = _header(cursor)
    while (kind := cursor.count()) != Record.END:
        if kind == Record.VARIABLE:
            _read_variable(cursor, records)
        elif kind == Record.VALUE_LABELS:
            _read_value_labels(cursor, records)
        elif kind == Record.DOCUMENT:
            cursor.take(cursor.count() * _DOCUMENT_LINE)
        elif kind == Record.EXTENSION:
            subtype, size, count = cursor.unpack("3I")
            records.extensions[subtype] = records.extensions.get(subtype, b"") + cursor.take(size * count)
        else:
            raise corrupted(f"its dictionary has a record of unknown type at byte {file.tell() - 4:,}")
    cursor.count()
    records.data_start = file.tell()
    if not records.variables:
        raise corrupted("it has no variables")
    long_count = records.extension(Extension.CASE_COUNT)
    if records.case_count is None and long_count.remaining == 16 and (count := long_count.unpack("2q")[1]) > 0:
        records.case_count = count
    return records


def _header(cursor: Cursor) -> Records:
    raw = cursor.take(struct.calcsize("<" + HEADER))
    for cursor.byte_order in "<>":
        _, _, layout, _, compression, weight, cases, bias, *_ = struct.unpack(cursor.byte_order + HEADER, raw)
        if layout in (2, 3) and compression in list(Compression) and cases >= -1:
            if compression and not (abs(bias) < 256 and bias.is_integer() and bias):
                break
            return Records(cursor.byte_order, Compression(compression), weight, None if cases < 0 else cases, bias)
    raise corrupted("its header is not valid")


def _read_variable(cursor: Cursor, records: Records) -> None:
    """Read a variable, and the records that continue it: a string has one for each further slot."""
    variable = _variable(cursor, records.slot_count)
    slots = slot_count(variable.width)
    is_whole = all(cursor.count() == Record.VARIABLE and _variable(cursor, 0).width == -1 for _ in range(slots - 1))
    if variable.width < 0 or not is_whole:
        raise corrupted(f"the width of its variable {len(records.variables) + 1} is not valid")
    records.variables[variable.slot] = variable
    records.slot_count += slots


def _variable(cursor: Cursor, slot: int) -> VariableRecord:
    width, has_label, missing_count, format, _, name = cursor.unpack("3i2I8s")
    if not -1 <= width <= SEGMENT_WIDTH or has_label not in (0, 1) or missing_count not in (-3, -2, 0, 1, 2, 3):
        raise corrupted("its dictionary has a variable that is not valid")
    label = cursor.counted_bytes() if has_label else b""
    cursor.take(-len(label) % 4)
    missing = [cursor.take(SLOT) for _ in range(abs(missing_count))]
    return VariableRecord(slot, width, name.rstrip(b" \0"), format, label, missing, missing_count < 0)


def _read_value_labels(cursor: Cursor, records: Records) -> None:
    labels = []
    for _ in range(cursor.count()):
        value, length = cursor.unpack("8sB")
        labels.append((value, cursor.take(length + -(length + 1) % SLOT)[:length]))
    if cursor.count() != Record.LABELLED_VARIABLES:
        raise corrupted("it has value labels that belong to no variable")
    for _ in range(cursor.count()):
        variable = records.variables.get(cursor.count() - 1)
        if variable is None:
            raise corrupted("it has value labels for a variable that does not exist")
        variable.value_labels.append(labels)
