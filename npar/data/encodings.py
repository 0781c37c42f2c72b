"""Bytes as text, for syntax files and data alike."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from npar.errors import NparError

WESTERN = "cp1252"
# UTF-32's mark starts like UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ALIASES = {"windows-31j": "cp932", "macintosh": "mac-roman", "ansi": WESTERN}
_SAMPLE_BYTES = 1 << 16
_LEAST_EVIDENCE = 4  # characters
_COMMONEST_LETTERS = {
    "cp1251": "оеаинтсрвлкмі",
    "cp1253": "αοιετσνηυρπκμςάέίόή",
    "cp1255": "יוהלארמתבנש",
    "cp1256": "اليمونرتبةعد",
}
# The two-byte codes of punctuation and everyday characters.
_EVERYDAY_CODES = {
    "cp932": [(0x8140, 0x9872)],
    "cp949": [(0xA1A1, 0xA3FE), (0xB0A1, 0xC8FE)],
    "gbk": [(0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)],
    "cp950": [(0xA140, 0xC67E)],
}


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool


def decode(raw: bytes, *, encoding: str | None = None, hint: str | None = None) -> Decoded:
    """Decode by `encoding`, else by what the bytes show, else by `hint`, else by the likeliest Windows code page."""
    mark = next((mark for mark in _MARKS if raw.startswith(mark)), b"")
    shown = _MARKS[mark] if mark else _unmarked_utf16(raw)
    if encoding is not None:
        named = known_codec(encoding)
        if shown and not shown.startswith(named.removesuffix("-sig")):
            raise NparError(f"The text is in {shown.upper()}, not in {encoding}.")
        shown = shown or named
    if shown:
        return Decoded(_strictly(raw[len(mark) :], shown), shown, guessed=False)
    with suppress(UnicodeError):
        return Decoded(raw.decode(), "utf-8", guessed=False)
    return _guess(raw, hint and codec_name(hint))


def codec_name(name: str) -> str | None:
    """Python's name for a text encoding, or None if it has none."""
    name = name.strip().lower()
    for spelling in (_ALIASES.get(name, name), re.sub(r"^(windows|ibm|cp)?[-_]?(?=\d+$)", "cp", name)):
        with suppress(LookupError, ValueError):
            found = codecs.lookup(spelling).name
            # Python also has codecs such as hex and idna, which no file is written in.
            if "a".encode(found, "replace") and found not in ("punycode", "unicode-escape", "raw-unicode-escape"):
                return found
    return None


def known_codec(name: str) -> str:
    codec = codec_name(name)
    if codec is None:
        raise NparError(f"{name} is not a known encoding. Usual ones are UTF-8, UTF-16 and windows-1252.")
    return codec


def _strictly(raw: bytes, codec: str) -> str:
    try:
        return raw.decode(codec)
    except UnicodeError as error:
        line = raw[: getattr(error, "start", 0)].decode(codec, errors="replace").count("\n") + 1
        raise NparError(f"The text is not valid {codec.upper()}: line {line} cannot be decoded.") from None


def _unmarked_utf16(raw: bytes) -> str | None:
    """Every other byte of ASCII in UTF-16 is zero, and no other encoding has zeros."""
    sample = raw[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= len(sample) / 8 or min(even, odd) > max(even, odd) / 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _guess(raw: bytes, hint: str | None) -> Decoded:
    as_utf8 = raw.decode(errors="replace")
    damaged = as_utf8.count("\ufffd")
    if len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore")) >= 4 * damaged:
        return Decoded(as_utf8, "utf-8", guessed=True)
    if hint and not hint.startswith("utf"):
        with suppress(UnicodeError):
            return Decoded(raw.decode(hint), hint, guessed=True)
    codec = _likeliest_code_page(raw)
    return Decoded(raw.decode(codec, errors="replace"), codec, guessed=True)


def _likeliest_code_page(raw: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", raw)
    sample = raw[max(first.start() - 1, 0) if first else 0 :][:_SAMPLE_BYTES]
    margins = {
        codec: _share(sample, codec, letters.__contains__) - 0.55 for codec, letters in _COMMONEST_LETTERS.items()
    }
    margins |= {codec: 4 * (_share(sample, codec, _is_everyday(codec)) - 0.9) for codec in _EVERYDAY_CODES}
    best = max(margins, key=margins.__getitem__)
    if margins[best] > 0:
        return best
    # Polish and Czech letters that the Western page would show as signs inside a word.
    return "cp1250" if len(re.findall(rb"[a-zA-Z][\xb3\xb9\xbf\x9d\x9f][a-z]", sample)) >= 2 else WESTERN


def _share(sample: bytes, codec: str, is_common: Callable[[str], bool]) -> float:
    """The share of the non-ASCII characters that are common in a script, and that form words of their own."""
    text = sample.decode(codec, errors="replace").lower()
    total = len(text) - len(text.encode("ascii", errors="ignore"))
    in_words = "".join(re.findall(r"(?<![a-z])[^\x00-\x7f]{2,}", text))
    return sum(map(is_common, in_words)) / total if total >= _LEAST_EVIDENCE else 0.0


def _is_everyday(codec: str) -> Callable[[str], bool]:
    def is_everyday(character: str) -> bool:
        code = int.from_bytes(character.encode(codec, errors="ignore"))
        is_extension = codec in ("cp949", "gbk") and code & 0xFF < 0xA1
        return not is_extension and any(low <= code <= high for low, high in _EVERYDAY_CODES[codec])

    return is_everyday
