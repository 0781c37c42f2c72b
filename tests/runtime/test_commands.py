"""The small commands. Expected values are counted from the four cases, or are SPSS's documented behaviour."""

import pytest

from jobs import cell, data_after, inline, run, run_ok, texts

DATA = inline("x y", (2, 1), (None, 2), (2, 3), (1, 4))
CHI_SQUARE = "\nNPAR TESTS /CHISQUARE=y."


def categories(commands):
    return [row[-1].text for row in run_ok(DATA + commands + CHI_SQUARE).tables[0].rows[:-1]]


@pytest.mark.parametrize(
    ("keys", "order"),
    [("x", [2, 4, 1, 3]), ("x (D)", [1, 3, 4, 2]), ("x (A) y (D)", [2, 4, 3, 1]), ("x y (DOWN)", [3, 1, 4, 2])],
)
def test_sort_is_stable_and_puts_system_missing_lowest(keys, order):
    assert data_after(DATA + f"SORT CASES BY {keys}.")["y"] == order


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("FORMATS y (F3.1).", ["1.0", "2.0", "3.0", "4.0"]),
        ("VALUE LABELS x 1 'no' y (1)'a' (2)'b' /x.", ["a", "b", "3.00", "4.00"]),
        ("FILTER BY x.", ["1.00", "3.00", "4.00"]),
        ("MISSING VALUES x (1).\nFILTER BY x.", ["1.00", "3.00"]),
        ("FILTER BY x.\nUSE 2 THRU 3.", ["2.00", "3.00"]),
        ("USE 3 THRU LAST.\nFILTER BY x.", ["1.00", "3.00", "4.00"]),
        ("MISSING VALUES y (LO THRU 1, 4).", ["2.00", "3.00"]),
        ("MISSING VALUES y (1, 2).\nMISSING VALUES y ().\nUSE THRU 2.", ["1.00", "2.00"]),
        ("VALUE LABELS y 1 'a' 2 'b'.\nVALUE LABELS y '2' 'c'.\nADD VALUE LABELS y 3 'd'.", ["1.00", "c", "d", "4.00"]),
        ("VALUE LABELS y 1 'a'.\nSET TNUMBERS=BOTH.\nUSE THRU 2.", ["1.00 a", "2.00"]),
        ("VALUE LABELS y 1 'a'.\nPRESERVE.\nSET TNUM VALUES.\nRESTORE.\nUSE THRU 2.", ["a", "2.00"]),
        ("TEMPORARY.\nMISSING VALUES y (1 THRU 3).\nEXECUTE.\nUSE THRU 2.", ["1.00", "2.00"]),
    ],
)
def test_what_a_procedure_sees(commands, expected):
    assert categories(commands) == expected


def test_an_unknown_name_costs_only_its_own_label():
    output = run(DATA + "VARIABLE LABELS nosuch 'a' y 'Why'." + CHI_SQUARE)
    assert len(texts(output, "error")) == 1
    assert output.tables[0].title == "Why"


def test_labels_of_early_releases_need_no_quotes():
    assert (
        run_ok(DATA + "VARIABLE LABELS x Age (years)/ y, Year of birth." + CHI_SQUARE).tables[0].title
        == "Year of birth"
    )


def test_do_repeat_substitutes_names_numbers_and_ranges():
    job = DATA + "DO REPEAT new=a1 TO a2 /old=x TO y /k=-1 TO 0.\n* note.\nCOMPUTE new=old+k.\nEND REPEAT."
    data = data_after(job)
    assert (data["a1"], data["a2"]) == ([1, None, 1, 0], [1, 2, 3, 4])


@pytest.mark.parametrize(
    ("commands", "complaint"),
    [
        ("DO REPEAT a=x y /b=1.\nEND REPEAT.", "b has 1 values, but a has 2"),
        ("DO REPEAT a=1 TO 999999999.\nEND REPEAT.", "at most 100,000"),
        ("END REPEAT.", "no DO REPEAT"),
        ("BEGIN DATA\n1\nEND DATA.", "no DATA LIST"),
        ("MISSING VALUES x (1,2,3,4).", "three missing values"),
        ("FORMATS x (A8).", "does not fit"),
        ("SET TVARS=SOME.", "LABELS or NAMES or BOTH"),
        ("RESTORE.", "no PRESERVE"),
        ("USE 3 THRU 1.", "smaller first"),
        ("GET FILE='a.sav' /PASSWORD='x'.", "encrypted"),
    ],
)
def test_refusals(commands, complaint):
    assert complaint in texts(run(DATA + commands), "error")[0]


def test_set_says_which_options_have_no_effect():
    assert texts(run("SET PRINTBACK=ON OLANG=English SEED=5."), "note") == [
        "These options of SET have no effect in npar: PRINTBACK, OLANG."
    ]


def test_a_seed_restarts_the_random_stream():
    data = data_after(DATA + "SET SEED=7.\nCOMPUTE a=UNIFORM(1).\nEXECUTE.\nSET SEED=7.\nCOMPUTE b=UNIFORM(1).")
    assert data["a"] == data["b"]
    assert len(set(data["a"])) == 4


def test_titles_print_and_finish_ends_the_job():
    assert run("TITLE My data.\nECHO 'two'.\nFINISH.\nECHO 'three'.").to_text().split() == [
        "My",
        "data",
        "=" * 7,
        "two",
    ]


def test_weight_off_needs_no_data_and_ends_weighting():
    output = run_ok("WEIGHT OFF.\n" + DATA + "WEIGHT BY y." + CHI_SQUARE + "\nWEIGHT OFF." + CHI_SQUARE)
    assert [cell(table, "Total", "Observed N").value for table in output.tables.find("y")] == [10, 4]
