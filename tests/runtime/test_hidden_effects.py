"""Omitted commands whose effect is easy to miss or to overrate. The rules are the Command Syntax Reference's."""

import pytest

from jobs import cell, data_after, inline, run, texts

DATA = inline("x y g", (1, 6, 1), (2, 5, 1), (3, 4, 2), (4, 3, 2))
TESTS = "\nNPAR TESTS /M-W=x BY g(1,2).\nNPAR TESTS /M-W=y BY g(1,2)."
SAVES = "REGRESSION /DEPENDENT x /ENTER y /SAVE RESID PRED(guess).\n"
COPY = "DATASET NAME a.\nDATASET COPY b.\n"


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def printed(syntax):
    return "".join(table.cells[0].column[0] for table in run(DATA + syntax + TESTS).tables.find("Test Statistics"))


@pytest.mark.parametrize(
    ("commands", "variables"),
    [
        ("FACTOR /VARIABLES x y /MATRIX=OUT(COR=*).", ""),
        ("GLM x BY g /OUTFILE=COVB('c.sav') DESIGN(*).", ""),
        ("UNIANOVA x BY g /DESIGN=outfit*g out*g.", "xy"),
        (COPY + "MULTIPLE IMPUTATION x y /OUTFILE IMPUTATIONS=b.\nDATASET ACTIVATE b.", ""),
        (COPY + "MULTIPLE IMPUTATION x y /OUTFILE IMPUTATIONS=b.", "xy"),
        ("FUZZY BY=g DS3=matched.\nDATASET ACTIVATE matched.", ""),
        ("FUZZY BY=g DEMANDERDS=DataSet1.\nDATASET ACTIVATE DataSet1.", "xy"),
        (COPY + "INSERT FILE='absent.sps'.\nDATASET ACTIVATE b.", ""),
        ("TEMPORARY.\n!undefined.", ""),
        ("TEMPORARY.\nFLIP.", ""),
        ("RMV z=TREND(y) x=TREND(x).", "y"),
        ("CREATE z=LAG(y,1) /x=DIFF(y,1).", "y"),
        ("SHIFT VALUES VAR=y RESULT=z LAG=1 /VAR=y RES=x LAG=1.", "y"),
        ("RECODE x (1=2) g (1=2) INTO z.", ""),
        ("VECTOR v=x TO x.\nCOMPUTE v(1)=NOSUCH(y).", "y"),
        ("STRING s(A3).\nCOMPUTE SUBSTR(s,1,1)=NOSUCH(y).", "xy"),
        ("VARIABLE LEVEL x nosuch (ORDINAL).", "xy"),
        ("BEGIN PROGRAM.\nprint(1)\nEND PROGRAM.\n" + DATA + "Nothing odd.", "xy"),
        ("BEGIN PROGRAM.\nspss.SetMacroValue('tidy', text)\nEND PROGRAM.\n" + DATA + "tidy.", ""),
        ("INSERT FILE='absent.sps'.\n" + DATA + "==== results ====\n", "xy"),
        ("DEFINE !m()\nMATRIX.\nSAVE {1} /OUTFILE=*.\nEND MATRIX.\n!ENDDEFINE.\n!m.", ""),
        ("DEFINE !m()\nMATRIX.\n!ENDDEFINE.\n!m.", ""),
        (SAVES + "COMPUTE z=1.\nCOMPUTE x=MEAN(y TO z).", "y"),
        (SAVES + "COMPUTE z=1.\nCOMPUTE w=1.\nCOMPUTE x=MEAN(z TO w) + SUM(y TO g).", "xy"),
        (SAVES + "RENAME VARIABLES g=h.\nCOMPUTE x=SUM(y TO h).\nCOMPUTE g=h.", "xy"),
        (SAVES + "COMPUTE z=1.\nRECODE x TO z (9=0).\nMISSING VALUES ALL (9).", "xy"),
        (SAVES + "IF (g=1) RES_1=0.\nCOMPUTE x=RES_1.", "y"),
        (SAVES + "RECODE y (6=1) INTO guess.\nCOMPUTE x=guess.", "y"),
        (SAVES + "RECODE y (6=1) (ELSE=2) INTO guess.\nIF (g>0) age_2=y.\nCOMPUTE x=guess + age_2.", "xy"),
    ],
)
def test_what_is_withheld(commands, variables):
    assert printed(commands) == variables


def test_all_would_take_in_the_variables_of_a_skipped_command():
    output = run(DATA + SAVES + "NPAR TESTS /FRIEDMAN=ALL.")
    assert not output.tables
    assert "the list ALL may depend on REGRESSION on line 8" in texts(output, "error")[0]
    assert run(DATA + SAVES + "NPAR TESTS /FRIEDMAN=x y /STATISTICS=ALL.").ok


