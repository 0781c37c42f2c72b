"""Users' text made safe to show, measured in terminal columns, and wrapped."""

import re
import unicodedata
from collections.abc import Iterator

# Controls that move a cursor or break XML, overrides that reverse the digits after them, and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n?|[\u2028\u2029]")
_WORD = re.compile(" *[^ ]+")


def printable(text: str) -> str:
    """Line breaks become "\\n", a tab becomes a space, and other control characters show as escapes."""
    if text.isprintable():
        return text
    text = _LINE_BREAK.sub("\n", text).replace("\t", " ")
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", " ")


def encodable(text: str, encoding: str) -> str:
    """Printable text, with escapes for what the stream cannot hold."""
    text = printable(text)
    return text if text.isascii() else text.encode(encoding, "backslashreplace").decode(encoding)


def width(text: str) -> int:
    """The columns that a terminal gives to one printable line."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def wrap(text: str, limit: int) -> list[str]:
    """Break at line breaks and spaces, and inside a word only where it is wider than `limit`."""
    return [line for paragraph in text.split("\n") for line in _wrap_paragraph(paragraph, limit)]


def _character_width(character: str) -> int:
    joins_hangul_syllable = "\u1160" <= character <= "\u11ff"
    if joins_hangul_syllable or (unicodedata.category(character) in ("Mn", "Me", "Cf") and character != "\xad"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def _wrap_paragraph(text: str, limit: int) -> list[str]:
    if width(text) <= limit:
        return [text]
    lines = [""]
    for word in _WORD.findall(text.rstrip(" ")):
        if width(lines[-1] + word) <= limit:
            lines[-1] += word
        else:
            lines[-1:] = filter(None, [lines[-1], *_pieces(word.lstrip(" "), limit)])
    return lines


def _pieces(word: str, limit: int) -> Iterator[str]:
    start = used = 0
    for index, character in enumerate(word):
        needed = _character_width(character)
        if needed and used and used + needed > limit:
            yield word[start:index]
            start, used = index, 0
        used += needed
    yield word[start:]
