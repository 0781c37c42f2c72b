import json
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from npar.cli import main

FIXTURES = Path(__file__).parents[1] / "fixtures"
TEST = "NPAR TESTS /K-W=sleep BY therapy(1,3)."


@pytest.fixture(autouse=True)
def _in_a_copy_of_the_fixtures(tmp_path, monkeypatch):
    for name in ("pain.sav", "pain.sps"):
        shutil.copy(FIXTURES / name, tmp_path)
    monkeypatch.chdir(tmp_path)


def process(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([sys.executable, *arguments], check=False, **options)


def test_tables_go_to_standard_output_and_messages_to_standard_error(capsys):
    assert main(["run", "-e", "OOPS.\n" + TEST, "--data", "pain.sav"]) == 1
    out, err = capsys.readouterr()
    assert "Kruskal-Wallis H" in out
    assert "OOPS" not in out
    assert err.startswith("<syntax>:1:1: error:")
    assert err.endswith("Commands: 1 run, 0 skipped, 1 failed, 0 withheld.\n")


def test_spss_version_and_format(capsys):
    assert main(["run", "-e", TEST, "--data", "pain.sav", "--spss-version", "21", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["tables"][1]["cells"][0]["row"] == ["Chi-Square"]


def test_the_suffix_picks_the_format(capsys):
    assert main(["run", "pain.sps", "-o", "report.html"]) == 0
    assert capsys.readouterr().out == ""
    assert "<table" in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "Name a syntax file"),
        (["absent.sps"], "absent.sps"),
        (["pain.sps", "--data", "absent.sav"], "absent.sav"),
        (["pain.sps", "--data", "pain.sav", "--data", "pain.sav"], "NAME=FILE"),
        (["pain.sps", "-o", "report.pdf"], "format"),
        (["pain.sps", "-o", "absent/report.html"], "folder does not exist"),
        (["pain.sps", "-o", "reports/", "--format", "text"], "name of a folder"),
        (["pain.sps", "--plots"], "cannot hold plots"),
        (["pain.sps", "-o", "pain.sps", "--format", "text"], "reads that file"),
        (["pain.sps", "--encoding", "klingon"], "klingon"),
        (["pain.sps", "--spss-version", "0"], "release"),
    ],
)
def test_wrong_usage_exits_2_before_anything_runs(arguments, complaint, capsys):
    assert main(["run", *arguments]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert complaint in err


def test_a_script_that_cannot_be_written_is_wrong_usage():
    assert main(["convert", "pain.sps", "-o", "absent/pain.py"]) == 2


def test_options_may_stand_between_files_and_a_dash_is_standard_output(capsys):
    assert main(["run", "pain.sps", "-o", "-", "pain.sps"]) == 0
    assert capsys.readouterr().out.count("Kruskal-Wallis H") == 2
    assert sorted(path.name for path in Path().iterdir()) == ["pain.sav", "pain.sps"]


@pytest.mark.parametrize("arguments", [["run", "pain.sps", "--sed", "1"], ["convert", "pain.sps", "pain.sps"]])
def test_an_unknown_argument_is_refused(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert "unrecognized" in capsys.readouterr().err


@pytest.mark.skipif(os.name != "posix", reason="needs a working folder that can be removed")
def test_a_working_folder_that_is_gone(tmp_path, monkeypatch, capsys):
    Path("gone").mkdir()
    monkeypatch.chdir("gone")
    (tmp_path / "gone").rmdir()
    assert main(["run", str(tmp_path / "pain.sps")]) == 2
    assert "working folder" in capsys.readouterr().err


def test_a_report_never_replaces_a_file_that_the_syntax_read():
    before = Path("pain.sav").read_bytes()
    assert main(["run", "pain.sps", "-o", "pain.sav", "--format", "text"]) == 1
    assert Path("pain.sav").read_bytes() == before


def test_standard_input_in_an_ascii_locale():
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    syntax = f"VARIABLE LABELS sleep 'Süß'.\n{TEST}".encode()
    done = process("-m", "npar", "run", "-", "--data", "pain.sav", input=syntax, env=environment)
    assert done.returncode == 0
    assert "Kruskal-Wallis H" in done.stdout.decode("ascii")


def test_a_file_name_that_an_ascii_locale_cannot_spell():
    Path("süß.sav").write_bytes(Path("pain.sav").read_bytes())
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    syntax = f"GET FILE='süß.sav'.\nSAVE OUTFILE='é.sav'.\nGET FILE='C:/old/süß.sav'.\n{TEST}".encode()
    assert process("-m", "npar", "run", "-", input=syntax, env=environment).returncode == 0
    assert Path("é.sav").exists()


def test_a_closed_pipe_ends_the_run_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = process("-m", "npar", "run", "pain.sps", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [["run", "pain.sps"], ["--help"]])
def test_a_full_disk_is_an_error(arguments):
    with Path("/dev/full").open("wb") as full:
        done = process("-m", "npar", *arguments, stdout=full)
    assert done.returncode == 1
    assert done.stderr.decode().startswith("npar: error: Cannot write to standard output")


@pytest.mark.parametrize(
    ("format", "cause"), [("html", "Cannot write to standard output"), ("xlsx", "Cannot make the Excel report")]
)
def test_a_disk_that_fills_during_an_unbuffered_write_is_an_error(format, cause):
    resource = pytest.importorskip("resource")
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (1000, 1000))
    with Path("report").open("wb") as report:
        done = process("-uBm", "npar", "run", "pain.sps", "--format", format, stdout=report, preexec_fn=limit)
    assert done.returncode == 1
    assert done.stderr.decode().startswith(f"npar: error: {cause}")
    assert b"Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "lark"}),
        (["run", "pain.sps"], {"pandas", "scipy.stats", "matplotlib", "polars", "numpy.f2py", "numpy.testing"}),
    ],
)
def test_a_job_imports_only_what_it_needs(arguments, unwanted):
    # -X importtime would miss what importlib.import_module loads.
    code = (
        "import atexit, runpy, sys\n"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr))\n"
        "runpy.run_module('npar', run_name='__main__')"
    )
    job = process("-c", code, *arguments)
    imported = set(job.stderr.decode().split())
    assert job.returncode == 0
    assert "npar.cli" in imported
    assert not imported & unwanted


def test_a_deferred_part_of_numpy_loads_when_it_is_used():
    code = (
        "import sys; from npar.cli import main\n"
        "assert main(['run', 'pain.sps', '-o', 'out.txt']) == 0\n"
        "import numpy; numpy.testing.assert_equal(1, 1)\n"
        "print(numpy.testing is sys.modules['numpy.testing'])"
    )
    assert process("-c", code).stdout.strip() == b"True"
