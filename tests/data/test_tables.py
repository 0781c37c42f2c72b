"""CSV and Excel files as people save them must give the clean table, or a message."""

from datetime import date, datetime, timedelta

import pytest

from data_files import read, values
from npar.data.naming import valid_names
from npar.errors import NparError

CLEAN = "id,score,name\n1,12.5,Müller\n2,,José\n3,-1234.25,Zoë\n"
TABLE = {"id": [1, 2, 3], "score": [12.5, None, -1234.25], "name": ["Müller", "José", "Zoë"]}
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def from_text(tmp_path, text):
    (tmp_path / "a.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    dataset, messages = read(tmp_path / "a.csv")
    return values(dataset), messages


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n") + "\x1a",
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("-1234.25", '"−1,234.25"'),
        CLEAN.replace(",,", ",NA,"),
        "Survey 2024,,\nExported by,Ann\n\n" + CLEAN,
        CLEAN + CLEAN.splitlines()[0],
        GERMAN,
        GERMAN.replace("1234", "1.234"),
        "sep=;\n" + GERMAN,
    ],
)
def test_ways_to_save_one_table(tmp_path, text):
    table, messages = from_text(tmp_path, text)
    assert table == TABLE
    assert "warning" not in dict(messages)


@pytest.mark.parametrize(
    ("text", "column", "warning"),
    [
        ("x,y\n1,1\n<5,2\n3,3\n", [1, None, 3], 'line 3: "<5" is not a number'),
        ("x,y\n1,1\n2,1\nlow,2\nhigh,3\n", ["1", "2", "low", "high"], "x is a string"),
        ("x;y\n1.234;1\n2.500;2\n", [1.234, 2.5], "two ways"),
        ("x;y\n1.234;1,5\n2.500;2\n", [1234, 2500], "two ways"),
        ('x,y\n"1,234",1\n', [1234], "two ways"),
        ("x,y\n01/02/2024,1\n", ["01/02/2024"], "day or the month"),
        ("y,x\n1,5\n2\n", [5, None], "line 3: there are too few values"),
        ("y,x\na,1\nb,2\nTotal,3\n", [1, 2], "line 4: this looks like a summary"),
        ("y,x\na,1\nb,2\nN,2\nMean,1.5\nStd. Dev.,0.7\n", [1, 2], "line 6: this looks like a summary"),
        ("y,x\n" + "1,2\n" * 5 + ",10\n", [2] * 5 + [10], "line 7: this is read as a case, but each number"),
        ("y,x\n" + "a,1\nb,2\n" * 3 + ",1.5\n", [1, 2] * 3 + [1.5], "is the mean of those above"),
        ("x,y\n(5),1\n2-,1\n", [-5, -2], '"(5)" in x is taken as -5'),
        ("x,y\n50%,1\n0.4,1\n", [50, 0.4], 'line 3: "0.4" in x has another unit than "50%"'),
        ("x,y\n$5,1\n€4,1\n", [5, 4], "another unit"),
        ('x,y\n1,"a\n2,b\n3,"c\n4,d\n', [1, 4], "line 2: a quoted value takes in lines"),
        ("x,y\nHow old?,How tall?\n1,2\n", [1], "part of the header"),
    ],
)
def test_what_is_in_doubt_gives_a_warning(tmp_path, text, column, warning):
    table, messages = from_text(tmp_path, text)
    assert table["x"] == column
    assert warning in dict(messages)["warning"]


@pytest.mark.parametrize(
    "text",
    [
        "y,x\nlow,1\naverage,2\nhigh,3\naverage,4\n",
        "y,x\nND,1\nNE,2\nMN,3\nSD,4\n",
        "y,x\n" + "a,1\nb,3\nc,2\n" * 3,
        "y,x\na,$1\nb,2\n",
    ],
)
def test_cases_that_only_resemble_a_summary_or_a_mix_of_units(tmp_path, text):
    table, messages = from_text(tmp_path, text)
    assert (len(table["x"]), messages) == (text.count("\n") - 1, [])


def test_a_marker_for_missing_is_named(tmp_path):
    assert '"n/a" in x is taken as missing' in dict(from_text(tmp_path, "x\n1\nn/a\n")[1])["note"]


def test_one_column_with_decimal_commas(tmp_path):
    assert from_text(tmp_path, "x\n1,5\n2,25\n3\n") == ({"x": [1.5, 2.25, 3]}, [])


