"""Portable files (.por): lines of 80 characters, with numbers in base 30.

ReadStat hides their weight and replaces their user-missing values, so they are read here.
"""

import math
import re
import string
from dataclasses import replace
from functools import lru_cache

import numpy as np

from npar.data.columns import string_column
from npar.data.dataset import Dataset
from npar.data.encodings import decode, known_codec
from npar.data.format_types import stored_format
from npar.data.naming import unique_names
from npar.data.source import DamagedFileError, Source, Tell, corrupted, cut_short
from npar.data.variable import MissingValues, Value, Variable

_LINE = 80
_TABLE, _SIGNATURE = slice(200, 456), slice(456, 464)
# What the file's character table lists, from its position 64 on.
_CHARACTERS = (string.digits + string.ascii_uppercase + string.ascii_lowercase).encode()
_CHARACTERS += b" .<(+|&[]!$*);^-/|,%_>?`:#@'=\""
_BANNER = "ASCII SPSS PORT FILE"
_NUMBER = re.compile(r" *(?:\*.|(-?)([0-9A-T]{0,200})(?:\.([0-9A-T]{0,200}))?([-+][0-9A-T]{1,2})?/)")
_MOST_WIDTH = 255
# Later releases of SPSS add this to the codes of date formats.
_FORMAT_CODE_SHIFT = 82


def is_portable(start: bytes) -> bool:
    return _BANNER.encode() in start[:_LINE] or _stream(start)[_SIGNATURE] == b"SPSSPORT"


def read_por(source: Source, tell: Tell, encoding: str | None) -> Dataset:
    stream = _stream(source.read())
    if stream[_SIGNATURE] != b"SPSSPORT":
        raise (
            cut_short("inside its header")
            if len(stream) <= _SIGNATURE.stop + _LINE
            else corrupted("its header is not valid")
        )
    # The table is no help beyond ASCII: SPSS writes other characters in the code page of its machine.
    guess = decode(stream[_SIGNATURE.stop :])
    if guess.guessed and not encoding:
        tell("note", f"{source.name} does not name its encoding. It was read as {guess.encoding}.")
    fields = _Fields(stream, known_codec(encoding) if encoding else guess.encoding)
    variables, weight = _dictionary(fields)
    dataset = _cases(fields, variables)
    if weight and (weight not in dataset or dataset.variable(weight).is_string):
        raise corrupted("its weight is not one of its numeric variables")
    dataset.weight = weight and dataset.variable(weight).name
    if fields.has_bad_bytes:
        tell("warning", f"{source.name} has bytes that cannot be decoded. Each is shown as \ufffd.")
    return dataset


def _stream(raw: bytes) -> bytes:
    """The characters without line ends, in ASCII. Programs that move files strip the blanks at the ends of lines."""
    *lines, last = re.split(rb"\r{0,2}\n|\r", raw)
    stream = b"".join(line.ljust(_LINE) for line in lines) + last
    listed = stream[_TABLE][64 : 64 + len(_CHARACTERS)]
    if len(listed) < len(_CHARACTERS) or listed.startswith(_CHARACTERS[:62]):
        return stream
    # A character that the machine lacked is listed as its digit 0, so the first listing has to win.
    return stream.translate(bytes.maketrans(listed[::-1], _CHARACTERS[::-1]))


class _Fields:
    """Reads tags, numbers and strings in order."""

    def __init__(self, stream: bytes, codec: str) -> None:
        # Lengths count bytes, and Latin-1 keeps one character for each.
        self._text, self._at, self._codec = stream.decode("latin-1"), _SIGNATURE.stop, codec
        self.has_bad_bytes = False

    def peek(self) -> str:
        if self._at >= len(self._text):
            raise self.fault()
        return self._text[self._at]

    def tag(self) -> str:
        tag = self.peek()
        self._at += 1
        return tag

    def has_cases_left(self) -> bool:
        while self.peek() == " ":
            self._at += 1
        if self.peek() == "Z" and self._text[self._at :].strip("Z \x1a\0"):
            raise self.fault()
        return self.peek() != "Z"

    def number(self) -> float:
        found = _NUMBER.match(self._text, self._at)
        if not found or found[0] == "/":
            raise self.fault()
        self._at = found.end()
        return math.nan if found[2] is None else _from_base_30(*found.groups(""))

    def count(self) -> int:
        value = self.number()
        if not (value >= 0 and value.is_integer()):
            raise self.fault()
        return int(value)

    def string(self) -> str:
        length = self.count()
        self._at += length
        text = self._text[self._at - length : self._at].rstrip(" ")
        if not text.isascii():
            text = text.encode("latin-1").decode(self._codec, errors="replace")
            self.has_bad_bytes |= "\ufffd" in text
        return text

    def value(self, variable: Variable) -> Value:
        return self.string() if variable.is_string else self.number()

    def fault(self) -> DamagedFileError:
        if "/" not in self._text[self._at :] and not self._text.rstrip().endswith("Z"):
            return cut_short("before its end mark")
        return corrupted(f"line {min(self._at, len(self._text)) // _LINE + 1:,} is not valid")


