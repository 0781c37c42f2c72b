"""Commands that steer the run or print a line."""

from dataclasses import dataclass, replace
from typing import cast

from npar.syntax.names import Name
from npar.syntax.parsing import Builder, Grammar, no_arguments
from npar.syntax.statement import Statement
from npar.syntax.tokens import STRING, Token, untokenize


@dataclass(frozen=True, slots=True)
class Insert:
    file: Name
    batch: bool
    stops_on_error: bool
    changes_folder: bool
    encoding: str | None


class _Builder(Builder):
    def start(self, file: Name, *options: tuple[str, str]) -> Insert:
        chosen = dict(options)
        encoding = chosen.get("ENCODING")
        return Insert(
            file,
            batch=chosen.get("SYNTAX") == "BATCH",
            stops_on_error=chosen.get("ERROR") == "STOP",
            changes_folder=chosen.get("CD") == "YES",
            encoding=None if encoding is None or encoding.upper() == "LOCALE" else encoding,
        )

    def option(self, *tokens: Token) -> tuple[str, str]:
        return tokens[0].text, tokens[-1].string


_INSERT = Grammar("control", _Builder())


def parse_insert(statement: Statement) -> Insert:
    return cast(Insert, _INSERT.parse(statement))


def parse_include(statement: Statement) -> Insert:
    return replace(parse_insert(statement), batch=True, stops_on_error=True)


def parse_title(statement: Statement) -> str:
    """The text may stand in quotes or not."""
    tokens = statement.tokens
    return tokens[0].string if len(tokens) == 1 and tokens[0].type == STRING else untokenize(tokens)


parse_subtitle = parse_echo = parse_title
parse_execute = parse_begin_data = parse_temporary = parse_define = parse_finish = no_arguments
