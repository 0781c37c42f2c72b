"""Standard output and standard error, which may be closed, full or unable to show a character."""

import os
import sys
import time
from contextlib import suppress

from npar.errors import NparError

_SECONDS_BEFORE_BAR = 0.5
_SECONDS_BETWEEN_DRAWS = 0.1
_BAR_WIDTH = 24


def output_encoding() -> str:
    return getattr(sys.stdout, "encoding", None) or "utf-8"


def write(content: str | bytes) -> None:
    if sys.stdout is None:
        raise NparError("Standard output is closed.")
    try:
        raw = content.encode(output_encoding(), errors="replace") if isinstance(content, str) else content
        sys.stdout.buffer.write(raw)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        silence_standard_output()
        raise NparError(f"Cannot write to standard output: {error.strerror}.") from None


def complain(text: str) -> None:
    if sys.stderr is not None:
        with suppress(OSError):
            print(text, file=sys.stderr, flush=True)


def silence_standard_output() -> None:
    """Python flushes standard output as it exits, and would fail on it a second time."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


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
        print(f"\r{label} [{'#' * done:.<{_BAR_WIDTH}}] {share:4.0%}\x1b[K", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._is_drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        self._next_draw, self._is_drawn = None, False
