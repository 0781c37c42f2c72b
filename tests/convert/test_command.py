"""`npar convert` itself: what it writes, what it refuses, and what it does with the user's text."""

import ast
import io
import subprocess
import sys
import tokenize
from pathlib import Path

import pytest

from npar.errors import NparError
from npar.script import NotConvertedError

GET = "GET FILE='study.sav'.\n"
TEST = "NPAR TESTS /M-W=a BY g(1 2).\n"


def test_the_script_is_plain_python_with_the_comments_in_place(bench):
    bench.convert(
        f"* Did it fall?.\n{GET}\nCOMPUTE d = (a - b) / 2. /* halved */\nIF (a > 1 AND NOT b >= 2) k = 1.\n"
        "COMPUTE p = a * b.\nFREQUENCIES d.\nNPAR TESTS /K-W=a TO c BY g(1 3) /MISSING LISTWISE.\n"
    )
    assert bench.text.partition("spss_version=26)\n\n")[2].splitlines() == [
        "# Did it fall?",
        'data = job.read("study.sav")',
        "",
        "# halved",
        'data["d"] = (data["a"] - data["b"]) / 2',
        'data.where((data["a"] > 1) & (data["b"] < 2))["k"] = 1',
        'data["p"] = spss.multiply(data["a"], data["b"])',
        "# FREQUENCIES was skipped: npar does not have it.",
        "#     FREQUENCIES d.",
        'job.kruskal_wallis(data, ["a", "b", "c"], by="g", groups=(1, 3), listwise=True)',
    ]


@pytest.mark.parametrize(
    ("commands", "line"),
    [
        ("RMV /a=TREND(a).", 2),
        ("BEGIN PROGRAM.\nprint(1)\nEND PROGRAM.", 2),
        ("COMPUTE a = (1.", 2),
        ("COMPUTE a = #never.", 2),
        ("!undefined a.", 2),
        ("INSERT FILE='absent.sps'.", 2),
        ("DO IF a > 1.", 2),
        ("END LOOP.", 2),
        pytest.param(f"COMPUTE a = {'*'.join('a' * 400)}.", 2, id="too deep for Python"),
        ("TEMPORARY.\nCOMPUTE a = LAG(a).", 3),
        ("TEMPORARY.\nSORT CASES BY a.", 3),
        ("LOOP #i = 1 TO 2.\nCOMPUTE #i = 5.\nEND LOOP.", 3),
        ("CORRELATIONS a b /MATRIX OUT('study.sav').\nGET FILE='study.sav'.", 3),
        ("COMPUTE b = a.\nRENAME VARIABLES a = z.\nMISSING VALUES z (3).\nCOMPUTE a = z.", 3),
        (f"COMPUTE a = UNIFORM(1).\n{GET}", 3),
        ("DATASET NAME x.\nTEMPORARY.\nSELECT IF a > 1.\nADD FILES /FILE=x /FILE=x.", 5),
        ("MATCH FILES /FILE=* /BY id /FIRST=f /DROP=s TO f.", 2),
        ("REGRESSION /DEPENDENT a /ENTER b /SAVE RESID.\nNPAR TESTS /RUNS(MEAN)=ALL.", 3),
        ("COMPUTE y = 1.\nREGRESSION /DEPENDENT a /ENTER b /SAVE RESID.\nCOMPUTE z = 2.\nCOMPUTE a = SUM(y TO z).", 5),
        (f"DATASET NAME x.\nCOMPUTE b = a.\n{GET}DATASET ACTIVATE x.\nMISSING VALUES a (3).", 6),
    ],
)
@pytest.mark.parametrize("data_at_hand", [True, False])
def test_what_has_no_faithful_translation_is_reported_and_raises(bench, commands, line, data_at_hand):
    hidden = Path("study.sav").rename("study.sav" if data_at_hand else "hidden")
    conversion = bench.convert(f"{GET}{commands}\n{TEST}")
    hidden.rename("study.sav")
    assert conversion.status == 1
    assert f"job.sps:{line}:1: error: Not converted" in conversion.err
    assert f"# NOT CONVERTED (job.sps, line {line})" in bench.text
    with pytest.raises(NotConvertedError, match=f"line {line}"):
        bench.execute()


