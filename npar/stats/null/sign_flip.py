"""The sum of the scores that have a plus sign, when each sign is as likely as the other."""

import math
from fractions import Fraction

import numpy as np

from npar.stats.methods import MonteCarlo, Permutation, Tails
from npar.stats.null import binomial, monte_carlo
from npar.stats.null.arrays import Floats, Ints, chunks
from npar.stats.null.budget import Budget, with_floor
from npar.stats.null.conditional_sum import listed_terms
from npar.stats.null.distribution import Cuts, Distribution
from npar.stats.null.equality import TOLERANCE, lattice, unit_scale
from npar.stats.null.independent_sum import sum_tails
from npar.stats.null.inversion import inverted_ends, log_guess
from npar.stats.null.masses import likely_range, log_binomial
from npar.stats.null.selection import Selection


def positive_sum(scores: Floats, positive: Ints, negative: Ints, method: Permutation) -> Tails:
    """The tails of S. Each score is above 0, and occurs `positive` times with a plus and `negative` with a minus."""
    totals = positive + negative
    present = totals > 0
    scores, positive, totals = np.asarray(scores, float)[present], positive[present], totals[present]
    if len(scores) <= 1:
        return binomial.successes(int(totals.sum()), 0.5, int(positive.sum()), method)
    if isinstance(method, MonteCarlo):
        return _simulated(unit_scale(scores), positive, totals, method)
    budget, grid = Budget(method), lattice(scores, totals)
    cuts = Cuts.around(Fraction(int(grid.scores @ totals), 2), int(grid.scores @ positive), grid.slack)
    order = np.argsort(grid.scores)
    selection = Selection(grid.scores[order], totals[order], None)
    ends = inverted_ends(selection, cuts, budget)
    if ends is not None:
        return cuts.tails(ends)
    guess = log_guess(selection, positive[order], cuts, budget)
    return with_floor(lambda floor: sum_tails(_parts(selection, floor), cuts, floor, budget), guess)


def _parts(selection: Selection, floor: float) -> list[Distribution]:
    scores, totals = selection.scores, selection.totals
    blocks = listed_terms(
        likely_range(totals / 2, totals / 4, totals, floor),
        lambda block, count: log_binomial(count, totals[block], 0.5),
        lambda block, count: scores[block] * count,
        floor,
    )
    # A score far below the tolerance is 0 on the grid, and adds nothing.
    return [Distribution(block.values, block.masses) for block, score in zip(blocks, scores, strict=True) if score]


def _simulated(scores: Floats, positive: Ints, totals: Ints, method: MonteCarlo) -> Tails:
    few = totals <= 8
    singles, tied_scores, tied_totals = np.repeat(scores[few], totals[few]), scores[~few], totals[~few]
    # One random byte signs eight scores at once, through a table of their 256 sums.
    octets = np.pad(singles, (0, -len(singles) % 8)).reshape(-1, 8)
    bits = np.unpackbits(np.arange(256, dtype=np.uint8)[None, :], axis=0).astype(float)

    def draw(batch: monte_carlo.Batch) -> Floats:
        sums = np.zeros(batch.size)
        for octet in batch.steps(octets, len(octets)):
            sums += (octet @ bits).take(batch.random.integers(256, size=batch.size, dtype=np.uint8))
        for part in chunks(len(tied_scores), batch.size):
            counts = batch.random.binomial(tied_totals[part, None], 0.5, (part.stop - part.start, batch.size))
            sums += tied_scores[part] @ counts
        return sums

    whole = math.fsum(scores * totals)
    return monte_carlo.tails(draw, float(scores @ positive), whole / 2, TOLERANCE * whole, method)
