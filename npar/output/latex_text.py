"""Users' text as LaTeX source."""

import re
import unicodedata
from collections.abc import Iterator

from npar.output.characters import one_line, width

_SPECIALS = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
    }
)
# Inside a ligature such as --, and where the command before would take a [ or a * for its argument.
_NEEDS_A_BREAK = re.compile(r"(?<=([-',]))(?=\1)|^(?=\s*[\[*])")

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon "
    "varphi chi psi omega"
)
_GREEK_CAPITALS = {"Γ": "Gamma", "Δ": "Delta", "Θ": "Theta", "Λ": "Lambda", "Ξ": "Xi", "Π": "Pi", "Σ": "Sigma"}
_MATHS = (
    {chr(code): f"\\{name}" for code, name in enumerate(_GREEK.split(), ord("α"))}
    | {letter: f"\\{name}" for letter, name in _GREEK_CAPITALS.items()}
    | {"ο": "o", "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega"}
    | {"≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "∞": r"\infty", "−": "-"}
)
_LAST_LATIN = "\u024f"
_CODE_WIDTH = 4.5  # in digits


def escape(text: str) -> str:
    # pdfLaTeX knows accented letters but no combining accents.
    composed = unicodedata.normalize("NFC", one_line(text))
    return _NEEDS_A_BREAK.sub("{}", composed.translate(_SPECIALS))


def stand_ins(source: str) -> Iterator[str]:
    """For each character that pdfLaTeX may not know, what to print in its place: a symbol, or else its code."""
    for character in sorted(character for character in set(source) if not character.isascii()):
        code = f"{ord(character):04X}"
        shown = rf"\ensuremath{{{_MATHS[character]}}}" if character in _MATHS else rf"\codepoint{{{code}}}"
        yield rf"\standin{{{character}}}{{{code}}}{{{shown}}}"


def stand_ins_excess(line: str) -> float:
    """How much wider a line may print than its characters count, because codes stand in for some."""
    return sum(
        _CODE_WIDTH - width(character)
        for character in line
        if character > _LAST_LATIN and character.isalpha() and character not in _MATHS
    )
