"""DATA LIST."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from npar.data.dataset import name_key
from npar.data.format_types import parse_format
from npar.data.text_layout import DelimitedLayout, FixedLayout, TextField
from npar.data.variable import Format
from npar.errors import NparError, Place
from npar.syntax.names import MAX_NEW_VARIABLES, Name, VariableList, new_names
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import STRING, Token

_LARGEST_COUNT = 2**31 - 1
_MOST_FORMAT_ITEMS = 4 * MAX_NEW_VARIABLES
_MOVE = re.compile(r"([XT])([0-9]{0,9})")


@dataclass(frozen=True, slots=True)
class DataList:
    layout: FixedLayout | DelimitedLayout
    file: Name | None  # None for the lines after BEGIN DATA
    encoding: str | None
    skip: int
    asks_for_table: bool


class _Columns(NamedTuple):
    first: Token
    last: Token
    type: str
    decimals: int


class _Group(NamedTuple):
    names: list[str]
    # Columns, a list of formats with its repeats written out, or neither.
    placement: _Columns | list[Token] | None


class _Record(NamedTuple):
    number: Token | None
    groups: list[_Group]


def whole_number(token: Token, least: int = 1) -> int:
    value = float(token.text)
    if not (least <= value <= _LARGEST_COUNT and value.is_integer()):
        raise NparError(
            f"Expected a whole number from {least} to {_LARGEST_COUNT:,}, not {token.text[:30]}.", token.place
        )
    return int(value)


def input_format(text: str, place: Place) -> Format:
    """A bare A is one character wide."""
    try:
        return parse_format("A1" if text.upper() == "A" else text, needs_width=False)
    except NparError as error:
        raise NparError(error.text, place) from None


def checked_fields(fields: Iterable[TextField]) -> tuple[TextField, ...]:
    checked: list[TextField] = []
    seen = set()
    for field in fields:
        if field.name and name_key(field.name) in seen:
            raise NparError(f"The variable {field.name} is named twice.")
        if len(checked) == MAX_NEW_VARIABLES:
            raise NparError(f"A command can define at most {MAX_NEW_VARIABLES:,} variables.")
        seen.add(name_key(field.name))
        checked.append(field)
    if not seen - {""}:
        raise NparError("The command names no variable.")
    return tuple(checked)


class _Builder(Builder):
    def start(self, *parts: _Record | dict[str, Any]) -> DataList:
        options = {key: value for part in parts if isinstance(part, dict) for key, value in part.items()}
        records = [part for part in parts if isinstance(part, _Record)]
        layout: FixedLayout | DelimitedLayout
        if options.get("ARRANGEMENT", "FIXED") == "FIXED":
            layout = _fixed_layout(records, options.get("RECORDS"))
        elif options.get("RECORDS", 1) != 1:
            raise NparError("RECORDS applies only to DATA LIST FIXED.")
        else:
            fields = checked_fields(_delimited_fields(records))
            layout = DelimitedLayout(fields, options["DELIMITERS"], is_case_per_line=options["ARRANGEMENT"] == "LIST")
        file = options.get("FILE")
        file = None if file and file.text.upper() == "INLINE" else file
        return DataList(layout, file, options.get("ENCODING"), options.get("SKIP", 0), options.get("TABLE", False))

    def file_option(self, file: Name) -> dict[str, Any]:
        return {"FILE": file}

    def encoding(self, token: Token) -> dict[str, Any]:
        return {"ENCODING": token.string}

    def arrangement(self, keyword: Token, *rest: Token) -> dict[str, Any]:
        delimiters = "".join(token.string if token.type == STRING else "\t" for token in rest[1:-1])
        return {"ARRANGEMENT": keyword.text, "DELIMITERS": delimiters or None}

    def count(self, keyword: Token, *rest: Token) -> dict[str, Any]:
        return {keyword.text: whole_number(rest[-1], least=0 if keyword.text == "SKIP" else 1)}

    def table(self, keyword: Token) -> dict[str, Any]:
        return {"TABLE": keyword.text == "TABLE"}

    def end_variable(self, token: Token) -> None:
        raise NparError("npar does not have DATA LIST's END subcommand.", token.place)

    def record(self, number: Token | None, *parts: Any) -> _Record:
        *groups, unplaced = parts
        return _Record(number, [*groups, *([_Group(new_names(unplaced), None)] if unplaced else [])])

    def group(self, variables: VariableList, placement: _Columns | list[Token] | None) -> _Group:
        return _Group(new_names(variables), placement)

    def columns(self, first: Token, last: Token | None, kind: Token | None, decimals: Token | None) -> _Columns:
        if kind and not kind.text.isalpha():
            raise NparError(f"After columns, a format has no width: write (F,2) or (A), not ({kind.text}).", kind.place)
        return _Columns(first, last or first, kind.word if kind else "F", whole_number(decimals, 0) if decimals else 0)

    def format_list(self, *items: list[Token]) -> list[Token]:
        return [token for item in items for token in item]

    def format_item(self, count: Token | None, item: Token | list[Token]) -> list[Token]:
        tokens = item if isinstance(item, list) else [item]
        repeats = whole_number(count) if count else 1
        if isinstance(item, Token) and item.word == "X":
            return [item._replace(text=f"X{repeats}")]
        if repeats * len(tokens) > _MOST_FORMAT_ITEMS:
            raise NparError(f"A list can hold at most {_MOST_FORMAT_ITEMS:,} formats.", tokens[0].place)
        return tokens * repeats

    def next_record(self, token: Token) -> Token:
        return token

    def default_format(self) -> None:
        return None


def _delimited_fields(records: Sequence[_Record]) -> Iterator[TextField]:
    for record in records:
        for names, placement in record.groups:
            if isinstance(placement, _Columns):
                raise NparError("Columns apply only to DATA LIST FIXED.", placement.first.place)
            formats: list[Format | None] = [input_format(token.text, token.place) for token in placement or ()]
            if placement and len(formats) not in (1, len(names)):
                raise NparError(f"There are {len(formats)} formats for {len(names)} variables.", placement[0].place)
            yield from map(TextField, names, formats if len(formats) > 1 else (formats or [None]) * len(names))


def _fixed_layout(records: Sequence[_Record], declared: int | None) -> FixedLayout:
    placer = _Placer()
    fields = checked_fields(field for record in records for field in placer.place(record))
    needed = max(field.record for field in fields) + 1
    if declared and declared < needed:
        raise NparError(f"RECORDS is {declared}, but there are variables on record {needed}.")
    return FixedLayout(fields, declared or placer.record + 1)


class _Placer:
    """Follows the record and the column through the definitions of DATA LIST FIXED."""

    def __init__(self) -> None:
        self.record, self._column = -1, 0

    def place(self, record: _Record) -> Iterator[TextField]:
        self.record = whole_number(record.number, self.record + 2) - 1 if record.number else self.record + 1
        self._column = 0
        for names, placement in record.groups:
            if placement is None:
                raise NparError(f"{names[-1]} has no columns. Give them, as in 1-3, or use DATA LIST LIST or FREE.")
            formats = (
                self._share(names, placement) if isinstance(placement, _Columns) else self._follow(names, placement)
            )
            for format, name in zip(formats, names, strict=True):
                yield TextField(name, format, self.record, self._column, self._column + format.width)
                self._column += format.width

    def _share(self, names: list[str], columns: _Columns) -> list[Format]:
        first = whole_number(columns.first)
        span = whole_number(columns.last, first) - first + 1
        if span % len(names):
            raise NparError(f"{span} columns cannot be shared equally by {len(names)} variables.", columns.first.place)
        self._column = first - 1
        decimals = f".{columns.decimals}" if columns.decimals else ""
        return [input_format(f"{columns.type}{span // len(names)}{decimals}", columns.first.place)] * len(names)

    def _follow(self, names: list[str], items: list[Token]) -> Iterator[Format]:
        count = sum(item.text != "/" and not _MOVE.fullmatch(item.word) for item in items)
        if count != len(names):
            raise NparError(f"There are {count} formats for {len(names)} variables.", items[0].place)
        for item in items:
            if item.text == "/":
                self.record, self._column = self.record + 1, 0
            elif move := _MOVE.fullmatch(item.word):
                number = max(int(move[2] or 1), 1)
                self._column = self._column + number if move[1] == "X" else number - 1
            elif item.text.isalpha() and item.word != "A":
                raise NparError(f"In fixed columns, the format {item.text} needs a width.", item.place)
            else:
                yield input_format(item.text, item.place)


_GRAMMAR = Grammar("data_list", _Builder())


def parse_data_list(statement: Statement) -> DataList:
    return cast(DataList, _GRAMMAR.parse(statement))
