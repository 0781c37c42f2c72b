import random
import re
from collections import Counter

from npar.output.builder import Category, TableBuilder, count, text
from npar.output.characters import width, wrap
from npar.output.document import Output
from npar.output.grid import lay_out
from npar.output.items import Message
from output_samples import flat_table, nested_table, run_with_an_error, table_of_size, table_saying


def test_marks_hang_beside_aligned_numbers():
    assert str(flat_table()) == (
        "   Test Statistics[a]\n"
        "┌────────────┬──────────┐\n"
        "│            │  Price   │\n"
        "├────────────┼──────────┤\n"
        "│ Z          │ -.300    │\n"
        "│ Exact Sig. │  .050[b] │\n"
        "└────────────┴──────────┘\n"
        "a. Grouping Variable: Brand\n"
        "b. Not corrected for ties."
    )


def test_ragged_labels_span():
    assert str(nested_table()).splitlines()[1:] == [
        "┌───────────────┬────┬────────────────┐",
        "│               │    │     Value      │",
        "│               │    ├────────┬───────┤",
        "│         Group │ N  │  low   │ high  │",
        "├───────────────┼────┼────────┼───────┤",
        "│ Score   A     │ 12 │ 1.50** │       │",
        "│         B     │    │    .   │ <.001 │",
        "├───────────────┼────┼────────┼───────┤",
        "│ Total         │ 30 │        │       │",
        "├───────────────┼────┼────────┼───────┤",
        "│ Span          │  7 │        │       │",
        "│         Sig.  │    │        │ none  │",
        "└───────────────┴────┴────────┴───────┘",
        "A caption.",
        "**. Significant.",
    ]


def test_blank_row_labels_take_no_column():
    table = TableBuilder("Warnings")
    for index in range(2):
        table.add([Category("", key=index, is_dimension=True)], [], text("Too few."))
    assert str(table.build()).count("\n│ Too few. │") == 2


def test_width_counts_terminal_columns():
    assert [width(word) for word in ("abc", "満足", "e\u0301", "\u1112\u1161\u11ab")] == [3, 4, 1, 2]
    assert wrap("one two 満足度の評価", 7) == ["one two", "満足度", "の評価"]


def test_a_stream_gets_only_what_it_can_encode():
    drawn = Output([table_saying("é満")]).to_text(encoding="latin-1")
    assert "| é\\u6e80 | é\\u6e80 |\n+---------+---------+" in drawn


def test_a_wide_table_is_cut_into_panels_that_repeat_the_row_labels():
    drawn = str(table_of_size(2, 300))
    assert max(map(len, drawn.splitlines())) <= 120
    assert drawn.count("row1") == drawn.count("All") == drawn.count("(continued)") + 1 > 1
    assert sorted(map(int, re.findall(r"\d{6}", drawn))) == list(range(100_000, 100_600))


def test_columns_under_one_label_stay_in_one_panel():
    table = TableBuilder("Wide")
    for group in range(20):
        for name in ("Statistic", "Std. Error", "Third"):
            table.add(["row"], [f"Group{group:02}", name], count(1))
    drawn = str(table.build())
    assert "(continued)" in drawn
    assert re.findall(r"Group(\d\d)", drawn) == [f"{group:02}" for group in range(20)]


def test_words_keep_to_the_numbers_of_their_column():
    table = TableBuilder("Mixed")
    table.add(["a"], ["Outer", "Inner"], count(1))
    table.add(["b"], ["Outer", "Inner"], text("Words"))
    grid = lay_out(table.build())
    assert {grid.side(block) for block in grid.blocks() if block.column == 1} == {"right"}


def test_errors_stand_in_place_unless_shown_elsewhere():
    output = Output([*run_with_an_error(), Message("note", "A note."), Message("warning", "Twice.", is_in_table=True)])
    assert re.search("Test Statistics.*job.sps:9:1: error: The result is withheld.*Nested", output.to_text(), re.DOTALL)
    assert not re.search("A note|Twice|M-W", output.to_text())
    assert "withheld" not in output.to_text(messages=False)


def random_table(rng):
    labels = ["a", "b", "", "満足 e\u0301", "two\nlines", "long label " * 9, "x" * 70, Category("c", notes=("note",))]
    table = TableBuilder("T", corner=rng.choices(["", "corner " * 5], k=rng.randrange(4)))
    for index in range(rng.randrange(1, 12)):
        row, column = (rng.choices(labels, k=rng.randrange(4)) for _ in range(2))
        table.add(row, column, count(1000 + index), ["mark"] * rng.randrange(2))
    return table.build()


def test_random_tables_are_tiled_by_their_blocks_and_drawn_as_rectangles():
    rng = random.Random(1)
    for _ in range(100):
        table = random_table(rng)
        grid = lay_out(table)
        areas = {block: block.rows * block.columns for block in grid.blocks()}
        assert Counter(block for line in grid.matrix for block in line) == areas
        drawn = str(table)
        for box in re.findall("┌.*?┘", drawn, re.DOTALL):
            assert len(set(map(width, box.splitlines()))) == 1
        assert sorted(re.findall(r"\d{4}", drawn)) == sorted(cell.text for cell in table.cells)
        letters = Counter("".join(label.text for label in table.rows[0]))
        assert all(drawn.count(letter) >= letters[letter] for letter in "x満g")
