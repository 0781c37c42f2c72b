"""Times whole processes: npar beside a SciPy script and PSPP (if it is installed), and npar as its work grows.

Needs a Unix system and the extra `test`. With --huge it adds ten million cases, and PSPP on a million.
"""

import argparse
import compileall
import multiprocessing
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import npar

NPAR = [str(Path(sys.executable).with_name("npar"))]
NPAR_JOB = [*NPAR, "run", "job.sps"]
SCIPY_JOB = [sys.executable, str(Path(__file__).resolve().with_name("scipy_script.py")), "survey.sav"]
PSPP_JOB = ["pspp", "job.sps"]
USED = ["g2", "g5", "q1", "q2", "q3", "q4", "q5", "x1", "x2", "x3", "b1", "b2", "b3"]
READERS = {
    "pyreadstat": f"import pyreadstat; pyreadstat.read_sav('survey.sav', usecols={USED})",
    "polars-readstat": "from polars_readstat import scan_readstat; "
    f"scan_readstat('survey.sav', preserve_order=True).select({USED}).collect()",
    "npar": f"from npar.data.reading import read_data; read_data('survey.sav', tell=print, wanted=lambda _: {USED})",
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(command: Sequence[str], folder: Path) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed in {folder}.")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def compare(title: str, runs: Mapping[str, tuple[Sequence[str], Path]], repeats: int) -> None:
    """The commands take turns, so that a busy moment hits them alike. Ratios are to the first."""
    rounds = [{name: measure(*run) for name, run in runs.items()} for _ in range(repeats)]
    seconds = {name: statistics.median(costs[name].seconds for costs in rounds) for name in runs}
    print(f"\n{title} (median of {repeats})")
    for name in runs:
        ratio = seconds[name] / next(iter(seconds.values()))
        peak = max(costs[name].megabytes for costs in rounds)
        print(f"  {name:<28}{seconds[name]:8.2f} s{ratio:8.2f} x{peak:8.0f} MB", flush=True)


def _write(job: str, folder: Path, size: int) -> None:
    import jobs

    getattr(jobs, job)(folder, size)


def prepared(job: str, size: int, scratch: Path) -> Path:
    """Written by another process: a child's peak memory starts from that of its parent."""
    folder = scratch / f"{job}-{size}"
    writer = multiprocessing.Process(target=_write, args=(job, folder, size))
    writer.start()
    writer.join()
    return folder


def contenders(folder: Path, *, with_pspp: bool) -> dict[str, tuple[Sequence[str], Path]]:
    commands = {"SciPy script": SCIPY_JOB, "npar": NPAR_JOB}
    if with_pspp and shutil.which("pspp"):
        commands["PSPP"] = PSPP_JOB
    return {name: (command, folder) for name, command in commands.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--huge", action="store_true")
    huge = parser.parse_args().huge
    # pip compiles the peers as it installs them, but not an editable npar.
    compileall.compile_dir(Path(npar.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        compare("Start", {"npar --help": ([*NPAR, "--help"], scratch)}, 9)
        compare("200 cases", contenders(prepared("survey", 200, scratch), with_pspp=True), 21)
        million = prepared("survey", 1_000_000, scratch)
        compare("1,000,000 cases", contenders(million, with_pspp=False), 3)
        readers = {name: ([sys.executable, "-c", code], million) for name, code in READERS.items()}
        compare("Only reading 13 columns of them", readers, 3)
        for job, unit, sizes in (
            ("wide", "variables, 3 used", (3, 2000)),
            ("split", "split groups", (1000, 2000, 4000)),
            ("many_variables", "variables in M-W", (500, 1000, 2000)),
        ):
            runs = {f"{size:,} {unit}": (NPAR_JOB, prepared(job, size, scratch)) for size in sizes}
            compare("npar as the work grows", runs, 3)
        if huge:
            ten_million = prepared("survey", 10_000_000, scratch)
            compare("npar", {"1,000,000 cases": (NPAR_JOB, million), "10,000,000 cases": (NPAR_JOB, ten_million)}, 3)
            compare("1,000,000 cases", contenders(million, with_pspp=True), 1)


if __name__ == "__main__":
    main()
