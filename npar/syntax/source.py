"""Reads and decodes a syntax file."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from npar.data.encodings import decode
from npar.errors import NparError
from npar.output.items import Severity

_DECLARATION = re.compile(rb"\s*\*\s*Encoding\s*:\s*([\w-]+)", re.IGNORECASE)
_NOT_SYNTAX = {b"$FL2": "a data file", b"$FL3": "a data file", b"PK\x03\x04": "a zip, Office or viewer file"}


def read_syntax_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise NparError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.") from None


def decode_syntax(
    raw: bytes,
    name: str,
    *,
    encoding: str | None,
    hint: Callable[[], str | None],
    tell: Callable[[Severity, str], None],
) -> str:
    """`encoding` overrides all else. `hint` is asked only when the file does not say what it is in."""
    if kind := _NOT_SYNTAX.get(raw[:4]):
        raise NparError(f"{name} is {kind}, not syntax.")
    if raw[8:20] == b"ENCRYPTEDSPS":
        raise NparError(f"{name} is encrypted. Save it without a password.")
    try:
        decoded = decode(raw, encoding=encoding)
        if decoded.guessed:
            declared = _declared_code_page(raw)
            decoded = decode(raw, hint=declared or hint())
            if declared is None or codecs.lookup(decoded.encoding).name != declared:
                text = (
                    f"{name} was read as {decoded.encoding}. If labels look wrong, name its encoding with --encoding."
                )
                tell("note", text)
    except NparError as error:
        raise NparError(f"Cannot read {name}: {error.text}") from None
    if "\0" in decoded.text.rstrip("\0"):
        raise NparError(f"{name} holds binary data, not syntax.")
    return decoded.text.rstrip("\0")


def _declared_code_page(raw: bytes) -> str | None:
    """The `* Encoding:` line. Editors keep it when they re-save a file, so valid UTF-8 and a BOM come first."""
    declaration = _DECLARATION.match(raw)
    try:
        # Python knows windows-1252, but windows-932 and windows-874 only by their other names.
        written = declaration and re.sub(r"^windows-(?=\d+$)", "cp", declaration[1].decode().lower())
        name = codecs.lookup(written.replace("windows-31j", "cp932")).name if written else None
    except LookupError:
        return None
    return None if name is None or name.startswith("utf") else name
