"""What we do not run, and which results that puts in doubt."""

import pytest

import npar
from jobs import cell, inline, run, texts

DATA = inline("x y g", (1, 6, 1), (2, 5, 1), (3, 4, 2), (4, 3, 2))
TESTS = "\nNPAR TESTS /M-W=x BY g(1,2).\nNPAR TESTS /M-W=y BY g(1,2)."


def printed_variables(output):
    return "".join(table.cells[0].column[0] for table in output.tables.find("Test Statistics"))


@pytest.mark.parametrize(
    ("commands", "printed"),
    [
        ("FREQUENCIES ALL.", "xy"),
        ("REGRESSION /DEPENDENT x /ENTER y /SAVE RESID.", "xy"),
        ("Now compare the groups.", "xy"),
        ("If in doubt, ask.", "xy"),
        ("VALUE LABELS x 1.", "xy"),
        ("HOST COMMAND=['touch ran'].", "xy"),
        ("MATRIX.\nCOMPUTE x={1}.\nEND MATRIX.", "xy"),
        ("RMV /x=TREND(x).", "y"),
        ("RMV /z=TREND(x).", "xy"),
        ("SHIFT VALUES VARIABLE=y RESULT=x LAG=1.", "y"),
        ("COMPUTE x=NOSUCH(y).", "y"),
        ("IF y=1 x=NOSUCH(y).", "y"),
        ("RECODE y (oops) INTO x.", "y"),
        ("MISSING VALUES x (oops).", "y"),
        ("RMV /z=TREND(x).\nCOMPUTE y=z.", "x"),
        ("COMPUTE x=NOSUCH(y).\nCOMPUTE x=y.", "xy"),
        ("RMV /g=TREND(g).", ""),
        ("COMPUTE z=1\nSELECT IF x>1.", ""),
        ("SELECT IF NOSUCH(x).", ""),
        ("TEMPORARY.\nSELECT IF NOSUCH(x).", "y"),
        ("FILTER BY nosuch.", ""),
        ("FILTER BY nosuch.\nUSE ALL.", "xy"),
        ("RMV /w=TREND(x).\nWEIGHT BY w.", ""),
        ("RMV /w=TREND(x).\nWEIGHT BY w.\nWEIGHT OFF.", "xy"),
        ("RMV /z=TREND(x).\nSORT CASES BY z.", ""),
        ("CORRELATIONS x y /MATRIX=OUT(*).", ""),
        ("BEGIN PROGRAM.\nopen('ran', 'w')\nEND PROGRAM.", ""),
        ("!undefined x.", ""),
        ("INSERT FILE='absent.sps'.", ""),
        ("GET FILE='absent.sav'.", ""),
        ("GET FILE='absent.sav'.\n" + DATA, "xy"),
        ("INSERT FILE='macros.sps'.\n" + DATA + "tidy x.", ""),
        ("RMV /x=TREND(x).\nSAVE OUTFILE='s.sav'.\nGET FILE='s.sav'.", "y"),
        ("SAVE OUTFILE='s.sav'.\nXSAVE OUTFILE='s.sav'.\nGET FILE='s.sav'.", ""),
        ("DATASET DECLARE d.\nDATASET ACTIVATE d.", ""),
    ],
)
def test_only_results_that_may_depend_on_an_omitted_command_are_withheld(commands, printed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    output = run(DATA + commands + TESTS)
    assert printed_variables(output) == printed
    assert sum("NPAR TESTS is withheld" in text for text in texts(output, "error")) == 2 - len(printed)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("writing", "reading"),
    [
        ("RMV /x=TREND(x).\nNONPAR CORR x y /MATRIX=OUT('old.sav').", "GET FILE='old.sav'."),
        ("FLIP.\nSAVE OUTFILE='old.sav' /KEEP=var001.", "GET FILE='old.sav'."),
        ("SAVE TRANSLATE /OUTFILE='old.txt'.", "GET DATA /TYPE=TXT /FILE='old.txt' /VARIABLES=x F1 y F1 g F1."),
        ("WRITE OUTFILE='old.txt' /x y g.", "DATA LIST LIST FILE='old.txt' /x y g."),
    ],
)
def test_a_file_that_an_omitted_command_would_have_replaced_is_not_trusted(writing, reading, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.txt").write_text("1 2 1\n3 4 2\n")
    assert printed_variables(run(DATA + "SAVE OUTFILE='old.sav'.\n" + reading + TESTS)) == "xy"
    assert printed_variables(run(f"{DATA}{writing}\n{reading}{TESTS}")) == ""


def test_a_withheld_result_names_the_command_and_its_line():
    output = run(DATA + "RMV /x=TREND(x)." + TESTS)
    assert texts(output, "error") == ["NPAR TESTS is withheld: x may depend on RMV on line 8, which was not run."]
    assert output.summary == "Commands: 3 run, 1 skipped, 0 failed, 1 withheld."


def test_a_variable_that_a_skipped_command_may_have_added_names_that_command():
    output = run(DATA + "REGRESSION /DEPENDENT x /ENTER y /SAVE RESID.\nNPAR TESTS /K-S(NORMAL)=RES_1.")
    assert "REGRESSION on line 8" in texts(output, "error")[0]


@pytest.mark.parametrize(("between", "cases"), [("T-TEST PAIRS=x y.", 4), ("OMS /SELECT ALL.", 3), ("Nonsense.", 3)])
def test_only_a_command_that_reads_the_data_ends_temporary(between, cases):
    output = run(DATA + f"TEMPORARY.\nSELECT IF x>1.\n{between}" + TESTS)
    assert cell(output.tables[0], "Total", "N").value == cases


def test_doubtful_data_are_neither_saved_nor_handed_to_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = npar.Session()
    assert not session.run(DATA + "RMV /x=TREND(x).\nSAVE OUTFILE='s.sav'.").ok
    assert not list(tmp_path.iterdir())
    with pytest.raises(npar.NparError, match="RMV"):
        session.to_frame()
