import lark
import pytest

from npar.syntax.parser_cache import cached_parser


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.pycache_prefix", None)
    path = tmp_path / "letters.lark"
    path.write_text('start: "a"')
    return path


def accepts(grammar, text):
    try:
        cached_parser([grammar], "start", None).parse(text)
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
