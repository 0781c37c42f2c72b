"""ReadStat, through pyreadstat, is the second route for both reading and writing."""

import math
import os
import random
import struct
import subprocess
import sys

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from data_files import dataset_of, read, values
from npar.data import sav_cases, sav_reader, source
from npar.data.frames import to_frame
from npar.data.reading import data_encoding
from npar.data.sav_writer import write_sav
from npar.data.variable import Format, MissingValues, Variable
from npar.errors import NparError

COMPRESSIONS = ["none", "bytecode", "zlib"]
CASE_COUNT = slice(80, 84)


def survey():
    long_text = "a" * 254 + "éé" + "b" * 300
    dataset = dataset_of(
        (Variable("essay", 600, Format("A", 600, 0), level="nominal"), [long_text, "", "short"]),
        (Variable("town", 12, Format("A", 12, 0), "", {"Köln": "K"}, MissingValues(("none",))), ["Köln", "none", ""]),
        (Variable("Größe", 0, Format(), "Height", {1.5: "low"}, MissingValues((9.0,), (-math.inf, 0.0))), [1.5, 9, -1]),
        (Variable("a_long_name", format=Format("ADATE", 10, 0), level="scale"), [13e9, None, 1e300]),
        (Variable("w", level="ordinal"), [2, 151, -99]),
    )
    dataset.weight = "w"
    return dataset


def saved(tmp_path, dataset=None, compression="bytecode"):
    write_sav(dataset or survey(), tmp_path / "data.sav", compression=compression)
    return tmp_path / "data.sav"


def by_readstat(path):
    return pyreadstat.read_sav(str(path), user_missing=True, disable_datetime_conversion=True, output_format="dict")


@pytest.fixture
def as_large(monkeypatch):
    """Treats small files as large ones, in many chunks. The list grows by one for each pass."""
    monkeypatch.setattr(source, "_LARGEST_HELD_BYTES", 0)
    monkeypatch.setattr(sav_reader, "_MOST_SLOTS_READ_WHOLE", 0)
    monkeypatch.setattr(sav_cases, "_MOST_CHUNK_BYTES", 1000)
    passes = []
    monkeypatch.setattr(sav_reader, "case_blocks", lambda *given: passes.append(1) or sav_cases.case_blocks(*given))
    return passes


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_a_saved_file_has_the_whole_dictionary_and_the_weight(tmp_path, compression):
    dataset, messages = read(saved(tmp_path, compression=compression))
    assert (dataset.variables, values(dataset), dataset.weight) == (survey().variables, values(survey()), "w")
    assert not messages


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_readstat_reads_what_we_write(tmp_path, compression):
    columns, facts = by_readstat(saved(tmp_path, compression=compression))
    assert columns == values(survey())
    assert facts.variable_value_labels == {"town": {"Köln": "K"}, "Größe": {1.5: "low"}}
    assert facts.missing_ranges["Größe"] == [{"lo": -math.inf, "hi": 0}, {"lo": 9, "hi": 9}]
    assert facts.original_variable_types["essay"] == "A600"


def test_the_weight_is_counted_in_slots(tmp_path):
    # A string of 600 bytes takes 32 + 32 + 12 slots, and one of 12 bytes takes 2.
    assert struct.unpack("<i", saved(tmp_path).read_bytes()[76:80]) == (76 + 2 + 3,)


def mixed_frame(cases=3000):
    rng = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "code": rng.choice([1, 2, 99, -100, 152, np.nan], cases),
            "real": rng.normal(size=cases),
            "text": rng.choice(["", "a", "longer than a slot", "é"], cases),
            "day": 86400.0 * rng.integers(130_000, 160_000, cases),
        }
    )


@pytest.mark.parametrize("options", [{}, {"row_compress": True}, {"compress": True}])
@pytest.mark.parametrize("names", [["real"], ["code", "text"], []])
def test_we_read_what_readstat_writes(tmp_path, as_large, options, names):
    pyreadstat.write_sav(mixed_frame(), str(tmp_path / "a.sav"), missing_ranges={"code": [99]}, **options)
    dataset, _ = read(tmp_path / "a.sav", wanted=lambda _: names)
    assert values(dataset) == by_readstat(tmp_path / "a.sav")[0]
    assert dataset.variable("code").missing == MissingValues((99.0,))


