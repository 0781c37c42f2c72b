"""The null distributions of rank sums without ties, which printed tables of critical values come from."""

import math
from functools import lru_cache

import numpy as np

from npar.stats.inputs import Floats


@lru_cache(maxsize=256)
def mann_whitney_cdf(n1: int, n2: int) -> Floats:
    """P(U <= u), from the coefficients of the product of (1 - q^(n2+i)) / (1 - q^i) over i = 1..n1, for n1 <= n2."""
    splits = math.comb(n1 + n2, n1)
    # The terms cancel, so they must be whole numbers of any size.
    ways = np.zeros(n1 * n2 + 1, dtype=np.int64 if splits < 2**62 else object)
    ways[0] = 1
    for i in range(1, n1 + 1):
        ways[n2 + i :] -= ways[: -(n2 + i)].copy()
        for start in range(i):
            ways[start::i] = ways[start::i].cumsum()
    return np.asarray(ways.cumsum() / splits, dtype=np.float64)


@lru_cache(maxsize=64)
def signed_rank_cdf(n: int) -> Floats:
    """P(W <= w) for the sum of the positive ranks."""
    masses = np.zeros(n * (n + 1) // 2 + 1)
    masses[0] = 1.0
    for rank in range(1, n + 1):
        masses[rank:] += masses[:-rank].copy()
        masses /= 2
    return masses.cumsum()
