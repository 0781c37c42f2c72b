"""DO REPEAT: its stand-in lists, and the commands that they give."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

from npar.errors import NparError
from npar.syntax.names import MAX_NEW_VARIABLES, AllNames, Dictionary, Name, NameRange, new_or_existing_names
from npar.syntax.parsing import Builder, Grammar, no_arguments
from npar.syntax.statement import COMMENT, Statement
from npar.syntax.tokens import NAME, Line, Token, tokenize

Replacement = Name | NameRange | AllNames | str | range


@dataclass(frozen=True, slots=True)
class DoRepeat:
    stand_ins: Sequence[tuple[Name, Sequence[Replacement]]]
    commands: Sequence[Statement]

    def rounds(self, dictionary: Dictionary) -> list[dict[str, str]]:
        """For each repetition, the text that replaces each stand-in."""
        lists = [(name, _texts(parts, dictionary)) for name, parts in self.stand_ins]
        first, expected = lists[0][0], len(lists[0][1])
        for name, texts in lists:
            if len(texts) != expected:
                raise NparError(f"{name.text} has {len(texts)} values, but {first.text} has {expected}.", name.place)
        return [{name.text.upper(): texts[at] for name, texts in lists} for at in range(expected)]

    def repeated(self, rounds: Sequence[Mapping[str, str]]) -> Iterator[Statement]:
        return (_substituted(command, texts) for texts in rounds for command in self.commands)


class _Builder(Builder):
    def start(self, *stand_ins: object) -> object:
        return stand_ins

    def stand_in(self, name: Token, *parts: Replacement) -> tuple[Name, Sequence[Replacement]]:
        return Name(name.text, name.place), parts

    def literal(self, *tokens: Token | None) -> str:
        return "".join(token.text for token in tokens if token)

    def number_range(self, first: str, last: str) -> range:
        if not all(end.lstrip("+-").isdecimal() and len(end) < 18 for end in (first, last)):
            raise NparError(f"{first} TO {last}: a range needs whole numbers.")
        step = 1 if int(first) <= int(last) else -1
        return range(int(first), int(last) + step, step)


_GRAMMAR = Grammar("repeat", _Builder())


def parse_do_repeat(statement: Statement) -> DoRepeat:
    stand_ins = cast(Sequence[tuple[Name, Sequence[Replacement]]], _GRAMMAR.parse(statement))
    return DoRepeat(stand_ins, [child for child in statement.children if child.name != COMMENT])


parse_end_repeat = no_arguments


def _texts(parts: Sequence[Replacement], dictionary: Dictionary) -> list[str]:
    texts: list[str] = []
    for part in parts:
        if len(texts) + (len(part) if isinstance(part, range) else 1) > MAX_NEW_VARIABLES:
            raise NparError(f"A list in DO REPEAT can have at most {MAX_NEW_VARIABLES:,} values.")
        if isinstance(part, str | Name):
            texts.append(part if isinstance(part, str) else part.text)
        else:
            texts += map(str, part) if isinstance(part, range) else new_or_existing_names((part,), dictionary)
    return texts


def _substituted(command: Statement, texts: Mapping[str, str]) -> Statement:
    tokens: list[Token] = []
    for token in command.tokens:
        if token.type == NAME and token.word in texts:
            parts = tokenize(Line("", 0, texts[token.word]))
            tokens += [token._replace(type=part.type, text=part.text) for part in parts]
        else:
            tokens.append(token)
    return replace(command, tokens=tokens, text="", children=[_substituted(c, texts) for c in command.children])
