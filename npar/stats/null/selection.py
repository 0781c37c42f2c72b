"""A random selection of integer scores, and estimates that choose the way to find the law of their sum."""

import math
from dataclasses import dataclass

import numpy as np

from npar.stats.null.arrays import Floats, Ints


@dataclass(frozen=True, slots=True)
class Selection:
    """`size` cases taken at random, or each case with chance 1/2 if it is None. Scores ascend; `totals` have each."""

    scores: Ints
    totals: Ints
    size: int | None

    @property
    def share(self) -> float:
        return 0.5 if self.size is None else self.size / int(self.totals.sum())

    def deviation(self) -> float:
        """About the standard deviation of the sum."""
        scores = self.scores - (0.0 if self.size is None else np.average(self.scores, weights=self.totals * 1.0))
        return math.sqrt(self.share * (1 - self.share) * float(scores**2 @ self.totals))

    def negated(self) -> "Selection":
        return Selection(-self.scores[::-1], self.totals[::-1], self.size)

    def largest_sum(self) -> int:
        if self.size is None:
            return int(np.maximum(self.scores, 0) @ self.totals)
        above = self.totals.sum() - np.cumsum(self.totals)
        return int(self.scores @ np.clip(self.size - above, 0, self.totals))

    def sparse_steps(self) -> float:
        """A rough cost, in the steps of a budget, of meeting in the middle if no two sums merge."""
        logs = np.log(self._outcomes())
        return 2 * math.exp(min(200.0, float(logs.sum() + logs.max() * (len(logs) % 2)) / 2))

    def dense_steps(self) -> float:
        """The same if every sum within reach occurs: an array of sums for each outcome and each number selected."""
        rows = 1.0
        if self.size is not None:
            rows = min(self.size, self.totals.sum() / 4, 11 * math.sqrt(self.size * (1 - self.share)))
        return float(self._outcomes().sum()) * rows * (300 + self.deviation() / (4 if self.size else 1))

    def _outcomes(self) -> Floats:
        """How many counts of each score are likely enough to matter."""
        likely = 22 * np.sqrt(self.totals * self.share * (1 - self.share)) + 10
        outcomes: Floats = np.minimum(np.minimum(self.totals, self.size or self.totals), likely) + 1
        return outcomes
