"""Where the characteristic function of a random selection of scores is not negligible, and its values there.

With the variance v of each block's count, |phi(u, angle)| <= exp(-damping), where damping is the sum of
v (1 - cos(angle + u score)). The root of the damping changes with u at a bounded rate, so one coarse look rules out
whole stretches of frequencies.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from npar.stats.null.arrays import Floats, Ints, chunks, spread
from npar.stats.null.budget import Budget

Waves = NDArray[np.complex128]

# Probabilities and characteristic functions below exp(-NEGLECT), which is 2e-16, count as 0.
NEGLECT = 36.0
_LONGEST_FFT = 1 << 22
_MOST_FREQUENCIES = 6_000_000
_STEPS_PER_WAVE = 8


class TooCostlyError(Exception):
    """Inversion would take longer than enumeration, or lose accuracy."""


@dataclass(frozen=True, slots=True)
class Grid:
    """Cases selected independently. Their sum is taken modulo `period`, a power of two, their number modulo `turns`."""

    scores: Ints
    totals: Ints
    chances: Floats
    period: int
    turns: int

    @property
    def variances(self) -> Floats:
        return self.totals * self.chances * (1 - self.chances)

    def wave(self, phases: Ints) -> Waves:
        """exp(2 pi i phase / period). A product that overflowed int64 is still right modulo the period."""
        half = self.period // 2
        return np.exp((2j * np.pi / self.period) * (((phases + half) & (self.period - 1)) - half))


def significant(grid: Grid, steps: float, budget: Budget) -> tuple[Ints, Ints]:
    """The pairs of a frequency (0 to period / 2) and an angle (modulo turns) that matter, within about `steps`."""
    frequencies, resultants = _search(grid, steps, budget)
    if grid.turns == 1:
        first, lengths = np.zeros_like(frequencies), np.ones_like(frequencies)
    else:
        least_cosine = (grid.variances.sum() - NEGLECT) / np.maximum(np.abs(resultants), 1e-300)
        width = np.arccos(np.clip(least_cosine, -1, 1)) * grid.turns / (2 * np.pi)
        middle = -np.angle(resultants) * grid.turns / (2 * np.pi)
        first = np.floor(middle - width).astype(np.int64)
        lengths = np.minimum(np.ceil(middle + width).astype(np.int64) - first + 1, grid.turns)
    pairs = int(lengths.sum())
    powers = len(np.unique(grid.totals))
    cost = (pairs + _STEPS_PER_WAVE * len(frequencies)) * len(grid.scores) + _STEPS_PER_WAVE * pairs * (powers + 2)
    if pairs > _MOST_FREQUENCIES or cost > steps:
        raise TooCostlyError
    budget.foresee(cost)
    owners, offsets = spread(lengths)
    return frequencies[owners], first[owners] + offsets


def _search(grid: Grid, steps: float, budget: Budget) -> tuple[Ints, Waves]:
    """The frequencies that matter at some angle, with the sum of v exp(i u score) at each."""
    variances = grid.variances
    rate = math.sqrt(float((variances * grid.scores * grid.scores).sum()) / 2) * 2 * math.pi / grid.period
    length = min(grid.period, _LONGEST_FFT, 1 << (8 * int(np.abs(grid.scores).max())).bit_length())
    stride = grid.period // length
    resultants = np.fft.rfft(np.bincount(grid.scores % length, variances, length)).conj()
    frequencies = np.arange(len(resultants)) * stride
    while True:
        damping = variances.sum() - (resultants.real if grid.turns == 1 else np.abs(resultants))
        kept = damping <= (math.sqrt(NEGLECT) + rate * (stride // 2)) ** 2
        frequencies, resultants = frequencies[kept], resultants[kept]
        if stride == 1:
            return frequencies, resultants
        stride //= 2
        finer = (frequencies[:, None] + np.array([-stride, 0, stride])).ravel()
        frequencies = finer[(np.diff(finer, prepend=-grid.period) > 0) & (finer >= 0) & (2 * finer <= grid.period)]
        steps -= _STEPS_PER_WAVE * len(frequencies) * len(variances)
        if steps < 0 or len(frequencies) > _MOST_FREQUENCIES:
            raise TooCostlyError
        resultants = np.empty(len(frequencies), complex)
        for part in chunks(len(frequencies), len(variances)):
            budget.check()
            resultants[part] = (grid.wave(np.outer(frequencies[part], grid.scores)) * variances).sum(axis=1)


def characteristic(grid: Grid, frequencies: Ints, angles: Ints, budget: Budget) -> Waves:
    """The characteristic function of the sum and the number selected, at each pair."""
    # Blocks of one size are multiplied first, and raised to their power once.
    order = np.argsort(grid.totals, kind="stable")
    scores, chances = grid.scores[order], grid.chances[order]
    powers, starts = np.unique(grid.totals[order], return_index=True)
    values = np.empty(len(frequencies), complex)
    known, waves = frequencies[:0], values[:0]
    for part in chunks(len(frequencies), len(scores)):
        budget.check(0.5 * part.start / len(frequencies))
        distinct, rows = np.unique(frequencies[part], return_inverse=True)
        if not np.array_equal(distinct, known):
            known, waves = distinct, grid.wave(np.outer(distinct, scores)) * chances
        factors = waves[rows]
        factors *= np.exp(2j * np.pi * angles[part, None] / grid.turns)
        factors += 1 - chances
        values[part] = (np.multiply.reduceat(factors, starts, axis=1) ** powers).prod(axis=1)
    return values