@pytest.mark.parametrize(
    "commands",
    [
        "COMPUTE a = absent + 1.",
        "SELECT IF s = 1.",
        "SELECT IF a = 'x'.",
        "COMPUTE s = s + s.",
        "COMPUTE new = 'text'.",
        "RECODE s (1 = 2).",
        "COMPUTE a = MEAN.3(a, b).",
        "COMPUTE a = late.\nCOMPUTE late = 1.\nMISSING VALUES late (1).",
        "REGRESSION /DEPENDENT a /METHOD=ENTER b /SAVE RESID(r).\nCOMPUTE r = SUM(r, 1).",
        "DATASET DECLARE empty.\nDATASET ACTIVATE empty.",
    ],
)
def test_an_error_that_only_the_data_show_stops_the_script_if_the_conversion_could_not_see_it(bench, commands):
    assert bench.convert(f"{GET}{commands}\n{TEST}").status == 1
    Path("study.sav").rename("hidden")
    bench.convert(f"{GET}{commands}\n{TEST}")
    Path("hidden").rename("study.sav")
    with pytest.raises(NparError):
        bench.execute()


@pytest.mark.parametrize(
    "commands", ["COMPUTE b = b + 1.\nLEAVE b.", "DO REPEAT v = x1 TO x2.\nCOMPUTE v = 0.\nEND REPEAT."]
)
def test_a_guess_about_absent_data_is_checked_when_the_script_runs(bench, commands):
    assert bench.convert(f"GET FILE='later.sav'.\n{commands}\n").status == 0
    bench.npar("run", "-e", f"{GET}RENAME VARIABLES (a c = x1 x2).\nSAVE OUTFILE='later.sav'.")
    with pytest.raises(AssertionError):
        bench.execute()


def test_the_steps_after_a_marked_one_are_there_for_whoever_mends_it(bench):
    conversion = bench.convert(f"{GET}RMV /a=TREND(a).\n{TEST}")
    assert conversion.err.count("error:") == 1
    assert 'job.mann_whitney(data, ["a"], by="g", groups=(1, 2))' in bench.text


@pytest.mark.parametrize("commands", ["REGRESSION /DEPENDENT a /METHOD=ENTER b /SAVE PRED.", "=== results ===."])
def test_a_command_that_may_add_variables_and_stray_text_are_comments_with_a_warning(bench, commands):
    conversion = bench.convert(f"{GET}{commands}\n{TEST}")
    assert (conversion.status, "job.sps:2:1: warning" in conversion.err) == (0, True)
    assert f"#     {commands}" in bench.text
    assert bench.execute() == bench.npar("run", "job.sps").out


def test_a_job_that_opens_no_data_says_where_to_name_them(bench):
    conversion = bench.convert(f"WEIGHT OFF.\nNPAR TESTS /FRIEDMAN=a TO c.\n{TEST}")
    assert (conversion.status, conversion.err.count("warning")) == (0, 1)
    with pytest.raises(NparError, match="data="):
        bench.execute()
    bench.script.write_text(bench.text.replace("__file__", '__file__, data="study.sav"'))
    assert bench.execute() == bench.npar("run", "job.sps", "--data", "study.sav").out


def test_an_undefined_name_means_the_data_that_the_script_is_given_later(bench):
    other = "DATA LIST FREE /a c.\nBEGIN DATA\n1 2\nEND DATA.\n"
    bench.convert(f"{TEST}{other}DATASET ACTIVATE DataSet1.\nLIST a TO c.\n")
    bench.script.write_text(bench.text.replace("__file__", '__file__, data="study.sav"'))
    assert bench.execute() == bench.npar("run", "job.sps", "--data", "study.sav").out


def test_banners_and_macro_calls_stay_as_they_were_written(bench):
    macro = "DEFINE !off ()\nFILTER OFF.\nUSE ALL\n!ENDDEFINE.\n"
    bench.convert(f"{macro}{GET}*******.\n** Two **.\n!off.\n")
    assert bench.text.splitlines()[-5:] == [
        "# *******",
        "# ** Two **",
        "# With its macro written out:",
        "#     !off.",
        "data.filter_by(None)",
    ]