def test_polars_readstat_gives_identical_columns(tmp_path):
    polars_readstat = pytest.importorskip("polars_readstat")
    path = tmp_path / "a.sav"
    options = {"missing_ranges": {"code": [99]}, "variable_format": {"day": "DATE11"}, "row_compress": True}
    pyreadstat.write_sav(mixed_frame(), str(path), **options)
    ours = read(path)[0]
    theirs = polars_readstat.scan_readstat(str(path), preserve_order=True, batch_size=100).collect()
    # It turns user-missing values into nulls, and seconds into dates.
    assert theirs["code"].to_list() == [None if code == 99 else code for code in values(ours)["code"]]
    assert theirs["day"].to_list() == to_frame(ours)["day"].dt.date.tolist()
    assert {name: theirs[name].to_list() for name in ("real", "text")}.items() <= values(ours).items()


@pytest.mark.parametrize("share", [0.1, 0.6, 1.0])
def test_numbers_whose_bytes_look_like_codes(tmp_path, as_large, share):
    rng = np.random.default_rng(2)
    raw = np.where(rng.random((2000, 8)) < share, 253, rng.choice([0, 1, 252, 254], (2000, 8))).astype(np.uint8)
    numbers = np.where(rng.random(2000) < share + 0.2, raw.view("<f8").ravel(), 1.0)
    assert np.array_equal(read(saved(tmp_path, dataset_of((Variable("x"), numbers))))[0].column("x"), numbers)


def test_a_big_endian_file(tmp_path):
    header = struct.pack(">4s60s5id84s", b"$FL2", b"", 2, 1, 1, 1, 3, 100.0, b"")
    variable = struct.pack(">6i8sd", 2, 0, 0, 1, 0x050802, 0x050802, b"X       ", 9.0)
    cases = bytes([109, 253, 255, 0, 0, 0, 0, 0]) + struct.pack(">d", 0.25)
    (tmp_path / "a.sav").write_bytes(header + variable + struct.pack(">2i", 999, 0) + cases)
    dataset, _ = read(tmp_path / "a.sav")
    assert (values(dataset), dataset.weight) == ({"X": [9, 0.25, None]}, "X")
    assert dataset.variable("x").missing == MissingValues((9.0,))


def wide():
    return dataset_of(*((Variable(f"v{number}"), [number + 0.5, number]) for number in range(200)))


def test_wanted_columns_take_one_pass_and_saving_takes_one_more(tmp_path, as_large):
    dataset, _ = read(saved(tmp_path, wide()), wanted=lambda names: ["V7", names[-1]])
    assert (dataset.column("v7")[0], dataset.column("v199")[0], len(as_large)) == (7.5, 199.5, 1)
    write_sav(dataset.take(np.array([1, 0])), tmp_path / "data.sav")
    assert len(as_large) == 2
    assert values(read(tmp_path / "data.sav")[0])["v100"] == [100, 100.5]


def test_asking_for_columns_one_by_one_takes_few_passes(tmp_path, as_large):
    assert values(read(saved(tmp_path, wide()), wanted=lambda _: [])[0]) == values(wide())
    assert len(as_large) <= 7


@pytest.mark.skipif(os.name == "nt", reason="Windows does not replace an open file")
def test_a_replaced_file_still_gives_its_own_values(tmp_path, as_large):
    dataset, _ = read(saved(tmp_path, wide()), wanted=lambda _: [])
    saved(tmp_path)
    assert values(dataset) == values(wide())


def test_a_file_that_was_changed_in_place_is_refused(tmp_path, as_large):
    path = saved(tmp_path, wide())
    os.utime(path, (0, 0))
    dataset, _ = read(path, wanted=lambda _: [])
    path.write_bytes(path.read_bytes().replace(struct.pack("<d", 7.5), struct.pack("<d", 8.5)))
    with pytest.raises(NparError, match=r"data\.sav: the file has changed"):
        dataset.column("v7")


def test_progress_rises_to_one(tmp_path, as_large):
    shares = []
    read(saved(tmp_path, dataset_of((Variable("x"), np.arange(999) / 7))), progress=lambda _, done: shares.append(done))
    assert shares == sorted(shares)
    assert (len(shares) > 5, shares[-1]) == (True, 1)


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_every_cut_is_refused_even_if_no_column_is_wanted(tmp_path, as_large, compression):
    path = saved(tmp_path, dataset_of((Variable("x"), [1, 2.5, 3]), (Variable("y"), [0.1, 0.2, 3])), compression)
    whole = path.read_bytes()
    for length in range(1, len(whole)):
        path.write_bytes(whole[:length])
        with pytest.raises(NparError, match=r"data\.sav: the file is truncated"):
            read(path, wanted=lambda _: [])


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_a_file_with_no_case_count(tmp_path, compression):
    path = saved(tmp_path, compression=compression)
    raw = bytearray(path.read_bytes())
    raw[CASE_COUNT] = struct.pack("<i", -1)
    path.write_bytes(raw)
    assert values(read(path)[0]) == values(survey())
    for lost in range(1, 40):
        path.write_bytes(raw[:-lost])
        with pytest.raises(NparError, match="truncated"):
            read(path)


