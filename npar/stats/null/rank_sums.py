"""The network of the Kruskal-Wallis statistic: blocks of ties are dealt to the groups, from the lowest up."""

import itertools

import numpy as np

from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.splits import Dealer, splits


class RankSums:
    """A state holds count * span + sum of scores for each group. The statistic is the sum of (sum - mean)**2 / size."""

    def __init__(self, scores: Ints, totals: Ints, sizes: Ints) -> None:
        """The scores ascend from 0, and the sizes ascend."""
        self._dealer = Dealer(int(sizes.sum()))
        self._scores, self._totals, self._sizes = scores, totals, sizes[:, None]
        self._cases, self._whole = int(sizes.sum()), int(scores @ totals)
        # The sum of the lowest 0, 1, 2, ... scores.
        self._lowest = np.concatenate(([0], np.cumsum(np.repeat(scores, totals))))
        self._dealt = np.cumsum(totals)
        self._bits = int(self._whole - self._lowest[self._cases - sizes[-1]]).bit_length()
        self._ways: dict[int, Ints] = {}
        # The last block has one way to fall.
        self.stages = len(totals) - 1
        self.radix = (int(sizes[-1]) + 1) << self._bits
        edges = [0, *(np.flatnonzero(np.diff(sizes)) + 1).tolist(), len(sizes)]
        self.alike = list(itertools.starmap(range, itertools.pairwise(edges)))

    def statistic(self, sums: Ints) -> Floats:
        return self._spread(self._centred(sums))

    def branches(self, stage: int) -> int:
        total = int(self._totals[stage])
        if total not in self._ways:
            self._ways[total] = splits(total, self._sizes[:, 0])
        return int(self._ways[total].shape[1])

    def children(self, stage: int, states: Ints, masses: Floats) -> tuple[Ints, Floats]:
        ways = self._ways[int(self._totals[stage])]
        parent, way, chances = self._dealer.deal(ways, self._sizes - (states >> self._bits))
        gains = ways * ((1 << self._bits) + int(self._scores[stage]))
        return states.take(parent, axis=1) + gains.take(way, axis=1), masses[parent] * chances

    def bounds(self, stage: int, states: Ints) -> tuple[Floats, Floats]:
        room, sums = self._sizes - (states >> self._bits), states & ((1 << self._bits) - 1)
        dealt = self._dealt[stage]
        least = self._centred(sums + self._lowest[dealt + room] - self._lowest[dealt])
        if stage == self.stages - 1:
            return (value := self._spread(least)), value
        most = self._centred(sums + self._whole - self._lowest[self._cases - room])
        return self._low(least, most), self._high(least, most)

    def _centred(self, sums: Ints) -> Floats:
        """N times the distance from the mean, which is a whole number."""
        return (sums * self._cases - self._sizes * self._whole).astype(float)

    def _spread(self, distances: Floats) -> Floats:
        spread: Floats = (distances * distances / self._sizes).sum(axis=0)
        return spread

    def _low(self, least: Floats, most: Floats) -> Floats:
        """The distances sum to 0, so any multiplier gives a Lagrangian bound. A few steps find a good one."""
        level = np.zeros(least.shape[1])
        for _ in range(2):
            nearest = np.minimum(np.maximum(level * self._sizes, least), most)
            free = ((nearest > least) & (nearest < most)) * self._sizes
            level -= nearest.sum(axis=0) / np.maximum(free.sum(axis=0), self._sizes[-1])
        nearest = np.minimum(np.maximum(level * self._sizes, least), most)
        bound: Floats = self._spread(nearest) - 2 * level * nearest.sum(axis=0)
        return bound

    def _high(self, least: Floats, most: Floats) -> Floats:
        """Each square lies under its chord, and the chords share a fixed sum, which any multiplier bounds."""
        slopes, widths = (least + most) / self._sizes, most - least
        spare = -least.sum(axis=0)
        gains = [level * spare + (np.maximum(slopes - level, 0) * widths).sum(axis=0) for level in slopes]
        bound: Floats = self._spread(least) + np.min(gains, axis=0)
        return bound