def test_text_reaches_the_script_only_as_literals_and_comments(bench):
    attack = '"); boom("\\ \x0c boom() \x0b boom() \x1c \x85 boom() \u2028 boom() \u202e {boom} """ ' + "long " * 40
    comments = f"* coding: rot13.\n* {attack}.\n* noqa.\n* ruff: noqa: F401.\n"
    labels = f"VARIABLE LABELS a '{attack}' b '{'漢' * 100}'.\nVALUE LABELS g 1 '{attack[:100]}'.\nTITLE '{attack}'.\n"
    names = "COMPUTE import = 1.\nCOMPUTE ä.$# = 2.\nVARIABLE LABELS import 'x' ä.$# 'y'.\nVECTOR é = a TO b.\n"
    bench.same(f"{comments}{GET}{labels}{names}FREQUENCIES '{attack}'.\nNPAR TESTS /M-W=a b BY g(1 2).\n")
    assert tokenize.detect_encoding(io.BytesIO(bench.script.read_bytes()).readline)[0] == "utf-8"
    assert "boom" not in {node.id for node in ast.walk(ast.parse(bench.text)) if isinstance(node, ast.Name)}
    assert all(line.isprintable() for line in bench.text.split("\n"))
    bench.lint()


def test_it_writes_only_the_script(bench):
    before = set(bench.folder.iterdir())
    bench.convert(f"{GET}SAVE OUTFILE='a.sav'.\nAGGREGATE OUTFILE='b.sav' /BREAK=g /n=N.\nERASE FILE='study.sav'.\n")
    assert set(bench.folder.iterdir()) - before == {bench.script, bench.folder / "job.sps"}


def test_it_replaces_a_file_only_on_request_and_an_input_never(bench):
    Path("job.sps").write_text(GET + TEST)
    Path("old.py").write_text("mine")
    assert (bench.npar("convert", "job.sps", "-o", "old.py").status, Path("old.py").read_text()) == (2, "mine")
    assert bench.npar("convert", "job.sps", "-o", "old.py", "--overwrite").status == 0
    assert Path("old.py").read_text() == bench.npar("convert", "job.sps").out
    for source in map(Path, ("job.sps", "study.sav")):
        content = source.read_bytes()
        assert bench.npar("convert", "job.sps", "-o", source, "--overwrite").status != 0
        assert source.read_bytes() == content


@pytest.mark.parametrize("arguments", [["absent.sps"], ["job.sps", "--seed", "-1"], ["job.sps", "--data", "absent"]])
def test_wrong_usage(bench, arguments):
    Path("job.sps").write_text(GET)
    assert bench.npar("convert", *arguments).status == 2


def test_a_script_elsewhere_finds_its_files_from_any_working_folder(bench):
    for folder in ("scripts", "far"):
        Path(folder).mkdir()
    Path("job.sps").write_text(TEST + GET + TEST)
    assert bench.npar("convert", "job.sps", "--data", "study.sav", "-o", "scripts/job.py").status == 0
    assert str(bench.folder) not in Path("scripts/job.py").read_text()
    result = subprocess.run(
        [sys.executable, "../scripts/job.py"], cwd="far", capture_output=True, text=True, check=True
    )
    assert result.stdout == bench.npar("run", "job.sps", "--data", "study.sav").out


def test_a_file_that_was_found_in_the_working_folder_is_found_from_any_other(bench, monkeypatch):
    Path("syntax").mkdir()
    Path("syntax/job.sps").write_text(f"GET FILE='C:\\old\\STUDY.SAV'.\n{TEST}")
    bench.script = bench.folder / "job.py"
    assert bench.npar("convert", "syntax/job.sps", "-o", "job.py").status == 0
    expected = bench.npar("run", "syntax/job.sps").out
    monkeypatch.chdir("syntax")
    assert bench.execute() == expected


def test_without_the_data_a_script_does_not_make_half_of_a_saved_variable(bench):
    conversion = bench.convert(
        "REGRESSION /DEPENDENT a /ENTER b /SAVE RESID.\nIF (a > 1) RES_1 = 0.\nIF (a > 1) k = 0."
    )
    assert conversion.err.count("Not converted") == 1
    assert "RES_1 may come from REGRESSION" in conversion.err
