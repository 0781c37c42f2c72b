"""Times transformations, in process. Run it as `python benchmarks/transformations.py`."""

import time

import numpy as np
import pandas as pd

import npar
from npar.runtime import registry
from npar.syntax.macros.expansion import Macros
from npar.syntax.reader import read_statements, split_text

MILLION = 1_000_000


def commands(count: int) -> str:
    return "".join(f"COMPUTE y{at} = a * {at} + b.\n" for at in range(count))


# What is timed, on how many cases, and the seconds that it should stay under.
WORK = [
    ("COMPUTE", "COMPUTE y = (a + b) / 2 * x.", MILLION, 0.1),
    ("IF", "IF (a > 3 AND b < 5) y = x.", MILLION, 0.1),
    ("RECODE", "RECODE a (1, 2 = 1) (3 THRU 5 = 2) (MISSING = 9) (ELSE = COPY) INTO y.", MILLION, 0.1),
    ("SELECT IF", "SELECT IF a > 3 AND x < 1.", MILLION, 0.1),
    ("scratch variable", "COMPUTE #d = a - b.\nCOMPUTE y = #d * #d.", MILLION, 0.1),
    ("LOOP of 10 turns", "COMPUTE y = 0.\nLOOP #i = 1 TO 10.\nCOMPUTE y = y + #i * x.\nEND LOOP.", MILLION, 1),
    ("$CASENUM beside SELECT IF", "COMPUTE y = $CASENUM.\nSELECT IF a > 3.", MILLION, 1),
    ("counter within groups", "COMPUTE y = 1.\nIF (a = LAG(a)) y = LAG(y) + 1.", MILLION, 2),
    ("running total by LEAVE", "COMPUTE y = SUM(y, x).\nLEAVE y.", 100_000, 5),
    ("running total by LAG", "COMPUTE y = x.\nIF ($CASENUM > 1) y = LAG(y) + x.", 100_000, 5),
    (
        "input program of 100,000 cases",
        "INPUT PROGRAM.\nLOOP #i = 1 TO 100000.\nCOMPUTE y = RV.NORMAL(0, 1).\nEND CASE.\nEND LOOP.\nEND FILE.\n"
        "END INPUT PROGRAM.",
        1,
        5,
    ),
    *((f"{count:,} commands", commands(count), 200, count * 6e-4) for count in (10_000, 20_000)),
    ("sum of 2,000 terms", "COMPUTE y = " + "\n + ".join(["x"] * 2000) + ".", 200, 0.5),
]


def seconds(syntax: str, case_count: int) -> float:
    """The CPU time to parse and run the syntax on data that are open already."""
    random = np.random.default_rng(1)
    columns = {name: random.integers(1, 10, case_count).astype(float) for name in "ab"}
    session = npar.Session(pd.DataFrame({**columns, "x": random.normal(size=case_count)}))
    session.run("MISSING VALUES a b (9).\nEXECUTE.", strict=True)
    start = time.process_time()
    session.run(f"{syntax}\nEXECUTE.", strict=True)
    return time.process_time() - start


def parsing_seconds(syntax: str) -> float:
    start = time.process_time()
    for statement in read_statements(split_text(syntax, "benchmark"), Macros()):
        registry.parse(statement)
    return time.process_time() - start


def main() -> None:
    print(f"{'Work':<32}{'Cases':>10}{'Seconds':>9}{'Target':>8}")
    for name, syntax, case_count, target in WORK:
        if case_count == MILLION:
            seconds(syntax, 10)  # Builds the parsers.
        print(f"{name:<32}{case_count:>10,}{seconds(syntax, case_count):>9.3f}{target:>8.1f}", flush=True)
    print(f"{'10,000 commands, parsed only':<42}{parsing_seconds(commands(10_000)):>9.3f}{3:>8.1f}")


if __name__ == "__main__":
    main()
