"""Excel number formats that show a full-precision number as its table does."""

import re
from collections.abc import Sequence

from npar.output.table import Cell
from npar.output.text_table import bracketed

_FIXED = re.compile(
    r"(?P<below><?)-?(?P<whole>\d*)(?:\.(?P<fraction>\d+))?(?P<exponent>E[-+]\d+)?(?P<percent>%?)", re.ASCII
)
_RAISED = dict(zip("abcdefghijklmnoprstuvwxyz*", "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ*", strict=True))


def number_format(cell: Cell, marks: Sequence[str], margin: int) -> str | None:
    """None if the cell shows words. Marks are part of the format, so that the cell stays a number.

    `margin` is the number of characters that the column keeps free for marks.
    """
    match = _FIXED.fullmatch(cell.text)
    if cell.value is None or not match or not (match["whole"] or match["fraction"]):
        return None
    digits = f"#.{'0' * len(match['fraction'])}" if match["fraction"] else "0"
    if match["exponent"]:
        digits = f"{digits.replace('#', '0')}E+00"
    shown = _raised(marks)
    # An underscore leaves a space as wide as the next character.
    tail = (f'"{match["percent"]}{shown}"' if match["percent"] or shown else "") + "_*" * (margin - len(shown))
    if match["below"]:
        return f'[<{float(cell.text[1:].rstrip("%")):f}]"{cell.text}"{tail};{digits}{tail}'
    return digits + tail


def _raised(marks: Sequence[str]) -> str:
    """A number format cannot raise text, but Unicode has most letters raised already."""
    if set("".join(marks)) <= _RAISED.keys():
        return "˒".join("".join(_RAISED[character] for character in mark) for mark in marks)
    return bracketed(marks)
