"""Each file holds one case, whose x tells which file was read."""

import pandas as pd
import pyreadstat
import pytest

import npar
from jobs import data_after, inline, run, texts


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "job" / "Sub").mkdir(parents=True)
    (tmp_path / "work").mkdir()
    for x, name in enumerate(["job/Beside.sav", "work/here.sav", "job/Sub/deep.sav", "other.sav"], start=1):
        pyreadstat.write_sav(pd.DataFrame({"x": [float(x)], "y": [0.0], "z": [0.0]}), tmp_path / name)
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path


def run_job(folder, syntax, data=None, **options):
    (folder / "job" / "job.sps").write_text(syntax)
    session = npar.Session(data, **options)
    return session.run_file(folder / "job" / "job.sps"), session


def x_of(session):
    return session.to_frame()["x"].tolist()


@pytest.mark.parametrize(
    ("written", "x"),
    [
        (r"C:\Users\ann\BESIDE.SAV", 1),
        (r"\\server\share\beside.sav", 1),
        ("/Users/ann/Desktop/here.sav", 2),
        ("Macintosh HD:Users:ann:here.sav", 2),
        ("[your_folder]Beside.sav", 1),
        ("<path>/Beside", 1),
        (r"sub\DEEP.sav", 3),
    ],
)
def test_a_foreign_path_is_looked_up_and_the_file_is_named(folder, written, x):
    output, session = run_job(folder, f"GET FILE='{written}'.")
    assert x_of(session) == [x]
    assert str(folder) in texts(output, "note")[0]


def test_cd_and_file_handles_move_relative_paths(folder):
    assert x_of(run_job(folder, "CD 'sub'.\nGET FILE='deep.sav'.")[1]) == [3]
    assert x_of(run_job(folder, "FILE HANDLE d /NAME='Sub'.\nGET FILE='d/deep.sav'.")[1]) == [3]
    assert x_of(run_job(folder, "FILE HANDLE f /NAME='Sub/deep.sav'.\nGET FILE=f.")[1]) == [3]


def test_two_lost_paths_that_find_one_file_are_warned_of(folder):
    output, _ = run_job(folder, "GET FILE='C:/wave1/beside.sav'.\nGET FILE='C:/wave2/beside.sav'.")
    assert "two paths" in texts(output, "warning")[0]


def test_supplied_data_stand_in_for_the_first_lost_file_only(folder):
    syntax = "GET FILE='D:/a.sav'.\nGET FILE='D:/a.sav'.\nGET FILE='D:/b.sav'."
    output, _ = run_job(folder, syntax, folder / "other.sav")
    assert [(message.line, message.severity) for message in output.messages] == [(1, "note"), (2, "note"), (3, "error")]
    assert '--data "b.sav=FILE"' in output.messages[-1].text
    assert x_of(run_job(folder, "GET FILE='D:/b.sav'.", {"b.sav": folder / "other.sav"})[1]) == [4]


def test_supplied_data_that_the_syntax_passes_over_are_warned_of(folder):
    assert texts(run("GET FILE='here.sav'.", folder / "other.sav"), "warning") == [
        f"The syntax did not use {folder / 'other.sav'}."
    ]


def test_get_applies_keep_drop_and_rename_in_order():
    assert data_after("GET FILE='here.sav' /DROP=y /RENAME=(x=z) (z=x) /KEEP=x z.") == {"x": [0], "z": [2]}


def test_the_open_data_answer_to_the_first_undefined_name_with_their_changes(folder):
    syntax = "COMPUTE x=x*10.\nGET FILE='here.sav'.\nDATASET NAME two.\nDATASET ACTIVATE DataSet7."
    assert data_after(syntax, folder / "other.sav")["x"] == [40]


def test_a_second_undefined_name_shows_the_flag_and_spares_the_first(folder):
    syntax = "DATASET ACTIVATE a.\nDATASET ACTIVATE b.\nCOMPUTE x=0.\nLIST.\nDATASET ACTIVATE a."
    output, session = run_job(folder, syntax, folder / "other.sav")
    assert "--data b=FILE" in texts(output, "error")[0]
    assert not output.tables
    assert x_of(session) == [4]


