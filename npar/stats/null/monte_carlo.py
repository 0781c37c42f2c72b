"""Monte Carlo estimates: the share of random samples in a tail, and its confidence interval."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np
from scipy.special import ndtri

from npar.stats.methods import MonteCarlo, Tails, UpperTail
from npar.stats.null.arrays import CHUNK, Numbers

_LARGEST_BATCH = 1 << 14

Step = TypeVar("Step")


class Batch:
    """Some of the samples of one estimate, with the random stream to draw them from."""

    def __init__(self, method: MonteCarlo, random: np.random.Generator, done: int, size: int) -> None:
        self.random, self.size = random, size
        self._method, self._done = method, done

    def report(self, share: float) -> None:
        if self._method.progress is not None:
            self._method.progress((self._done + share * self.size) / self._method.samples)

    def steps(self, steps: Iterable[Step], count: int) -> Iterator[Step]:
        """Go through the `count` steps of a batch that may take long, and report on the way."""
        for number, step in enumerate(steps, 1):
            yield step
            if number % 64 == 0:
                self.report(number / count)


Draw = Callable[[Batch], Numbers]


def _statistics(draw: Draw, method: MonteCarlo, width: int) -> Iterator[Numbers]:
    # NumPy takes no negative seed.
    random = np.random.Generator(np.random.SFC64(method.seed % 2**128))
    size = max(1, min(_LARGEST_BATCH, 2 * CHUNK // width))
    for done in range(0, method.samples, size):
        batch = Batch(method, random, done, min(size, method.samples - done))
        yield draw(batch)
        batch.report(1.0)


def upper_tail(draw: Draw, least: float, method: MonteCarlo, width: int = 1) -> UpperTail:
    """The share of drawn statistics that are `least` or more. One sample holds `width` numbers at a time."""
    hits = sum(int(np.count_nonzero(drawn >= least)) for drawn in _statistics(draw, method, width))
    return UpperTail(hits / method.samples, None)


def tails(draw: Draw, observed: float, mean: float, margin: float, method: MonteCarlo, width: int = 1) -> Tails:
    """The shares of drawn statistics in each tail. Values within `margin` of each other are equal."""
    lower = upper = distance = 0
    for drawn in _statistics(draw, method, width):
        lower += int(np.count_nonzero(drawn <= observed + margin))
        upper += int(np.count_nonzero(drawn >= observed - margin))
        distance += int(np.count_nonzero(np.abs(drawn - mean) >= abs(observed - mean) - margin))
    return Tails(lower / method.samples, upper / method.samples, distance / method.samples, None)


def interval(p: float, method: MonteCarlo) -> tuple[float, float]:
    """The confidence interval of an estimate: normal, but exact where no sample or every sample was in the tail."""
    alpha = 1 - method.level / 100
    if p <= 0:
        return 0.0, -math.expm1(math.log(alpha) / method.samples)
    if p >= 1:
        return math.exp(math.log(alpha) / method.samples), 1.0
    reach = float(ndtri(1 - alpha / 2)) * math.sqrt(p * (1 - p) / method.samples)
    return max(0.0, p - reach), min(1.0, p + reach)
