"""The ways in which a block of tied cases can fall into groups, and their probabilities."""

import numpy as np
from scipy.special import gammaln

from npar.errors import OutOfReachError
from npar.stats.null.arrays import Floats, Ints, spread
from npar.stats.null.budget import reserve

# Beyond this, differences of log-factorials are no longer accurate to eight digits.
_MOST_CASES = 1_000_000
# A step holds several arrays the size of its splits.
_BYTES_PER_COUNT = 400


def splits(total: int, room: Ints) -> Ints:
    """Every way to put `total` cases into groups with this much room, as an array of groups by ways."""
    ways, left = np.zeros((0, 1), np.int64), np.array([total])
    for size, later in zip(room, room.sum() - np.cumsum(room), strict=True):
        least = np.maximum(left - later, 0)
        choices = np.minimum(left, size) - least + 1
        reserve(_BYTES_PER_COUNT * len(room) * float(choices.sum()))
        owners, offsets = spread(choices)
        ways = np.vstack([ways[:, owners], least[owners] + offsets])
        left = left[owners] - ways[-1]
    return ways


class Dealer:
    """Deals blocks of cases at random into the room that is left in each group."""

    def __init__(self, cases: int) -> None:
        if cases > _MOST_CASES:
            raise OutOfReachError(f"The exact p-value for three or more groups takes at most {_MOST_CASES:,} cases.")
        self._log_factorials: Floats = gammaln(np.arange(cases + 1) + 1.0)

    def deal(self, ways: Ints, room: Ints) -> tuple[Ints, Ints, Floats]:
        """For each way that fits a column of `room`: that column's number, the way's number, and its probability."""
        fits = np.ones((ways.shape[1], room.shape[1]), bool)
        for counts, free in zip(ways, room, strict=True):
            fits &= counts[:, None] <= free
        way, column = np.nonzero(fits)
        logs, total, cases = self._log_factorials, int(ways[:, 0].sum()), int(room[:, 0].sum())
        of_room = logs[room].sum(axis=0) - (logs[cases] - logs[total] - logs[cases - total])
        log_chances = of_room[column] - logs[ways].sum(axis=0)[way]
        for counts, free in zip(ways, room, strict=True):
            log_chances -= logs[free[column] - counts[way]]
        return column, way, np.exp(log_chances)