def test_named_data_are_bound_without_regard_to_case(folder):
    data = {"One": "here.sav", "Two": pd.DataFrame({"x": [7]})}
    assert data_after("DATASET ACTIVATE one.\nDATASET ACTIVATE TWO.", data)["x"] == [7]


def test_a_copy_is_independent_and_a_closed_dataset_is_gone():
    copied = inline("x", (1,)) + "DATASET NAME a.\nDATASET COPY b.\nCOMPUTE x=2.\nDATASET ACTIVATE b.\n"
    assert data_after(copied) == {"x": [1]}
    assert data_after(copied + "DATASET ACTIVATE a.") == {"x": [2]}
    assert not run(copied + "DATASET CLOSE a.\nDATASET ACTIVATE a.").ok


def test_without_data_the_error_shows_the_flag():
    assert "--data FILE" in texts(run("NPAR TESTS /CHISQUARE=x."), "error")[0]


def test_save_keeps_the_weight_but_not_the_filter(folder):
    job = inline("x w", (0, 3), (1, 4)) + "WEIGHT BY w.\nFILTER BY x.\nSAVE OUTFILE='new.sav'."
    assert run_job(folder, job)[0].messages == []
    frequencies = run("NPAR TESTS /CHISQUARE=x.", folder / "job" / "new.sav").tables[0]
    assert [cell.value for cell in frequencies.cells if cell.column == ("Observed N",)] == [3, 4, 7]


def test_save_can_drop_unselected_cases():
    job = inline("x", (0,), (5,)) + "FILTER BY x.\nSAVE OUTFILE='n' /UNSELECTED=DELETE.\nGET FILE='n.sav'."
    assert data_after(job) == {"x": [5]}


@pytest.mark.parametrize("target", ["Beside.sav", "../outside.sav", r"C:\out\new.sav", "link/new.sav"])
def test_save_writes_nothing_that_it_may_not_and_get_still_sees_the_data(folder, target):
    (folder / "job" / "link").symlink_to(folder)
    before = {path: path.read_bytes() for path in folder.glob("**/*.sav")}
    output, session = run_job(folder, inline("x", (9,)) + f"SAVE OUTFILE='{target}'.\nNEW FILE.\nGET FILE='{target}'.")
    assert "was not written" in texts(output, "warning")[0]
    assert x_of(session) == [9]
    assert {path: path.read_bytes() for path in folder.glob("**/*.sav")} == before


def test_overwrite_replaces_the_very_file_that_is_open(folder):
    _, session = run_job(
        folder, "GET FILE='Beside.sav'.\nCOMPUTE x=8.\nSAVE OUTFILE='Beside.sav' /KEEP=x.", overwrite=True
    )
    assert pyreadstat.read_sav(folder / "job" / "Beside.sav")[0].to_dict("list") == {"x": [8]}
    assert session.to_frame().to_dict("list") == {"x": [8], "y": [0], "z": [0]}


def test_insert_uses_interactive_rules_and_include_batch_rules(folder):
    (folder / "work" / "part.sps").write_text("COMPUTE x=x+1\nCOMPUTE x=x*5")
    assert data_after(inline("x", (1,)) + "INCLUDE 'part.sps'.")["x"] == [10]
    assert data_after(inline("x", (1,)) + "INSERT FILE='part' SYNTAX=BATCH.")["x"] == [10]
    assert run(inline("x", (1,)) + "INSERT FILE='part.sps'.").messages[0].file.endswith("part.sps")


def test_include_stops_at_an_error_and_withholds_what_follows(folder):
    (folder / "work" / "part.sps").write_text("NONSENSE\nSELECT IF x>1")
    output = run(inline("x", (1,), (2,)) + "INCLUDE 'part.sps'.\nLIST.")
    assert not output.tables
    assert output.summary.endswith("1 failed, 1 withheld.")


def test_an_insert_cycle_is_refused(folder):
    (folder / "work" / "a.sps").write_text("INSERT FILE='b.sps'.")
    (folder / "work" / "b.sps").write_text("INSERT FILE='a.sps'.")
    assert "inserts itself" in texts(run("INSERT FILE='a.sps'."), "error")[0]
