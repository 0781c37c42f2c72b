"""Check that the script of `npar convert` prints what `npar run` prints, for each reference case that runs cleanly.

usage: check_convert.py FOLDER...     (a case is NAME.sps with NAME.json beside it)
"""

import io
import json
import runpy
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

from npar.cli import main as npar_main

CONFIGURATION = Path(__file__).resolve().parents[1] / "pyproject.toml"


def captured(function, *arguments):
    """The result, the standard output and the standard error."""
    out, errors = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), io.StringIO()
    with redirect_stdout(out), redirect_stderr(errors):
        result = function(*arguments)
    out.flush()
    return result, out.buffer.getvalue().decode(), errors.getvalue()


def options_of(case, wanted):
    options = ["--data", str(case.parent / wanted["data"])] if "data" in wanted else []
    for key in ("spss_version", "encoding"):
        options += [f"--{key.replace('_', '-')}", str(wanted[key])] if wanted.get(key) else []
    return options


def outcome(case, script):
    """ "same", "left out" if the job itself has an error, or else what is wrong."""
    wanted = json.loads(case.with_suffix(".json").read_text(encoding="utf-8"))
    options, jobs = options_of(case, wanted), [case, case]
    if wanted.get("writes_files"):
        jobs = [Path(shutil.copy(case, tempfile.mkdtemp(dir=script.parent))) for _ in jobs]
    status, expected, _ = captured(npar_main, ["run", str(jobs[0]), *options])
    if status:
        return "left out"
    status, _, errors = captured(npar_main, ["convert", str(jobs[1]), "-o", str(script), *options])
    if status:
        return f"was not converted: {errors.strip()}"
    printed = captured(runpy.run_path, str(script))[1]
    return "same" if printed == expected else "prints other tables"


def main(folders):
    cases = [case.resolve() for folder in folders for case in sorted(Path(folder).glob("*.sps"))]
    outcomes = []
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        for number, case in enumerate(cases):
            try:
                outcomes.append(outcome(case, Path(scratch, f"case_{number}.py")))
            except Exception as error:
                outcomes.append(f"raised {error!r}")
            if outcomes[-1] not in ("same", "left out"):
                print(f"{case.parent.name}/{case.stem}: {outcomes[-1]}")
        lint = [sys.executable, "-m", "ruff", "check", "--quiet", "--no-cache", "--config", str(CONFIGURATION), scratch]
        is_clean = subprocess.run(lint, cwd=CONFIGURATION.parent, check=False).returncode == 0
    same, left_out = outcomes.count("same"), outcomes.count("left out")
    failed = len(outcomes) - same - left_out
    print(f"convert: {same} the same, {failed} failed, {left_out} left out because the job has an error")
    return 0 if same and not failed and is_clean else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
