"""AUTORECODE, ALTER TYPE and LIST. Expected values are worked out from the few cases shown."""

import numpy as np
import pandas as pd
import pytest

from jobs import data_after, inline, run, run_ok, texts
from npar.data.formats import format_field
from npar.data.variable import Format
from restructuring import DOUBT_X, dataset_after, error_of

DATA = inline("x (F3.1) s (A4)", (2, "b"), (0, "12.5"), (None, ""), (7, "b")) + "MISSING VALUES x (0).\n"


def test_user_missing_values_are_numbered_last():
    syntax = f"{DATA}VALUE LABELS x 7 'seven'.\nAUTORECODE x s /INTO p q /DESCENDING /BLANK=MISSING /PRINT."
    assert [data_after(syntax)[name] for name in "pq"] == [[2, 3, None, 1], [1, 2, 3, 1]]
    p, q = dataset_after(syntax).variables[2:]
    assert (p.value_labels, p.missing.values, q.missing.values) == ({1: "seven", 2: "2.0", 3: ".0"}, (3,), (3,))


def test_group_shares_one_numbering():
    found = data_after(inline("a b", (5, 7), (9, 5)) + "AUTORECODE VARIABLES=a b /INTO n1 TO n2 /GROUP.")
    assert (found["n1"], found["n2"]) == ([1, 3], [2, 1])


def test_alter_type_converts_values_and_their_labels():
    syntax = f"{DATA}VALUE LABELS s '12.5' 'some'.\nALTER TYPE s (F8.2) x (A3)."
    assert data_after(syntax) == {"x": ["2.0", " .0", " .", "7.0"], "s": [None, 12.5, None, None]}
    x, s = dataset_after(syntax).variables
    assert (x.missing.values, s.value_labels) == ((" .0",), {12.5: "some"})
    assert "2 of the values of s could not be read" in texts(run(syntax), "warning")[0]


def test_an_input_format_chooses_the_variables():
    result = dataset_after(f"{DATA}ALTER TYPE s (A20).\nALTER TYPE ALL (A = AMIN).")
    assert [variable.width for variable in result.variables] == [0, 4]


def test_doubt_and_refusals():
    assert dataset_after(f"{DATA}{DOUBT_X}AUTORECODE x /INTO p.").variable("p").doubt
    assert dataset_after(f"{DATA}{DOUBT_X}ALTER TYPE x (A8).").variable("x").doubt
    assert "withheld" in error_of(f"{DATA}{DOUBT_X}LIST x.")
    assert "TEMPLATE" in error_of(f"{DATA}AUTORECODE s /INTO p /APPLY TEMPLATE='t.sat'.")


def test_list_shows_the_chosen_cases():
    (table,) = run_ok(f"{DATA}LIST VARIABLES=s x /CASES=FROM 2 TO 4 BY 2 /FORMAT=NUMBERED.").tables
    assert [(*cell.row, cell.text) for cell in table.cells] == [("2", "12.5"), ("2", ".0"), ("4", "b"), ("4", "7.0")]
    assert len(run_ok(f"{DATA}SPLIT FILE BY x.\nLIST.").tables) == 4


@pytest.mark.parametrize("rows", [[], [(None, "")], [(1e300, "a"), (-1e300, "a")]])
@pytest.mark.parametrize(
    "command",
    [
        "RANK x BY s /SAVAGE /NORMAL",
        "AGGREGATE OUTFILE=* /BREAK=s /a=SD(x) /b=MEDIAN(x) /c=MAX(s) /d=PLT(s,'b')",
        "AGGREGATE /a=SD(x) /b=MEDIAN(x) /c=LAST(s)",
        "AUTORECODE x s /INTO p q /PRINT",
        "ALTER TYPE x (A8) s (F8)",
        "MATCH FILES FILE=* /BY s /FIRST=f /LAST=l",
        "ADD FILES FILE=* /FILE=*",
        "VARSTOCASES /MAKE v FROM x x /COUNT=n",
        "CASESTOVARS /ID=s /COUNT=n",
    ],
)
def test_degenerate_data_give_no_error(command, rows):
    assert texts(run(inline("x (F8) s (A1)", *rows) + f"{command}.\nLIST."), "error") == []


@pytest.mark.parametrize(("width", "decimals"), [(3, 0), (4, 2), (5, 2), (8, 2), (20, 5)])
def test_the_quick_way_to_text_equals_the_general_one(width, decimals):
    random = np.random.default_rng(4)
    values = (random.normal(size=400) * 10.0 ** random.integers(-3, 13, 400)).round(3)
    found = data_after(f"FORMATS x (F20.{decimals}).\nALTER TYPE x (A{width}).", pd.DataFrame({"x": values}))
    assert found["x"] == [format_field(value, Format("F", width, decimals)) for value in values]
