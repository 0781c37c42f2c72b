"""Each kind of plot, drawn on matplotlib axes."""

import math
from collections.abc import Sequence
from dataclasses import astuple
from itertools import cycle
from typing import Literal

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from npar.output.characters import one_line, width, wrap
from npar.output.plot_data import BarPlot, BoxPlot, EcdfPlot, Histogram, Plot, SequencePlot

# Told apart in grey and with any colour vision.
_COLOURS = ("#2b6a99", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#666666")
_FILL, _INK, _ACCENT = "#cfe1ee", "#16202a", "#b3261e"
_CHARACTERS_ACROSS = 72
_MOST_CATEGORY_LABELS = 30
# Matplotlib overflows when it lays out an axis that reaches further.
_LARGEST_VALUE = 1e305


def draw_on(axes: Axes, plot: Plot) -> None:
    axes.set_title(_label(plot.title, 60))
    if not _is_drawable(astuple(plot)):
        axes.set_axis_off()
        axes.text(0.5, 0.5, "These values are too large to draw.", ha="center")
        return
    match plot:
        case BoxPlot():
            _boxes(axes, plot)
        case Histogram():
            _histogram(axes, plot)
        case EcdfPlot():
            _distribution_functions(axes, plot)
        case BarPlot():
            _bars(axes, plot)
        case SequencePlot():
            _sequence(axes, plot)


def _is_drawable(part: object) -> bool:
    if isinstance(part, tuple):
        return all(map(_is_drawable, part))
    return not isinstance(part, float) or abs(part) <= _LARGEST_VALUE


def _boxes(axes: Axes, plot: BoxPlot) -> None:
    names = ("whislo", "whishi", "q1", "med", "q3", "fliers")
    boxes = [dict(zip(names, (*box.whiskers, *box.quartiles, box.outliers), strict=True)) for box in plot.boxes]
    if boxes:
        axes.bxp(
            boxes,
            positions=range(len(boxes)),
            widths=0.45,
            patch_artist=True,
            boxprops={"facecolor": _FILL, "edgecolor": _COLOURS[0]},
            medianprops={"color": _INK, "linewidth": 2, "solid_capstyle": "butt"},
            whiskerprops={"color": _COLOURS[0]},
            capprops={"color": _COLOURS[0]},
            flierprops={"markersize": 4, "markeredgecolor": _COLOURS[0]},
        )
    _name_categories(axes, [box.label for box in plot.boxes])
    _name_axes(axes, plot.x_label, plot.y_label)


def _histogram(axes: Axes, plot: Histogram) -> None:
    widths = [right - left for left, right in zip(plot.edges, plot.edges[1:], strict=False)]
    axes.bar(plot.edges[:-1], plot.counts, widths, align="edge", color=_FILL, edgecolor=_COLOURS[0], linewidth=0.8)
    line = axes.axvline(plot.reference, color=_ACCENT, linestyle="--", linewidth=1.2)
    axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    _legend(axes, [line], [f"Test value ({plot.reference:g})"])
    _name_axes(axes, plot.x_label, "Frequency")


def _distribution_functions(axes: Axes, plot: EcdfPlot) -> None:
    lines: list[Artist] = []
    ends = [end for curve in plot.curves for end in (*curve.x[:1], *curve.x[-1:])]
    for curve, colour in zip(plot.curves, cycle(_COLOURS)):
        x, y = curve.x, curve.y
        style: Literal["default", "steps-post"] = "default"
        if curve.is_step and x:
            # A step function is 0 before its first value and level after its last.
            x, y, style = (min(ends), x[0], *x, max(ends)), (0.0, 0.0, *y, y[-1]), "steps-post"
        lines += axes.plot(x, y, color=colour, drawstyle=style, linewidth=1.5)
    lines += axes.plot([plot.gap_at] * 2, plot.gap, color=_ACCENT, linewidth=2, marker="_", markersize=8)
    axes.set_ylim(-0.03, 1.03)
    _legend(axes, lines, [*(curve.label for curve in plot.curves), "Largest difference"])
    _name_axes(axes, plot.x_label, "Cumulative proportion")


def _bars(axes: Axes, plot: BarPlot) -> None:
    step = 0.7 / max(len(plot.series), 1)
    swatches: list[Artist] = []
    for index, ((_, heights), colour) in enumerate(zip(plot.series, cycle(_COLOURS))):
        offset = (index - (len(plot.series) - 1) / 2) * step
        swatches += axes.bar([place + offset for place in range(len(heights))], heights, step, color=colour)[:1]
    axes.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
    if len(swatches) > 1:
        _legend(axes, swatches, [name for name, _ in plot.series])
    _name_categories(axes, plot.categories)
    _name_axes(axes, plot.x_label, plot.y_label)


def _sequence(axes: Axes, plot: SequencePlot) -> None:
    axes.plot(plot.positions, plot.values, color="#b5c4d0", linewidth=0.7)
    size = 3.5 if len(plot.values) < 200 else 1.5
    axes.plot(plot.positions, plot.values, "o", color=_COLOURS[0], markersize=size)
    line = axes.axhline(plot.cut, color=_ACCENT, linestyle="--", linewidth=1.2)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    _legend(axes, [line], [f"Cut point ({plot.cut:g})"])
    _name_axes(axes, "Case", plot.y_label)


def _name_axes(axes: Axes, x_label: str, y_label: str) -> None:
    axes.set_xlabel(_label(x_label, _CHARACTERS_ACROSS))
    axes.set_ylabel(_label(y_label, 36))


def _name_categories(axes: Axes, labels: Sequence[str]) -> None:
    """Labels stand level where their words fit, and slant where not. Of very many, every nth shows."""
    places = range(0, len(labels), math.ceil(len(labels) / _MOST_CATEGORY_LABELS) or 1)
    shown = [one_line(labels[place]) for place in places]
    room = _CHARACTERS_ACROSS // max(len(shown), 1)
    if all(width(word) <= room for label in shown for word in label.split()):
        axes.set_xticks(places, [_label(label, room, 4) for label in shown])
    else:
        axes.set_xticks(
            places, [_label(label, 24, 1) for label in shown], rotation=45, ha="right", rotation_mode="anchor"
        )


def _legend(axes: Axes, handles: Sequence[Artist], labels: Sequence[str]) -> None:
    """Below the axes, where it hides no data."""
    # The texts are set afterwards, because matplotlib drops a label that starts with an underscore.
    legend = axes.figure.legend(handles, ["-"] * len(handles), loc="outside lower center", ncols=3)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(_label(label, 22, 2))


def _label(text: str, limit: int, most_lines: int = 3) -> str:
    lines = wrap(one_line(text), limit)
    return "\n".join(lines[:most_lines]) + ("…" if lines[most_lines:] else "")
