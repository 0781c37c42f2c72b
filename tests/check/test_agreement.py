"""`npar check` without the data against `npar run` with them, which is the second route for every verdict."""

import math
import random

import pytest

import npar
from jobs import INTERNAL_FAULT, inline, run, run_ok
from npar.migrate.check.audit import audit_file

DATA = inline(
    "x (F8) m (F8) y (F8) g (F8) s (A4) t (A4)",
    (1, 2, 6, 1, "a", "p"),
    (2, 1, 5, 1, "b", "q"),
    (3, 4, 4, 2, "a", "p"),
    (4, 3, 3, 2, "b", "q"),
)
TESTS = "NPAR TESTS /M-W=x BY g(1,2); NPAR TESTS /M-W=y BY g(1,2); NPAR TESTS /RUNS(MEAN)=m"
OPENINGS = {"inline": DATA, "file": "GET FILE='d.sav'.\n", "window": ""}

# No verdict on these needs the data.
DECIDED = [
    "FREQUENCIES ALL",
    "Now compare the groups",
    "HOST COMMAND=['touch ran']",
    "MATRIX; COMPUTE x={1}; END MATRIX",
    "RMV /x=TREND(x)",
    "RMV /z=TREND(x); COMPUTE y=z",
    "SHIFT VALUES VARIABLE=y RESULT=x LAG=1",
    "COMPUTE x=NOSUCH(y)",
    "COMPUTE x=(x+1)*NOSUCH(x,m,y,g,s,t)",
    "COMPUTE x=NOSUCH(m TO g)",
    "COMPUTE x=NOSUCH(y); COMPUTE x=y",
    "COMPUTE x=ABS(y,m)",
    "COMPUTE x=1+'a'",
    "RECODE y (oops) INTO x",
    "MISSING VALUES x (oops)",
    "MISSING VALUES ALL (oops)",
    "COMPUTE z=1\nSELECT IF x>1",
    "TEMPORARY; SELECT IF NOSUCH(x)",
    "TEMPORARY; SELECT IF NOSUCH(x); T-TEST PAIRS=x y",
    "TEMPORARY; SORT CASES BY x",
    "RMV /w=TREND(x); WEIGHT BY w",
    "RMV /w=TREND(x); WEIGHT BY w; WEIGHT OFF",
    "RMV /z=TREND(x); SORT CASES BY z",
    "RMV /x=TREND(x); LIST",
    "RMV /x=TREND(x); RANK x /RANK INTO r; COMPUTE y=r",
    "RMV /x=TREND(x); RENAME VARIABLES (x y = y x)",
    "RMV /x=TREND(x); DO IF x>1; COMPUTE y=1; END IF",
    "DO IF x=1; COMPUTE y=1",
    "CORRELATIONS x y /MATRIX=OUT(*)",
    "BEGIN PROGRAM.\nopen('ran', 'w')\nEND PROGRAM",
    "!undefined x",
    "INSERT FILE='absent.sps'",
    "RMV /x=TREND(x); SAVE OUTFILE='s.sav'; GET FILE='s.sav'",
    "SAVE OUTFILE='s.sav' /DROP=x; GET FILE='s.sav'",
    "SAVE OUTFILE='s.sav'; XSAVE OUTFILE='s.sav'; GET FILE='s.sav'",
    "DATASET DECLARE d; DATASET ACTIVATE d",
    "DATASET NAME a; DATASET COPY b; RMV /x=TREND(x); DATASET ACTIVATE b",
    "DATASET NAME a; DATASET COPY b; DATASET CLOSE b; DATASET ACTIVATE b",
    "DELETE VARIABLES x",
    "RENAME VARIABLES (x=z)",
    "GET FILE='d.sav' /KEEP=x g",
    "GET FILE='d.sav' /RENAME=(x=z) /KEEP=z y g m",
    "GET FILE='d.sav' /KEEP=x TO g",
    "GET FILE='d.sav' /RENAME=(s TO t = a1 TO a2) (x TO y = m x y)",
    "SAVE OUTFILE='s.sav' /KEEP=x TO g; GET FILE='s.sav'",
    "MATCH FILES /FILE=* /KEEP=x TO g",
    "MATCH FILES /FILE='d.sav' /IN=i /FILE='d.sav' /RENAME=(x=z) /KEEP=x y g m; SELECT IF i",
    "TEMPORARY; MATCH FILES /FILE=* /FILE='d.sav'",
    "MATCH FILES /FILE=* /TABLE='d.sav' /RENAME=(x=z)",
    "MATCH FILES /FILE=* /FILE='d.sav' /RENAME=(x=z) /FIRST=f",
    "ADD FILES /FILE=* /TABLE='d.sav' /BY g",
    "STRING u (A4); SAVE OUTFILE='u.sav'; ADD FILES /FILE='u.sav' /FILE='d.sav' /RENAME=(s=u)",
    "DATASET DECLARE a; AGGREGATE /OUTFILE=a /BREAK=g /x m y=MEAN(x TO y); DATASET ACTIVATE a",
    "AGGREGATE /OUTFILE=* /BREAK=x TO g /n=N",
    "SORT CASES BY x TO g; NPAR TESTS /WILCOXON=ALL",
    "NEW FILE",
    "SORT CASES BY x y g m; REGRESSION /DEPENDENT x /ENTER y /SAVE RESID; NPAR TESTS /FRIEDMAN=ALL",
    "RMV /x=TREND(x); NPTESTS /INDEPENDENT TEST(x) GROUP(s); NPTESTS /INDEPENDENT TEST(y m) GROUP(s) MANN_WHITNEY",
    "NPTESTS /ONESAMPLE TEST(s) BINOMIAL(SUCCESSCATEGORICAL=LIST('a')); NPTESTS /RELATED TEST(x TO y) FRIEDMAN",
    "GET FILE='d.sav' /KEEP=x y g m; AGGREGATE /OUTFILE=* /BREAK=x TO m /n=N",
    "RMV /x=TREND(x); NONPAR CORR x y; NONPAR CORR y WITH m g",
    "NONPAR CORR x y g m /MATRIX=OUT(*)",
    "NONPAR CORR x TO g /MATRIX=OUT('c.sav'); GET FILE='c.sav'",
    "DESCRIPTIVES x (z) y /SAVE; NPAR TESTS /WILCOXON=z WITH Zy",
    "RMV /x=TREND(x); DESCRIPTIVES x (z) m /SAVE; COMPUTE y=z",
    "TEMPORARY; SELECT IF x>1; DESCRIPTIVES ALL /SAVE",
    "IF (s='a' AND t='p' AND x=1 AND y=2 AND m=3 AND g=1) x=2",
    "COMPUTE t=CONCAT(s,t); COMPUTE x=LENGTH(s)+m",
    "RECODE s t ('a'=1) INTO n1 TO n2",
    "RECODE x (1='a') INTO s",
    "RECODE x TO y (1=2) INTO n1 n2 n3",
    "COMPUTE x=SUM.3(x TO y)",
    "DO IF s=t OR s='a'; COUNT n=s t ('a') x (1); END IF",
    "VALUE LABELS s 'a' 'A' /x 1 'one'; MISSING VALUES s ('a') x (9); FORMATS x TO y (F4.1)",
    "STRING u (A2); COMPUTE u=s; COMPUTE u=1",
    "VECTOR v=x TO y; LOOP #i=1 TO 3; COMPUTE v(#i)=1; END LOOP",
    "DO REPEAT v=x TO y /n=1 TO 3; COMPUTE v=n; END REPEAT",
    "DO REPEAT v=x y; COMPUTE v=NOSUCH(v); END REPEAT",
    "AUTORECODE s /INTO n; ALTER TYPE s (A8); SPLIT FILE BY s",
    "AGGREGATE /BREAK=g /x=MEAN(x) /y=PIN(s,'a','b') /OUTFILE=*",
    "AGGREGATE /OUTFILE=* /BREAK=g /x=MEAN(x) /y=PIN(s,'a','b')",
    "AGGREGATE /OUTFILE='a.sav' /BREAK=g /n=N; MATCH FILES /FILE=* /TABLE='a.sav' /BY g",
    "RMV /x=TREND(x); ADD FILES /FILE=* /FILE='d.sav'",
    "MATCH FILES /FILE=* /DROP=x",
    "VARSTOCASES /MAKE v FROM x y /INDEX=i",
    "NPAR TESTS /WILCOXON=x TO y WITH x m g (PAIRED) /FRIEDMAN=x TO y",
    "NPAR TESTS /WILCOXON=x y WITH m (PAIRED)",
    "NPAR TESTS /M-W=x BY",
    "INPUT PROGRAM; LOOP x=1 TO 4; COMPUTE g=MOD(x,2)+1; END CASE; END LOOP; END FILE; END INPUT PROGRAM",
]
UNDECIDED = [
    "DELETE VARIABLES s t; REGRESSION /DEPENDENT x /ENTER y /SAVE RESID; COMPUTE z=1; NPAR TESTS /FRIEDMAN=x TO z",
    "RMV /m=TREND(m); NPAR TESTS /FRIEDMAN=x TO y",
    "RMV /m=TREND(m); COMPUTE y=MEAN(x TO y)",
    "RECODE x TO y (oops)",
    "RMV /x=TREND(x); STRING u (A4); DATASET COPY c; ADD FILES /FILE=c /FILE='d.sav' /RENAME=(s=u)",
    "GET FILE='d.sav' /KEEP=x m y g; RECODE x TO y (oops)",
    "DO REPEAT v=x TO y; COMPUTE v=NOSUCH(v); END REPEAT",
    "REGRESSION /DEPENDENT x /ENTER y /SAVE RESID; NPAR TESTS /K-S(NORMAL)=RES_1",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_ok(DATA + "SAVE OUTFILE='d.sav'.")
    return tmp_path


def both(folder, commands, opening):
    """The audit, and the lines on which the run gave an error."""
    job = folder / "job.sps"
    job.write_text(OPENINGS[opening] + f"{commands}; {TESTS}.".replace("; ", ".\n"))
    before = set(folder.iterdir())
    audit = audit_file(job)
    assert set(folder.iterdir()) == before
    assert not [finding for finding in audit.findings if INTERNAL_FAULT in finding.text]
    output = npar.run_file(job, "d.sav" if any(need.kind == "open" for need in audit.needs) else None)
    for written in set(folder.iterdir()) - before:
        written.unlink()
    return audit, {(m.line, " is withheld" in m.text) for m in output.messages if m.severity == "error"}


def errors(audit):
    return {(finding.line, finding.verdict == "withheld") for finding in audit.findings if finding.obstacle}


def uncertain_lines(audit):
    return {finding.line for finding in audit.findings if finding.verdict == "uncertain"}


@pytest.mark.parametrize("opening", ["inline", "file"])
@pytest.mark.parametrize("commands", DECIDED)
def test_the_same_commands_fail_and_are_withheld(commands, opening, folder):
    audit, real = both(folder, commands, opening)
    assert errors(audit) == real
    assert not uncertain_lines(audit)


@pytest.mark.parametrize("commands", UNDECIDED)
def test_what_only_the_data_can_tell_is_uncertain(commands, folder):
    audit, real = both(folder, commands, "file")
    assert errors(audit) < real
    assert {line for line, _ in real - errors(audit)} <= uncertain_lines(audit)


def test_no_error_is_invented_in_mixed_jobs(folder):
    pieces = random.Random(1)
    for _ in range(60):
        commands = "; ".join(pieces.sample(DECIDED + UNDECIDED, 3))
        audit, real = both(folder, commands, pieces.choice(list(OPENINGS)))
        foreseen, actual = ({line for line, _ in each} for each in (errors(audit), real))
        # After an error that only the data could tell, the two are in different states.
        parting = min(actual - foreseen, default=math.inf)
        assert {line for line in foreseen if line < parting} <= actual, commands


def test_commands_are_counted_as_a_run_counts_them(folder):
    audit, _ = both(folder, "T-TEST PAIRS=x y; RMV /x=TREND(x); Nonsense", "file")
    assert dict(audit.commands) == {"run": 3, "skipped": 2, "failed": 1, "withheld": 1}
    assert run((folder / "job.sps").read_text()).summary == "Commands: 3 run, 2 skipped, 1 failed, 1 withheld."
