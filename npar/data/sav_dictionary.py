"""The variables that a system file's records describe."""

import codecs
import math
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from npar.data.dataset import name_key
from npar.data.encodings import WESTERN, decode, known_codec
from npar.data.format_types import MAX_STRING_WIDTH, stored_format
from npar.data.naming import listed, unique_names
from npar.data.sav_layout import HIGHEST, LEVELS, SEGMENT_WIDTH, Extension, segment_widths, slot_count, total_slots
from npar.data.sav_records import Records, VariableRecord
from npar.data.source import DamagedFileError, Tell, corrupted
from npar.data.variable import Level, MissingValues, Value, Variable

# LO is written as the lowest number or as the one after it.
_UNBOUNDED = math.nextafter(HIGHEST, 0)


@dataclass(frozen=True, slots=True)
class Field:
    """A variable, and the first of its slots in a case."""

    variable: Variable
    slot: int


class Decoder:
    """Decodes a file's text, and counts what it could not."""

    def __init__(self, records: Records, encoding: str | None, file_name: str, tell: Tell) -> None:
        self._file_name, self._tell = file_name, tell
        self._failures = 0
        self._codec = records.declared_codec() or (encoding and known_codec(encoding))
        if not self._codec and not (text := b" ".join(_dictionary_texts(records))).isascii():
            self._guess(text)

    def __call__(self, raw: bytes) -> str:
        raw = raw.rstrip(b" \0")
        if not self._codec and not raw.isascii():
            self._guess(raw)
        codec = self._codec or WESTERN
        with suppress(UnicodeError):
            return raw.decode(codec)
        with suppress(UnicodeError):
            # SPSS itself cuts text in the middle of a character to fit it to a width.
            start = codecs.getincrementaldecoder(codec)().decode(raw, final=False)
            if not start.isascii():
                return start
        self._failures += 1
        return raw.decode(codec, errors="replace")

    def take_failures(self) -> int:
        failures, self._failures = self._failures, 0
        return failures

    def warn(self, where: str, names: list[str]) -> None:
        if names:
            self._tell(
                "warning",
                f"{self._file_name} has bytes that are not valid {(self._codec or WESTERN).upper()} in {where} of "
                f"{listed(names)}. Each is shown as \ufffd.",
            )

    def _guess(self, text: bytes) -> None:
        guess = decode(b" " + text.replace(b"\0", b""))
        self._codec = guess.encoding
        if guess.guessed:
            self._tell("note", f"{self._file_name} does not name its encoding. It was read as {guess.encoding}.")


def read_fields(records: Records, decoder: Decoder, file_name: str, tell: Tell) -> list[Field]:
    long_names = _pairs(records, Extension.LONG_NAMES)
    label_sets: dict[tuple[int, bool], dict[Value, str]] = {}
    fields: list[Field] = []
    undecodable = []
    extras = _LongStringExtras(records)
    for record, width, level in _whole_variables(records):
        raw_name = long_names.get(record.short_name, record.short_name)
        variable = _variable(record, decoder(raw_name) or f"V{len(fields) + 1}", width, level, records, decoder)
        labels: dict[Value, str] = {}
        for pairs in record.value_labels:
            # Thousands of variables may share one set of labels.
            key = (id(pairs), variable.is_string)
            if key not in label_sets:
                label_sets[key] = _labels(pairs, width, records, decoder)
            labels = labels | label_sets[key] if labels else label_sets[key]
        variable = replace(variable, value_labels=labels)
        fields.append(Field(extras.complete(variable, raw_name, decoder) if width else variable, record.slot))
        if decoder.take_failures():
            undecodable.append(variable.name)
    decoder.warn("the name or labels", undecodable)
    return _with_unique_names(fields, file_name, tell)


def weight_name(records: Records, fields: list[Field]) -> str | None:
    if not records.weight_slot:
        return None
    for field in fields:
        if field.slot == records.weight_slot - 1 and not field.variable.is_string:
            return field.variable.name
    raise corrupted("its weight is not one of its numeric variables")


def missing_values(values: list[Value], *, has_range: bool) -> MissingValues:
    """User-missing values as a file lists them: the ends of the range, if there is one, come first."""
    if not has_range:
        return MissingValues(tuple(values))
    low, high = (float(end) for end in values[:2])
    ends = (-math.inf if low <= -_UNBOUNDED else low, math.inf if high >= _UNBOUNDED else high)
    return MissingValues(tuple(values[2:]), ends)


def _dictionary_texts(records: Records) -> Iterator[bytes]:
    yield records.extensions.get(Extension.LONG_NAMES, b"")
    label_sets = {id(pairs): pairs for record in records.variables.values() for pairs in record.value_labels}
    yield from (record.label for record in records.variables.values())
    yield from (label for pairs in label_sets.values() for _, label in pairs)


