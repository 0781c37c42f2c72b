"""How a p-value is found. A statistic is computed once; one of these values picks its null distribution."""

from collections.abc import Callable
from dataclasses import dataclass, field

DEFAULT_SEED = 2_000_000

# Called now and then during long work, with the share that is done (0 to 1).
Progress = Callable[[float], None]


@dataclass(frozen=True, slots=True)
class Exact:
    """The permutation distribution, conditional on ties. `seconds=None` lifts the time limit."""

    seconds: float | None = 300.0
    progress: Progress | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class MonteCarlo:
    """Random draws from the permutation distribution. `level` is that of the p-value's interval, in percent."""

    samples: int = 10_000
    level: float = 99.0
    seed: int = DEFAULT_SEED
    progress: Progress | None = field(default=None, compare=False, repr=False)


Permutation = Exact | MonteCarlo


@dataclass(frozen=True, slots=True)
class Tails:
    """Null probabilities of a statistic S that has a direction, at its observed value t."""

    lower: float  # P(S <= t)
    upper: float  # P(S >= t)
    distance: float  # P(|S - E S| >= |t - E S|)
    point: float | None  # P(S = t); Monte Carlo has none


@dataclass(frozen=True, slots=True)
class UpperTail:
    """Null probabilities of a statistic S of which only large values count, at its observed value t."""

    upper: float  # P(S >= t)
    point: float | None  # P(S = t); Monte Carlo has none
