"""The permutation distribution of a rank correlation: every pairing of two small samples, or random ones."""

from collections.abc import Callable
from itertools import permutations

import numpy as np

from npar.errors import OutOfReachError
from npar.stats.inputs import Counts, Floats
from npar.stats.methods import Exact, Permutation, Tails
from npar.stats.null import monte_carlo

MOST_EXACT_CASES = 9
MOST_SAMPLED_CASES = 300

# Takes one variable's centred ranks, and the other's in a row for each pairing. Its values are exact, with mean 0.
Score = Callable[[Floats, Floats], Floats]


def rank_products(first: Floats, seconds: Floats) -> Floats:
    return seconds @ first


def concordance(first: Floats, seconds: Floats) -> Floats:
    """Concordant less discordant pairs."""
    excess = np.zeros(len(seconds))
    for case in range(1, len(first)):
        excess += np.sign(seconds[:, :case] - seconds[:, case, None]) @ np.sign(first[:case] - first[case])
    return excess


def pairing_tails(score: Score, first: Floats, second: Floats, counts: Counts | None, method: Permutation) -> Tails:
    n = len(first) if counts is None else int(counts.sum())
    kind, most = ("An exact", MOST_EXACT_CASES) if isinstance(method, Exact) else ("A Monte Carlo", MOST_SAMPLED_CASES)
    if n > most:
        raise OutOfReachError(f"{kind} p-value of a correlation takes at most {most} cases.")
    if counts is not None:
        first, second = np.repeat(first, counts), np.repeat(second, counts)
    observed = float(score(first, second[None])[0])
    if isinstance(method, Exact):
        found = score(first, np.array(list(permutations(second.tolist()))))
        events = found <= observed, found >= observed, np.abs(found) >= abs(observed), found == observed
        return Tails(*(float(event.mean()) for event in events))

    def draw(batch: monte_carlo.Batch) -> Floats:
        return score(first, batch.random.permuted(np.tile(second, (batch.size, 1)), axis=1))

    return monte_carlo.tails(draw, observed, 0.0, 0.0, method, n)
