import base64
import io

import docx
import matplotlib
import pytest
from lxml import etree, html
from matplotlib.figure import Figure

from npar.output.formats import render
from npar.output.plot_data import BarPlot, Box, BoxPlot, Curve, EcdfPlot, Histogram, SequencePlot
from npar.output.plot_drawing import draw_on
from npar.output.plots import draw

LABEL = "_$\\no$ <i> 満"
ECDF = EcdfPlot("T", "x", (Curve(LABEL, (1.0, 2.0), (0.5, 1.0)), Curve("b", (3.0,), (1.0,))), 2.0, (0.0, 1.0))
PLOTS = [
    BoxPlot("T", "x", "y", (Box(LABEL, (1, 9), (3, 4, 6), (14,)),)),
    Histogram("T", LABEL, (-1, 0, 1), (2, 3)),
    ECDF,
    BarPlot("T", "x", "y", ("a", "b"), ((LABEL, (1, 2)), ("Expected", (1.5, 1.5)))),
    SequencePlot("T", LABEL, (1, 2), (5, 5), 5),
]

# What an old matplotlib calls in a new pyparsing is deprecated, by a kind of UserWarning.
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")


def texts(svg):
    return [element.text for element in etree.fromstring(svg).iter("{*}text")]


@pytest.mark.parametrize("plot", PLOTS, ids=lambda plot: type(plot).__name__)
def test_html_embeds_the_picture_and_labels_stay_text(plot):
    (image,) = html.fromstring(render([plot], "html")).iter("img")
    assert LABEL in texts(base64.b64decode(image.get("src").removeprefix("data:image/svg+xml;base64,")))


def test_word_embeds_the_picture():
    assert len(docx.Document(io.BytesIO(render([ECDF], "docx"))).inline_shapes) == 1


def test_steps_rise_from_zero_and_the_gap_is_marked():
    axes = Figure(layout="constrained").add_subplot()
    draw_on(axes, ECDF)
    first, _, gap = (line.get_xydata().tolist() for line in axes.lines)
    assert first == [[1, 0], [1, 0], [1, 0.5], [2, 1], [3, 1]]
    assert gap == [[2, 0], [2, 1]]


def test_a_users_settings_neither_change_the_picture_nor_are_changed():
    plain = draw(ECDF, "svg")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        assert draw(ECDF, "svg") == plain
        assert matplotlib.rcParams["font.size"] == 30


def test_values_beyond_matplotlibs_reach_give_a_notice():
    assert "These values are too large to draw." in texts(draw(Histogram("T", "x", (-1.7e308, 1.7e308), (1,)), "svg"))
