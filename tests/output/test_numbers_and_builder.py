import pytest

from npar.output.builder import Category, TableBuilder, count
from npar.output.numbers import fixed


# The first two are printed by SPSS; the others follow from its rule.
@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [
        (-183.75, 1, "-183.8"),
        (167.25, 1, "167.3"),
        (1.005, 2, "1.01"),
        (0.05, 3, ".050"),
        (-1e-9, 3, ".000"),
        (0, 0, "0"),
    ],
)
def test_halves_round_away_from_zero_and_no_zero_leads(value, decimals, text):
    assert fixed(value, decimals) == text


def test_rows_are_grouped_under_their_outer_label():
    table = TableBuilder("T")
    for row in (["x", "1"], ["y", "1"], ["x", "2"]):
        table.add(row, [], count(0))
    assert [cell.row for cell in table.build().cells] == [("x", "1"), ("x", "2"), ("y", "1")]


def test_footnotes_share_letters_and_go_on_past_z():
    table = TableBuilder("T", notes=["shared"])
    for index in range(27):
        table.add([Category(str(index), notes=("shared",))], [], count(0), [f"note {index}"])
    built = table.build()
    assert [footnote.mark for footnote in built.footnotes[-3:]] == ["z", "aa", "ab"]
    assert built.rows[-1][0].marks == built.title_marks == ("a",)
