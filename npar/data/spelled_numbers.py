"""Numbers as people and spreadsheets spell them: 1.234,5 and $1,234.50 and 12 %."""

import math
import re

_UNIT = r"\s*[$€£¥%]?\s*"
_UNIT_SIGN = re.compile("[$€£¥%％]")
_DRESSED = re.compile(rf"{_UNIT}([-+−–]?){_UNIT}([\d.,](?:[\d.,'’\s]*[\d.,])?)([eE][-+]?\d+)?{_UNIT}", re.ASCII)
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_THREE_DIGITS_AFTER_MARK = re.compile(r"[.,]\d{3}(?!\d)")
_DIGITS = {
    decimal: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?:[{grouping}'’ ]\d{{2,3}})*[{grouping}'’ ]\d{{3}})(?:[{decimal}](\d*))?"
    )
    for decimal, grouping in (".,", ",.")
}
_TO_ASCII = str.maketrans("\xa0\u2009\u202f０１２３４５６７８９．，－＋％", "   0123456789.,-+%")
_LONGEST = 64


def spelled_number(text: str, decimal: str | None) -> float:
    """The number, or NaN. `decimal` settles what the text leaves open; without it, any single mark is decimal."""
    if decimal == "." and _PLAIN.fullmatch(text):
        return float(text)
    parts = _parts(text)
    if parts is None:
        return math.nan
    sign, digits, exponent = parts
    for mark in ".," if (decimal or ("," if "," in digits else ".")) == "." else ",.":
        if (found := _DIGITS[mark].fullmatch(digits)) and (found[1] or found[2]):
            return float(f"{sign}{re.sub(r'[^0-9]', '', found[1])}.{found[2] or 0}{exponent}")
    return math.nan


def is_ambiguous(text: str) -> bool:
    """1,234 may be a little over one, or over a thousand."""
    parts = _parts(text) if _THREE_DIGITS_AFTER_MARK.search(text) else None
    return bool(parts and not parts[2] and _AMBIGUOUS.fullmatch(parts[1]))


def unit_of(text: str) -> str:
    """The percent or currency sign of a number, if it has one."""
    found = _UNIT_SIGN.search(text)
    return found[0].replace("％", "%") if found else ""


def is_negative_in_accounts(text: str) -> bool:
    """To others than accountants, (5) may be an uncertain value and 2- a grade."""
    return text.endswith((")", "-"))


def decimal_mark(text: str) -> str | None:
    """The decimal mark with which alone the text is a number."""
    parts = _parts(text) if "," in text or "." in text else None
    marks = [mark for mark, pattern in _DIGITS.items() if parts and parts[1] != mark and pattern.fullmatch(parts[1])]
    return marks[0] if len(marks) == 1 else None


def _parts(text: str) -> tuple[str, str, str] | None:
    text = text.translate(_TO_ASCII).strip()
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    elif text.endswith("-") and text[-2:-1].isdigit():
        text = f"-{text[:-1]}"
    found = _DRESSED.fullmatch(text) if len(text) <= _LONGEST else None
    return found and ("" if found[1] in ("", "+") else "-", found[2], found[3] or "")
