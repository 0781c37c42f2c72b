import math

import pytest

from npar.output.builder import Category, TableBuilder, count
from output_samples import Z, flat_table, nested_table


def test_a_flat_table_has_plain_labels_and_full_precision():
    frame = flat_table().to_frame()
    assert frame.loc["Z", "Price"] == Z
    assert frame["Price"].dtype == float


@pytest.mark.filterwarnings("error")
def test_ragged_labels_are_padded_and_dimension_names_dropped():
    frame = nested_table().to_frame()
    assert list(frame.index) == [("Score", "A"), ("Score", "B"), ("Total", ""), ("Span", ""), ("Span", "Sig.")]
    assert list(frame.index.names) == [None, "Group"]
    assert list(frame.columns) == ["N", "low", "high"]
    assert frame.loc["Score"].loc["B", "high"] == 0.0002
    assert frame.loc[("Span", "Sig."), "high"] == "none"
    assert math.isnan(frame.loc[("Score", "B"), "low"])


def test_labels_that_print_alike_stay_apart():
    table = TableBuilder("T")
    for index, label in enumerate([".02", ".02 (2)", ".02"]):
        table.add([Category(label, key=index)], [], count(index))
    assert table.build().to_frame()["Value"].to_dict() == {".02": 0, ".02 (2)": 1, ".02 (3)": 2}
