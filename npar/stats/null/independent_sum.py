"""The sum of independent integer variables, by convolving two halves that meet in the middle."""

from collections import deque

import numpy as np

from npar.stats.methods import Tails
from npar.stats.null.arrays import CHUNK, Floats, chunks, spread
from npar.stats.null.budget import Budget, reserve
from npar.stats.null.distribution import (
    BYTES_PER_VALUE,
    PRODUCTS_PER_STEP,
    Cuts,
    Distribution,
    UpperEnd,
    convolve,
    from_dense,
    merged,
)

ZERO = Distribution(np.zeros(1, np.int64), np.ones(1))


def add(x: Distribution, y: Distribution, floor: float, budget: Budget) -> Distribution:
    """The distribution of X + Y."""
    budget.check()
    x, y = sorted((x, y), key=len)
    first, pairs = int(x.values[0] + y.values[0]), len(x) * len(y)
    x_span, y_span = _span(x), _span(y)
    reserve(BYTES_PER_VALUE * min(pairs, x_span + y_span))
    if x_span + y_span > pairs:
        return _add_sparse(x, y, floor, budget)
    if _are_dense(x, y):
        return from_dense(first, convolve(x.dense(), y.dense(), budget), floor)
    budget.foresee(pairs)
    sums, offsets = np.zeros(x_span + y_span - 1), y.values - y.values[0]
    for shift, mass in zip(x.values - x.values[0], x.masses, strict=True):
        budget.check()
        sums[shift:][offsets] += mass * y.masses
    return from_dense(first, sums, floor)


def _span(x: Distribution) -> int:
    return int(x.values[-1] - x.values[0]) + 1


def _are_dense(x: Distribution, y: Distribution) -> bool:
    """Whether convolving plain arrays, zeros and all, is well ahead of going through the pairs."""
    return _span(x) * _span(y) < PRODUCTS_PER_STEP * len(x) * len(y) / 4


def _add_sparse(x: Distribution, y: Distribution, floor: float, budget: Budget) -> Distribution:
    """Sort the sums of all pairs, one range of sums at a time."""
    borders = np.sort(np.add.outer(x.values, y.values[::64]), axis=None)[:: CHUNK // 64][1:]
    starts, pieces = np.zeros(len(x), np.int64), []
    for border in [*borders, x.values[-1] + y.values[-1] + 1]:
        budget.check()
        stops = np.searchsorted(y.values, border - x.values)
        of_x, offsets = spread(stops - starts)
        of_y, starts = starts[of_x] + offsets, stops
        pieces.append(merged(x.values[of_x] + y.values[of_y], x.masses[of_x] * y.masses[of_y], floor))
    return Distribution(np.concatenate([p.values for p in pieces]), np.concatenate([p.masses for p in pieces]))


def repeated(x: Distribution, times: int, floor: float, budget: Budget) -> Distribution:
    """The distribution of the sum of `times` copies of X, by doubling."""
    total = ZERO
    for digit in f"{times:b}":
        total = add(total, total, floor, budget)
        if digit == "1":
            total = add(total, x, floor, budget)
    return total


def sum_tails(parts: list[Distribution], cuts: Cuts, floor: float, budget: Budget) -> tuple[Tails, float]:
    """The tails of the sum of the parts, and the point probability again, for `with_floor`."""
    waiting, halves = deque(parts), [ZERO, ZERO]
    while len(waiting) > 1:
        side = int(len(halves[1]) < len(halves[0]))
        halves[side] = add(halves[side], waiting.pop() if side else waiting.popleft(), floor, budget)
        budget.check(0.9 * (1 - len(waiting) / len(parts)) ** 2)
    small, large = sorted(halves, key=len)
    middle = waiting[0] if waiting else ZERO
    if _are_dense(small, middle):
        small, middle = add(small, middle, floor, budget), ZERO
    ends = _meet(small, middle, large, cuts, budget)
    return cuts.tails(ends), cuts.point(ends)


def _meet(small: Distribution, middle: Distribution, large: Distribution, cuts: Cuts, budget: Budget) -> Floats:
    queries = len(small) * len(middle)
    budget.foresee(2 * queries)
    ends = np.zeros((2, 2))
    for side, sign, cut in ((0, -1, cuts.low), (1, 1, cuts.high)):
        end = UpperEnd(large if side else large.negated(), sign * cut, cuts.slack, queries)
        for some in chunks(len(middle), min(len(small), CHUNK)):
            for part in chunks(len(small)):
                budget.check(0.9 + 0.05 * (side + some.start / len(middle)))
                values = np.add.outer(middle.values[some], small.values[part]).ravel()
                ends[side] += end.given(sign * values, np.outer(middle.masses[some], small.masses[part]).ravel())
    return ends
