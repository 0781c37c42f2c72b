"""Foresees which variables a job will use, so that one pass over a file reads them all and no others."""

from collections.abc import Iterable

from npar.data.dataset import name_key
from npar.runtime.registry import FAMILIES
from npar.syntax.catalog import EFFECTS, Effect, identify
from npar.syntax.splitting import Passage
from npar.syntax.tokens import NAME, Token, tokenize

_WITHOUT_VALUES = {"GET", "IMPORT", "USE", "MISSING VALUES", "VARIABLE LEVEL", "DELETE VARIABLES"}
_WHOLE_FILE = {"SAVE", "CASESTOVARS", "VARSTOCASES"}


class Mentions:
    """A guess that is wrong costs time or memory, never a result: any other column is read on demand."""

    def __init__(self) -> None:
        self._unread: list[Passage] = []
        self._names: set[str] = set()
        self._ranges: set[tuple[str, str]] = set()
        self._everything = False

    def add(self, passages: Iterable[Passage]) -> None:
        self._unread += passages

    def among(self, names: list[str]) -> list[str]:
        while self._unread:
            self._read(self._unread.pop())
        positions = {name_key(name): position for position, name in enumerate(names)}
        wanted = {positions[key] for key in self._names & positions.keys()}
        for first, last in self._ranges:
            if first in positions and last in positions:
                wanted.update(range(positions[first], positions[last] + 1))
        return names if self._everything else [names[position] for position in sorted(wanted)]

    def _read(self, passage: Passage) -> None:
        if passage.kind == "definition":
            self._note([token for line in passage.lines for token in tokenize(line)], honour_all=False)
        elif passage.kind == "command":
            name = identify(passage.tokens)[0]
            self._everything |= name in _WHOLE_FILE and not any(token.word == "KEEP" for token in passage.tokens)
            # An unknown name may be that of a macro.
            if not name or (name in FAMILIES and EFFECTS[name] is not Effect.NOTHING and name not in _WITHOUT_VALUES):
                self._note(list(passage.tokens), honour_all=bool(name))

    def _note(self, tokens: list[Token], *, honour_all: bool) -> None:
        words = [name_key(token.text).rstrip(".") for token in tokens if token.type == NAME]
        self._names.update(words)
        for before, word, after in zip(words, words[1:], [*words[2:], ""], strict=False):
            if word == "to":
                self._ranges.add((before, after))
            self._everything |= honour_all and word == "all" and not "statistics".startswith(before)
