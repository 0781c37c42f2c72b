"""Each text is encoded by Python's codecs, and has to come back."""

import subprocess
import sys

import pytest

from npar.data.encodings import decode
from npar.errors import NparError

GERMAN = "VARIABLE LABELS x 'Größe der Füße'."


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_guess(codec):
    found = decode(GERMAN.encode(codec), hint="cp1251")
    assert (found.text, found.guessed) == (GERMAN, False)


@pytest.mark.parametrize(
    ("codec", "words"),
    [
        ("cp1252", "Größe der Füße"),
        ("cp1252", "Avaliação das informações, não é"),
        ("cp1252", "Hyvää päivää"),
        ("cp1250", "Wykształcenie, płeć i miesiąc"),
        ("cp1251", "Возраст респондента"),
        ("cp1253", "Ηλικία του ερωτώμενου"),
        ("cp1255", "גיל המשיב בשנים"),
        ("cp1256", "عمر المستجيب بالسنوات"),
        ("cp932", "回答者の年齢です"),
        ("gbk", "受访者的年龄和性别"),
        ("cp949", "응답자의 나이와 성별"),
        ("cp950", "受訪者的年齡和性別"),
    ],
)
def test_code_pages_are_guessed(codec, words):
    text = f"VARIABLE LABELS x '{words}'."
    assert decode(text.encode(codec)) == (text, codec, True)


def test_the_hint_comes_before_a_guess():
    assert decode("x 'я'".encode("cp1251"), hint="windows-1251") == ("x 'я'", "cp1251", True)


def test_one_bad_byte_does_not_garble_utf8():
    assert decode(GERMAN.encode() + b"\xff").text == GERMAN + "\ufffd"


@pytest.mark.parametrize(
    ("raw", "encoding", "cause"),
    [
        (b"a\n\xe9", "UTF8", "line 2"),
        (b"a", "klingon", "not a known encoding"),
        (b"a", "hex", "not a known encoding"),
        ("a".encode("utf-16"), "cp1252", "is in UTF-16"),
    ],
)
def test_a_wrong_encoding_is_refused(raw, encoding, cause):
    with pytest.raises(NparError, match=cause):
        decode(raw, encoding=encoding)


def test_decoding_does_not_import_numpy():
    code = "import sys, npar.data.encodings; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
