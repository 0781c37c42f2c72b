import pytest

from npar.output.items import Message


@pytest.mark.parametrize(
    ("place", "shown"),
    [(("job.sps", 12, 7), "job.sps:12:7: error: Bad."), (("job.sps",), "job.sps: error: Bad."), ((), "error: Bad.")],
)
def test_a_message_shows_as_much_of_its_place_as_is_known(place, shown):
    message = Message("error", "Bad.", *place)
    assert str(message) == message.render() == shown


@pytest.mark.parametrize(
    ("line", "column", "excerpt"),
    [
        ("a\tb X", 5, "  a b X\n      ^"),
        ("満足 X", 4, "  満足 X\n       ^"),
        ("e\u0301 X", 4, "  e\u0301 X\n    ^"),
        ("\x1b X", 3, "  \\x1b X\n       ^"),
        ("end", 9, "  end\n     ^"),
    ],
)
def test_the_caret_stands_under_its_character(line, column, excerpt):
    assert Message("error", "Bad.", "j", 1, column, line).render() == f"j:1:{column}: error: Bad.\n{excerpt}"


def test_a_long_line_is_cut_around_the_caret():
    _, line, caret = Message("error", "Bad.", "j", 1, 5001, "a" * 5000 + "X" + "b" * 5000).render().splitlines()
    assert len(line) < 120
    assert line[caret.index("^")] == "X"
