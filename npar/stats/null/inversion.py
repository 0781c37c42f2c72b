"""Tails of a sum of integer scores from its characteristic function, for samples too large to enumerate.

On integers the inversion formula is a finite sum over frequencies, so it is no approximation. Two things make it work:

- Each case is selected with a tilted chance that moves the mean of the sum to the cut. The wanted probability is then
  a known factor times a large one, so rounding errors stay relative however far out the cut lies.
- In a large sample nearly every frequency is provably negligible, and a search finds the few that are not.
"""

import math

import numpy as np
from scipy.special import expit, logit

from npar.stats.null.arrays import Floats, Ints, chunks
from npar.stats.null.budget import Budget
from npar.stats.null.distribution import Cuts
from npar.stats.null.frequencies import NEGLECT, Grid, TooCostlyError, characteristic, significant
from npar.stats.null.masses import log_binomial
from npar.stats.null.selection import Selection

# Enumeration this short is left alone.
_FEW_STEPS = 3e5
# A sum of terms that cancel to less than this share of their size is too noisy to report.
_LEAST_UNCANCELLED = 1e-5
_LOG_UNDERFLOW = -750.0
_NORMAL_DOWN_TO = -15.0
# The logs below lose accuracy in proportion to the number of cases.
_MOST_CASES = 10**8


def inverted_ends(selection: Selection, cuts: Cuts, budget: Budget) -> Floats | None:
    """The tail and the point at each cut (see `Cuts.tails`), or None where enumeration is the better way."""
    steps = min(selection.sparse_steps(), selection.dense_steps()) / 2
    if cuts.slack or steps < _FEW_STEPS or selection.totals.sum() > _MOST_CASES:
        return None
    try:
        if selection.size is None:
            # The law is symmetric, so one end stands for both.
            return np.array([_upper_end(selection, cuts.high, True, steps, budget)] * 2)
        upper = _upper_end(selection, cuts.high, cuts.observed_high, steps, budget)
        budget.check(0.5)
        return np.array([_upper_end(selection.negated(), -cuts.low, not cuts.observed_high, steps, budget), upper])
    except TooCostlyError:
        return None


def log_guess(selection: Selection, observed: Ints, cuts: Cuts, budget: Budget) -> float:
    """The log of a rough p-value, for `with_floor`. `observed` has the selected cases of each score."""
    if cuts.slack:
        # Real scores seldom share a sum, so the point probability may be that of the observed counts alone.
        return float(log_binomial(observed, selection.totals, selection.share).sum())
    normal = -(((cuts.high - cuts.low) / selection.deviation()) ** 2) / 8
    if normal > _NORMAL_DOWN_TO:
        return normal
    selection, cut = (selection, cuts.high) if cuts.observed_high else (selection.negated(), -cuts.low)
    return min(0.0, _log_factor(selection, *_tilt(selection, min(cut, selection.largest_sum() - 0.5), budget), cut))


