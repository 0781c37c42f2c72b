"""Ranks within groups under unrounded weights, and the scores of SPSS's RANK algorithm."""

from dataclasses import dataclass

import numpy as np
from scipy.special import digamma, ndtri

from npar.data.dataset import Rows
from npar.data.restructure.groups import places_in_runs, run_starts, running_sums
from npar.data.variable import Column

# A proportion is (rank - a) / (W + 1 - 2a).
FRACTION_OFFSETS = {"BLOM": 3 / 8, "RANKIT": 1 / 2, "TUKEY": 1 / 3, "VW": 0.0}
# Fractional weights that add up to a whole number may miss it by this much.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Ties:
    """One entry for each distinct value of each group, in order."""

    groups: Rows
    weights: Column
    cumulative: Column
    totals: Column  # of the value's group
    of_case: Rows  # each case's entry


def find_ties(values: Column, groups: Rows, weights: Column) -> Ties:
    distinct, codes = np.unique(values, return_inverse=True)
    if groups.any():
        keys, codes = np.unique(groups * len(distinct) + codes, return_inverse=True)
        owners = keys // len(distinct)
    else:
        owners = np.zeros(len(distinct), dtype=np.intp)
    tied = np.bincount(codes, weights).astype(float)
    cumulative = running_sums(tied, owners)
    starts = run_starts([owners], len(owners))
    return Ties(owners, tied, cumulative, cumulative[np.roll(starts, -1)][np.cumsum(starts) - 1], codes)


def ranks(ties: Ties, rule: str) -> Column:
    if rule == "CONDENSE":
        return places_in_runs(ties.groups) + 1.0
    low = ties.cumulative - ties.weights + (ties.weights >= 1 - _ROUNDING)
    result: Column = low if rule == "LOW" else ties.cumulative if rule == "HIGH" else (low + ties.cumulative) / 2
    return result


def scores(ties: Ties, function: str, rule: str, fraction: str, tiles: int) -> Column:
    """A rank function's value for each entry."""
    if function == "N":
        return ties.totals
    if function == "SAVAGE":
        return _savage(ties)
    result = ranks(ties, rule)
    if function in ("RFRACTION", "PERCENT"):
        result = result * (100 if function == "PERCENT" else 1) / ties.totals
    elif function == "NTILES":
        result = np.floor(result * tiles / (ties.totals + 1)) + 1
    elif function in ("PROPORTION", "NORMAL"):
        offset = FRACTION_OFFSETS[fraction]
        result = np.where(result > offset, (result - offset) / (ties.totals + 1 - 2 * offset), np.nan)
        if function == "NORMAL":
            result = ndtri(np.where(result < 1, result, np.nan))
    return result


def _savage(ties: Ties) -> Column:
    """The mean of the expected exponential order statistics that a value's weight covers, less 1."""
    size = np.maximum(np.ceil(ties.totals - _ROUNDING), 1)
    top = digamma(size + 1)

    def sum_up_to(position: Column) -> Column:
        whole = np.clip(np.floor(position), 0, size - 1)
        next_score = top - digamma(size - whole)
        # The first j scores add up to j - (size - j) times the j-th, which is the next less 1 / (size - j).
        total: Column = whole + 1 + (position - size) * next_score
        return total

    result: Column = (sum_up_to(ties.cumulative) - sum_up_to(ties.cumulative - ties.weights)) / ties.weights - 1
    return result
