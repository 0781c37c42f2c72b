"""GET DATA as the import wizards paste it. Text with given formats reads as in PSPP 1.6.2."""

import pytest

from jobs import data_after, run, texts

CSV = 'a,b,c\n1,"x, ""y""",3.5\n4, z,\n'
WIZARD = """GET DATA /TYPE=TXT /FILE="C:\\Users\\ann\\a.csv" /ENCODING='UTF8' /DELCASE=LINE /DELIMITERS=","
  /QUALIFIER='"' /ARRANGEMENT=DELIMITED /FIRSTCASE=2 /LEADINGSPACES IGNORE=YES /DATATYPEMIN PERCENTAGE=95.0
  /VARIABLES= a AUTO b AUTO c AUTO /MAP."""
TABLE = {"a": [1, 4], "b": ['x, "y"', "z"], "c": [3.5, None]}


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_text_wizard(tmp_path):
    (tmp_path / "a.csv").write_text(CSV)
    assert data_after(WIZARD) == TABLE


def test_supplied_data_stand_in_for_a_lost_file(tmp_path):
    (tmp_path / "other.csv").write_text(CSV.replace("a,b,c", "p,q,r"))
    assert data_after(WIZARD, tmp_path / "other.csv") == TABLE


@pytest.mark.parametrize(
    ("options", "text", "expected"),
    [
        ('/DELIMITERS="\\t" /VARIABLES=a F1 skip 2X b F2.1', "1\tzz\t25\n", {"a": [1], "b": [25]}),
        ('/DELIMITERS=" " /MULTIPLESPACES IGNORE=YES /VARIABLES=a F1 b F1', "1   2\n", {"a": [1], "b": [2]}),
        ('/DELCASE=VARIABLES 2 /DELIMITERS=";" /VARIABLES=a F1 b F1', "1;2;3\n4\n", {"a": [1, 3], "b": [2, 4]}),
        ('/DELIMITERS="," /IMPORTCASE=FIRST 1 /VARIABLES=a F1', "1\n2\n", {"a": [1]}),
        ('/DELIMITERS=";" /VARIABLES=a AUTO b AUTO', "1,5;1990-10-28\n", {"a": ["1,5"], "b": [12876451200]}),
        (
            "/ARRANGEMENT=FIXED /FIXCASE=2 /IMPORTCASE=ALL /VARIABLES= /1 a 0-1 F2.0 v 2-2 1X s 3-4 A2 /2 c 0-3 F4.1",
            "12.ab\n 25\n",
            {"a": [12], "s": ["ab"], "c": [25]},
        ),
    ],
)
def test_layouts(tmp_path, options, text, expected):
    (tmp_path / "a.txt").write_text(text)
    assert data_after(f"GET DATA /TYPE=TXT /FILE='a.txt' {options}.") == expected


@pytest.fixture
def book(tmp_path):
    workbook = pytest.importorskip("openpyxl").Workbook()
    sheet = workbook.create_sheet("Wave 2")
    for row in [["my x", "note", "y"], [1, " a", 5], [], [2, "b", "?"], [3, 7, 6], [4, "d", 7]]:
        sheet.append(row)
    sheet.row_dimensions[6].hidden = sheet.column_dimensions["B"].hidden = True
    workbook.save(tmp_path / "a.xlsx")
    return "GET DATA /TYPE=XLSX /FILE='a.xlsx' "


def test_the_excel_wizard(book):
    options = "/SHEET=name 'Wave 2' /CELLRANGE=FULL /READNAMES=ON /DATATYPEMIN PERCENTAGE=95.0 /HIDDEN IGNORE=YES."
    assert data_after(book + options) == {"myx": [1, None, 2, 3], "y": ["5", "", "?", "6"]}


def test_a_range_without_names(book):
    syntax = book + "/SHEET=INDEX 2 /CELLRANGE=RANGE 'B2:C99' /READNAMES=OFF /LEADINGSPACES IGNORE=YES"
    syntax += " /DATATYPEMIN PERCENTAGE=75 /ASSUMEDSTRWIDTH=32767."
    assert data_after(syntax) == {"V1": ["a", "", "b", "7", "d"], "V2": [5, None, None, 6, 7]}
    assert 'row 4: "?" does not fit' in texts(run(syntax), "warning")[0]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ("/SHEET=NAME 'Wave 3'", "Its sheets are 'Sheet', 'Wave 2'"),
        ("", "is empty"),
        ("/CELLRANGE=RANGE 'B2'", "not a range"),
        ("/FIRSTCASE=2", "does not apply"),
    ],
)
def test_bad_sheet_options(book, options, error):
    assert error in texts(run(f"{book}{options}."), "error")[0]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ("/TYPE=ODBC /CONNECT='DSN=x' /SQL='SELECT 1'", "databases"),
        ("/TYPE=TXT /FILE='a.txt' /IMPORTCASE=PERCENT 50 /VARIABLES=a F1", "random"),
        ("/TYPE=TXT /FILE='a.txt' /ARRANGEMENT=FIXED /VARIABLES=a F1", "needs columns"),
        ("/TYPE=TXT /FILE='a.txt'", "no variable"),
        ("/TYPE=TXT /FILE='a.txt' /VARIABLES=a F1", "Cannot find"),
    ],
)
def test_what_is_refused(options, error):
    assert error in texts(run(f"GET DATA {options}."), "error")[0]