def _pairs(records: Records, kind: Extension) -> dict[bytes, bytes]:
    entries = (entry.strip(b"\0").partition(b"=") for entry in records.extensions.get(kind, b"").split(b"\t"))
    return {short_name.rstrip(): text for short_name, _, text in entries if text}


def _whole_variables(records: Records) -> Iterator[tuple[VariableRecord, int, Level]]:
    """Each variable's first record, its width and its level. The other segments of a long string are passed over."""
    segments = list(records.variables.values())
    long_widths = _pairs(records, Extension.LONG_STRINGS)
    levels = _levels(records)
    index = 0
    while index < len(segments):
        record, width = segments[index], segments[index].width
        if width == SEGMENT_WIDTH and (written := long_widths.get(record.short_name)):
            width = int(written) if written.isdigit() and len(written) < 10 else 0
            stored = segments[index : index + len(segment_widths(min(width, MAX_STRING_WIDTH)))]
            if not 0 < width <= MAX_STRING_WIDTH or sum(slot_count(s.width) for s in stored) != total_slots(width):
                raise corrupted("the width of a long string is not valid")
        yield record, width, levels[index]
        index += len(segment_widths(width))


def _levels(records: Records) -> list[Level]:
    display, count = records.extension(Extension.DISPLAY), len(records.variables)
    numbers_each = display.remaining / (4 * count)
    if numbers_each not in (2, 3):
        return ["unknown"] * count
    codes = display.unpack(f"{display.remaining // 4}I")[:: int(numbers_each)]
    return [LEVELS[code] if code < len(LEVELS) else "unknown" for code in codes]


def _variable(
    record: VariableRecord, name: str, width: int, level: Level, records: Records, decoder: Decoder
) -> Variable:
    if width and record.has_range:
        raise corrupted(f"its string variable {name} has a range of missing values")
    format = stored_format(record.format >> 16 & 0xFF, record.format >> 8 & 0xFF, record.format & 0xFF, width)
    missing = missing_values(
        [_value(raw, width, records, decoder) for raw in record.missing], has_range=record.has_range
    )
    return Variable(name, width, format, decoder(record.label), missing=missing, level=level)


def _value(raw: bytes, width: int, records: Records, decoder: Decoder) -> Value:
    return decoder(raw) if width else float(struct.unpack(records.byte_order + "d", raw)[0])


def _labels(pairs: list[tuple[bytes, bytes]], width: int, records: Records, decoder: Decoder) -> dict[Value, str]:
    labels = {_value(raw, width, records, decoder): decoder(label) for raw, label in pairs}
    return {value: label for value, label in labels.items() if isinstance(value, str) or abs(value) < HIGHEST}


def _with_unique_names(fields: list[Field], file_name: str, tell: Tell) -> list[Field]:
    names = [field.variable.name for field in fields]
    if len(set(map(name_key, names))) == len(names):
        return fields
    unique = unique_names(names)
    added = [new for old, new in zip(names, unique, strict=True) if old != new]
    tell("warning", f"{file_name} has variables with the same name. The later ones are now {listed(added)}.")
    return [Field(replace(field.variable, name=name), field.slot) for field, name in zip(fields, unique, strict=True)]


class _LongStringExtras:
    """Strings of more than eight bytes have their value labels and missing values in records of their own."""

    def __init__(self, records: Records) -> None:
        self._labels: dict[bytes, list[tuple[bytes, bytes]]] = {}
        self._missing: dict[bytes, list[bytes]] = {}
        cursor = records.extension(Extension.LONG_STRING_LABELS)
        while cursor.remaining:
            name, _, count = cursor.counted_bytes(), cursor.count(), cursor.count()
            self._labels[name.lower()] = [(cursor.counted_bytes(), cursor.counted_bytes()) for _ in range(count)]
        try:
            self._read_missing(records, repeats_length=False)
        except DamagedFileError:
            self._read_missing(records, repeats_length=True)

    def complete(self, variable: Variable, raw_name: bytes, decoder: Decoder) -> Variable:
        if pairs := self._labels.get(raw_name.lower()):
            variable = replace(variable, value_labels={decoder(value): decoder(label) for value, label in pairs})
        if values := self._missing.get(raw_name.lower()):
            variable = replace(variable, missing=MissingValues(tuple(map(decoder, values))))
        return variable

    def _read_missing(self, records: Records, *, repeats_length: bool) -> None:
        """SPSS gives the length of a variable's values once. Older releases of PSPP give it before each."""
        self._missing.clear()
        cursor = records.extension(Extension.LONG_STRING_MISSING)
        while cursor.remaining:
            name, count = cursor.counted_bytes(), cursor.take(1)[0]
            length = 0 if repeats_length else cursor.count()
            values = [cursor.take(cursor.count() if repeats_length else length) for _ in range(count)]
            self._missing[name.lower()] = values
