"""HTML, Markdown, LaTeX and CSV. HTML and CSV are read back with a parser."""

import csv
import io
import re
import shutil
import subprocess

import pytest
from lxml import html

from npar.output.builder import TableBuilder
from npar.output.document import Output
from npar.output.formats import FORMATS, render
from npar.output.items import Heading, Message, Syntax, Text
from output_samples import AWKWARD_LABELS, Z, flat_table, nested_table, run_with_an_error, table_of_size, table_saying


def rendered(items, format):
    return render(items, format).decode()


def run_saying(words):
    return [
        Text(words, True),
        Text(words),
        Syntax(words, 1),
        Heading(words),
        Message("error", words),
        table_saying(words),
    ]


@pytest.mark.parametrize("format", ["text", "html", "md", "csv", "latex"])
def test_an_error_stands_between_its_neighbours_and_controls_are_visible(format):
    report = rendered([*run_with_an_error(), *run_saying("\x1b\x00\udc80\u202e")], format)
    assert report.rindex("Exact Sig.") < report.rindex("The result is withheld.") < report.rindex("Nested")
    assert "x1b" in report
    assert report.replace("\n", "").isprintable()


@pytest.mark.parametrize("format", FORMATS)
def test_an_empty_run_and_an_empty_table_can_be_written(format):
    assert isinstance(render([], format), bytes)
    assert render([Heading("H"), TableBuilder("Empty").build()], format)


@pytest.mark.parametrize("words", AWKWARD_LABELS)
def test_html_keeps_text_as_text(words):
    page = html.fromstring(rendered(run_saying(words), "html"))
    places = page.xpath("//title | //h1 | //h2 | //pre | //th | //td | //caption | //li[@class='table']/a")
    assert [place.text for place in places] == [words] * 10
    assert not page.xpath("//i | //script")


def test_html_is_self_contained_with_an_outline_and_syntax_first():
    source = Output(run_with_an_error(), summary="Done.").to_html()
    page = html.fromstring(source)
    assert not re.search(r"https?:|url\(|<link|<script", source)
    assert "@media print" in source
    for link in page.xpath("//nav//a"):
        assert link.text in page.get_element_by_id(link.get("href")[1:]).text_content()
    assert len(page.xpath("//nav//a")) == 5
    assert source.index("/M-W=price") < source.index("<table")
    assert page.findtext(".//footer") == "Done."


def test_html_spans_follow_the_labels():
    fragment = html.fromstring(f"<div>{nested_table()._repr_html_()}</div>")
    spans = {th.text: (th.get("rowspan"), th.get("colspan")) for th in fragment.iter("th")}
    assert spans["Value"] == spans["Total"] == (None, "2")
    assert spans["Score"] == spans["N"] == ("2", None)


def test_markdown_has_pipe_tables():
    assert (
        "|       | Group |   N |        Value: low | Value: high |\n"
        "| ----- | ----- | --: | ----------------: | ----------: |\n"
        "| Score | A     |  12 | 1.50<sup>\\*\\*</sup> |             |\n"
        "|       | B     |     |                 . |       <.001 |\n"
    ).replace(" ", "").replace("-", "") in rendered([nested_table()], "md").replace(" ", "").replace("-", "")


@pytest.mark.parametrize(
    ("words", "source"),
    [
        ("<i>", "&lt;i>"),
        ("&amp; 50% & up", "&amp;amp; 50% & up"),
        ("a|b $x$ \\", r"a\|b \$x\$ \\"),
        ("*a* _b_ tau_b [c](d)", r"\*a\* \_b\_ tau_b \[c](d)"),
        ("1. one\n# two", r"1\. one<br>\# two"),
        ("- one", r"\- one"),
    ],
)
def test_markdown_escapes_follow_commonmark(words, source):
    assert rendered([Text(words)], "md") == f"{source}\n"


@pytest.mark.parametrize(
    ("words", "source"),
    [
        ("50% & up", r"50\% \& up"),
        ("\\input{x} $y_1$", r"\textbackslash{}input\{x\} \$y\_1\$"),
        ("[a] --", "{}[a] -{}-"),
        ("<i>", r"\textless{}i\textgreater{}"),
    ],
)
def test_latex_escapes(words, source):
    assert f"\n{source} & " in rendered([table_saying(words)], "latex")


@pytest.mark.skipif(not shutil.which("pdflatex") or not shutil.which("pdftotext"), reason="needs LaTeX and Poppler")
def test_latex_compiles_and_prints_the_labels(tmp_path):
    awkward = [item for words in AWKWARD_LABELS for item in run_saying(words)]
    Output([*run_with_an_error(), *awkward, table_of_size(50, 20)]).save(tmp_path / "r.tex")
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "r.tex"], cwd=tmp_path, check=True)
    printed = subprocess.run(["pdftotext", "r.pdf", "-"], cwd=tmp_path, capture_output=True, check=True).stdout.decode()
    for words in ["=1+1", "<i>", "50% & up", "a|b", "$x$", "\\alpha", "[6E80]", "100999"]:
        assert words in printed


def records(items):
    return list(csv.DictReader(io.StringIO(rendered(items, "csv"))))


def test_csv_has_a_record_for_each_cell_and_negative_numbers_stay_numbers():
    z, exact = records([flat_table()])
    assert (z["row"], z["column"], float(z["value"]), z["text"]) == ("Z", "Price", Z, "-.300")
    assert (exact["marks"], exact["footnotes"]) == ("b", "Grouping Variable: Brand | Not corrected for ties.")


@pytest.mark.parametrize("words", ["=1+1", "+a", "-1+2", "@SUM(A1)", " =1"])
def test_csv_starts_no_formula(words):
    message, cell = records(run_saying(words))
    assert {message["text"], cell["title"], cell["row"], cell["column"], cell["text"]} == {f"'{words}"}
