import numpy as np
import pandas as pd
import pytest

from jobs import data_after, inline
from npar.data.formats import format_name
from restructuring import DOUBT_X, dataset_after, error_of

ROWS = [(1, 3, 1.5), (1, 1, 0.5), (1, 3, 1), (1, 9, 1), (2, 2, 2), (2, None, 1), (2, 5, 1.25)]
DATA = inline("g x w", *ROWS) + "MISSING VALUES x (9).\n"


@pytest.mark.parametrize(
    ("function", "expected", "format"),
    [
        ("SUM(x)", [8, 10.25], "F8.2"),
        ("MEAN(x)", [2.666667, 3.153846], "F8.2"),
        ("MEAN.(x)", [4.25, 3.153846], "F8.2"),
        ("SD(x)", [0.912871, 1.754116], "F8.2"),
        ("PGT(x,2)", [83.333333, 38.461538], "F5.1"),
        ("FIN(x,1,2)", [0.166667, 0.615385], "F5.3"),
        ("N", [4, 4.25], "F8.2"),
        ("NU(x)", [3, 2], "F7.0"),
        ("NMISS(x)", [1, 1], "F8.2"),
        ("LAST(x)", [3, 5], "F8.2"),
    ],
)
def test_fractional_weights_give_pspps_values(function, expected, format):
    result = dataset_after(f"{DATA}WEIGHT BY w.\nAGGREGATE OUTFILE=* /BREAK=g /a={function}.")
    assert result.column("a") == pytest.approx(expected, abs=1e-6)
    assert (format_name(result.variable("a").format), result.weight) == (format, None)


@pytest.mark.parametrize("function", ["median", "min", "max", "first", "last", "mean"])
def test_whole_weights_equal_pandas_on_replicated_cases(function):
    frame = pd.DataFrame(np.random.default_rng(2).integers(0, 9, (90, 4)), columns=list("ghxw"))
    frame["x"] = frame.x.replace(0, np.nan)
    found = dataset_after(f"WEIGHT BY w.\nAGGREGATE OUTFILE=* /BREAK=g h /a={function}(x).", frame).column("a")
    np.testing.assert_allclose(found, frame.loc[frame.index.repeat(frame.w)].groupby(["g", "h"]).x.agg(function))


def test_added_variables_keep_the_order_of_cases():
    data = inline("g x", (2, 1), (None, 4), (1, 5), (2, 3))
    assert data_after(f"{data}AGGREGATE /BREAK=g /m=MEAN(x).")["m"] == [2, 4, 5, 2]
    overwriting = "AGGREGATE /OUTFILE=* MODE=ADDVARIABLES OVERWRITEVARS=YES /BREAK= /x=SUM(x) /c=CGT(x,3)."
    assert data_after(data + overwriting) == {"g": [2, None, 1, 2], "x": [13] * 4, "c": [2] * 4}


def test_presorted_descending_and_columnwise():
    data = inline("g x", (1, 1), (2, None), (2, 4), (1, 5))
    assert data_after(f"{data}AGGREGATE OUTFILE=* /PRESORTED /BREAK=g /n=N.") == {"g": [1, 2, 1], "n": [1, 2, 1]}
    found = data_after(f"{data}AGGREGATE OUTFILE=* /MISSING=COLUMNWISE /BREAK=g (D) /s=SUM(x) /n=N(x).")
    assert found == {"g": [2, 1], "s": [None, 6], "n": [1, 2]}


def test_a_declared_dataset_takes_names_that_look_like_subcommands():
    syntax = "DATASET DECLARE a.\nAGGREGATE OUTFILE='a' /BREAK=g /out=N /pre=NU /mis=NMISS(x).\nDATASET ACTIVATE a."
    assert data_after(DATA + syntax) == {"g": [1, 2], "out": [4, 3], "pre": [4, 3], "mis": [1, 1]}


def test_doubt_goes_by_variable_unless_it_is_about_the_groups():
    result = dataset_after(f"{DATA}{DOUBT_X}AGGREGATE OUTFILE=* /BREAK=g /a b=MEAN(x w).")
    assert [bool(doubt) for doubt in (result.doubt, *(v.doubt for v in result.variables))] == [
        False,
        False,
        True,
        False,
    ]
    assert dataset_after(f"{DATA}{DOUBT_X}AGGREGATE OUTFILE=* /BREAK=x /n=N.").doubt
    assert dataset_after(f"{DATA}{DOUBT_X}AGGREGATE /BREAK=x /n=N.").variable("n").doubt


@pytest.mark.parametrize(
    ("summary", "cause"),
    [("a b=SUM(x)", "2 new names"), ("a=PIN(x,1)", "two values"), ("a=MODUS(x)", "not a function"), ("w=N", "already")],
)
def test_refusals(summary, cause):
    assert cause in error_of(f"{DATA}AGGREGATE /BREAK=g /{summary}.")
