"""The halves of a conditional sum as plain arrays, which is many times faster where most integer sums occur."""

import numpy as np

from npar.stats.null.arrays import Floats
from npar.stats.null.budget import Budget, reserve
from npar.stats.null.conditional_sum import Half, Halves, Term
from npar.stats.null.distribution import from_dense

_BYTES_PER_SUM = 64
# Trimming costs as much as adding one outcome, so it waits for a few.
_OUTCOMES_BETWEEN_TRIMS = 12

# For each total count: the least sum, and the probability of each sum from there on.
Rows = dict[int, tuple[int, Floats]]


def dense_halves(terms: list[Term], total: int, floor: float, budget: Budget) -> Halves:
    outcomes = np.cumsum([len(term.values) for term in terms])
    middle = int(np.searchsorted(outcomes, outcomes[-1] / 2))
    halves = []
    for side, some in enumerate((terms[:middle], terms[:middle:-1])):
        rows: Rows = {0: (0, np.ones(1))}
        least, most = total - sum(term.last for term in terms), total - sum(term.first for term in terms)
        untrimmed = 0
        for done, term in enumerate(some):
            budget.check(0.25 * (side + (done / len(some)) ** 3))
            least, most, untrimmed = least + term.last, most + term.first, untrimmed + len(term.values)
            rows = _grown(rows, term, range(least, most + 1), budget)
            if untrimmed >= _OUTCOMES_BETWEEN_TRIMS:
                rows, untrimmed = _trimmed(rows, floor), 0
        counts = range(min(rows, default=0), max(rows, default=0) + 1)
        halves.append(Half.of(counts, [from_dense(*rows.pop(count, (0, np.zeros(0))), floor) for count in counts]))
    return halves[0], terms[middle], halves[1]


def _grown(rows: Rows, term: Term, allowed: range, budget: Budget) -> Rows:
    outcomes = list(zip(range(term.first, term.last + 1), term.values.tolist(), term.masses.tolist(), strict=True))
    first, last = min(rows, default=0) + term.first, max(rows, default=0) + term.last
    after: Rows = {}
    held = 0
    for count in range(max(first, allowed.start), min(last + 1, allowed.stop)):
        parts = [(row[0] + value, row[1], mass) for x, value, mass in outcomes if (row := rows.get(count - x))]
        if not parts:
            continue
        least = min([part[0] for part in parts])
        length = max([start + len(masses) for start, masses, _ in parts]) - least
        held += length
        reserve(_BYTES_PER_SUM * held)
        budget.check()
        sums = np.zeros(length)
        for start, masses, mass in parts:
            sums[start - least : start - least + len(masses)] += mass * masses
        after[count] = least, sums
    return after


def _trimmed(rows: Rows, floor: float) -> Rows:
    trimmed: Rows = {}
    for count, (least, masses) in rows.items():
        kept = masses > floor
        start = int(kept.argmax())
        if kept[start]:
            trimmed[count] = least + start, masses[start : len(kept) - int(kept[::-1].argmax())]
    return trimmed
