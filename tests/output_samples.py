"""Small tables and runs for the tests of the renderers."""

from dataclasses import replace

from npar.output.builder import MISSING, Category, Entry, TableBuilder, count, number, text
from npar.output.items import Heading, Message, Syntax
from npar.output.table import Footnote

AWKWARD_LABELS = [
    "=1+1",
    "@SUM(A1)",
    "#N/A",
    "<i>",
    "</td><script>",
    "50% & up",
    "&amp;",
    "a|b",
    "$x$",
    "\\alpha \\",
    "*a* _b_ `c` [d](e)",
    "{~^#}",
    "\"q\" 'r' --",
    "満足度",
    "Привет",
]
Z = -0.1 - 0.2  # needs all 17 digits
WITHHELD = Message("error", "The result is withheld.", "job.sps", 9, 1, "NPAR TESTS /RUNS(MEAN)=y.")


def flat_table():
    table = TableBuilder("Test Statistics", notes=["Grouping Variable: Brand"])
    table.add(["Z"], ["Price"], number(Z))
    table.add(["Exact Sig."], ["Price"], number(0.05), ["Not corrected for ties."])
    return replace(table.build(), heading="Mann-Whitney Test", command="NPAR TESTS", line=3)


def nested_table():
    """Both axes are ragged, and "Span" has a value of its own as well as a row under it."""
    table = TableBuilder("Nested", corner=["", "Group"], caption="A caption.")
    low, high = ([Category("Value", is_dimension=True), label] for label in ("low", "high"))
    table.add(["Score", "A"], ["N"], count(12))
    table.add(["Score", "A"], low, number(1.5, 2), [Footnote("**", "Significant.")])
    table.add(["Score", "B"], low, MISSING)
    table.add(["Score", "B"], high, Entry(0.0002, "<.001"))
    table.add(["Total"], ["N"], count(30))
    table.add(["Span"], ["N"], count(7))
    table.add(["Span", "Sig."], high, text("none"))
    return table.build()


def table_saying(words):
    """`words` in each place that a user's text can reach."""
    table = TableBuilder(words, notes=[words], corner=[words], caption=words)
    table.add([words], [words], text(words))
    return table.build()


def table_of_size(rows, columns):
    table = TableBuilder("Large")
    for row in range(rows):
        for column in range(columns):
            table.add([f"row{row}"], ["All", f"var{column}"], count(100_000 + row * columns + column))
    return table.build()


def run_with_an_error():
    return [
        Syntax("NPAR TESTS /M-W=price BY brand(1,2).", 3),
        Heading("NPar Tests"),
        Heading("Mann-Whitney Test", 2),
        flat_table(),
        WITHHELD,
        nested_table(),
    ]
