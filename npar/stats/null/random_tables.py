"""Random tables with fixed margins, a row at a time, so that neither weights nor distinct values cost memory."""

from collections.abc import Iterator

import numpy as np

from npar.stats.null.arrays import Floats, Ints
from npar.stats.null.hypergeometric import multivariate_hypergeometric
from npar.stats.null.monte_carlo import Batch

# Up to this many cases, a row is cheaper to deal out case by case.
_FEW_CASES = 8


def random_rows(table: Ints, batch: Batch) -> Iterator[Ints]:
    """Each row of `batch.size` random tables with the margins of this one, as an array of columns by samples."""
    totals = table.sum(axis=1).tolist()
    left = np.repeat(table.sum(axis=0)[:, None], batch.size, axis=1)
    for total in batch.steps(totals[:-1], len(totals)):
        deal = _deal_cases if total <= _FEW_CASES else multivariate_hypergeometric
        row = deal(batch.random, left, total)
        left -= row
        yield row
    yield left


def random_sums(scores: Floats, table: Ints, batch: Batch) -> Floats:
    """The sum of the rows' scores in each column of random tables, as an array of columns by samples."""
    sums = np.zeros((table.shape[1], batch.size))
    for score, row in zip(scores, random_rows(table, batch), strict=True):
        sums += score * row
    return sums


def _deal_cases(random: np.random.Generator, left: Ints, total: int) -> Ints:
    row, cases = np.zeros_like(left), int(left[:, 0].sum())
    for dealt in range(total):
        place = random.integers(cases - dealt, size=left.shape[1])
        passed = np.zeros(left.shape[1], bool)
        for free, taken in zip(left[:-1], row, strict=False):
            place -= free - taken if dealt else free
            reached = place < 0
            taken += reached ^ passed
            passed = reached
        row[-1] += ~passed
    return row