@lru_cache(maxsize=4096)
def _from_base_30(sign: str, whole: str, fraction: str, exponent: str) -> float:
    """Whole-number arithmetic rounds only once, so that 1.3 in base 30 is the same number as 1.1 in syntax."""
    digits, power = int(whole + fraction or "0", 30), int(exponent or "0", 30) - len(fraction)
    try:
        value = float(digits * 30**power) if power >= 0 else digits / 30**-power
    except OverflowError:
        value = math.inf
    return -value if sign else value


def _dictionary(fields: _Fields) -> tuple[list[Variable], str | None]:
    fields.tag(), fields.string(), fields.string()  # the version, date and time
    variables: list[Variable] = []
    weight = declared = None
    while (tag := fields.tag()) != "F":
        if tag in "123E":
            for _ in range(fields.count() if tag == "E" else 1):
                fields.string()  # the product, the author or a document
        elif tag in "45":
            number = fields.count()
            declared = number if tag == "4" else declared
        elif tag == "6":
            weight = fields.string()
        elif tag == "7":
            variables.append(_variable(fields, len(variables)))
        elif tag in "89ABC" and variables:
            variables[-1] = _completed(variables[-1], tag, fields)
        elif tag == "D":
            _add_value_labels(variables, fields)
        else:
            raise fields.fault()
    if not variables or declared not in (None, len(variables)):
        raise corrupted("it does not have the variables that its header counts")
    names = unique_names([variable.name for variable in variables])
    return [replace(variable, name=name) for variable, name in zip(variables, names, strict=True)], weight


def _variable(fields: _Fields, position: int) -> Variable:
    width, name = fields.count(), fields.string()
    code, shown_width, decimals, *_ = (fields.count() for _ in range(6))
    if width > _MOST_WIDTH:
        raise fields.fault()
    code -= _FORMAT_CODE_SHIFT if code > _FORMAT_CODE_SHIFT else 0
    return Variable(name or f"V{position + 1}", width, stored_format(code, shown_width, decimals, width))


def _completed(variable: Variable, tag: str, fields: _Fields) -> Variable:
    """Add a label (C), a missing value (8), or a missing range: from LO (9), to HI (A) or between two values (B)."""
    if tag == "C":
        return replace(variable, label=fields.string())
    values = variable.missing.values
    if tag == "8" and len(values) < 3:
        return replace(variable, missing=MissingValues((*values, fields.value(variable)), variable.missing.range))
    if tag == "8" or variable.is_string:
        raise fields.fault()
    ends = (-math.inf if tag == "9" else fields.number(), math.inf if tag == "A" else fields.number())
    return replace(variable, missing=MissingValues(values, ends))


def _add_value_labels(variables: list[Variable], fields: _Fields) -> None:
    names = {fields.string() for _ in range(fields.count())}
    labelled = [index for index, variable in enumerate(variables) if variable.name in names]
    if len({variables[index].is_string for index in labelled}) != 1:
        raise fields.fault()
    labels = {fields.value(variables[labelled[0]]): fields.string() for _ in range(fields.count())}
    for index in labelled:
        variables[index] = replace(variables[index], value_labels={**variables[index].value_labels, **labels})


def _cases(fields: _Fields, variables: list[Variable]) -> Dataset:
    values: list[Value] = []
    while fields.has_cases_left():
        values += map(fields.value, variables)
    dataset = Dataset(len(values) // len(variables))
    for index, variable in enumerate(variables):
        cells = values[index :: len(variables)]
        if variable.is_string:
            dataset.put(variable, string_column(list(map(str, cells))))
        else:
            dataset.put(variable, np.nan_to_num(cells, nan=np.nan, posinf=np.nan, neginf=np.nan))
    return dataset
