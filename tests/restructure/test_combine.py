"""Expected values are worked out from the few cases shown."""

import pytest

from jobs import data_after, inline, run, texts
from restructuring import DOUBT_X, dataset_after, error_of

OTHER = inline("k x y", (1, 10, 7), (3, 30, 8), (4, 40, 9)) + "DATASET NAME b.\n"
BOTH = OTHER + inline("k x", (1, 1), (1, None), (2, 2), (3, 3)) + "DATASET NAME a.\n"


def test_a_table_serves_every_case_with_its_key():
    found = data_after(f"{BOTH}MATCH FILES /FILE=* /TABLE='b' /IN=i /BY k /FIRST=f /LAST=l /KEEP=y x.")
    assert found == {
        "y": [7, 7, None, 8],
        "x": [1, None, 2, 3],
        "i": [1, 1, 0, 1],
        "f": [1, 0, 1, 1],
        "l": [0, 1, 1, 1],
    }


def test_files_match_one_to_one_and_duplicates_are_reported():
    syntax = f"{BOTH}MATCH FILES FILE=* /FILE=b /BY k."
    assert data_after(syntax) == {"k": [1, 1, 2, 3, 4], "x": [1, None, 2, 3, 40], "y": [7, None, None, 8, 9]}
    assert "duplicate key" in texts(run(syntax), "warning")[0]


def test_without_keys_cases_match_by_position_and_the_dataset_keeps_its_name():
    syntax = f"{BOTH}MATCH FILES FILE=* /FILE=b /RENAME (x=z) /DROP=k y.\nDATASET ACTIVATE b.\nDATASET ACTIVATE a."
    assert data_after(syntax) == {"x": [1, None, 2, 3], "z": [10, 30, 40, None]}


def test_add_files_stacks_or_interleaves():
    assert data_after(f"{BOTH}ADD FILES FILE=a /FILE=b /IN=i.")["i"] == [0, 0, 0, 0, 1, 1, 1]
    assert data_after(f"{BOTH}ADD FILES FILE=a /FILE=b /BY k.")["x"] == [1, None, 10, 2, 3, 30, 40]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("MATCH FILES FILE=b /TABLE=* /BY k", "must be unique"),
        ("MATCH FILES FILE=* /FILE=b /BY x", "Case 2 of the active dataset is out of order"),
        ("MATCH FILES FILE=* /TABLE=b", "needs BY"),
        ("MATCH FILES FILE=b /FILE=* /BY y", "y is not in"),
        ("TEMPORARY.\nADD FILES FILE=* /FILE=b", "TEMPORARY"),
    ],
)
def test_a_failure_leaves_the_data_unchanged_but_in_doubt(command, cause):
    assert cause in error_of(f"{BOTH}{command}.")
    after = dataset_after(f"{BOTH}{command}.\nEXECUTE.")
    assert (after.names, after.case_count, bool(after.doubt)) == (["k", "x"], 4, True)


def test_doubt_carries_over():
    result = dataset_after(f"{BOTH}{DOUBT_X}REGRESSION /SAVE PRED.\nADD FILES FILE=b /FILE=*.")
    assert result.variable("x").doubt
    assert result.unseen_additions
    assert not result.doubt
    assert dataset_after(f"{BOTH}{DOUBT_X}MATCH FILES FILE=b /FILE=* /BY x.").doubt
