"""What may differ from SPSS's after a command fails. NOPE stands for any function that npar lacks."""

import pytest

import npar
from jobs import inline

CASES = "the cases"
SPOIL = "COMPUTE a = NOPE(1)"
PROGRAMS = {
    f"{SPOIL}; COMPUTE x = a; COMPUTE y = b": "a x",
    f"COMPUTE x = a; {SPOIL}": "a",
    f"{SPOIL}; COMPUTE x = a; COMPUTE a = b": "x",
    f"{SPOIL}; IF (b = 1) a = 1": "a",
    f"{SPOIL}; IF (a = 1) x = 1; RECODE a (1 = 2) INTO y; COUNT z = a (1)": "a x y z",
    f"{SPOIL}; RECODE b (1 = 2) INTO a": "a",
    f"{SPOIL}; RECODE b (ELSE = 2) INTO a": "",
    f"{SPOIL}; SELECT IF a > 1": CASES,
    f"{SPOIL}; DO IF a; SAMPLE .5; END IF": CASES,
    f"{SPOIL}; DO IF b = 1; COMPUTE x = 1; ELSE IF a; ELSE; COMPUTE y = 1; END IF": "a y",
    f"{SPOIL}; NUMERIC x y; LOOP #i = 1 TO 2; COMPUTE y = x; COMPUTE x = a; END LOOP": "a x y",
    f"{SPOIL}; LOOP #i = 1 TO 2; COMPUTE x = #i; DO IF a; BREAK; END IF; END LOOP": "a x",
    f"COMPUTE x = LAG(a); {SPOIL}": "a x",
    f"NUMERIC #s; COMPUTE x = #s; {SPOIL}; COMPUTE #s = a": "a x",
    f"NUMERIC t; LEAVE t; COMPUTE x = t; {SPOIL}; COMPUTE t = a": "a t x",
    f"VECTOR v = a TO b; {SPOIL}; COMPUTE x = v(b)": "a x",
    f"VECTOR v(2); {SPOIL}; COMPUTE v(a) = 1": "a v1 v2",
    f"COMPUTE x = 1; {SPOIL}; RENAME VARIABLES (a b = b a); COMPUTE x = a; COMPUTE y = b": "b y",
    f"TEMPORARY; {SPOIL}; EXECUTE": "",
    "COMPUTE #s = NOPE(1); COMPUTE x = #s": "x",
    "COMPUTE x = a; MISSING VALUES a (1 2 3 4)": "a x",
    f"{SPOIL}; MISSING VALUES a (1 2 3 4); COMPUTE a = 1; COMPUTE x = a; COMPUTE y = a; COMPUTE y = 1": "a x",
    "STRING s (A0); COMPUTE x = (s = 'a'); COMPUTE s = 1": "s x",
    "NUMERIC a": "",
    "DO IF NOPE(1); COMPUTE x = 1; ELSE; COMPUTE y = 1; END IF; COMPUTE z = 1": "x y",
    "DO IF a = 1; COMPUTE x = 1; ELSE IF (; COMPUTE y = 1; END IF": "y",
    "LOOP i = 1 TO; COMPUTE x = 1; END LOOP; COMPUTE y = 1": "i x",
    "LOOP; COMPUTE x = 1; END LOOP IF NOPE(1); COMPUTE y = 1": "x",
    "DO IF a = 1\nCOMPUTE b = 1; END IF": CASES,
    "DO IF a = 1; ELSE\nCOMPUTE b = 1; END IF": CASES,
    "DO IF a = 1; COMPUTE x = 1": CASES,
    "DO IF a = 1; FREQUENCIES a; COMPUTE x = 1": CASES,
    "COMPUTE a = 5; LOOP #i = 1 TO 1e9; END LOOP": CASES,
    "VECTOR v = a TO b; VECTOR v = b TO nope; COMPUTE x = v(1)": "x",
    "REGRESSION /SAVE PRED; COMPUTE pre_1 = pre_1 * 2": "pre_1",
    f"INPUT PROGRAM; NUMERIC a; LOOP #i = 1 TO 2; COMPUTE x = LAG(a); COMPUTE y = 1; {SPOIL}; END CASE; END LOOP; "
    "END FILE; END INPUT PROGRAM": "a x",
    "INPUT PROGRAM; DO IF NOPE(1); END FILE; END IF; END INPUT PROGRAM": CASES,
}


@pytest.mark.parametrize(("program", "expected"), PROGRAMS.items())
def test_doubt(program, expected):
    session = npar.Session()
    output = session.run(inline("a b", (1, 2), (2, 1)) + program.replace("; ", ".\n") + ".\nEXECUTE.")
    assert not [message for message in output.messages if "fault in npar" in message.text]
    dataset = session._interpreter.workspace.dataset
    doubtful = " ".join(variable.name for variable in dataset.variables if variable.doubt)
    assert (CASES if dataset.doubt else doubtful) == expected
