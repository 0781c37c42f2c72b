import numpy as np
import pandas as pd
import pytest

from jobs import data_after, inline
from restructuring import DOUBT_X, dataset_after, error_of

WIDE = inline("k x y", (1, 5, None), (2, 6, 7))
LONG = inline("k (F1) t (F1) c x y", (1, 1, 9, 5, 1), (1, 2, 9, 6, 2), (2, 2, 8, 7, 3))


def test_there_and_back_equals_pandas():
    frame = pd.DataFrame(np.random.default_rng(3).integers(0, 4, (40, 3)), columns=list("abc")).replace(0, np.nan)
    down = "VARSTOCASES /ID=k /MAKE v FROM a TO c /INDEX=t(v) /KEEP= /NULL=DROP.\n"
    long, stacked = data_after(down, frame), frame.stack().dropna()
    assert list(zip(long["k"], long["t"], long["v"], strict=True)) == [(k + 1, t, v) for (k, t), v in stacked.items()]
    wide = dataset_after(f"{down}CASESTOVARS /ID=k /INDEX=t.", frame)
    np.testing.assert_array_equal(np.column_stack([wide.column(name) for name in "abc"]), frame.dropna(how="all"))


def test_null_count_and_several_indexes():
    found = data_after(f"{WIDE}VARSTOCASES /MAKE v 'V' FROM x y /INDEX=t /COUNT=n.")
    assert found == {"k": [1, 2, 2], "n": [1, 2, 2], "t": [1, 1, 2], "v": [5, 6, 7]}
    found = data_after(inline("a b c d", (1, 2, 3, None)) + "VARSTOCASES /MAKE v FROM ALL /INDEX=i(2) j(2) /NULL=KEEP.")
    assert found == {"i": [1, 1, 2, 2], "j": [1, 2, 1, 2], "v": [1, 2, 3, None]}


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ("/INDEX=t", "k c x.1 x.2 y.1 y.2"),
        ("/INDEX=t /GROUPBY=INDEX /SEPARATOR='_' /RENAME x=p y=q", "k c p_1 q_1 p_2 q_2"),
        ("/INDEX=t /DROP=y /COUNT=n /VIND ROOT=has", "k c n has1 has2 x.1 x.2"),
        ("/AUTOFIX=NO /FIXED=t /DROP=x y", "k t c.1 c.2"),
    ],
)
def test_names_and_order(options, names):
    assert dataset_after(f"{LONG}CASESTOVARS /ID=k {options}.").names == names.split()


def test_values_go_by_index_or_else_by_position():
    assert data_after(f"{LONG}CASESTOVARS /ID=k /INDEX=t.")["x.2"] == [6, 7]
    assert data_after(f"{LONG}CASESTOVARS /ID=k.")["x.2"] == [6, None]


def test_refusals():
    assert "same ID" in error_of(f"{LONG}CASESTOVARS /ID=k /INDEX=c.")
    assert "not sorted" in error_of(inline("k x", (1, 1), (2, 1), (1, 2)) + "CASESTOVARS /ID=k.")
    assert "multiply to 2" in error_of(f"{WIDE}VARSTOCASES /MAKE v FROM x y /INDEX=t(3).")


def test_doubt():
    kept = dataset_after(f"{WIDE}{DOUBT_X}VARSTOCASES /MAKE v FROM y x /NULL=KEEP.")
    assert kept.variable("v").doubt
    assert not kept.doubt
    assert dataset_after(f"{WIDE}{DOUBT_X}VARSTOCASES /MAKE v FROM y x.").doubt
    spread = dataset_after(f"{LONG}{DOUBT_X}CASESTOVARS /ID=k /INDEX=t.")
    assert spread.variable("x.1").doubt
    assert not spread.variable("y.1").doubt
    assert dataset_after(f"{LONG}{DOUBT_X}CASESTOVARS /ID=k /INDEX=x.").doubt
