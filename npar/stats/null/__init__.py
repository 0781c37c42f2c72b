"""Exact and Monte Carlo null distributions, shared by all tests.

Counts are int64 arrays. A `table` has one row for each distinct value, ascending, and one column for each group.
An engine raises `OutOfReachError` when it would pass its time limit or the memory limit.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from npar.stats.null import (
        blocks,
        end_runs,
        k_sample,
        kolmogorov,
        multinomial,
        runs,
        sign_flip,
        smirnov,
        two_sample,
    )

# Imported on first use, since most jobs ask for no exact test.
__all__ = ["blocks", "end_runs", "k_sample", "kolmogorov", "multinomial", "runs", "sign_flip", "smirnov", "two_sample"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return importlib.import_module(f"{__name__}.{name}")
