"""Standard output and standard error, which may be closed, full or unable to show a character."""

import os
import sys
import time
from contextlib import suppress
from typing import TextIO

from npar.errors import NparError

_SECONDS_BEFORE_BAR = 0.5
_SECONDS_BETWEEN_DRAWS = 0.1
_BAR_WIDTH = 24
_NO_WRAP, _WRAP = "\x1b[?7l", "\x1b[?7h"


def output_encoding() -> str:
    return getattr(sys.stdout, "encoding", None) or "utf-8"


def write(content: str | bytes) -> None:
    if sys.stdout is None:
        raise NparError("Standard output is closed.")
    try:
        raw = content.encode(output_encoding(), errors="replace") if isinstance(content, str) else content
        rest = memoryview(raw)
        # Under PYTHONUNBUFFERED, a write that fills the disk takes a part and raises nothing.
        while rest:
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        silence(sys.stdout)
        raise NparError(f"Cannot write to standard output: {error.strerror}.") from None


def complain(text: str, end: str = "\n") -> None:
    if sys.stderr is not None:
        try:
            print(text, end=end, file=sys.stderr, flush=True)
        except OSError:
            silence(sys.stderr)


def silence(stream: TextIO) -> None:
    """Python flushes its streams as it exits, and would fail on this one a second time."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class ProgressBar:
    """One line on a terminal's standard error. Work that is quickly done never shows it."""

    def __init__(self) -> None:
        self._next_draw: float | None = None
        self._is_drawn = False

    def __call__(self, task: str, share: float) -> None:
        now = time.monotonic()
        if self._next_draw is None:
            self._next_draw = now + _SECONDS_BEFORE_BAR
        if now < self._next_draw:
            return
        self._next_draw, self._is_drawn = now + _SECONDS_BETWEEN_DRAWS, True
        done = round(_BAR_WIDTH * min(max(share, 0.0), 1.0))
        label = "".join(filter(str.isprintable, task))[:45]
        line = f"{label} [{'#' * done:.<{_BAR_WIDTH}}] {share:4.0%}"
        # A line that is too long for the window must not wrap, or each draw would leave one behind.
        complain(f"\r\x1b[K{_NO_WRAP}{line}{_WRAP}", end="")

    def clear(self) -> None:
        if self._is_drawn:
            complain("\r\x1b[K", end="")
        self._next_draw, self._is_drawn = None, False
