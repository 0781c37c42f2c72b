"""RANK: new variables that hold ranks, or scores made from ranks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from npar.data.dataset import Dataset, name_key
from npar.data.restructure.building import add_new, inherited_doubt
from npar.data.restructure.groups import case_weights, group_codes, run_codes
from npar.data.restructure.rank_scores import FRACTION_OFFSETS, find_ties, scores
from npar.data.variable import Format, Variable
from npar.errors import NparError

# Each function's label, and the width and decimals of its format.
_FUNCTIONS = {
    "RANK": ("Rank", 9, 3),
    "RFRACTION": ("Fractional Rank", 6, 4),
    "PERCENT": ("Fractional Rank Percent", 6, 2),
    "N": ("Sum of Case Weights", 6, 0),
    "NTILES": ("Percentile Group", 3, 0),
    "PROPORTION": ("Proportion Estimate", 6, 4),
    "NORMAL": ("Normal Score", 6, 4),
    "SAVAGE": ("Savage Score", 8, 4),
}
_FORMULAS = {"BLOM": "Blom's", "RANKIT": "Rankit's", "TUKEY": "Tukey's", "VW": "Van der Waerden's"}


@dataclass(frozen=True, slots=True)
class RankFunction:
    function: str = "RANK"
    into: Sequence[str] = ()  # variables past the end of this list get default names
    tiles: int = 4  # for NTILES


def rank(
    dataset: Dataset,
    variables: Sequence[str],
    functions: Sequence[RankFunction] = (RankFunction(),),
    *,
    by: Sequence[str] = (),
    descending: Collection[str] = (),
    ties: str = "MEAN",
    fraction: str = "BLOM",
    include_user_missing: bool = False,
) -> Dataset:
    """The data with a new variable for each variable and function, in that order."""
    _check(dataset, variables, functions, ties, fraction)
    weights, count = case_weights(dataset), dataset.case_count
    keys = [dataset.column(name) for name in by]
    splits = [run_codes([dataset.column(name) for name in dataset.split], count)] if dataset.split else []
    groups, usable = group_codes([*splits, *keys], count), weights > 0
    for name, key in zip(by, keys, strict=True):
        usable &= dataset.variable(name).valid(key, include_user_missing=include_user_missing)
    in_use = [*by, *dataset.split, dataset.weight, dataset.filter]
    suffix = " by " + " ".join(dataset.variable(name).name for name in by) if by else ""
    reserved = {name_key(name) for each in functions for name in each.into}
    result = dataset.copy()
    for position, source in enumerate(map(dataset.variable, variables)):
        values = dataset.column(source.name)
        rows = np.flatnonzero(usable & source.valid(values, include_user_missing=include_user_missing))
        sign = -1 if name_key(source.name) in map(name_key, descending) else 1
        tied = find_ties(sign * values[rows], groups[rows], weights[rows])
        doubt = inherited_doubt(dataset, [source.name, *in_use], dataset.setting_doubts)
        for each in functions:
            title, width, decimals = _FUNCTIONS[each.function]
            formula = f" using {_FORMULAS[fraction]} Formula" if each.function in ("PROPORTION", "NORMAL") else ""
            is_named = position < len(each.into)
            variable = Variable(
                each.into[position] if is_named else _default_name(each.function, source.name, result, reserved),
                format=Format("F", width, decimals),
                label=f"{title} of {source.name}{formula}{suffix}",
                level="ordinal" if each.function == "NTILES" else "scale",
                doubt=doubt,
            )
            column = np.full(count, np.nan)
            column[rows] = scores(tied, each.function, ties, fraction, each.tiles)[tied.of_case]
            add_new(result, variable, column)
    return result


def _check(
    dataset: Dataset, variables: Sequence[str], functions: Sequence[RankFunction], ties: str, fraction: str
) -> None:
    if ties not in ("MEAN", "LOW", "HIGH", "CONDENSE") or fraction not in FRACTION_OFFSETS:
        raise NparError(f"RANK cannot take TIES={ties} with FRACTION={fraction}.")
    for name in variables:
        if dataset.variable(name).is_string:
            raise NparError(f"RANK needs numeric variables, and {name} is a string. AUTORECODE can number it.")
    for each in functions:
        if each.function not in _FUNCTIONS:
            raise NparError(f"{each.function} is not a rank function.")
        if len(each.into) > len(variables):
            raise NparError(f"{each.function} INTO has {len(each.into)} names for {len(variables)} ranked variables.")


def _default_name(function: str, source: str, dataset: Dataset, reserved: Collection[str]) -> str:
    candidates = chain(
        [(function[0] + source[:7]).rstrip(".")],
        (f"{function[:3]}{number:03}" for number in range(1, 1000)),
        (f"RNK{function[:2]}{number:02}" for number in range(1, 100)),
    )
    for name in candidates:
        if name not in dataset and name_key(name) not in reserved:
            return name
    raise NparError(f"No default name is left for {function} of {source}. Name it with INTO.")
