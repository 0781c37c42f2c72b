"""Keeps commands that belong to another language or program from being run on the data."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from npar.errors import NparError
from npar.syntax.statement import COMMENT, MACRO_CALL, Statement
from npar.syntax.tokens import Line, abbreviates, untokenize

_BLOCKS = {"MATRIX", "BEGIN GPL", "BEGIN PROGRAM", "BEGIN EXPR"}
# The transformations after these define a model for NLR, CNLR or COXREG, and leave the data as they are.
_MODEL_PROGRAMS = {"MODEL PROGRAM", "DERIVATIVES", "CONSTRAINED FUNCTIONS", "TIME PROGRAM"}
_IN_MODEL_PROGRAM = {
    *("COMPUTE", "IF", "RECODE", "COUNT", "DO IF", "ELSE IF", "ELSE", "END IF", "LOOP", "END LOOP", "BREAK"),
    *("DO REPEAT", "VECTOR", "NUMERIC", "STRING", COMMENT),
}


def with_blocks_joined(commands: Iterable[Statement]) -> Iterator[Statement]:
    """The commands from one macro call, where MATRIX ... END MATRIX and its like have come apart."""
    commands = iter(commands)
    for command in commands:
        yield _block(command, commands) if command.name in _BLOCKS else command


def _block(opening: Statement, commands: Iterator[Statement]) -> Statement:
    word, body = opening.name.split()[-1], []
    part: Statement | None = opening
    while part:
        body.append(Line(part.place.file, part.place.line, untokenize(part.tokens)))
        last = [token.word for token in part.tokens[-2:]]
        if part.name == f"END {word}" or (len(last) == 2 and last[0] == "END" and abbreviates(last[1], word)):
            return replace(opening, tokens=(), body=body)
        part = next(commands, None)
    fault = NparError(f"{opening.name} has no END {word} within the same macro call.", opening.place)
    return Statement(MACRO_CALL, (), opening.place, opening.text, fault=fault)


def with_model_programs_joined(statements: Iterable[Statement]) -> Iterator[Statement]:
    program: Statement | None = None
    for statement in statements:
        if program and statement.name in _IN_MODEL_PROGRAM:
            program = replace(program, text="\n".join(filter(None, (program.text, statement.text))))
            continue
        if program:
            yield program
        program = statement if statement.name in _MODEL_PROGRAMS else None
        if not program:
            yield statement
    if program:
        yield program
