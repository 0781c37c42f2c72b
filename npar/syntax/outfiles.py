"""Finds the files and datasets that a command would write, from its tokens alone."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from npar.syntax.tokens import NAME, OPEN_STRING, STRING, Token, abbreviates

ACTIVE = "*"
_LONGEST_SUBCOMMAND = 60  # tokens


def written_files(tokens: Sequence[Token]) -> list[str]:
    """What OUTFILE and OUT name, with `ACTIVE` for the active dataset."""
    written: list[str] = []
    for at, token in enumerate(tokens[:-1]):
        if token.type == NAME and (abbreviates(token.word, "OUTFILE") or token.word == "OUTDATASET"):
            is_variable = token.word == "OUT" and not _is_keyword_out(tokens, at)
            written += () if is_variable else _destinations(tokens[at + 1 : at + _LONGEST_SUBCOMMAND])
    return written


def _is_keyword_out(tokens: Sequence[Token], at: int) -> bool:
    """A variable may be named out, as in /DESIGN=out*sex."""
    return at == 0 or tokens[at - 1].text == "/" or tokens[at + 1].text in {"(", "="}


def _destinations(tokens: Sequence[Token]) -> Iterator[str]:
    """One, as in OUTFILE='a' and OUT(*), or one for each keyword, as in OUTFILE=COVB('a') DESIGN(*) and OUT(COR=*)."""
    scope = list(takewhile(lambda token: token.text != "/", tokens))
    start = next((at for at, token in enumerate(scope) if token.text not in {"=", "("}), len(scope))
    named = scope[start : start + 1]
    if named and named[0].type == NAME and scope[start + 1 :] and scope[start + 1].text in {"=", "("}:
        named = [token for sign, token in zip(scope[start:], scope[start + 1 :], strict=False) if sign.text in "=("]
    for token in named:
        if token.type == STRING:
            yield token.string
        elif token.type in {NAME, OPEN_STRING} or token.text == ACTIVE:
            yield token.text.strip("'\"").rstrip(".")
