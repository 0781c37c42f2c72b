"""The exact p-value to set beside an asymptotic one, or an estimate of it."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from npar.errors import OutOfReachError
from npar.stats.adequacy import exact_is_quick
from npar.stats.methods import Exact, MonteCarlo
from npar.stats.results import Result

# The sizes choose the method. The clock is only a guard, far above what those sizes take.
_GUARD_SECONDS = 10.0
# Each Monte Carlo sample takes a step for every distinct value of every group.
_SAMPLES_UP_TO_STEPS = {4_000: 10_000, 20_000: 2_000}


def second_opinion(
    test: str, sizes: Sequence[int], recompute: Callable[..., Result], seed: int, distinct: Callable[[], int] | None
) -> Result | None:
    """None where even the estimate would be slow."""
    if exact_is_quick(test, sizes):
        with suppress(OutOfReachError):
            return recompute(method=Exact(_GUARD_SECONDS))
    steps = distinct() * len(sizes) if distinct else sum(sizes)
    if samples := next((samples for most, samples in _SAMPLES_UP_TO_STEPS.items() if steps <= most), None):
        with suppress(OutOfReachError):
            return recompute(method=MonteCarlo(samples, seed=seed))
    return None
