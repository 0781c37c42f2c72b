"""Reads DEFINE ... !ENDDEFINE, and the arguments of a call."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal

from npar.errors import NparError
from npar.syntax.macros.cursor import Cursor
from npar.syntax.splitting import Passage, drop_final_period, is_end_of_definition, split_commands
from npar.syntax.tokens import NAME, STRING, TERMINATOR, Token


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str  # as the body spells it, in capitals: !1 or !VARS
    is_positional: bool
    form: Literal["tokens", "enclosed", "ended", "rest"] | None = None
    count: int = 0
    opening: str = ""
    closing: str = ""
    default: Sequence[Token] = ()
    expands: bool = True


@dataclass(frozen=True, slots=True)
class Macro:
    name: Token
    parameters: Sequence[Parameter]
    body: Sequence[Token]
    fault: NparError | None = None  # a macro that could not be defined fails each of its calls


def read_definition(passage: Passage) -> Macro:
    cursor = Cursor(_tokens(passage), passage.place)
    cursor.take()
    name = cursor.take("the macro's name")
    try:
        if not passage.is_closed:
            raise NparError("DEFINE has no !ENDDEFINE, so it takes the rest of the file.", passage.place)
        parameters = _parameters(cursor)
    except NparError as error:
        return Macro(name, (), (), error)
    body = list(takewhile(lambda token: not is_end_of_definition(token), cursor.tokens[cursor.position :]))
    return Macro(name, parameters, body)


def _tokens(passage: Passage) -> list[Token]:
    """All the tokens of a definition, with a terminator where a command ends."""
    tokens: list[Token] = []
    for part in split_commands(passage.lines, within_macro=True):
        if part.kind == "comment":
            continue
        for token in part.tokens:
            # In `!THEN EXECUTE. !IFEND` the period ends a command, although it does not end its line.
            if tokens and _closes_a_part(token) and tokens[-1].type != TERMINATOR and drop_final_period(tokens):
                tokens.append(token._replace(type=TERMINATOR, text="."))
            tokens.append(token)
        tokens.append(Token(TERMINATOR, ".", part.lines[-1], len(part.lines[-1].text)))
    return tokens


def _closes_a_part(token: Token) -> bool:
    return token.text[0] == "!" and (is_end_of_definition(token) or token.word in {"!DOEND", "!ELSE", "!IFEND"})


def _parameters(cursor: Cursor) -> list[Parameter]:
    parameters: list[Parameter] = []
    cursor.expect("(")
    while not cursor.skip(")"):
        if cursor.skip("/", "."):
            continue
        if cursor.skip("!POSITIONAL"):
            if parameters and not parameters[-1].is_positional:
                raise cursor.error("positional arguments to come before keyword arguments")
            parameter = Parameter(f"!{len(parameters) + 1}", is_positional=True)
        else:
            if (token := cursor.peek()) is None or token.type != NAME:
                raise cursor.error("!POSITIONAL, the name of an argument or ')'")
            parameter = Parameter("!" + cursor.take().word.lstrip("!"), is_positional=False)
        cursor.skip("=")
        parameters.append(_options(cursor, parameter))
    return parameters


def _options(cursor: Cursor, parameter: Parameter) -> Parameter:
    while True:
        if cursor.skip("!TOKENS"):
            count = _parenthesized(cursor)
            if len(count) != 1 or not count[0].text.isdecimal() or len(count[0].text) > 9:
                raise cursor.error("!TOKENS to have a whole number")
            parameter = replace(parameter, form="tokens", count=int(count[0].text))
        elif cursor.skip("!CHAREND"):
            parameter = replace(parameter, form="ended", closing=_delimiters(cursor, 1)[0])
        elif cursor.skip("!ENCLOSE"):
            opening, closing = _delimiters(cursor, 2)
            parameter = replace(parameter, form="enclosed", opening=opening, closing=closing)
        elif cursor.skip("!CMDEND"):
            parameter = replace(parameter, form="rest")
        elif cursor.skip("!DEFAULT"):
            parameter = replace(parameter, default=_parenthesized(cursor))
        elif cursor.skip("!NOEXPAND"):
            parameter = replace(parameter, expands=False)
        elif parameter.form:
            return parameter
        else:
            raise cursor.error("!TOKENS, !CHAREND, !ENCLOSE or !CMDEND")


def _parenthesized(cursor: Cursor) -> list[Token]:
    cursor.expect("(")
    tokens: list[Token] = []
    depth = 1
    while True:
        token = cursor.take("')'")
        depth += (token.text == "(") - (token.text == ")")
        if depth == 0:
            return tokens
        tokens.append(token)


def _delimiters(cursor: Cursor, count: int) -> list[str]:
    delimiters = [token.string.strip().upper() for token in _parenthesized(cursor) if token.type == STRING]
    if len(delimiters) != count:
        raise cursor.error(f"{count} quoted delimiter{'s' * (count > 1)} before this")
    return delimiters


def read_arguments(macro: Macro, cursor: Cursor) -> dict[str, Sequence[Token]]:
    """Take a call's arguments from the tokens that follow the macro's name."""
    arguments: dict[str, Sequence[Token]] = {}
    for parameter in macro.parameters:
        if parameter.is_positional and not cursor.is_at_end_of_command:
            arguments[parameter.name] = _argument(parameter, cursor)
    by_keyword = {parameter.name: parameter for parameter in macro.parameters if not parameter.is_positional}
    while (name := cursor.peek()) and (keyword := by_keyword.get("!" + name.word.lstrip("!"))):
        if keyword.name in arguments:
            raise NparError(f"The argument {name.text} of {macro.name.text} is given twice.", name.place)
        cursor.take()
        cursor.expect("=")
        arguments[keyword.name] = _argument(keyword, cursor)
    return {parameter.name: arguments.get(parameter.name) or parameter.default for parameter in macro.parameters}


def _argument(parameter: Parameter, cursor: Cursor) -> list[Token]:
    if parameter.form == "enclosed":
        cursor.expect(parameter.opening)
    tokens: list[Token] = []
    while not cursor.is_at_end_of_command:
        if parameter.form == "tokens" and len(tokens) == parameter.count:
            return tokens
        if parameter.closing and cursor.skip(parameter.closing):
            return tokens
        tokens.append(cursor.take())
        # A negative number counts as one token.
        if (
            tokens[-1].text == "-"
            and (digits := cursor.peek())
            and digits.text[0].isdigit()
            and not digits.follows_blank
        ):
            tokens[-1] = tokens[-1]._replace(text="-" + cursor.take().text)
    if parameter.form == "enclosed":
        raise cursor.error(f"'{parameter.closing}'")
    return tokens
