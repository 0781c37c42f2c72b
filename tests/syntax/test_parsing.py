import pytest

from jobs import data_after, inline, run
from npar.errors import NparError
from npar.syntax.names import Name, NameRange, new_names

DATA = inline("height weight off", (1, 2, 0), (3, 4, 1))


def test_a_syntax_error_has_file_line_column_caret_and_what_was_expected():
    (error,) = run(DATA + "SORT CASES BY height\n  (X).").messages
    assert error.render().splitlines() == [
        "<syntax>:7:4: error: SORT CASES: expected A, ASCENDING, D, DESCENDING, DOWN or UP, but found 'X'.",
        "    (X).",
        "     ^",
    ]


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("WEIGHT BY.", "ends too early: expected a name"),
        ("WEIGHT BY hieght.", "Did you mean height?"),
        ("VARIABLE LABELS height 'tall.", "no closing quote"),
        ("VARIABLE LABELS height ‘tall’.", "Use straight quotes"),
        ("WEIGHT BY height\nEXECUTE.", "Is the period missing"),
        ("MISSING VALUES weight TO height (1).", "height comes before weight"),
        ("MISSING VALUES height (1e999).", "too large"),
    ],
)
def test_errors_name_the_cause(command, complaint):
    (error,) = run(DATA + command).messages
    assert complaint in error.text


def test_a_keyword_can_name_a_variable():
    assert data_after(DATA + "SORT CASES off (D).\nSPLIT FILE off height.")["height"] == [3, 1]


def test_to_counts_up_for_new_names_and_keeps_leading_zeros():
    assert new_names((NameRange(Name("q08"), Name("Q10")),)) == ["q08", "q09", "q10"]


@pytest.mark.parametrize(("first", "last"), [("x1", "x999999999"), ("x3", "x1"), ("x1", "y2"), ("x", "x2")])
def test_a_range_that_cannot_count_up_is_refused(first, last):
    with pytest.raises(NparError, match=f"{first} TO {last}"):
        new_names((NameRange(Name(first), Name(last)),))
