"""Lays out the finished script: its imports, its blank lines, and lines that are too long."""

import re
import textwrap
from collections.abc import Iterator

from npar.migrate.convert.python import INDENT, is_code

WIDTH = 120
_DEEPEST_INDENT = 80
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
_CHARACTER = re.compile(r"\\x..|\\u....|\\U........|\\.|.")
_DOCSTRING = '"""An analysis that `npar convert` translated from SPSS syntax. Run it with Python."""'
_IMPORTED = {"Job": "Job(", "NotConvertedError": "NotConvertedError(", "Part": "Part(", "spss": "spss."}


def script_text(body: list[str]) -> str:
    code = _STRING.sub("", "\n".join(filter(is_code, body)))
    names = ", ".join(name for name, use in _IMPORTED.items() if use in code)
    # Import sorters take npar for a library in one project and for its own code in another.
    numpy = ["import numpy as np", "", "# isort: split"] if re.search(r"\bnp\.", code) else []
    lines = [part for line in body for part in _fitted(line)]
    allowance = ["# ruff: noqa: E501", ""] if any(_width(line) > WIDTH for line in lines) else []
    text = "\n".join([_DOCSTRING, "", *allowance, *numpy, f"from npar.script import {names}", "", *lines])
    return re.sub(r"\n{3,}", "\n\n", text).rstrip("\n") + "\n"


def _width(text: str) -> int:
    """No character is wider than two columns, and alphabets are narrow."""
    return len(text) if text.isascii() else len(text) + sum(character >= "\u1100" for character in text)


def _fitted(line: str) -> list[str]:
    if _width(line) <= WIDTH:
        return [line]
    text = line.lstrip()
    indent = line[: len(line) - len(text)]
    if not is_code(line):
        return [f"{indent}# {part}" for part in textwrap.wrap(text[2:], (WIDTH - len(indent) - 2) // 2)]
    target, *values = _split(text, " = ")
    if values and len(_operands(values[0])) > 1:
        return [f"{indent}{target} = (", *_broken(values[0], indent + INDENT), f"{indent})"]
    return _opened(text, indent)


def _broken(text: str, indent: str) -> list[str]:
    """An expression inside brackets, where a line may end anywhere."""
    if _width(indent + text) <= WIDTH or len(indent) > _DEEPEST_INDENT:
        return [indent + text]
    if len(operands := _operands(text)) > 1:
        return [line for operand in operands for line in _broken(operand, indent)]
    return _opened(text, indent, is_inside=True)


def _opened(text: str, indent: str, *, is_inside: bool = False) -> list[str]:
    """The text with its widest pair of brackets opened up."""
    masked = _masked(text)
    groups = list(re.finditer(r"(?<=[(\[{])_+", masked))
    strings = list(re.finditer(r"S+", masked)) if is_inside else []
    widest = max([*groups, *strings], key=lambda found: len(found[0]), default=None)
    if widest is None:
        return [indent + text]
    head, middle, tail = text[: widest.start()], text[widest.start() : widest.end()], text[widest.end() :]
    inner = indent + INDENT
    if widest in strings:
        pieces = list(_pieces(middle, WIDTH - len(inner) - 4))
        if not head + tail:
            return [indent + piece for piece in pieces]
        return [f"{indent}{head}(", *(inner + piece for piece in pieces), f"{indent}){tail}"]
    items = _split(middle, ", ")
    is_table = len(items) > 1 and all(item.startswith("(") for item in items)
    if len(items) == 1 or (_width(inner + middle) <= WIDTH and not is_table):
        lines = _broken(middle, inner)
    elif all(len(item) < 30 and item[-1] not in ")]" and "=" not in item for item in items):
        lines = _packed(items, inner)
    else:
        lines = [line for item in items for line in _broken(item + ",", inner)]
    last = _opened(tail, indent) if _width(indent + tail) > WIDTH else [indent + tail]
    return [indent + head, *lines, *last]


def _packed(items: list[str], indent: str) -> list[str]:
    lines: list[str] = []
    for item in items:
        if lines and _width(lines[-1] + item) + 2 <= WIDTH:
            lines[-1] += f" {item},"
        else:
            lines.append(f"{indent}{item},")
    return lines


def _pieces(string: str, room: int) -> Iterator[str]:
    """A string literal as several, which Python joins again."""
    piece = ""
    for character in _CHARACTER.findall(string[1:-1]):
        if _width(piece + character) > room or (piece.endswith(" ") and _width(piece) > room - 15):
            yield f'"{piece}"'
            piece = ""
        piece += character
    yield f'"{piece}"'


def _masked(text: str) -> str:
    """The text with an S for each character of a string, and _ for each one inside brackets."""
    characters, depth = [], 0
    for character in _STRING.sub(lambda found: "S" * len(found[0]), text.replace("S", "s").replace("_", "u")):
        depth = max(depth - (character in ")]}"), 0)
        characters.append("_" if depth else character)
        depth += character in "([{"
    return "".join(characters)


def _split(text: str, separator: str) -> list[str]:
    cuts = [found.start() for found in re.finditer(separator, _masked(text))]
    starts = [0, *(cut + len(separator) for cut in cuts)]
    return [text[start:stop] for start, stop in zip(starts, [*cuts, len(text)], strict=True)]


def _operands(text: str) -> list[str]:
    """Each but the first comes with the operator before it."""
    masked = _masked(text)
    for operators in ("[|]", "&", "[-+]", "[*/]"):
        if cuts := [found.start() for found in re.finditer(f" {operators} ", masked)]:
            return [text[start:stop].strip() for start, stop in zip([0, *cuts], [*cuts, len(text)], strict=True)]
    return [text]
