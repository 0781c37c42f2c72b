"""`npar check` as a user meets it: needs, folders, reports and exit status."""

import json
import os
from pathlib import Path

import pytest

from jobs import inline, run_ok
from npar.cli import main

TEST = "NPAR TESTS /M-W=x BY g(1,2).\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_ok(inline("x g", (1, 1), (2, 1), (3, 2), (4, 2)) + "SAVE OUTFILE='d.sav'.")
    return tmp_path


def check(capsys, *arguments):
    status = main(["check", "--format", "json", *arguments])
    return status, json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("syntax", "flags"),
    [
        (TEST, ["FILE"]),
        ("WEIGHT OFF.\nEXECUTE.\nGET FILE='d.sav'.\n" + TEST, []),
        ("GET FILE='C:\\old\\D.SAV'.\n" + TEST, []),
        ("GET FILE='C:\\old\\a b.sav'.\n" + TEST, ["a b.sav=FILE"]),
        ("GET FILE='C:\\1\\a.sav'.\nGET FILE='C:\\2\\a.sav'.\n" + TEST, ["C:\\1\\a.sav=FILE", "C:\\2\\a.sav=FILE"]),
        ("FILE HANDLE h /NAME='C:\\old'.\nGET FILE='h/a'.\n" + TEST, ["a=FILE"]),
        ("GET DATA /TYPE=XLSX /FILE='a.xlsx'.\n" + TEST, ["a.xlsx=FILE"]),
        ("DATASET ACTIVATE A.\nDATASET ACTIVATE B.\n" + TEST, ["A=FILE", "B=FILE"]),
        (TEST + "DATASET ACTIVATE A.\nDATASET ACTIVATE B.\n" + TEST, ["FILE", "FILE", "B=FILE"]),
        ("GET FILE='d.sav'.\nDATASET ACTIVATE DataSet1.\n" + TEST, []),
        ("ADD FILES /FILE=* /FILE='a.sav'.\n" + TEST, ["FILE", "a.sav=FILE"]),
        ("GET FILE='d.sav'.\nDATASET NAME d.\nADD FILES /FILE=d /FILE=other.\n" + TEST, ["other=FILE"]),
        ("GET FILE='d.sav'.\nSAVE OUTFILE='C:\\t.sav'.\nGET FILE='C:\\t.sav'.\n" + TEST, []),
    ],
)
def test_the_flags_that_it_names_make_the_job_run(syntax, flags, capsys):
    Path("job.sps").write_text(syntax)
    status, report = check(capsys, "job.sps")
    assert status == 0
    assert [need["data"] for need in report["files"][0]["needs"] if not need["found"]] == flags
    assert main(["run", "job.sps", *(f"--data={flag.replace('FILE', 'd.sav')}" for flag in set(flags))]) == 0
    if flags:
        assert main(["run", "job.sps"]) == 1


def test_nothing_is_written_and_no_data_are_read(folder, capsys):
    Path("d.sav").write_text("not data")
    Path("job.sps").write_text("GET FILE='d.sav'.\nSAVE OUTFILE='e.sav'.\nAGGREGATE /OUTFILE='f.sav' /BREAK=g /n=N.\n")
    status, report = check(capsys, ".")
    assert (status, report["files"][0]["findings"]) == (0, [])
    assert sorted(path.name for path in folder.iterdir()) == ["d.sav", "job.sps"]


def test_a_folder_is_searched_in_order_and_no_bad_file_stops_it(capsys):
    Path("jobs/sub").mkdir(parents=True)
    Path("jobs/Z.SPS").write_text(TEST)
    Path("jobs/binary.sps").write_bytes(b"\x01\0\0\x02\x03")
    Path("jobs/empty.sps").touch()
    Path("jobs/notes.txt").write_text("prose")
    Path("jobs/self.sps").symlink_to("self.sps")
    Path("jobs/sub/back").symlink_to("..")
    os.mkfifo("jobs/sub/pipe.sps")
    status, report = check(capsys, "jobs", "jobs/Z.SPS")
    assert status == 1
    assert [(each["file"], each["ok"], len(each["findings"])) for each in report["files"]] == [
        ("jobs/binary.sps", False, 1),
        ("jobs/empty.sps", True, 1),
        ("jobs/self.sps", False, 1),
        ("jobs/sub/back", True, 1),
        ("jobs/sub/pipe.sps", False, 1),
        ("jobs/Z.SPS", True, 0),
    ]


def test_wrong_usage_and_a_folder_without_syntax(capsys):
    assert main(["check", "absent"]) == 2
    assert main(["check", ".", "--encoding", "nosuch"]) == 2
    assert main(["check", "."]) == 1
    assert "holds no .sps file" in capsys.readouterr().out


def test_both_reports(capsys):
    Path("a.sps").write_text("FREQUENCIES x.\nINSERT FILE='part.inc'.\n" + TEST)
    Path("part.inc").write_text("RMV /x=TREND(x).\n")
    assert main(["check", "a.sps"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "a.sps: cannot run (1 run, 2 skipped, 1 withheld)"
    assert "  skipped   not in npar: FREQUENCIES (line 1)" in lines
    assert lines[-1].split() == ["1", "RMV"]
    report = check(capsys, "a.sps")[1]
    assert list(report) == ["format", "ok", "files", "summary"]
    assert report["summary"]["obstacles"] == [{"name": "RMV", "files": 1}]
    (file,) = report["files"]
    assert file["needs"][0] == {"kind": "open", "name": "", "file": "a.sps", "line": 1, "found": None, "data": "FILE"}
    assert [(each["verdict"], each["command"], Path(each["file"]).name, each["line"]) for each in file["findings"]] == [
        ("skipped", "FREQUENCIES", "a.sps", 1),
        ("skipped", "RMV", "part.inc", 1),
        ("withheld", "NPAR TESTS", "a.sps", 3),
    ]
