"""The network of the Friedman statistic: each case adds its ranks to the columns, in any order."""

import numpy as np

from npar.stats.null.arrangements import Pattern
from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.budget import reserve

# A step holds several arrays the size of its orders.
_BYTES_PER_RANK = 120


class ColumnSums:
    """A state holds each column's sum of ranks, less each case's lowest. The statistic is their sum of squares."""

    def __init__(self, groups: list[Pattern], unit: float) -> None:
        """Ranks within a case differ by multiples of `unit`."""
        # Cases with many orders come first, while there are few states to multiply.
        self._groups = sorted(groups, key=lambda group: -group.order_count)
        self._unit = unit
        self._group_at = np.repeat(np.arange(len(groups)), [group.cases for group in self._groups])
        rows = np.array([self._whole(group.ascending(), group) for group in self._groups])
        width = rows.shape[1]
        reserve(_BYTES_PER_RANK * width * min(self._groups[0].order_count, 1 << 60))
        reserve(24 * width * len(self._group_at))
        added = np.cumsum(rows[self._group_at], axis=0)
        # What the later cases add if all of them put their ranks in ascending order.
        self._to_come = added[-1] - added
        self._orders = (-1, rows)
        self.stages = len(self._group_at)
        self.radix = int(added[-1, -1]) + 1
        self.alike = [range(width)]

    def _whole(self, ranks: Floats, group: Pattern) -> Ints:
        whole: Ints = np.rint((ranks - group.ranks[0]) / self._unit).astype(np.int64)
        return whole

    def branches(self, stage: int) -> int:
        return self._groups[int(self._group_at[stage])].order_count

    def children(self, stage: int, states: Ints, masses: Floats) -> tuple[Ints, Floats]:
        number = int(self._group_at[stage])
        if self._orders[0] != number:
            group = self._groups[number]
            self._orders = number, np.ascontiguousarray(self._whole(group.orders(), group).T)
        orders = self._orders[1]
        children = (orders[:, :, None] + states[:, None, :]).reshape(len(states), -1)
        return children, np.tile(masses / orders.shape[1], orders.shape[1])

    def bounds(self, stage: int, states: Ints) -> tuple[Floats, Floats]:
        """The states ascend, except after the last stage, where order does not matter."""
        to_come = self._to_come[stage][:, None]
        high = ((states + to_come) ** 2).sum(axis=0).astype(float)
        if stage == self.stages - 1:
            return high, high
        return _levelled_squares(states + to_come[::-1]), high


def _levelled_squares(sums: Ints) -> Floats:
    """The least sum of squares within reach: that of the ascending fit to the sums with the ranks to come reversed."""
    width = len(sums)
    edges = np.vstack([np.zeros(sums.shape[1]), np.cumsum(sums, axis=0)])
    fit = np.full(sums.shape, -np.inf)
    # Isotonic regression: the greatest over starts of the least over stops of a stretch's mean.
    for start in range(width):
        means = (edges[start + 1 :] - edges[start]) / np.arange(1, width - start + 1)[:, None]
        np.maximum(fit[start:], np.minimum.accumulate(means[::-1], axis=0)[::-1], out=fit[start:])
    squares: Floats = (fit * fit).sum(axis=0)
    return squares
