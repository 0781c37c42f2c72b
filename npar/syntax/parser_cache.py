"""Keeps built parsers in a `__pycache__`, since building one takes longer than a usual job.

Lark's own cache defaults to the shared temporary folder and is not written atomically. Ours lies where Python keeps
bytecode, so whoever could plant a file there could already change the program.
"""

import importlib.util
import zlib
from contextlib import suppress
from pathlib import Path

import lark

from npar.errors import NparError
from npar.output.files import replace_atomically


def cached_parser(files: list[Path], start: str, transformer: object) -> lark.Lark:
    """The parser of the joined `files`. `transformer` is pickled with it, and its repr must identify it."""
    text = "\n".join(file.read_text(encoding="utf-8") for file in files)
    checksum = zlib.crc32(f"{lark.__version__}\n{transformer!r}\n{text}".encode())
    cache = _cache_name(files[-1]).with_suffix(f".{start}-{checksum:08x}.pickle")
    # A damaged pickle can raise anything.
    with suppress(Exception), cache.open("rb") as stored:
        return lark.Lark.load(stored)
    parser = lark.Lark(text, parser="lalr", lexer="basic", start=start, transformer=transformer)
    # A read-only installation builds its parsers on every run.
    with suppress(OSError, NparError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        with replace_atomically(cache) as temporary, temporary.open("wb") as stored:
            parser.save(stored)
    return parser


def _cache_name(grammar: Path) -> Path:
    """Beside an installed package, not in it: pip would leave its folder behind, and that hides an editable install."""
    package = Path(__file__).parents[1]
    source = package.with_name(f"npar-{grammar.name}") if grammar.is_relative_to(package) else grammar
    return Path(importlib.util.cache_from_source(str(source)))
