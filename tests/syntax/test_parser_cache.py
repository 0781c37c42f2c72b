import lark
import pytest

from npar.syntax import parser_cache


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.pycache_prefix", None)
    path = tmp_path / "letters.lark"
    path.write_text('start: "a"')
    return path


def accepts(grammar, text):
    try:
        parser_cache.cached_parser([grammar], "start", None).parse(text)
    except lark.UnexpectedInput:
        return False
    return True


def test_a_parser_is_built_once(grammar, monkeypatch):
    assert accepts(grammar, "a")
    monkeypatch.setattr(lark.Lark, "__init__", None)
    assert accepts(grammar, "a")
    assert not accepts(grammar, "b")


def test_an_edited_grammar_is_built_again(grammar):
    assert accepts(grammar, "a")
    grammar.write_text('start: "b"')
    assert accepts(grammar, "b")


def test_a_damaged_cache_is_replaced(grammar):
    assert accepts(grammar, "a")
    (cache,) = (grammar.parent / "__pycache__").iterdir()
    cache.write_bytes(cache.read_bytes()[:100])
    assert accepts(grammar, "a")
    assert cache.stat().st_size > 100


def test_a_cache_that_cannot_be_written_is_done_without(grammar):
    (grammar.parent / "__pycache__").touch()
    assert accepts(grammar, "a")


def test_an_installed_package_gains_no_file_that_pip_would_leave_behind(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.pycache_prefix", None)
    monkeypatch.setattr(parser_cache, "__file__", str(tmp_path / "npar/syntax/parser_cache.py"))
    grammar = tmp_path / "npar/grammar/letters.lark"
    grammar.parent.mkdir(parents=True)
    grammar.write_text('start: "a"')
    assert accepts(grammar, "a")
    assert [cache.parent for cache in tmp_path.rglob("*.pickle")] == [tmp_path / "__pycache__"]
