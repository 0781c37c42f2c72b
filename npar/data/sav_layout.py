"""Facts of the system file format (.sav and .zsav) that its reader and writer share."""

import sys
from enum import IntEnum

from npar.data.variable import Level

PLAIN_MAGIC, ZLIB_MAGIC = b"$FL2", b"$FL3"
# Magic, product, layout code, slots in a case, compression, weight slot, cases, bias, date, time, file label.
HEADER = "4s60s5id9s8s64s3x"
ZLIB_HEADER, ZLIB_TRAILER, ZLIB_BLOCK = "3q", "2q2i", "2q2i"
SLOT = 8  # bytes
SYSMIS, HIGHEST = -sys.float_info.max, sys.float_info.max
LEVELS: tuple[Level, ...] = ("unknown", "nominal", "ordinal", "scale")
SEGMENT_WIDTH = 255
_COUNTED_SEGMENT_WIDTH = 252

# Bytecode: each word of eight codes is followed by the slots that it marks as RAW.
# A code from 1 to 251 is that number less the header's bias.
PADDING, END, RAW, BLANKS, MISSING = 0, 252, 253, 254, 255


class Compression(IntEnum):
    NONE = 0
    BYTECODE = 1
    ZLIB = 2


class Record(IntEnum):
    VARIABLE = 2
    VALUE_LABELS = 3
    LABELLED_VARIABLES = 4
    DOCUMENT = 6
    EXTENSION = 7
    END = 999


class Extension(IntEnum):
    INTEGERS = 3
    FLOATS = 4
    DISPLAY = 11
    LONG_NAMES = 13
    LONG_STRINGS = 14
    CASE_COUNT = 16
    ENCODING = 20
    LONG_STRING_LABELS = 21
    LONG_STRING_MISSING = 22


def slot_count(segment_width: int) -> int:
    return max(1, -(-segment_width // SLOT))


def segment_widths(width: int) -> list[int]:
    """A string of more than 255 bytes is stored as several variables."""
    if width <= SEGMENT_WIDTH:
        return [width]
    full = (width - 1) // _COUNTED_SEGMENT_WIDTH
    return [SEGMENT_WIDTH] * full + [width - full * _COUNTED_SEGMENT_WIDTH]


def total_slots(width: int) -> int:
    return sum(map(slot_count, segment_widths(width)))


def byte_offsets(width: int) -> list[int]:
    """Where a string's bytes lie in its slots: each full segment ends in an unused byte."""
    return [offset + offset // SEGMENT_WIDTH for offset in range(width)]
