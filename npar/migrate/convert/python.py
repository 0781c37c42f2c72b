"""Pieces of Python source. The user's text gets into a script only through `literal` and `comment`."""

import math
import re
import textwrap
from collections.abc import Collection, Iterable, Mapping
from dataclasses import fields
from typing import Any

from npar.errors import NparError

INDENT = "    "
# Stands for the cases that a statement acts on, until it is known what block it is in. No literal holds it.
CASES = "\0"
_COMMENT_WIDTH = 110


class Source(str):
    """Python code, as opposed to a string that is to be quoted."""

    __slots__ = ()


def literal(value: object) -> Source:
    if isinstance(value, Source):
        return value
    if isinstance(value, str):
        return Source('"' + _printable(value.replace("\\", "\\\\").replace('"', '\\"')) + '"')
    if isinstance(value, float):
        return Source(_number(value))
    if isinstance(value, Mapping):
        return Source("{" + ", ".join(f"{literal(key)}: {literal(each)}" for key, each in value.items()) + "}")
    if isinstance(value, list):
        return Source(f"[{_listed(value)}]")
    if isinstance(value, tuple):
        return Source(f"({_listed(value)}{',' if len(value) == 1 else ''})")
    assert value is None or isinstance(value, int | range), value
    return Source(repr(value))


def call(function: str, /, *arguments: object, **keywords: object) -> Source:
    named = [Source(f"{name}={literal(value)}") for name, value in keywords.items()]
    return Source(f"{function}({_listed([*arguments, *named])})")


def given(**options: tuple[object, object]) -> dict[str, object]:
    """Of (value, default) pairs, the values that a call has to mention."""
    return {name: value for name, (value, default) in options.items() if value != default}


def changed(options: Any, but: Collection[str] = ()) -> dict[str, object]:
    """The fields of a dataclass that are not at their defaults."""
    return given(**{f.name: (getattr(options, f.name), f.default) for f in fields(options) if f.name not in but})


def comment(text: str) -> list[str]:
    lines = []
    for line in text.splitlines() or [""]:
        shown = _printable(line.expandtabs(4).rstrip())
        width = _COMMENT_WIDTH if shown.isascii() else _COMMENT_WIDTH // 2
        # Linters and type checkers take orders from comments.
        shown = re.sub(r"(?i)(^|#)(\s*)(noqa|ruff:|flake8:|fmt:|isort:|type:|mypy:)", r"\1\2'\3'", shown)
        lines += [f"# {part}".rstrip() for part in textwrap.wrap(shown, width, break_on_hyphens=False) or [""]]
    return lines


def identifier(name: str) -> str:
    """The letters of a name that any Python identifier may have."""
    return re.sub(r"[^a-z0-9]+", "_", name.lower()).lstrip("_0123456789").rstrip("_")[:30]


def check_nesting(code: str) -> None:
    try:
        compile(code.replace(CASES, "cases"), "<script>", "exec", dont_inherit=True)
    except (SyntaxError, RecursionError, MemoryError):
        raise NparError("An expression is nested too deeply for Python. Split it up.") from None


def indented(lines: Iterable[str]) -> list[str]:
    return [INDENT + line if line else "" for line in lines]


def is_code(line: str) -> bool:
    return bool(line) and not line.lstrip().startswith("#")


def _listed(values: Iterable[object]) -> str:
    return ", ".join(map(literal, values))


def _number(value: float) -> str:
    if math.isnan(value):
        return "np.nan"
    if math.isinf(value):
        return "np.inf" if value > 0 else "-np.inf"
    return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(float(value))


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
