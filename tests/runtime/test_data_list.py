"""The values are those that PSPP 1.6.2 reads, but for a doubled quote and text beyond ASCII."""

import pytest

from jobs import data_after, run, texts


def job(definition, data):
    return f"DATA LIST {definition}.\nBEGIN DATA\n{data}\nEND DATA.\n"


@pytest.mark.parametrize(
    ("definition", "data", "expected"),
    [
        ("FREE /a b", "1,2,,4\n5\n6 , 7\t8,", {"a": [1, None, 5, 7], "b": [2, 4, 6, 8]}),
        ("LIST /a * s (A5)", "1 'a''b'\n,\"x y\"\n1e2 größe", {"a": [1, None, 100], "s": ["a'b", "x y", "größe"]}),
        ("FREE(',') /a * s (A3)", "1,a b,2,\n,3,c", {"a": [1, 2, 3], "s": ["a b", "", "c"]}),
        ("LIST(TAB,';') SKIP=1 /a b", "head\n1\t2\n;3", {"a": [1, None], "b": [2, 3]}),
        ("lis(' ') not /x1 TO x3", "1  3", {"x1": [1], "x2": [None], "x3": [3]}),
        ("LIST /list free (F3.1) d (ADATE)", "12 3 10/28/1990", {"list": [12], "free": [3], "d": [12876451200]}),
        ("/a 1-2 b c 3-8 (2) s 9 (A)", " 11231.5x", {"a": [1], "b": [1.23], "c": [1.5], "s": ["x"]}),
        ("RECORDS=3 /1 a 1 /3 b 1-6 (DOLLAR,1)", "1\nzz\n $1,23\n2\n\n", {"a": [1, 2], "b": [12.3, None]}),
        ("FIXED /a s b c (F2.1,2X,A2,/,T2,2(F1,1X))", "12xxab\n 1 2", {"a": [1.2], "s": ["ab"], "b": [1], "c": [2]}),
    ],
)
def test_layouts(definition, data, expected):
    assert data_after(job(definition, data)) == expected


def test_settings():
    assert data_after("SET DECIMAL=COMMA.\n" + job("LIST /a b", "1,5 2,25")) == {"a": [1.5], "b": [2.25]}
    assert data_after("SET BLANKS=0.\n" + job("/a b 1-2", " 1")) == {"a": [0], "b": [1]}


@pytest.mark.parametrize(
    ("definition", "data", "line", "warning"),
    [
        ("LIST /a b", "1 2\n3 x", 4, '"x" is not a valid F value, so b is missing in case 2'),
        ("LIST /a b", "1 2\n3", 4, "fewer values"),
        ("LIST /a b", "1 2 3", 3, "more values"),
        ("FREE /a b", "1 2\n3", 4, "The last case has 1 of its 2 values"),
        ("LIST /s (A2)", "abc", 3, "cut to the width"),
        ("/1 a 1 /2 b 1", "1\n2\n3", 5, "The last case has 1 of its 2 lines"),
    ],
)
def test_bad_data_give_a_warning_at_their_line(definition, data, line, warning):
    (message,) = run(job(definition, data)).messages
    assert (message.severity, message.line) == ("warning", line)
    assert warning in message.text


@pytest.mark.parametrize(
    ("definition", "error"),
    [
        ("LIST /a A", "named twice"),
        ("/a b", "no columns"),
        ("/a b 1-3", "shared equally"),
        ("/a 3-1", "whole number from 3"),
        ("LIST /a 1-3", "only to DATA LIST FIXED"),
        ("/a b (F1)", "1 formats for 2 variables"),
        ("RECORDS=1 /2 a 1", "RECORDS is 1"),
        ("LIST /a (Q8)", "not a format"),
        ("/a (999999(999999F1))", "at most"),
        ("LIST END=e /a", "END subcommand"),
    ],
)
def test_bad_definitions(definition, error):
    assert error in texts(run(job(definition, "1")), "error")[0]


def test_a_file(tmp_path):
    (tmp_path / "a.dat").write_bytes("head\r\n1Я\r\n2b\r\n".encode("cp1251"))
    syntax = f"DATA LIST FILE='{tmp_path / 'a.dat'}' ENCODING='windows-1251' SKIP=1 /x 1 s 2 (A)."
    assert data_after(syntax) == {"x": [1, 2], "s": ["Я", "b"]}
    assert "a.dat: it is not valid UTF-8: line 2" in texts(run(syntax.replace("windows-1251", "UTF8")), "error")[0]


def test_no_data():
    assert "neither FILE= nor a BEGIN DATA" in texts(run("DATA LIST LIST /x."), "error")[0]
