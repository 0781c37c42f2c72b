"""The files are written by ReadStat, and given the records that it cannot write."""

import math
import random

import pandas as pd
import pyreadstat
import pytest

from data_files import read, values
from npar.data.variable import MissingValues
from npar.errors import NparError

CASES = {"X": [1.5, 9.5, -1000.25, None], "S": ["a", "b c", "", "Z"], "W": [1.0, 2.0, 3.0, 27000.0]}


def portable(tmp_path, *changes):
    path = tmp_path / "data.por"
    pyreadstat.write_por(pd.DataFrame(CASES), str(path), column_labels=["Score", "Text", "Weight"])
    stream = path.read_bytes().replace(b"\r\n", b"").replace(b"\n", b"")
    for old, new in changes:
        assert stream.count(old) == 1
        stream = stream.replace(old, new)
    path.write_bytes(b"\r\n".join(stream[at : at + 80] for at in range(0, len(stream), 80)))
    return path


def test_values_and_labels(tmp_path):
    dataset, messages = read(portable(tmp_path))
    assert values(dataset) == CASES
    assert (dataset.variable("x").label, dataset.weight, messages) == ("Score", None, [])


@pytest.mark.parametrize(
    ("records", "missing"),
    [
        (b"89.F/81.3/", MissingValues((9.5, 1.1))),
        (b"90/83/", MissingValues((3.0,), (-math.inf, 0.0))),
        (b"A39/", MissingValues((), (99.0, math.inf))),
        (b"B-1/1+1/", MissingValues((), (-1.0, 30.0))),
    ],
)
def test_user_missing_values_are_kept(tmp_path, records, missing):
    dataset, _ = read(portable(tmp_path, (b"C5/Score", records + b"C5/Score")))
    assert dataset.variable("x").missing == missing
    assert dataset.column("x")[1] == 9.5


def test_the_weight(tmp_path):
    assert read(portable(tmp_path, (b"70/1/X", b"61/W70/1/X")))[0].weight == "W"


def test_every_cut_is_refused(tmp_path):
    path = portable(tmp_path)
    whole = path.read_bytes().rstrip(b"Z\r\n")
    for length in range(1, len(whole), 3):
        path.write_bytes(whole[:length])
        with pytest.raises(NparError, match=r"data\.por"):
            read(path)


def test_changed_characters_give_a_dataset_or_a_named_error(tmp_path):
    path = portable(tmp_path)
    whole, rng, errors = path.read_bytes(), random.Random(1), []
    for _ in range(300):
        raw = bytearray(whole)
        raw[rng.randrange(460, len(raw))] = rng.choice(b"0189TZ/*.+- \xff")
        path.write_bytes(raw)
        try:
            read(path)
        except NparError as error:
            errors.append(error.text)
    assert errors
    assert all("data.por" in text for text in errors)
