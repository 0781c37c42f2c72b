"""The header and dictionary of a system file, as bytes."""

import math
import re
import struct
from collections.abc import Iterator
from datetime import datetime
from itertools import accumulate, count

from npar.data.dataset import name_key
from npar.data.dates import NAMES
from npar.data.format_output import fit_string
from npar.data.format_types import FORMAT_TYPES, string_format
from npar.data.sav_layout import (
    HEADER,
    HIGHEST,
    LEVELS,
    PLAIN_MAGIC,
    SEGMENT_WIDTH,
    SLOT,
    SYSMIS,
    ZLIB_MAGIC,
    Compression,
    Extension,
    Record,
    segment_widths,
    slot_count,
    total_slots,
)
from npar.data.variable import Format, Value, Variable

BIAS = 100
_LOWEST = math.nextafter(SYSMIS, 0)
_MOST_LABEL_BYTES = 255
_MOST_DISPLAY_WIDTH = 40
# Release 20, no machine code, IEEE numbers, compression code 1, little-endian, UTF-8.
_MACHINE = (20, 0, 0, -1, 1, 1, 2, 65001)


def dictionary_bytes(variables: list[Variable], weight: str | None, case_count: int, compression: Compression) -> bytes:
    slots = list(accumulate((total_slots(variable.width) for variable in variables), initial=0))
    weight_slot = [name_key(v.name) for v in variables].index(name_key(weight)) + 1 if weight else 0
    short_names = _short_names(variables)
    parts = [_header(slots[-1], compression, weight_slot and slots[weight_slot - 1] + 1, case_count)]
    for variable, names in zip(variables, short_names, strict=True):
        parts += _variable_records(variable, names)
    for variable, slot in zip(variables, slots, strict=False):
        if variable.value_labels and variable.width <= SLOT:
            parts += _value_label_records(variable, slot)
    parts += _extensions(variables, [names[0] for names in short_names])
    return b"".join([*parts, _integers(Record.END, 0)])


def padded(text: str, width: int) -> bytes:
    return _encoded(text, width).ljust(width)


def _encoded(text: str, most_bytes: int) -> bytes:
    return fit_string(text, most_bytes).encode(errors="replace")


def _integers(*numbers: int) -> bytes:
    return struct.pack(f"<{len(numbers)}i", *numbers)


def _counted(raw: bytes) -> bytes:
    return _integers(len(raw)) + raw


def _slot(value: Value) -> bytes:
    return padded(value, SLOT) if isinstance(value, str) else struct.pack("<d", min(max(value, _LOWEST), HIGHEST))


def _header(slots: int, compression: Compression, weight_slot: int, case_count: int) -> bytes:
    magic = ZLIB_MAGIC if compression == Compression.ZLIB else PLAIN_MAGIC
    now = datetime.now()
    day = f"{now:%d} {NAMES['MONTH'][now.month - 1][:3].title()} {now:%y}"
    numbers = (2, slots, compression, weight_slot, case_count if case_count < 2**31 else -1, BIAS)
    texts = (day.encode(), f"{now:%H:%M:%S}".encode(), padded("", 64))
    return struct.pack("<" + HEADER, magic, padded("@(#) SPSS DATA FILE npar", 60), *numbers, *texts)


def _short_names(variables: list[Variable]) -> list[list[str]]:
    """A distinct name of at most eight bytes for every segment of every variable."""
    own = {v.name.upper() for v in variables if re.fullmatch(r"[A-Za-z@][\w.@#$]{0,7}", v.name, re.ASCII)}
    spare = (name for number in count(1) if (name := f"V{number}") not in own)
    return [
        [variable.name.upper() if variable.name.isascii() and variable.name.upper() in own else next(spare)]
        + [next(spare) for _ in segment_widths(variable.width)[1:]]
        for variable in variables
    ]


def _format_code(format: Format) -> int:
    return FORMAT_TYPES[format.type].code << 16 | format.width << 8 | format.decimals


def _variable_records(variable: Variable, short_names: list[str]) -> Iterator[bytes]:
    for index, (name, width) in enumerate(zip(short_names, segment_widths(variable.width), strict=True)):
        is_hex = variable.format.type == "AHEX" and 2 * variable.width <= SEGMENT_WIDTH
        format = Format("AHEX", 2 * width, 0) if is_hex else string_format(width) if width else variable.format
        label = b"" if index else variable.label.encode(errors="replace")
        ends = variable.missing.range or ()
        missing = (*ends, *variable.missing.values) if variable.width <= SLOT else ()
        missing_code = -len(missing) if ends else len(missing)
        yield _integers(Record.VARIABLE, width, bool(label), missing_code, *[_format_code(format)] * 2)
        yield padded(name, SLOT)
        if label:
            yield _counted(label) + b" " * (-len(label) % 4)
        yield from map(_slot, missing)
        yield (_integers(Record.VARIABLE, -1, 0, 0, 0, 0) + padded("", SLOT)) * (slot_count(width) - 1)


def _value_label_records(variable: Variable, slot: int) -> Iterator[bytes]:
    yield _integers(Record.VALUE_LABELS, len(variable.value_labels))
    for value, text in variable.value_labels.items():
        label = _encoded(text, _MOST_LABEL_BYTES)
        yield _slot(value) + bytes([len(label)]) + label + b" " * (-(len(label) + 1) % SLOT)
    yield _integers(Record.LABELLED_VARIABLES, 1, slot + 1)


def _extensions(variables: list[Variable], short_names: list[str]) -> Iterator[bytes]:
    named = list(zip(short_names, variables, strict=True))
    long_strings = [variable for variable in variables if variable.width > SLOT]
    long_widths = "".join(f"{short}={v.width:05}\0\t" for short, v in named if v.width > SEGMENT_WIDTH)
    contents = [
        (Extension.INTEGERS, 4, _integers(*_MACHINE)),
        (Extension.FLOATS, 8, struct.pack("<3d", SYSMIS, HIGHEST, _LOWEST)),
        (Extension.DISPLAY, 4, b"".join(map(_display, variables))),
        (Extension.LONG_NAMES, 1, "\t".join(f"{short}={v.name}" for short, v in named).encode(errors="replace")),
        (Extension.LONG_STRINGS, 1, long_widths.encode()),
        (Extension.ENCODING, 1, b"UTF-8"),
        (Extension.LONG_STRING_LABELS, 1, b"".join(_long_labels(v) for v in long_strings if v.value_labels)),
        (Extension.LONG_STRING_MISSING, 1, b"".join(_long_missing(v) for v in long_strings if v.missing)),
    ]
    for kind, size, content in contents:
        if content:
            yield _integers(Record.EXTENSION, kind, size, len(content) // size) + content


def _display(variable: Variable) -> bytes:
    """The level, the column's width and its alignment, once for each segment."""
    width = min(max(variable.format.width, 8), _MOST_DISPLAY_WIDTH)
    return _integers(LEVELS.index(variable.level), width, not variable.is_string) * len(segment_widths(variable.width))


def _long_labels(variable: Variable) -> bytes:
    head = _counted(variable.name.encode(errors="replace")) + _integers(variable.width, len(variable.value_labels))
    return head + b"".join(
        _counted(padded(str(value), variable.width)) + _counted(_encoded(label, _MOST_LABEL_BYTES))
        for value, label in variable.value_labels.items()
    )


def _long_missing(variable: Variable) -> bytes:
    values = variable.missing.values
    head = _counted(variable.name.encode(errors="replace")) + bytes([len(values)]) + _integers(SLOT)
    return head + b"".join(map(_slot, values))
