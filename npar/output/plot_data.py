"""What the pictures show. Procedures reduce the cases to these numbers, so drawing computes nothing."""

from dataclasses import dataclass

Numbers = tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Box:
    label: str
    whiskers: tuple[float, float]
    quartiles: tuple[float, float, float]
    outliers: Numbers


@dataclass(frozen=True, slots=True)
class BoxPlot:
    """Distributions by group."""

    title: str
    x_label: str
    y_label: str
    boxes: tuple[Box, ...]


@dataclass(frozen=True, slots=True)
class Histogram:
    """Paired differences, with the value under test marked."""

    title: str
    x_label: str
    edges: Numbers
    counts: Numbers
    reference: float = 0.0


@dataclass(frozen=True, slots=True)
class Curve:
    label: str
    x: Numbers
    y: Numbers
    is_step: bool = True


@dataclass(frozen=True, slots=True)
class EcdfPlot:
    """Distribution functions, with the Kolmogorov-Smirnov gap from `gap[0]` to `gap[1]` at `gap_at`."""

    title: str
    x_label: str
    curves: tuple[Curve, ...]
    gap_at: float
    gap: tuple[float, float]


@dataclass(frozen=True, slots=True)
class BarPlot:
    """Named series side by side: observed against expected counts, or mean ranks."""

    title: str
    x_label: str
    y_label: str
    categories: tuple[str, ...]
    series: tuple[tuple[str, Numbers], ...]


@dataclass(frozen=True, slots=True)
class SequencePlot:
    """Values in file order, with the cut point that makes the runs."""

    title: str
    y_label: str
    positions: Numbers
    values: Numbers
    cut: float


Plot = BoxPlot | Histogram | EcdfPlot | BarPlot | SequencePlot