def _upper_end(selection: Selection, cut: int, observed: bool, steps: float, budget: Budget) -> tuple[float, float]:
    largest, totals, size = selection.largest_sum(), selection.totals, selection.size
    if cut > largest:
        return 0.0, 0.0
    log_odds, slope = _tilt(selection, min(cut, largest - 0.5), budget)
    chances, scores = expit(log_odds), selection.scores
    if size is not None:
        # Centred scores make the sum independent of the number selected, and so its range short.
        centre = round(float(np.average(scores, weights=totals * chances * expit(-log_odds) + 1e-300)))
        scores, cut = scores - centre, cut - centre * size
    log_factor = _log_factor(Selection(scores, totals, size), log_odds, slope, cut)
    if log_factor < _LOG_UNDERFLOW:
        return 0.0, 0.0
    reach = _reach(scores, totals, log_odds, cut)
    turns = 1 if size is None else min(_reach(np.ones_like(scores), totals, log_odds, size), int(totals.sum()) + 1)
    grid = Grid(scores, totals, chances, 1 << (2 * reach).bit_length(), turns)
    frequencies, angles = significant(grid, steps, budget)
    waves = characteristic(grid, frequencies, angles, budget)
    waves *= grid.wave(-frequencies * cut) * np.exp(-2j * np.pi * (angles * (size or 0) % turns) / turns)
    # Each frequency also stands for its negative.
    waves[(frequencies > 0) & (2 * frequencies < grid.period)] *= 2
    # The geometric series that adds up the sums from the cut on, and undoes their tilt.
    decay = -(max(slope, 1e-100) + 2j * np.pi * frequencies / grid.period)
    tail_waves = waves * np.expm1(decay * reach) / np.expm1(decay)
    tail, point = float(tail_waves.real.sum()), float(waves.real.sum())
    noisy_point = point < _LEAST_UNCANCELLED * np.abs(waves).sum()
    if tail < _LEAST_UNCANCELLED * np.abs(tail_waves).sum() or (observed and noisy_point):
        raise TooCostlyError
    factor = math.exp(log_factor)
    return tail / grid.period / turns * factor, max(0.0, point) / grid.period / turns * factor


def _tilt(selection: Selection, target: float, budget: Budget) -> tuple[Floats, float]:
    """Log odds, linear in the score, that give the sum this mean and keep the mean size; and their slope.

    Newton's method on a convex function. Any tilt gives the right answer, so a rough one will do.
    """
    totals, size, unit = selection.totals, selection.size, float(np.abs(selection.scores).max())
    design, wanted = selection.scores[None, :] / unit, np.array([target / unit])
    tilt = np.zeros(1)
    if size is not None:
        design, wanted = np.vstack([design, np.ones(len(totals))]), np.append(wanted, size)
        tilt = np.array([0.0, logit(selection.share)])

    def height(at: Floats) -> float:
        return float((np.logaddexp(0, at @ design) * totals).sum() - at @ wanted)

    for _ in range(200):
        budget.check()
        log_odds = tilt @ design
        gradient = design @ (totals * expit(log_odds)) - wanted
        step = np.linalg.pinv((design * (totals * expit(log_odds) * expit(-log_odds))) @ design.T) @ gradient
        if step @ gradient < 1e-4:
            break
        before = height(tilt)
        while height(tilt - step) > before and step @ gradient > 1e-9:
            step /= 2
        tilt = tilt - step
    tilt[0] = max(tilt[0], 0.0)
    return tilt @ design, float(tilt[0]) / unit


def _log_factor(selection: Selection, log_odds: Floats, slope: float, cut: int) -> float:
    """log(true probability / tilted probability) of any outcome whose sum is the cut."""
    totals, share, size = selection.totals, selection.share, selection.size
    shifts = log_odds - float(logit(share))
    growth = math.fsum(totals * np.logaddexp(math.log1p(-share), math.log(share) + shifts))
    if size is None:
        return growth - slope * cut
    nearest = int(np.abs(selection.scores).argmin())
    intercept = float(shifts[nearest] - slope * selection.scores[nearest])
    return growth - slope * cut - intercept * size - float(log_binomial(size, totals.sum(), share))


def _reach(scores: Ints, totals: Ints, log_odds: Floats, centre: int) -> int:
    """A distance from `centre` that the tilted sum reaches with negligible probability (Chernoff's bound)."""
    deviation = math.sqrt(float((totals * expit(log_odds) * expit(-log_odds) * scores * scores).sum()))
    sizes = math.sqrt(2 * NEGLECT) / max(deviation, 1.0) / 3.0 ** np.arange(6)
    rates = np.concatenate([sizes, -sizes])
    growth = -rates * centre
    for part in chunks(len(scores), len(rates)):
        logs = np.logaddexp(0, log_odds[part] + np.outer(rates, scores[part])) - np.logaddexp(0, log_odds[part])
        growth += logs @ totals[part]
    return math.ceil(float(((growth + NEGLECT) / np.abs(rates)).reshape(2, -1).min(axis=1).max())) + 1
