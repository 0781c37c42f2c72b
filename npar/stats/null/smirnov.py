"""The largest gap between two empirical distribution functions, over all splits of the cases, with ties.

A split is a lattice path: the count of group 0 after each block of ties. The gap, times both group sizes, is the
integer count * N - cases so far * size of group 0.
"""

import math
from typing import Literal

import numpy as np

from npar.stats.methods import MonteCarlo, Permutation, UpperTail
from npar.stats.null import monte_carlo
from npar.stats.null.arrays import Floats, Ints, Numbers, spread
from npar.stats.null.budget import Budget, reserve, with_floor
from npar.stats.null.distribution import PRODUCTS_PER_STEP, convolve
from npar.stats.null.equality import margin
from npar.stats.null.masses import likely_range, log_binomial
from npar.stats.null.random_tables import random_rows

Side = Literal["both", "positive", "negative"]

# Serfling's bound on the gap after any one block is about exp(log_guess). Below this, their sum is no float.
_LOG_UNDERFLOW = -800.0
_BYTES_PER_COUNT = 400
# One block costs about this many steps of a budget, however narrow the band.
_STEPS_PER_BLOCK = 1000


def two_sample(table: Ints, method: Permutation, side: Side = "both") -> UpperTail:
    """The upper tail of D, D+ or D- of F0 - F1."""
    table = table[table.any(axis=1)]
    if side == "negative":
        table = table[:, ::-1]
    both = side == "both"
    size, cases = int(table[:, 0].sum()), int(table.sum())
    if size in (0, cases) or len(table) < 2:
        return UpperTail(1.0, None if isinstance(method, MonteCarlo) else 1.0)
    exact = object if cases > 2**31 else np.int64
    so_far = np.cumsum(table.sum(axis=1)).astype(exact)
    gaps = np.cumsum(table[:, 0]).astype(exact) * cases - so_far * size
    gap = int((np.abs(gaps) if both else gaps).max())
    if isinstance(method, MonteCarlo):
        return monte_carlo.upper_tail(lambda batch: _draw(table, both, batch), gap - margin(gap), method, 2)
    log_guess = -2 * gap**2 / (size * (cases - size) * cases)
    if log_guess < _LOG_UNDERFLOW:
        return UpperTail(0.0, 0.0)
    budget = Budget(method)
    budget.foresee(len(table) * _STEPS_PER_BLOCK)
    return with_floor(lambda floor: _Paths(table, gap, both, floor, budget).tail(), log_guess)


def _draw(table: Ints, both: bool, batch: monte_carlo.Batch) -> Floats:
    first, second = table.sum(axis=0).astype(float)
    gaps, widest = np.zeros(batch.size), np.zeros(batch.size)
    for row in random_rows(table, batch):
        gaps += row[0] * second - row[1] * first
        np.maximum(widest, np.abs(gaps) if both else gaps, out=widest)
    return widest


class _Paths:
    """Walks with independent binomial steps. Those that end at the group's size are the splits, all equally likely."""

    def __init__(self, table: Ints, gap: int, both: bool, floor: float, budget: Budget) -> None:
        self._totals: list[int] = table.sum(axis=1).tolist()
        self._size, self._cases = int(table[:, 0].sum()), int(table.sum())
        self._share = self._size / self._cases
        self._gap, self._both, self._floor, self._budget = gap, both, floor, budget
        self._steps: dict[int, tuple[int, Floats]] = {}
        # Paths that have passed the gap and are not yet counted: cases so far, first count, masses.
        self._passed: list[tuple[int, int, Floats]] = []
        self._waiting = 0
        self._beyond = 0.0

    def tail(self) -> tuple[UpperTail, float]:
        size, cases = self._size, self._cases
        passed = np.cumsum(self._totals)
        lowest, highest = self._likely(passed)
        lowest, highest = np.maximum(lowest, size - (cases - passed)), np.minimum(highest, size)
        self._foresee(highest - lowest)
        # Paths that have stayed inside the gap, and paths that have met it but not passed it.
        first, inside, met = 0, np.ones(1), np.zeros(1)
        for total, so_far, low, high in zip(
            self._totals, passed.tolist(), lowest.tolist(), highest.tolist(), strict=True
        ):
            self._budget.check(so_far / cases)
            offset, step = self._step(total)
            inside, met = convolve(inside, step, self._budget), convolve(met, step, self._budget)
            first, inside, met = self._confine(so_far, first + offset, inside, met, low, high)
            if not len(inside):
                break
        self._count_passed()
        chance, point = math.exp(log_binomial(size, cases, self._share)), float(met.sum())
        return UpperTail(min(1.0, (self._beyond + point) / chance), min(1.0, point / chance)), point

    def _likely(self, cases: Numbers) -> tuple[Ints, Ints]:
        mean = cases * self._share
        return likely_range(mean, mean * (1 - self._share), cases, self._floor)

    def _foresee(self, widths: Ints) -> None:
        first, last = self._likely(np.array(self._totals))
        reserve(_BYTES_PER_COUNT * float(max(widths.max(), (last - first).max())))
        bands = np.minimum(widths, 2 * self._gap // self._cases + 1) if self._both else widths
        self._budget.foresee(2 * float(bands[:-1].astype(float) @ (last - first + 1)[1:]) / PRODUCTS_PER_STEP)

    def _step(self, total: int) -> tuple[int, Floats]:
        step = self._steps.get(total)
        if step is None:
            first, last = map(int, self._likely(np.array(total)))
            step = first, np.exp(log_binomial(np.arange(first, last + 1), total, self._share))
            if total < 1000:
                self._steps[total] = step
        return step

    def _confine(
        self, so_far: int, first: int, inside: Floats, met: Floats, low: int, high: int
    ) -> tuple[int, Floats, Floats]:
        """Keep the counts from `low` to `high` that are within the gap, and set aside those beyond it."""
        low, high = max(low, first), min(high, first + len(inside) - 1)
        top, above = divmod(so_far * self._size + self._gap, self._cases)
        depth, below = divmod(self._gap - so_far * self._size, self._cases)
        bottom = -depth if self._both else -1
        for start, stop in ((max(top + 1, low), high + 1), (low, min(bottom, high + 1))):
            if start < stop:
                part = slice(start - first, stop - first)
                self._passed.append((so_far, start, inside[part] + met[part]))
                self._waiting += stop - start
        if self._waiting > 10_000:
            self._count_passed()
        low, high = max(low, bottom), min(high, top)
        for edge, remainder in ((top, above), (bottom, below)):
            if remainder == 0 and low <= edge <= high:
                met[edge - first] += inside[edge - first]
                inside[edge - first] = 0.0
        kept = slice(low - first, max(low, high + 1) - first)
        return low, inside[kept], met[kept]

    def _count_passed(self) -> None:
        """Weigh each path that passed the gap by its chance of ending at the group's size."""
        if self._passed:
            so_far, firsts, masses = zip(*self._passed, strict=True)
            owners, offsets = spread(np.array([len(each) for each in masses]))
            wanted = self._size - np.array(firsts)[owners] - offsets
            chances = np.exp(log_binomial(wanted, self._cases - np.array(so_far)[owners], self._share))
            self._beyond += float((np.concatenate(masses) * chances).sum())
        self._passed, self._waiting = [], 0
