import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from npar.errors import NparError
from npar.output import formats
from npar.output.builder import TableBuilder, number
from npar.output.document import Output
from npar.output.items import Heading, Message
from output_samples import Z, flat_table, run_with_an_error


def split_run():
    items = [Heading("NPar Tests")]
    for line, group in enumerate(["sex = m", "sex = f"]):
        items += [Heading(group, 2), Heading("Mann-Whitney Test", 3), replace(flat_table(), line=line)]
    return Output(items)


def test_only_an_error_makes_a_run_not_ok():
    assert Output([Message("warning", "w"), Message("note", "n")]).ok
    assert not Output(run_with_an_error()).ok
    assert repr(Output(run_with_an_error())) == "<Output: 2 tables, 1 error>"


def test_tables_are_found_by_position_title_and_any_heading():
    tables = split_run().tables
    assert tables["Test Statistics"] is tables[0]
    assert "Test Statistics" in tables
    assert "Ranks" not in tables
    assert len(tables.find("Test Statistics", heading="Mann-Whitney Test")) == 2
    assert tables.find(heading="sex = f") == [tables[-1]] == tables[1:]
    with pytest.raises(KeyError, match="The titles are 'Test Statistics'"):
        tables["Ranks"]


def test_a_table_may_close_the_subheading_before_it():
    items = [Heading("NPar Tests"), Heading("Chi-Square Test", 2), replace(flat_table(), heading="NPar Tests")]
    assert not Output(items).tables.find(heading="Chi-Square Test")


def test_json_has_the_documented_shape():
    document = json.loads(Output(run_with_an_error(), summary="Done.").to_json())
    flat, nested = document["tables"]
    assert (document["format"], document["summary"]) == (1, "Done.")
    assert flat == {
        "command": "NPAR TESTS",
        "line": 3,
        "heading": "Mann-Whitney Test",
        "headings": ["NPar Tests", "Mann-Whitney Test"],
        "title": "Test Statistics",
        "cells": [
            {"row": ["Z"], "column": ["Price"], "value": Z, "text": "-.300", "marks": []},
            {"row": ["Exact Sig."], "column": ["Price"], "value": 0.05, "text": ".050", "marks": ["b"]},
        ],
        "footnotes": [
            {"mark": "a", "text": "Grouping Variable: Brand"},
            {"mark": "b", "text": "Not corrected for ties."},
        ],
        "caption": "",
    }
    assert {"row": ["Score", "B"], "column": ["low"], "value": None, "text": ".", "marks": []} in nested["cells"]
    assert document["messages"] == [
        {"severity": "error", "file": "job.sps", "line": 9, "column": 1, "text": "The result is withheld."}
    ]


def test_json_has_no_nan():
    table = TableBuilder("T")
    table.add([], [], number(float("nan")))
    assert json.loads(Output([table.build()]).to_json())["tables"][0]["cells"][0]["value"] is None


def test_the_suffix_picks_the_format_unless_one_is_named(tmp_path):
    output = split_run()
    output.save(tmp_path / "a.JSON")
    output.save(tmp_path / "b.json", "text")
    assert (tmp_path / "a.JSON").read_text() == output.to_json()
    assert (tmp_path / "b.json").read_text(encoding="utf-8") == output.to_text()
    with pytest.raises(NparError, match=r"\.docx"):
        output.save(tmp_path / "a.pdf")
    with pytest.raises(NparError, match="no format 'pdf'"):
        output.save(tmp_path / "a.txt", "pdf")


@pytest.mark.parametrize("name", ["data.csv", "sub/../data.csv", "soft.csv", "hard.csv"])
def test_an_input_is_never_overwritten(tmp_path, monkeypatch, name):
    data = tmp_path / "data.csv"
    data.write_text("x")
    (tmp_path / "sub").mkdir()
    (tmp_path / "soft.csv").symlink_to(data)
    (tmp_path / "hard.csv").hardlink_to(data)
    monkeypatch.chdir(tmp_path)
    output = Output([], inputs=[Path("data.csv")])
    monkeypatch.chdir("sub")
    with pytest.raises(NparError, match="the run reads that file"):
        output.save(tmp_path / name)
    assert data.read_text() == "x"


@pytest.mark.parametrize(
    ("module", "format", "extra"),
    [("openpyxl", "xlsx", "excel"), ("docx", "docx", "word"), ("matplotlib", "html", "plots")],
)
def test_a_missing_extra_gives_the_install_command(monkeypatch, module, format, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(NparError, match=rf"{re.escape(sys.executable)}.* -m pip install .*\[{extra}\]"):
        formats.check_available(format, plots=extra == "plots")


def test_plots_are_refused_where_they_cannot_stand():
    with pytest.raises(NparError, match="Use html or docx"):
        formats.check_available("csv", plots=True)


def test_text_formats_import_no_heavy_library():
    code = (
        "import sys; from npar.output import formats\n"
        "for name in 'text json html md csv latex'.split(): formats.render([], name)\n"
        "print(*{'numpy', 'pandas', 'matplotlib', 'openpyxl', 'docx'} & sys.modules.keys())"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""
