"""Expected values are worked out by hand from the rules in SPSS's Command Syntax Reference."""

import pytest

from jobs import data_after, inline, run, texts
from npar.runtime.transform import carrying, making

DATA = inline("a (F8.0) s (A2)", (1, "7"), (2, "x"), (None, "7"), (9, "-"), (3, "x")) + "MISSING VALUES a (9).\n"
_ = None
# Commands are separated by semicolons here. Each program leaves its result in r.
PROGRAMS = {
    "IF a GT 1 r EQ 2": [_, 2, _, _, 2],
    "COMPUTE r = a; MISSING VALUES a (1)": [_, 2, _, 9, 3],
    "COMPUTE r = a; TEMPORARY; MISSING VALUES a (1); COMPUTE r = 0; EXECUTE": [1, 2, _, _, 3],
    "COMPUTE b = a; RENAME VARIABLES (a b = b r); COMPUTE r = r + b": [2, 4, _, _, 6],
    "COMPUTE r = VALUE(a); IF (a = 1) a = 5": [1, 2, _, 9, 3],
    "DO IF a = 1; COMPUTE r = 1; ELSE IF a = 2; COMPUTE r = 2; ELSE; COMPUTE r = 0; END IF": [1, 2, _, _, 0],
    "RECODE a (1 = 5) (1 THRU HI = 6) INTO r": [5, 6, _, 6, 6],
    "RECODE a (MISSING = 0) (2 EQ SYSMIS) (ELSE = COPY) INTO r": [1, _, 0, 0, 3],
    # PSPP makes the unmatched cases missing.
    "COMPUTE r = 4; RECODE a (SYSMIS = 0) INTO r": [4, 4, 0, 4, 4],
    "RECODE s (CONVERT) ('-' = 11) INTO r": [7, _, 7, 11, _],
    "STRING r (A3); RECODE a (LO THRU 2 = 'low') INTO r": ["low", "low", "", "", ""],
    "COUNT r = a (MISSING, 1) s ('7')": [2, 0, 2, 1, 0],
    "STRING r (A4); COMPUTE r = 'a'; COMPUTE SUBSTR(r, 3, 1) = CONCAT(s, 'z'); N OF CASES 2": ["a 7", "a x"],
    "VALUE LABELS a 9 'none'; STRING r (A4); COMPUTE r = VALUELABEL(a)": ["", "", "", "none", ""],
    "N OF CASES 2; SELECT IF a > 1; COMPUTE r = a": [2, 3],
    "COMPUTE r = $CASENUM; SELECT IF a > 1": [1, 2],
    "COMPUTE r = a; SELECT IF $CASENUM > 1": [],
    "COMPUTE r = LAG(a); SELECT IF s = 'x'": [_, 2],
    "COMPUTE r = LAG(a); COMPUTE a = 7": [_, 7, 7, 7, 7],
    "COMPUTE r = SUM(LAG(r), a)": [1, 3, 3, 3, 6],
    # PSPP starts a LEAVE variable as missing.
    "IF (a > 0) r = r + a; LEAVE r": [1, 3, 3, 3, 6],
    "COMPUTE #n = #n + 1; SELECT IF a > 1; COMPUTE r = #n": [2, 5],
    "IF (a > 1) #last = a; COMPUTE r = #last": [0, 2, 2, 2, 3],
    "COMPUTE r = 0; LOOP #i = 1 TO a * 50; COMPUTE r = r + 1; END LOOP": [50, 100, 0, 0, 150],
    "COMPUTE r = 0; LOOP; COMPUTE r = r + 1; END LOOP IF a = 1": [1, 40, 1, 1, 40],
    "LOOP r = 3 TO 1 BY -1; DO IF r = a; BREAK; END IF; END LOOP": [1, 2, 0, 0, 3],
    "LOOP r = 1 TO 2; SELECT IF a <> r; END LOOP": [3],
    "VECTOR v(2); COMPUTE v(a) = a * 10; COMPUTE r = SUM(v(1), v(a))": [20, 20, _, _, _],
    "INPUT PROGRAM; LOOP #i = 1 TO 3; COMPUTE r = SUM(LAG(r), #i, $CASENUM); END CASE; END LOOP; END FILE; "
    "END INPUT PROGRAM; SELECT IF r > 2": [6, 12],
    "INPUT PROGRAM; COMPUTE r = $CASENUM; END INPUT PROGRAM; N OF CASES 2": [1, 2],
    "INPUT PROGRAM; DATA LIST FREE /n; LOOP r = 1 TO n; END CASE; END LOOP; END INPUT PROGRAM; "
    "BEGIN DATA\n2 3\nEND DATA": [1, 2, 1, 2, 3],
}


