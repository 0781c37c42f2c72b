"""The limits on exact work: time, memory, and how much probability it may neglect."""

import math
import time
from collections.abc import Callable
from typing import TypeVar

from npar.errors import OutOfReachError
from npar.stats.methods import Exact

MEMORY_LIMIT = 1 << 30

# A step is about one array element through a dozen NumPy operations. Work that would be late at this pace is not begun.
_STEPS_PER_SECOND = 2e8
_SECONDS_WITHOUT_A_LIMIT = 86_400.0
_SECONDS_BETWEEN_REPORTS = 0.05

# Engines drop states that are less probable than a floor, which lies at least this far below the smallest result.
_NEGLIGIBLE = 1e-18
# Room for a point probability that is far smaller than its tail.
_FIRST_FLOOR = 1e-27
_LOWEST_FLOOR = 1e-320

Result = TypeVar("Result")


class Budget:
    """The clock, the memory limit and the progress report of one exact p-value."""

    def __init__(self, method: Exact) -> None:
        self._method = method
        self._start = self._reported = time.monotonic()
        self._share = 0.0

    def check(self, share: float = 0.0) -> None:
        """Stop if time is up. `share` is how much of the work is done; the report never moves back."""
        now = time.monotonic()
        seconds, progress = self._method.seconds, self._method.progress
        if seconds is not None and now - self._start >= seconds:
            raise OutOfReachError(f"The exact p-value was not found within the time limit of {seconds:g} seconds.")
        first = self._share == 0 < share
        self._share = min(1.0, max(self._share, share))
        if progress is not None and (first or now - self._reported >= _SECONDS_BETWEEN_REPORTS):
            self._reported = now
            progress(self._share)

    def foresee(self, steps: float) -> None:
        """Refuse work that cannot end in time."""
        seconds = self._method.seconds
        if seconds is None:
            if steps > _STEPS_PER_SECOND * _SECONDS_WITHOUT_A_LIMIT:
                raise OutOfReachError("The exact p-value would take more than a day.")
        elif steps > _STEPS_PER_SECOND * seconds:
            raise OutOfReachError(f"The exact p-value would take longer than the time limit of {seconds:g} seconds.")


def reserve(size: float) -> None:
    """Refuse to go on if `size` bytes, working copies included, pass the memory limit."""
    if size > MEMORY_LIMIT:
        raise OutOfReachError(f"The exact p-value would need more than the memory limit of {MEMORY_LIMIT >> 30} GB.")


def with_floor(compute: Callable[[float], tuple[Result, float]], log_guess: float) -> Result:
    """Run `compute(floor)`, which returns a result and its smallest probability, with a floor that does no harm.

    `log_guess` is the log of a rough p-value. Dropping states only lowers a probability, so the first run gives a safe
    floor for a second, where one is needed.
    """
    floor = max(_FIRST_FLOOR * math.exp(log_guess), _LOWEST_FLOOR)
    result, smallest = compute(floor)
    safe = max(smallest * _NEGLIGIBLE, _LOWEST_FLOOR)
    return result if floor <= safe else compute(safe)[0]
