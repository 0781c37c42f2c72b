import io
import runpy
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import pytest

from npar.cli import main

ROOT = Path(__file__).parents[2]
STUDY = """DATA LIST LIST /id g a b c (F4.0) w (F4.1) s (A6).
BEGIN DATA
1 1 3 0 9 1.5 ab
2 1 . 2 1 2 abc
3 2 0 . 2 1 ""
4 2 9 4 . 0 "b c"
5 3 2 2 0 3 12
6 3 -1 1 5 . ab
7 1 4 9 3 1 Zoë
8 2 1 1 1 2.5 x
END DATA.
MISSING VALUES c (9) s ('x').
VALUE LABELS g 1 'one' 2 'two'.
"""


@dataclass
class Outcome:
    status: int
    out: str
    err: str


def captured(function, *arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = function(*arguments)
    out.flush()
    return Outcome(status, out.buffer.getvalue().decode(), err.getvalue())


class Bench:
    """A working folder that holds study.sav."""

    study = STUDY

    def __init__(self, folder):
        self.folder = folder
        self.scripts = 0
        assert self.npar("run", "-e", STUDY + "SAVE OUTFILE='study.sav'.").status == 0

    def npar(self, *arguments):
        return captured(main, list(map(str, arguments)))

    def convert(self, syntax, *options):
        """How the conversion went. `script` is then the file that it wrote."""
        self.scripts += 1
        self.script = self.folder / f"job{self.scripts}.py"
        Path("job.sps").write_text(syntax, encoding="utf-8")
        return self.npar("convert", "job.sps", "-o", self.script, *options)

    @property
    def text(self):
        return self.script.read_text(encoding="utf-8")

    def execute(self):
        return captured(runpy.run_path, str(self.script)).out

    def same(self, syntax, *options, blind=False):
        """The expected text is that of `npar run`. If `blind`, study.sav is out of sight during the conversion."""
        if blind:
            Path("study.sav").rename("hidden")
        conversion = self.convert(syntax, *options)
        if blind:
            Path("hidden").rename("study.sav")
        assert conversion.status == 0, conversion.err
        before = set(self.folder.rglob("*.sav"))
        expected = self.npar("run", "job.sps", *options)
        assert (expected.status, bool(expected.out)) == (0, True), expected.err
        written = set(self.folder.rglob("*.sav")) - before
        for path in written:
            path.unlink()
        assert self.execute() == expected.out, f"{syntax}\n{self.text}"
        assert set(self.folder.rglob("*.sav")) - before == written
        for path in written:
            path.unlink()

    def lint(self):
        pytest.importorskip("ruff")
        command = [sys.executable, "-m", "ruff", "check", "--no-cache", "--config", "pyproject.toml", str(self.folder)]
        result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
        assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Bench(tmp_path)
