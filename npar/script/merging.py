"""Joins datasets side by side, or one after the other."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from npar.data.dataset import Dataset
from npar.errors import NparError
from npar.runtime.active import OpenData
from npar.script.data import Data, dataset_of
from npar.script.runner import Runner
from npar.script.values import Names, variable_list
from npar.syntax.commands.combine import Combine, Input
from npar.syntax.names import Name


@dataclass(frozen=True, slots=True)
class Part:
    """One input of `Job.match_files` or `Job.add_files`."""

    data: Data
    _: KW_ONLY
    lookup: bool = False  # it gives values but no cases
    indicator: str | None = None  # a new variable that is 1 where this part has the case
    main: bool = False  # the result takes its weight, filter and split


def merged(
    runner: Runner, command: str, given: Sequence[Data | Part], by: Names, first: str | None, last: str | None
) -> Data:
    parts = [part if isinstance(part, Part) else Part(part) for part in given]
    mains = [dataset_of(part.data) for part in parts if part.main]
    if not parts or len(mains) > 1:
        raise NparError("Joining needs at least one part, and at most one that is main.")
    with runner.lending([dataset_of(part.data) for part in parts], "part") as names:
        inputs = tuple(
            Input(None if part.main else Name(name), part.lookup, (), part.indicator)
            for name, part in zip(names, parts, strict=True)
        )
        request = Combine(inputs, variable_list(by), (), first, last, has_map=False)
        return Data(runner, OpenData(runner.run_on(mains[0] if mains else Dataset(), command, request)))
