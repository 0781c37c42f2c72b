"""The same label, saved in each way that editors save it."""

import pytest

import npar
from jobs import texts


def echoed(tmp_path, raw, **options):
    (tmp_path / "job.sps").write_bytes(raw)
    output = npar.run_file(tmp_path / "job.sps", strict=True, **options)
    return output.to_text().strip(), texts(output, "note")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_needs_no_note(tmp_path, encoding, line_end):
    raw = f"* Größe.{line_end}ECHO 'Größe'.{line_end}".encode(encoding)
    assert echoed(tmp_path, raw) == ("Größe", [])


def test_a_declared_code_page_is_used(tmp_path):
    assert echoed(tmp_path, "* Encoding: windows-1250.\nECHO 'příliš'.".encode("cp1250")) == ("příliš", [])


def test_utf8_outranks_a_declaration_that_an_editor_left_behind(tmp_path):
    assert echoed(tmp_path, "* Encoding: windows-1252.\nECHO 'Größe'.".encode())[0] == "Größe"


def test_a_guess_is_named_and_can_be_overridden(tmp_path):
    text, (note,) = echoed(tmp_path, "ECHO 'Größe'.".encode("cp1252"))
    assert text == "Größe"
    assert "cp1252" in note
    assert echoed(tmp_path, "ECHO 'ą'.".encode("cp1257"), encoding="cp1257") == ("ą", [])


@pytest.mark.parametrize("raw", [b"$FL2@(#) SPSS", b"PK\x03\x04", b"\x01\x00\x00\x00\x07\x00\xff\x00\x00"])
def test_a_file_that_is_not_syntax_is_refused(tmp_path, raw):
    with pytest.raises(npar.NparError, match=r"job\.sps"):
        echoed(tmp_path, raw)


@pytest.mark.parametrize(
    ("declared", "codec", "label"), [("windows-936", "gbk", "春季高度"), ("windows-874", "cp874", "ความสูง")]
)
def test_an_asian_code_page_is_known_by_the_name_that_spss_gives_it(tmp_path, declared, codec, label):
    assert echoed(tmp_path, f"* Encoding: {declared}.\nECHO '{label}'.".encode(codec)) == (label, [])
