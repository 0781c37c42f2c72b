"""Dates are checked against Python's own calendar."""

from datetime import date, datetime, time
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from data_files import values
from npar.data.frames import from_frame, to_frame
from npar.errors import NparError

NOON = datetime(2020, 3, 1, 12)
SECONDS = (NOON - datetime(1582, 10, 14)).total_seconds()


def convert(frame):
    messages, before = [], frame.copy(deep=True)
    dataset = from_frame(frame, tell=lambda *message: messages.append(message))
    pd.testing.assert_frame_equal(frame, before)
    return dataset, dict(messages)


@pytest.mark.parametrize(
    ("cells", "dtype", "expected"),
    [
        ([1, None], "Int64", [1, None]),
        ([0.5, None], "Float32", [0.5, None]),
        ([True, False], bool, [1, 0]),
        ([True, None], "boolean", [1, None]),
        ([True, None], object, [1, None]),
        ([Decimal("1.5"), 2, pd.NA], object, [1.5, 2, None]),
        ([None, None], object, [None, None]),
        (["a ", None], "string", ["a", ""]),
        ([None, None], "string", ["", ""]),
        ([NOON, None], "datetime64[ns]", [SECONDS, None]),
        ([NOON, None], "datetime64[s, Asia/Tokyo]", [SECONDS, None]),
        ([date(2020, 3, 1), None], object, [SECONDS - 43200, None]),
        (["30h", None], "timedelta64[ns]", [108000, None]),
        ([time(1, 2, 3)], object, [3723]),
        ([0.0, 1.0], "Sparse[float]", [0, 1]),
        ([], float, []),
    ],
)
def test_types(cells, dtype, expected):
    dataset, messages = convert(pd.DataFrame({"x": pd.Series(cells, dtype=dtype)}))
    assert (values(dataset), messages) == ({"x": expected}, {})


@pytest.mark.parametrize(
    ("categorical", "codes", "labels", "level"),
    [
        (pd.Categorical(["hi", "lo", None], ["lo", "hi"], ordered=True), [2, 1, None], {1: "lo", 2: "hi"}, "ordinal"),
        (pd.Categorical([10, 30, None]), [10, 30, None], {}, "nominal"),
        (pd.Categorical([10, 30], [30, 10], ordered=True), [2, 1], {1: "30", 2: "10"}, "ordinal"),
        (pd.cut([1, 7], [0, 5, 10]), [1, 2], {1: "(0, 5]", 2: "(5, 10]"}, "ordinal"),
    ],
)
def test_categoricals(categorical, codes, labels, level):
    dataset, _ = convert(pd.DataFrame({"x": categorical}))
    assert (values(dataset)["x"], dataset.variable("x").value_labels, dataset.variable("x").level) == (
        codes,
        labels,
        level,
    )


@pytest.mark.parametrize(
    ("cells", "expected", "warning"),
    [
        ([1.0, np.inf], [1, None], "infinite"),
        ([1, "a"], ["1", "a"], "mixes int and str"),
        ([2**53 + 3], [2**53 + 4], "rounded"),
    ],
)
def test_what_changes_gives_a_warning(cells, expected, warning):
    dataset, messages = convert(pd.DataFrame({"x": cells}))
    assert values(dataset)["x"] == expected
    assert warning in messages["warning"]


def test_names_become_valid_and_headings_become_labels():
    dataset, messages = convert(pd.DataFrame([[1, 2, 3, 4]], columns=["my score", 0, "x", "x"]))
    assert values(dataset) == {"myscore": [1], "@0": [2], "x": [3], "x_1": [4]}
    assert dataset.variable("myscore").label == "my score"
    assert '"my score" is myscore' in messages["note"]


def test_complex_numbers_are_refused():
    with pytest.raises(NparError, match="complex"):
        convert(pd.DataFrame({"x": [1j]}))


def test_there_and_back_shares_no_memory():
    frame = pd.DataFrame({"x": [1.5, None], "s": ["a", "b"], "d": [NOON, None], "t": pd.to_timedelta(["-2h", None])})
    dataset, _ = convert(frame)
    back = to_frame(dataset)
    assert all(back[name].dropna().tolist() == frame[name].dropna().tolist() for name in frame)
    back.loc[0, "x"] = frame.loc[0, "x"] = 7
    assert dataset.column("x")[0] == 1.5
