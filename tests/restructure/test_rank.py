import numpy as np
import pandas as pd
import pytest

from jobs import data_after, inline
from npar.data.formats import format_name
from restructuring import DOUBT_X, dataset_after, error_of

ROWS = [(1, 3, 1.5), (1, 1, 0.5), (1, 3, 1), (1, 9, 1), (2, 2, 2), (2, None, 1), (2, 5, 1.25)]
DATA = inline("g x w", *ROWS) + "MISSING VALUES x (9).\n"


@pytest.mark.parametrize(
    ("rank", "expected"),
    [
        ("x BY g /RANK", [2.25, 0.25, 1.5, 3.125]),
        ("x BY g /RFRACTION", [0.75, 0.083333, 0.461538, 0.961538]),
        ("x BY g /PERCENT", [75, 8.333333, 46.153846, 96.153846]),
        ("x BY g /N", [3, 3, 3.25, 3.25]),
        ("x BY g /NTILES(3)", [2, 1, 2, 3]),
        ("x BY g /PROPORTION", [0.576923, None, 0.321429, 0.785714]),
        ("x BY g /NORMAL", [0.194028, None, -0.463708, 0.791639]),
        ("x BY g /SAVAGE", [0.133333, -0.666667, -0.583333, 0.283333]),
        ("x /TIES=LOW /RANK", [3.5, 0, 1.5, 6]),
        ("x /TIES=HIGH /RANK", [5, 0.5, 2.5, 6.25]),
        ("VARIABLES=x (D) /TIES=CONDENSE /RANK", [2, 4, 3, 1]),
    ],
)
def test_fractional_weights_give_pspps_values(rank, expected):
    a, b, c, d = expected
    found = data_after(f"{DATA}WEIGHT BY w.\nRANK {rank} INTO r.")["r"]
    assert found == pytest.approx([a, b, a, None, c, None, d], abs=1e-6)


@pytest.mark.parametrize(
    ("ties", "method"), [("MEAN", "average"), ("LOW", "min"), ("HIGH", "max"), ("CONDENSE", "dense")]
)
def test_ranks_in_groups_equal_pandas(ties, method):
    frame = pd.DataFrame(np.random.default_rng(1).integers(0, 9, (300, 2)), columns=["g", "x"]).replace(0, np.nan)
    found = dataset_after(f"RANK x BY g /TIES={ties}.", frame).column("Rx")
    np.testing.assert_array_equal(found, frame.groupby("g").x.rank(method=method))


def test_filter_split_and_included_missing_values():
    assert data_after(f"{DATA}SPLIT FILE BY g.\nRANK x /MISSING=INCLUDE.")["Rx"] == [2.5, 1, 2.5, 4, 1, None, 2]
    assert data_after(inline("x f", (5, 1), (1, 0), (7, 1)) + "FILTER BY f.\nRANK x.")["Rx"] == [1, None, 2]


def test_what_follows_temporary_shapes_the_ranks_which_stay():
    syntax = f"{DATA}TEMPORARY.\nMISSING VALUES x (3).\nRANK x."
    assert data_after(syntax)["Rx"] == [None, 1, None, 4, 2, None, 3]
    assert dataset_after(syntax).variable("x").missing.values == (9,)
    assert dataset_after(syntax).names == ["g", "x", "w", "Rx"]


def test_default_names_labels_and_formats():
    made = dataset_after(f"{DATA}RANK x BY g /RANK /RFRACTION /NORMAL.").variables[3:]
    assert [(each.name, each.label, format_name(each.format)) for each in made] == [
        ("Rx", "Rank of x by g", "F9.3"),
        ("RFR001", "Fractional Rank of x by g", "F6.4"),
        ("Nx", "Normal Score of x using Blom's Formula by g", "F6.4"),
    ]


@pytest.mark.parametrize(
    "rank", ["RANK w BY x", "WEIGHT BY x.\nRANK w", "FILTER BY x.\nRANK w", "SPLIT FILE BY x.\nRANK w"]
)
def test_doubt_passes_to_the_ranks(rank):
    assert dataset_after(f"{DATA}{DOUBT_X}{rank}.").variable("Rw").doubt.command == "RMV"


def test_a_failure_half_way_adds_nothing():
    syntax = f"{DATA}RANK x w /RANK INTO r g."
    assert "already a variable named g" in error_of(syntax)
    assert dataset_after(syntax).names == ["g", "x", "w"]


def test_ranks_of_a_temporary_selection_go_to_their_own_cases():
    assert data_after(f"{DATA}TEMPORARY.\nSELECT IF g = 2.\nRANK x.")["Rx"] == [None] * 4 + [1, None, 2]
