"""Turns the text of a syntax file into statements."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from npar.errors import NparError
from npar.syntax.catalog import identify
from npar.syntax.enclosed import with_blocks_joined, with_model_programs_joined
from npar.syntax.macros.expansion import Macros
from npar.syntax.splitting import Passage, split_commands, split_lines
from npar.syntax.statement import COMMENT, MACRO_CALL, Statement, make_statement
from npar.syntax.tokens import TERMINATOR, Token

MAX_REPEAT_DEPTH = 10


def split_text(text: str, file: str, *, batch: bool = False) -> list[Passage]:
    return list(split_commands(split_lines(text, file), batch=batch))


def read_statements(passages: Sequence[Passage], macros: Macros) -> Iterator[Statement]:
    """A macro call is expanded only when its turn comes, since an earlier command may INSERT its definition."""
    statements = _expanded(passages, macros)
    return with_model_programs_joined(
        _with_children(statement, statements, 1) if statement.name == "DO REPEAT" else statement
        for statement in statements
    )


def _expanded(passages: Sequence[Passage], macros: Macros) -> Iterator[Statement]:
    claimed = None
    for passage, data_block in zip(passages, _data_blocks(passages), strict=True):
        if passage.kind == "comment":
            yield Statement(COMMENT, (), passage.place, passage.text, passage.lines)
        elif passage.kind == "definition":
            yield _define(passage, macros)
        elif passage.kind == "block":
            block = make_statement(passage.tokens, passage.text, passage.body)
            yield replace(block, inline_data=passage.body if passage is claimed else None, fault=_unclosed(passage))
        else:
            for statement in _commands(passage, macros):
                if statement.name == "DATA LIST" and data_block:
                    claimed = data_block
                    yield replace(statement, inline_data=data_block.body, fault=_unclosed(data_block))
                else:
                    yield statement


def _data_blocks(passages: Sequence[Passage]) -> list[Passage | None]:
    """For each passage, the next BEGIN DATA, unless another DATA LIST stands before it.

    Old jobs put the data after their first procedure, so DATA LIST has to look ahead.
    """
    blocks: list[Passage | None] = []
    upcoming = None
    for passage in reversed(passages):
        blocks.append(upcoming)
        if passage.kind == "block" and identify(passage.tokens)[0] == "BEGIN DATA":
            upcoming = passage
        elif upcoming and passage.kind == "command" and identify(passage.tokens)[0] == "DATA LIST":
            upcoming = None
    return blocks[::-1]


def _unclosed(block: Passage) -> NparError | None:
    if block.is_closed:
        return None
    name = identify(block.tokens)[0]
    return NparError(f"{name} has no END {name.split()[-1]}, so it takes the rest of the file.", block.place)


def _define(passage: Passage, macros: Macros) -> Statement:
    statement = Statement("DEFINE", (), passage.place, passage.text)
    try:
        macros.define(passage)
    except NparError as error:
        return replace(statement, fault=error)
    return statement


def _commands(passage: Passage, macros: Macros) -> Iterator[Statement]:
    try:
        tokens = macros.expand(passage.tokens)
    except NparError as error:
        yield Statement(MACRO_CALL, (), passage.place, passage.text, fault=error)
        return
    if tokens is passage.tokens:
        yield make_statement(tokens, passage.text, passage.lines)
    else:
        yield from with_blocks_joined(_from_macro_call(tokens, passage.text))


def _from_macro_call(tokens: Sequence[Token], text: str) -> Iterator[Statement]:
    for is_terminator, group in groupby(tokens, key=lambda token: token.type == TERMINATOR):
        command = [] if is_terminator else _without_indent_mark(list(group))
        if command and command[0].text not in {"*", "**"}:
            yield make_statement(command, text)
            text = ""


def _without_indent_mark(tokens: list[Token]) -> list[Token]:
    return tokens[1:] if tokens[0].text in {"+", "-"} else tokens


def _with_children(opening: Statement, statements: Iterator[Statement], depth: int) -> Statement:
    children: list[Statement] = []
    for statement in statements:
        if statement.name == "END REPEAT":
            text = "\n".join(filter(None, (part.text for part in (opening, *children, statement))))
            fault = next((child.fault for child in children if child.fault), None)
            return replace(opening, children=children, text=text, fault=fault)
        if statement.name != "DO REPEAT":
            children.append(statement)
        elif depth < MAX_REPEAT_DEPTH:
            children.append(_with_children(statement, statements, depth + 1))
        else:
            error = NparError(f"DO REPEAT can be nested at most {MAX_REPEAT_DEPTH} deep.", statement.place)
            children.append(replace(statement, fault=error))
    fault = next((child.fault for child in children if child.fault), None)
    unclosed = NparError("DO REPEAT has no END REPEAT, so it takes the rest of the file.", opening.place)
    return replace(opening, fault=fault or unclosed)
