"""Hypergeometric random numbers, each with its own parameters, for populations of any size."""

import numpy as np
from scipy.special import gammaln, logit

from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.masses import likely_range

_NUMPY_LIMIT = 10**9
# Tables of binomial probabilities pay while they have at most this many entries for each count that is drawn.
_ENTRIES_PER_COUNT = 2
_MOST_TABULATED_ITEMS = 10**6
# A uniform number has 53 bits, so it never picks a count that is less likely than this.
_NEVER_PICKED = 1e-17
_GUIDES = 256
_ROUNDS = 5


def multivariate_hypergeometric(random: np.random.Generator, items: Ints, draws: int) -> Ints:
    """How many of each kind are among `draws` items. `items` is kinds by samples; all samples have one total."""
    total = int(items[:, 0].sum())
    sizes = range(int(items.min()), int(items.max()) + 1)
    share = draws / total
    first, last = likely_range(np.array([sizes[0], sizes[-1]]) * share, sizes[-1] * share, draws, _NEVER_PICKED)
    counts = range(int(first[0]), int(last[1]) + 1)
    entries = len(sizes) * (len(counts) + _GUIDES / 4)
    if entries > _ENTRIES_PER_COUNT * items.size or total > _MOST_TABULATED_ITEMS:
        return _kind_by_kind(random, items, draws)
    return _by_rejection(random, items, draws, _Binomials(sizes, counts, share))


def _kind_by_kind(random: np.random.Generator, items: Ints, draws: int) -> Ints:
    taken = np.empty_like(items)
    others, wanted = items.sum(axis=0), np.full(items.shape[1], draws)
    for kind in range(len(items) - 1):
        others -= items[kind]
        taken[kind] = hypergeometric(random, items[kind], others, wanted)
        wanted -= taken[kind]
    taken[-1] = wanted
    return taken


class _Binomials:
    """Tables of the binomial laws with one chance and a range of sizes, to draw from by look-up."""

    def __init__(self, sizes: range, counts: range, chance: float) -> None:
        self._sizes, self._counts = sizes, counts
        size, count = np.arange(len(sizes))[:, None], np.arange(len(counts))
        # log (size - count)! is infinite where the count is too large, which gives it no probability.
        rests = gammaln(np.maximum(np.arange(sizes[0] - counts[-1], sizes[-1] - counts[0] + 1), -1) + 1.0)
        logs = count * logit(chance) - gammaln(counts[0] + count + 1.0) - rests[size + count[::-1]]
        self._relative = np.exp(logs - logs.max(axis=1, keepdims=True))
        sums = np.cumsum(self._relative, axis=1)
        # The distribution functions stand end to end, each stretched over `_GUIDES` units.
        self._cumulative = ((size + sums / sums[:, -1:]) * _GUIDES).ravel()
        # The first entry that a number in each unit can pick, which is nearly always the right one.
        self._guides = np.cumsum(np.bincount(np.ceil(self._cumulative).astype(np.int64)))

    def draw(self, random: np.random.Generator, sizes: Ints) -> Ints:
        rows = sizes - self._sizes[0]
        # A hair less than the whole stretch, or rounding could carry a number into the next.
        uniform = random.random(len(sizes)) * (_GUIDES - 1e-9) + rows * _GUIDES
        at = self._guides.take(uniform.astype(np.int64))
        short = np.flatnonzero(self._cumulative.take(at) <= uniform)
        at[short] = np.searchsorted(self._cumulative, uniform[short], side="right")
        counts: Ints = at - rows * len(self._counts) + self._counts[0]
        return counts

    def relative(self, counts: Ints, sizes: Ints) -> Floats:
        """The probability of each count, as a share of the likeliest count's."""
        at = (sizes - self._sizes[0]) * len(self._counts) + (counts - self._counts[0])
        listed = (counts >= self._counts[0]) & (counts <= self._counts[-1])
        shares: Floats = self._relative.take(at, mode="clip") * listed
        return shares


def _by_rejection(random: np.random.Generator, items: Ints, draws: int, binomials: _Binomials) -> Ints:
    """Independent binomial counts that add up to `draws` are hypergeometric.

    So draw all kinds but the largest, and accept them in proportion to the chance that it makes up the rest.
    """
    largest = int(items[:, 0].argmax())
    taken, waiting = np.empty_like(items), np.arange(items.shape[1])
    for _ in range(_ROUNDS):
        rest = np.full(len(waiting), draws)
        for kind in range(len(items)):
            if kind != largest:
                taken[kind][waiting] = counts = binomials.draw(random, items[kind].take(waiting))
                rest -= counts
        taken[largest][waiting] = rest
        waiting = waiting[random.random(len(waiting)) >= binomials.relative(rest, items[largest].take(waiting))]
    taken[:, waiting] = _kind_by_kind(random, items[:, waiting], draws)
    return taken


def hypergeometric(random: np.random.Generator, good: Ints, bad: Ints, draws: Ints) -> Ints:
    """How many good items are among `draws` taken without replacement."""
    if (good + bad).max(initial=0) >= _NUMPY_LIMIT:
        return _by_thinning(random, good, bad, draws)
    return random.hypergeometric(good, bad, draws)


def _by_thinning(random: np.random.Generator, good: Ints, bad: Ints, draws: Ints) -> Ints:
    """Take each item with a fixed chance, then put back the excess or make up the shortfall in the same way.

    No step favours any item, so the final subset is uniform. The error shrinks to its square root in each round.
    """
    items = np.array([good, bad])
    taken = np.zeros_like(items)
    while len(wrong := np.flatnonzero(taken.sum(axis=0) != draws)):
        held = taken[:, wrong]
        shortfall = draws[wrong] - held.sum(axis=0)
        pool = np.where(shortfall > 0, items[:, wrong] - held, held)
        taken[:, wrong] += np.sign(shortfall) * random.binomial(pool, np.abs(shortfall) / pool.sum(axis=0))
    result: Ints = taken[0]
    return result
