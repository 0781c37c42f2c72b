"""The string functions of the macro language. Every value is the text of some tokens."""

from collections.abc import Callable

from npar.errors import NparError
from npar.syntax.tokens import STRING, Line, Token, quote, tokenize, untokenize

MAX_BLANKS = 32_767


def tokens_of(text: str) -> list[Token]:
    return tokenize(Line("", 0, text))


def number_in(text: str) -> float:
    try:
        value = float(unquote(text).replace(" ", ""))
    except ValueError:
        value = float("nan")
    if not abs(value) < 1e15:
        raise NparError(f"Macro: expected a number, but found '{text[:40]}'.")
    return value


def unquote(text: str) -> str:
    if not text.lstrip().startswith(("'", '"')):
        return text
    tokens = tokens_of(text)
    return tokens[0].string if len(tokens) == 1 and tokens[0].type == STRING else text


def _substring(text: str, start: str, length: str | None = None) -> str:
    first = max(int(number_in(start)) - 1, 0)
    return text[first:] if length is None else text[first : first + max(int(number_in(length)), 0)]


def _blanks(count: str) -> str:
    if number_in(count) > MAX_BLANKS:
        raise NparError(f"!BLANKS can make at most {MAX_BLANKS:,} blanks.")
    return " " * int(number_in(count))


# Each function with its fewest and most arguments.
FUNCTIONS: dict[str, tuple[Callable[..., str], int, int | None]] = {
    "!BLANKS": (_blanks, 1, 1),
    "!CONCAT": (lambda *texts: "".join(map(unquote, texts)), 1, None),
    "!HEAD": (lambda text: untokenize(tokens_of(unquote(text))[:1]), 1, 1),
    "!INDEX": (lambda haystack, needle: str(haystack.find(unquote(needle)) + 1), 2, 2),
    "!LENGTH": (lambda text: str(len(text)), 1, 1),
    "!QUOTE": (lambda text: text if unquote(text) != text else quote(text), 1, 1),
    "!SUBSTR": (_substring, 2, 3),
    "!TAIL": (lambda text: untokenize(tokens_of(unquote(text))[1:]), 1, 1),
    "!UNQUOTE": (unquote, 1, 1),
    "!UPCASE": (lambda text: unquote(text).upper(), 1, 1),
}
