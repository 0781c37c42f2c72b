"""The form of USE that SPSS's Select Cases dialog pastes in order to delete cases."""

from jobs import data_after, inline, run, texts

DATA = inline("x", (1,), (2,), (3,), (4,))


def test_the_other_cases_are_gone_for_good():
    assert data_after(DATA + "FILTER OFF.\nUSE 2 thru 3 /permanent.\nEXECUTE.\nUSE ALL.")["x"] == [2, 3]


def test_a_later_use_does_not_make_up_for_its_failure():
    output = run(DATA + "USE YEAR 1990 THRU YEAR 1999 /PERMANENT.\nUSE ALL.\nNPAR TESTS /CHISQUARE=x.")
    assert not output.tables
    assert "is withheld" in texts(output, "error")[-1]