@pytest.mark.parametrize(
    "commands",
    [
        "DEFINE !m()\nMATRIX.\nCOMPUTE x=9.\nEND MATRIX.\n!ENDDEFINE.\n!m.",
        "DEFINE !m()\nBEGIN GPL\nSOURCE: s=1\n\nDATA: x=2\nEND GPL.\n!ENDDEFINE.\n!m.",
        "MODEL PROGRAM a=1.\n* The model.\nCOMPUTE x=a*y.\nDERIVATIVES.\nCOMPUTE d.a=y.\nNLR y /PRED=x.",
        "TIME PROGRAM.\nCOMPUTE T_COV_=T_*x.\nCOXREG y /STATUS=g(1) /ENTER T_COV_.",
    ],
)
def test_the_commands_of_another_program_leave_the_data_alone(commands):
    after = data_after(DATA + commands + "\nCOMPUTE y=0.")
    assert after == {"x": [1, 2, 3, 4], "y": [0] * 4, "g": [1, 1, 2, 2]}


@pytest.mark.parametrize(
    "prose",
    [
        "Use only adults.",
        "Use Mann-Whitney (not t).",
        "Sample size isn't large.",
        "Recode x into groups.",
        "Get the data.",
        "Loop over all of them.",
        "Update: all is well.",
        "Weight is in kg.",
        "N Mean Std. Deviation\n\nFilter <none>\n",
        "SELECT x > 1.",
    ],
)
def test_prose_that_begins_like_a_command_is_an_error_and_no_more(prose):
    assert printed(prose) == "xy"
    assert texts(run(DATA + prose), "error")


@pytest.mark.parametrize("command", ["weight by no such.", "use 1 to 3.", "sample 2 of 4.", "get file lost."])
def test_a_faulty_command_is_not_taken_for_prose(command):
    assert printed(command) == ""


@pytest.mark.parametrize("unended", ["FREQUENCIES x", "TITLE 'Results'", "OUTPUT CLOSE ALL"])
def test_a_command_that_swallows_the_next_gets_a_warning(unended):
    (warning,) = texts(run(f"{DATA}{unended}\nSELECT IF x > 1."), "warning")
    assert warning.startswith("This SELECT IF is not run")
    assert not texts(run(f"{DATA}{unended}\ncount weight."), "warning")


def test_an_unreadable_option_of_set_does_not_cost_the_others():
    output = run(DATA + "SET CCA=-,,, MXLOOPS=3.\nCOMPUTE z=0.\nLOOP.\nCOMPUTE z=z+1.\nEND LOOP.\nDESCRIPTIVES z.")
    assert cell(output.tables[0], "z", "Mean").value == 3


@pytest.mark.parametrize(
    "selection",
    [
        ".  SELECT IF x > 1.",
        "SELECT IF x ¬= 1.",
        "SELECT IF ¬(x=1).",
        "DO REPEAT v EQ x.\nSELECT IF v > 1.\nEND REPEAT.",
        "DEFINE !m() SELECT IF 1 < x. !ENDDEFINE.\n!m.",
        "DEFINE !m()\n!IF (1=1) !THEN SELECT IF 1 < x. !ELSE SELECT IF x. !IFEND\nEXECUTE.\n!ENDDEFINE.\n!m.",
        "DEFINE !m() !DO !i=0 !TO 1 SELECT IF (x > !i). !DOEND !ENDDEFINE.\n!m.",
    ],
)
def test_other_spellings(selection):
    assert data_after(DATA + selection)["x"] == [2, 3, 4]


@pytest.mark.parametrize("is_supplied", [False, True])
def test_files_of_one_name_in_two_foreign_folders_stay_apart(is_supplied):
    run(DATA + f"SAVE OUTFILE='{'other' if is_supplied else 'd'}.sav'.")
    job = "GET FILE='C:\\raw\\d.sav'.\nSELECT IF x>1.\nSAVE OUTFILE='C:\\clean\\d.sav'.\nGET FILE='C:\\{}\\d.sav'."
    data = "other.sav" if is_supplied else None
    assert data_after(job.format("raw"), data)["x"] == [1, 2, 3, 4]
    assert data_after(job.format("clean"), data)["x"] == [2, 3, 4]


def test_a_saved_file_stands_in_for_its_namesake_in_another_folder_with_a_warning():
    output = run(DATA + "SAVE OUTFILE='C:\\a\\d.sav'.\nGET FILE='D:\\b\\d.sav'.")
    assert output.ok
    assert "Check that they were one file" in texts(output, "warning")[-1]