def job(program):
    return DATA + program.replace("; ", ".\n") + ".\n"


@pytest.mark.parametrize("guesses", [carrying.MAX_GUESSES, 1, 0], ids=["at once", "after a guess", "case by case"])
@pytest.mark.parametrize(("program", "expected"), PROGRAMS.items())
def test_program(program, expected, guesses, monkeypatch):
    monkeypatch.setattr(carrying, "MAX_GUESSES", guesses)
    assert data_after(job(program))["r"] == expected


def test_scratch_variables_and_indexes_that_are_written_first_do_not_look_back(monkeypatch):
    monkeypatch.delattr(carrying, "_Stretch")
    program = "COMPUTE #t = 0; LOOP #i = 1 TO 3; COMPUTE #d = #i * a; COMPUTE #t = #t + #d; END LOOP; COMPUTE r = #t"
    data = data_after(job(program))
    assert (list(data), data["r"]) == (["a", "s", "r"], [6, 12, _, _, 18])


@pytest.mark.parametrize("before", ["", "COMPUTE i = $CASENUM; "])
def test_sample_takes_exactly_n_of_the_first_m(before):
    syntax = inline("k", *[(k,) for k in range(60)]) + f"{before}SAMPLE 7 FROM 30.".replace("; ", ".\n")
    chosen = data_after(syntax)["k"]
    assert len(chosen) == 7
    assert max(chosen) < 30


def test_declarations():
    data = data_after(job("NUMERIC n1 TO n2 (F3) / m; STRING t (A1); DELETE VARIABLES s n1"))
    assert list(data) == ["a", "n2", "m", "t"]


@pytest.mark.parametrize(
    ("program", "words"),
    [
        ("LOOP #i = 1 TO 1e12; END LOOP", "at most 1,000,000 times"),
        ("LOOP #i = 1 TO 1e4; LOOP #j = 1 TO 1e4; END LOOP; END LOOP", "at most 1,000,000 times"),
        ("LOOP #i = 1 TO 3; COMPUTE #i = 1; END LOOP", "change its index"),
        ("DO IF a; " * 51 + "END IF", "nested at most 50"),
        ("VECTOR v(999999999)", "at most 100,000"),
        ("DO IF a = 1", "has no END IF"),
        ("DO IF a = 1; END LOOP", "before the end of the DO IF"),
        ("BREAK", "no LOOP"),
        ("END CASE", "no open INPUT PROGRAM"),
        ("RECODE s ('x' = 'long')", "does not fit"),
        ("TEMPORARY; COMPUTE r = LAG(a)", "TEMPORARY"),
        ("INPUT PROGRAM; COMPUTE r = 1; END INPUT PROGRAM", "never end"),
        ("INPUT PROGRAM; LOOP #i = 1 TO 1e9; END CASE; END LOOP; END FILE; END INPUT PROGRAM", "makes cases"),
        ("INPUT PROGRAM; DO IF 0; END FILE; END IF; END INPUT PROGRAM", "at most 100 cases"),
    ],
    ids=lambda text: text[:30],
)
def test_refusal(program, words, monkeypatch):
    monkeypatch.setattr(making, "MAX_MADE_CASES", 100)
    assert words in texts(run(job(program + "; EXECUTE")), "error")[0]
