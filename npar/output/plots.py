"""A plot as a picture file. Matplotlib is imported on first use, and its global state is left as it was."""

import io
import warnings
from typing import Literal

from npar.errors import import_extra
from npar.output.plot_data import Plot

WIDTH_INCHES = 6.0
_HEIGHT_INCHES = 3.6
_STYLE = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.grid.axis": "y",
    # Set off, or an axis's name reads as a second line of the category above it.
    "axes.labelpad": 10,
    "axes.titlesize": 11,
    "font.size": 9,
    "grid.color": "#e6e9ec",
    "legend.frameon": False,
    # In SVG the browser sets the text, with its own fonts for other scripts.
    "svg.fonttype": "none",
    "svg.hashsalt": "npar",
    # A label such as "$5 to $10" is no formula.
    "text.parse_math": False,
}


def draw(plot: Plot, format: Literal["svg", "png"]) -> bytes:
    import_extra("matplotlib", "plots", "Drawing plots")
    from matplotlib import style
    from matplotlib.figure import Figure

    from npar.output.plot_drawing import draw_on

    picture = io.BytesIO()
    with style.context(["default", {**_STYLE, "font.family": _families(repr(plot))}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        figure = Figure(figsize=(WIDTH_INCHES, _HEIGHT_INCHES), layout="constrained")
        draw_on(figure.add_subplot(), plot)
        # No date, so that the same run gives the same file.
        metadata = dict.fromkeys(["Date", "Creator", "Format", "Type"] if format == "svg" else ["Software"])
        figure.savefig(picture, format=format, dpi=200, metadata=metadata)
    return picture.getvalue()


def _families(text: str) -> list[str]:
    """Matplotlib's own font, and then installed ones for the characters that it lacks."""
    from matplotlib.font_manager import findfont, fontManager, get_font

    families = ["sans-serif"]
    default = get_font(findfont("DejaVu Sans"))
    lacking = {code for code in map(ord, set(text)) if not default.get_char_index(code)}
    for entry in sorted(fontManager.ttflist, key=lambda entry: ("Sans" not in entry.name, entry.name)):
        if not lacking:
            break
        if entry.name.startswith("Last Resort") or (entry.style, entry.weight) != ("normal", 400):
            continue
        try:
            font = get_font(entry.fname)
        except (OSError, RuntimeError):  # removed since matplotlib listed it, or not scalable
            continue
        if found := set(filter(font.get_char_index, lacking)):
            families.append(entry.name)
            lacking -= found
    return families
