"""Command boundaries. The expected readings are those of the "Universals" in IBM's Command Syntax Reference."""

import pytest

from npar.syntax.macros.expansion import Macros
from npar.syntax.reader import read_statements, split_text
from npar.syntax.swallowed import swallowed_command
from npar.syntax.tokens import untokenize


def statements(text, batch=False):
    return list(read_statements(split_text(text, "job.sps", batch=batch), Macros()))


def commands(text, batch=False):
    return [f"{each.name}|{untokenize(each.tokens)}" for each in statements(text, batch) if each.name != "COMMENT"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("COMPUTE x=1.\nEXECUTE.", ["COMPUTE|x=1", "EXECUTE|"]),
        ("COMPUTE x=1\n\nEXECUTE", ["COMPUTE|x=1", "EXECUTE|"]),
        ("COMPUTE x=\n1.5.", ["COMPUTE|x= 1.5"]),
        ("COMPUTE x=y.z.  \t\nexe .", ["COMPUTE|x=y.z", "EXECUTE|"]),
        ("COMPUTE x=1. /* why */\nEXECUTE.", ["COMPUTE|x=1", "EXECUTE|"]),
        ("COMPUTE x=1 /* why.\nEXECUTE.", ["COMPUTE|x=1", "EXECUTE|"]),
        ("COMPUTE x=1 /* why. */\n  +2.", ["COMPUTE|x=1 +2"]),
        ("ECHO 'a. /* b'\n + ' c.'.", ["ECHO|'a. /* b c.'"]),
        ('ECHO \'it\'\'s\' + " ""so""".', ["ECHO|'it''s \"so\"'"]),
        ("+  COMPUTE x=1.\n-  COMPUTE y=2.", ["COMPUTE|x=1", "COMPUTE|y=2"]),
        ("* don't\n  go on.\nEXECUTE.", ["EXECUTE|"]),
        ("COMMENT a\n\nEXECUTE.", ["EXECUTE|"]),
        ("/* never closed\nEXECUTE.", ["EXECUTE|"]),
        ("* lost\nEXECUTE.", []),
        ("TITLE Bob's data.\nEXECUTE.", ["TITLE|Bob's data", "EXECUTE|"]),
        ("BEGIN GPL\n a: b.\n\nEND GPL.\nEXECUTE.", ["BEGIN GPL|", "EXECUTE|"]),
        ("MATRIX.\nCOMPUTE x={1,2}.\nEND MATRIX.\nEXECUTE.", ["MATRIX|", "EXECUTE|"]),
        ("Define the groups\n\nEXECUTE.", ["DEFINE|the groups", "EXECUTE|"]),
        ("EXECUTE.\r\rEXECUTE.\r\r\nEXECUTE.\x1a", ["EXECUTE|"] * 3),
        ("comp größe.$=नाम_१.", ["COMPUTE|größe.$=नाम_१"]),
    ],
)
def test_interactive_rules(text, expected):
    assert commands(text) == expected


def test_batch_rules_start_a_command_in_column_1():
    text = "COMPUTE x=\n  1\n* note\n+ COMPUTE y=2\n.  EXECUTE"
    assert commands(text, batch=True) == ["COMPUTE|x= 1", "COMPUTE|y=2", "EXECUTE|"]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("npar test", "NPAR TESTS"),
        ("NPAR /m-w", "NPAR TESTS"),
        ("var lab", "VARIABLE LABELS"),
        ("var lev", "VARIABLE LEVEL"),
        ("add val lab", "ADD VALUE LABELS"),
        ("rec x", "RECODE"),
        ("com x", "COMPUTE"),
        ("t-test groups", "T-TEST"),
        ("else if", "ELSE IF"),
        ("get data", "GET DATA"),
        ("get file", "GET"),
        ("save translate", "SAVE TRANSLATE"),
        ("sort by x", "SORT CASES"),
        ("N 10", "N OF CASES"),
        ("Sort of odd", ""),
        ("FREQUENCIESS", ""),
        ("co x", ""),
    ],
)
def test_command_names(written, name):
    assert statements(written)[0].name == name


def test_data_list_finds_data_that_follow_the_first_procedure():
    data_list, _, begin_data = statements("DATA LIST FREE /x.\nLIST.\nBEGIN DATA 1\n2.\n\n3\nEND DATA.")
    assert [line.text for line in data_list.inline_data] == [" 1", "2.", "", "3"]
    assert begin_data.name == "BEGIN DATA"


@pytest.mark.parametrize("opening", ["BEGIN DATA", "BEGIN PROGRAM.", "DO REPEAT x=1.", "DEFINE !m ()"])
def test_a_block_that_is_never_closed_is_a_fault(opening):
    (statement,) = statements(f"{opening}\nEXECUTE.")
    assert "rest of the file" in statement.fault.text


@pytest.mark.parametrize(
    ("second_line", "lost"),
    [
        ("SELECT IF x > 1.", "SELECT IF"),
        ("weight by w.", "WEIGHT"),
        ("compute total = a + b + c.", "COMPUTE"),
        ("if the reader wants more, see the appendix.", None),
        ("* EXECUTE.", None),
        ("  /M-W=x BY g(1,2).", None),
    ],
)
def test_a_comment_that_swallows_a_command_is_noticed(second_line, lost):
    found = swallowed_command(statements(f"* no period\n{second_line}")[0])
    assert (found and found.name) == lost
