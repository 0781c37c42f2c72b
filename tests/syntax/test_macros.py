"""Macros. The expected expansions follow the DEFINE chapter of IBM's Command Syntax Reference."""

import pytest

from jobs import run, texts
from npar.syntax.macros.expansion import Macros
from npar.syntax.reader import read_statements, split_text


def expansion(parameters, body, call=""):
    text = f"DEFINE !inner () deep !ENDDEFINE.\nDEFINE !m ({parameters})\n{body}\n!ENDDEFINE.\nECHO !m {call}."
    *_, last = read_statements(split_text(text, "job.sps"), Macros())
    if last.fault:
        raise last.fault
    return " ".join(token.text for token in last.tokens)


@pytest.mark.parametrize(
    ("parameters", "body", "call", "expected"),
    [
        ("!POS !TOKENS(2)", "< !1 >", "a b c", "< a b > c"),
        ("!POS !TOKENS(1)", "( !1 )", "-3 c", "( - 3 ) c"),
        ("!POSITIONAL !CHAREND('/') /!POS !CMDEND", "!2 !1", "a b / c d", "c d a b"),
        ("!POS !ENCLOSE('(',')') /!POS !TOKENS(1)", "!* z", "(a b) c", "a b c z"),
        ("x=!TOKENS(1) /y=!DEFAULT(7 8) !CMDEND", "!x !y", "x=a", "a 7 8"),
        ("x=!TOKENS(1) /y=!CHAREND('/')", "!x !y", "Y=b c / x=a", "a b c"),
        ("x=!CMDEND", "!x", "x=!inner", "deep"),
        ("x=!NOEXPAND !CMDEND", "!x", "x=!inner", "!inner"),
        ("", "!OFFEXPAND !inner !ONEXPAND !inner", "", "!inner deep"),
        ("", "!DO !i=1 !TO 5 !BY 2 !CONCAT(v,!i) !DOEND", "", "v1 v3 v5"),
        ("", "!DO !i=3 !TO 1 !BY -1 !i !DOEND !DO !i=2 !TO 1 no !DOEND", "", "3 2 1"),
        ("!POS !CMDEND", "!DO !a !IN (!1) !DO !b !IN (!1) !CONCAT(!a,!b) !DOEND !DOEND", "x y", "xx xy yx yy"),
        ("", "!DO !i=1 !TO 9 !IF (!i=3) !THEN !BREAK !IFEND !i !DOEND end", "", "1 2 end"),
        ("x=!CMDEND", "!IF (!x=!NULL) !THEN none !ELSE !IF (!x !EQ 'a') !THEN a !IFEND !IFEND", "", "none"),
        ("x=!CMDEND", "!IF (!x=!NULL) !THEN none !ELSE !IF (!x !EQ 'a') !THEN is !IFEND !IFEND", "x=a", "is"),
        ("", "!IF (a=b !OR !NOT (1=2) !AND x<>y) !THEN yes !IFEND", "", "yes"),
        ("", "!LET !s=!NULL !DO !i=1 !TO 3 !LET !s=!CONCAT(!s,' q',!i) !DOEND !s", "", "q1 q2 q3"),
        ("", "!LENGTH(Hello) !LENGTH(!BLANKS(3)) !INDEX(banana,an) !SUBSTR(banana,3,2)", "", "5 3 2 na"),
        ("", "!HEAD('a b c') / !TAIL('a b c') !UPCASE(x) !UNQUOTE('y z')", "", "a / b c X y z"),
        ("!POS !CMDEND", "!QUOTE(!1) !QUOTE('q')", r"c:\my data\x.sav", r"'c:\my data\x.sav' 'q'"),
        ("", "!QUOTE(!inner) !QUOTE(!EVAL(!inner))", "", "'!inner' 'deep'"),
    ],
)
def test_expansion(parameters, body, call, expected):
    assert expansion(parameters, body, call) == expected


def test_a_body_holds_commands_and_comments_and_is_placed_at_its_call():
    text = "DEFINE two ().\n* it's a note.\nECHO 'a'.\n\n+ ECHO 'b'\n!ENDDEFINE.\n\ntwo."
    _, *echoes = read_statements(split_text(text, "job.sps"), Macros())
    assert [(each.name, each.tokens[0].string, each.place.line) for each in echoes] == [
        ("ECHO", "a", 8),
        ("ECHO", "b", 8),
    ]


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("!m", "nested more than 50 deep"),
        ("!DO !i=1 !TO 999999999 !DOEND", "SET MITERATE"),
        ("!DO !i=1 !TO 999 !DO !j=1 !TO 999 !DO !k=1 !TO 999 x !DOEND !DOEND !DOEND", "limit of 500,000"),
        ("!LET !s=ab !DO !i=1 !TO 99 !LET !s=!CONCAT(!s,!s) !DOEND", "limit of 500,000"),
        ("!BLANKS(999999999)", "at most 32,767"),
        ("!IF " + "(" * 5000, "nested too deeply"),
        ("!IF (1=1) !THEN x", "expected !IFEND"),
        ("!DO !i=a !TO 3 !DOEND", "expected a number"),
        ("!BREAK", "outside a !DO loop"),
    ],
)
def test_a_faulty_macro_is_refused_at_its_call(body, complaint):
    output = run(f"DEFINE !m () {body} !ENDDEFINE.\n!m.\nECHO 'on'.")
    (error,) = output.messages
    assert complaint in error.text
    assert "on" in output.to_text(messages=False)


def test_set_mexpand_off_leaves_calls_alone():
    output = run("DEFINE !m () ECHO 'x'. !ENDDEFINE.\nSET MEXPAND=OFF.\n!m.")
    assert texts(output, "error") == ["!m is not a defined macro."]