def test_a_file_with_no_header(tmp_path):
    table, messages = from_text(tmp_path, "1 2\n3 4\n")
    assert table == {"V1": [1, 3], "V2": [2, 4]}
    assert "first case" in dict(messages)["warning"]


def test_row_names_with_no_heading(tmp_path):
    assert from_text(tmp_path, ",x\n0,5\n1,6\n") == ({"V1": [0, 1], "x": [5, 6]}, [])


@pytest.mark.parametrize("day", ["1990-10-28", "28.10.1990", "10/28/1990", "28/10/1990", "28-Oct-1990"])
def test_dates(tmp_path, day):
    assert from_text(tmp_path, f"x,y\n{day},1\n")[0]["x"] == [(date(1990, 10, 28) - date(1582, 10, 14)).days * 86400]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,y\n1,2\n1,5,2\n3,4\n5,6\n", "line 3 has 3 values"),
        ("x,y\n1,5,2,5\n2,5,3,5\n", "line 2 has 4 values"),
        ('x,y\n1,2\n3,"a\n4,b\n', "line 3 has a quote"),
        (" \n\n", "empty"),
        (",,\n,,\n", "no data"),
    ],
)
def test_what_cannot_be_read_is_refused(tmp_path, text, cause):
    with pytest.raises(NparError, match=rf"a\.csv: .*{cause}"):
        from_text(tmp_path, text)


def test_names():
    headings = ["my score", "myscore", "2nd", "", "all", "a.", "x", "X", "é" * 40]
    expected = ["myscore_1", "myscore", "@2nd", "V4", "@all", "a", "x", "X_1", "é" * 32]
    assert valid_names(headings, lambda *_: None) == expected


def workbook(path, rows, change=lambda sheet: None):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(path)
    return path


def test_a_sheet_with_a_title_and_numbers_as_text(tmp_path):
    rows = [["Survey"], [], [None, *TABLE], [None, 1, "12,5", "Müller "], [], [None, 2, "#N/A", "José"]]
    path = workbook(tmp_path / "a.dat", [*rows, [None, 3, -1234.25, "Zoë"]])
    assert values(read(path)[0]) == TABLE


def test_reading_a_sheet_shows_progress(tmp_path):
    shares = []
    read(workbook(tmp_path / "a.xlsx", [["x"], [1], [2], [3]]), progress=lambda _, share: shares.append(share))
    assert shares == [0.25, 0.5, 0.75, 1]


def test_dates_times_and_truth_values_in_a_sheet(tmp_path):
    moment = datetime(1990, 10, 28, 6, 30)
    rows = [["d", "t", "b"], [moment, timedelta(hours=30), True], [moment.date(), None, False]]
    seconds = (moment - datetime(1582, 10, 14)).total_seconds()
    expected = {"d": [seconds, seconds - 23400], "t": [108000, None], "b": [1, 0]}
    assert values(read(workbook(tmp_path / "a.xlsx", rows))[0]) == expected


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        (lambda sheet: sheet.merge_cells("A2:A3"), "merged"),
        (lambda sheet: sheet.cell(2, 2, "=1+1"), "formulas"),
        (lambda sheet: sheet.row_dimensions.group(2, 2, hidden=True), "hidden"),
        (lambda sheet: sheet.parent.create_sheet("Cover", 0).append(["Read me"]), '"Sheet" was read'),
    ],
)
def test_what_a_sheet_shows_differently_gives_a_warning(tmp_path, change, warning):
    _, messages = read(workbook(tmp_path / "a.xlsx", [["g", "x"], [1, 5], [1, 6]], change))
    assert warning in dict(messages)["warning"]


def test_a_truncated_workbook(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [["x"], [1]])
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(NparError, match=r"a\.xlsx: the file is truncated"):
        read(path)


def test_an_xls_workbook(tmp_path):
    pytest.importorskip("xlrd")
    xlwt = pytest.importorskip("xlwt")
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for column, (name, cells) in enumerate(TABLE.items()):
        for row, cell in enumerate([name, *cells]):
            sheet.write(row, column, cell)
    sheet.write(0, 3, "day")
    sheet.write(1, 3, date(1990, 10, 28), xlwt.easyxf(num_format_str="DD.MM.YYYY"))
    book.save(tmp_path / "a.xls")
    assert values(read(tmp_path / "a.xls")[0]) == TABLE | {"day": [12876451200, None, None]}