@pytest.mark.parametrize(
    ("count", "cause"), [(2, "more than the 2 cases"), (2**31 - 1, "after 3 of its"), (-5, "header")]
)
def test_a_wrong_case_count(tmp_path, count, cause):
    raw = bytearray(saved(tmp_path).read_bytes())
    raw[CASE_COUNT] = struct.pack("<i", count)
    (tmp_path / "data.sav").write_bytes(raw)
    with pytest.raises(NparError, match=cause):
        read(tmp_path / "data.sav")


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_flipped_bytes_give_a_dataset_or_a_named_error(tmp_path, compression):
    path = saved(tmp_path, compression=compression)
    whole, rng, errors = path.read_bytes(), random.Random(1), []
    for _ in range(150):
        raw = bytearray(whole)
        raw[rng.randrange(len(raw))] = rng.choice([0, 127, 253, 255, rng.randrange(256)])
        path.write_bytes(raw)
        try:
            assert {len(column) for column in values(read(path)[0]).values()} == {3}
        except NparError as error:
            errors.append(error.text)
    assert errors
    assert all("data.sav" in text for text in errors)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"", "empty"),
        (b"\x1c\0\0\0\0\0\0\0ENCRYPTEDSAV" + bytes(99), "encrypted"),
        (b"<!DOCTYPE html><p>Sign in", "web page"),
        (b"just some words", "not an SPSS data file"),
        (bytes(range(256)) * 4, "corrupted"),
    ],
)
def test_what_is_no_data_file(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "a.sav").write_bytes(content)
    with pytest.raises(NparError, match=rf"a\.sav: .*{cause}"):
        read(tmp_path / "a.sav")
    assert data_encoding(tmp_path / "a.sav") is None


@pytest.mark.parametrize(("word", "name"), [(b"Height", "Größe"), (b"short", "essay")])
def test_an_undecodable_byte_gives_a_warning(tmp_path, word, name):
    path = saved(tmp_path)
    path.write_bytes(path.read_bytes().replace(word, b"\xff" + word[1:]))
    dataset, [(severity, text)] = read(path)
    assert (severity, name in text) == ("warning", True)
    assert "\ufffd" + word[1:].decode() in (dataset.variable("Größe").label, dataset.column("essay")[2])


def test_a_file_whose_end_was_never_copied_gives_a_warning(tmp_path):
    path = saved(tmp_path, dataset_of((Variable("x"), range(300))), "none")
    assert read(path)[1] == []
    path.write_bytes(path.read_bytes()[:-1600] + bytes(1600))
    assert "all zeros" in dict(read(path)[1])["warning"]


def test_a_code_page(tmp_path):
    path = saved(tmp_path, dataset_of((Variable("s", 4, Format("A", 4, 0)), ["ZZZZ"])))
    raw = path.read_bytes().replace(b"ZZZZ", "Омск".encode("cp1251"))
    path.write_bytes(raw.replace(b"\5\0\0\0UTF-8", b"\x0c\0\0\0windows-1251"))
    assert data_encoding(path) == "cp1251"
    # In UTF-8 the text no longer fits four bytes.
    assert values(read(saved(tmp_path, read(path)[0]))[0]) == {"s": ["Омск"]}


def test_a_failed_save_leaves_nothing(tmp_path):
    with pytest.raises(NparError, match="folder does not exist"):
        write_sav(survey(), tmp_path / "absent" / "a.sav")
    assert not list(tmp_path.iterdir())


def test_a_small_file_opens_in_the_c_locale_without_heavy_libraries(tmp_path):
    write_sav(survey(), tmp_path / "größe.sav")
    code = (
        "import sys; from npar.data.reading import read_data; read_data('gr\\xf6\\xdfe.sav', tell=print);"
        "sys.exit(bool({'pandas', 'polars', 'pyreadstat'} & set(sys.modules)))"
    )
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, check=False).returncode == 0
