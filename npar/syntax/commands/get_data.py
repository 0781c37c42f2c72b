"""GET DATA."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

from npar.data.format_types import MAX_STRING_WIDTH
from npar.data.text_layout import DelimitedLayout, FixedLayout, SheetOptions, TextField
from npar.errors import NparError
from npar.syntax.commands.data_list import checked_fields, input_format, whole_number
from npar.syntax.names import Name, valid_name
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token

_CELL_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6}):\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")
_SHEET_ONLY = ("SHEET", "CELLRANGE", "READNAMES", "HIDDEN", "ASSUMEDSTRWIDTH")
_DELIMITED_ONLY = ("DELIMITERS", "QUALIFIER", "DELCASE", "MULTIPLESPACES")
_TEXT_ONLY = (*_DELIMITED_ONLY, "ENCODING", "ARRANGEMENT", "FIRSTCASE", "FIXCASE", "IMPORTCASE", "VARIABLES")
_DATABASE_TYPES = ("ODBC", "OLEDB")


@dataclass(frozen=True, slots=True)
class GetText:
    file: Name
    layout: FixedLayout | DelimitedLayout
    encoding: str | None
    skip: int
    most_cases: int | None
    numeric_share: float
    strips_leading_spaces: bool
    asks_for_map: bool


@dataclass(frozen=True, slots=True)
class GetSheet:
    file: Name
    options: SheetOptions
    asks_for_map: bool


class _Field(NamedTuple):
    name: Token
    first: Token | None
    last: Token | None
    skipped: Token | None
    format: Token


class _Record(NamedTuple):
    start: Token | None  # its number, if it has one
    fields: Sequence[_Field]


class _Settings:
    """The tokens of each subcommand, without equals signs."""

    def __init__(self, subcommands: Sequence[list[Token]]) -> None:
        self._tokens = {tokens[0].text.replace("CASES", "CASE"): tokens for tokens in subcommands}

    def __contains__(self, keyword: str) -> bool:
        return keyword in self._tokens

    def value(self, keyword: str) -> Token:
        return self._tokens[keyword][-1]

    def kind(self, keyword: str) -> str:
        return self._tokens[keyword][1].text if keyword in self else ""

    def text(self, keyword: str, default: str = "") -> str:
        return self.value(keyword).string if keyword in self else default

    def count(self, keyword: str, default: int) -> int:
        return whole_number(self.value(keyword)) if keyword in self else default

    def numeric_share(self) -> float:
        percentage = float(self.text("DATATYPEMIN", "95"))
        if not 50 < percentage <= 100:
            raise NparError("PERCENTAGE must be above 50 and at most 100.", self.value("DATATYPEMIN").place)
        return percentage / 100

    def refuse(self, keywords: Sequence[str], kind: str) -> None:
        for keyword in filter(self.__contains__, keywords):
            raise NparError(f"{keyword} does not apply to {kind}.", self._tokens[keyword][0].place)


class _Builder(Builder):
    def start(self, *parts: Name | list[Token] | _Record) -> GetText | GetSheet:
        files = [part for part in parts if isinstance(part, Name)]
        records = [part for part in parts if isinstance(part, _Record)]
        settings = _Settings([part for part in parts if isinstance(part, list)])
        if len(files) != 1 or "TYPE" not in settings:
            raise NparError("GET DATA needs /TYPE and one /FILE.")
        if settings.text("TYPE") == "TXT":
            return _get_text(files[0], settings, records)
        if records:
            raise NparError("VARIABLES does not apply to Excel files.")
        return GetSheet(files[0], _sheet_options(settings), "MAP" in settings)

    def file_option(self, file: Name) -> Name:
        return file

    def setting(self, *tokens: Token) -> list[Token]:
        return [token for token in tokens if token.text != "="]

    spaces = setting

    def fields(self, *fields: _Field) -> _Record:
        return _Record(None, fields)

    def record(self, number: Token, *fields: _Field) -> _Record:
        return _Record(number, fields)

    field = staticmethod(_Field)


def _get_text(file: Name, settings: _Settings, records: list[_Record]) -> GetText:
    settings.refuse(_SHEET_ONLY, "text files")
    if settings.kind("IMPORTCASE") == "PERCENT" and float(settings.text("IMPORTCASE")) != 100:
        raise NparError("npar cannot draw SPSS's random share of the cases.", settings.value("IMPORTCASE").place)
    is_fixed = settings.text("ARRANGEMENT") == "FIXED"
    fields = checked_fields(_text_fields(records, is_fixed))
    return GetText(
        file,
        _fixed_layout(fields, settings) if is_fixed else _delimited_layout(fields, settings),
        settings.text("ENCODING") or None,
        settings.count("FIRSTCASE", 1) - 1,
        settings.count("IMPORTCASE", 1) if settings.kind("IMPORTCASE") == "FIRST" else None,
        settings.numeric_share(),
        settings.text("LEADINGSPACES") == "YES",
        "MAP" in settings,
    )


def _text_fields(records: list[_Record], is_fixed: bool) -> Iterator[TextField]:
    for number, fields in records:
        record = whole_number(number) - 1 if number else 0
        for name, first, last, skipped, format in fields:
            if is_fixed != bool(first):
                need = "needs columns, as in 0-3" if is_fixed else "has columns, which need /ARRANGEMENT=FIXED"
                raise NparError(f"{name.text} {need}.", name.place)
            start = whole_number(first, 0) if first else 0
            stop = whole_number(last, start) + 1 if last else 0
            if format.word == "X":
                yield TextField("", None, record, start, stop)
            elif skipped:
                raise NparError(f"{skipped.text}{format.text} is not a format.", skipped.place)
            else:
                given = None if format.word == "AUTO" else input_format(format.text, format.place)
                yield TextField(valid_name(Name(name.text, name.place)), given, record, start, stop)


def _fixed_layout(fields: tuple[TextField, ...], settings: _Settings) -> FixedLayout:
    settings.refuse(_DELIMITED_ONLY, "fixed columns")
    needed = max(field.record for field in fields) + 1
    records = settings.count("FIXCASE", needed)
    if records < needed:
        raise NparError(f"FIXCASE is {records}, but there are variables on record {needed}.")
    return FixedLayout(fields, records, implies_decimals=False)


def _delimited_layout(fields: tuple[TextField, ...], settings: _Settings) -> DelimitedLayout:
    settings.refuse(["FIXCASE"], "delimited text")
    is_case_per_line = settings.kind("DELCASE") != "VARIABLES"
    if not is_case_per_line and (count := settings.count("DELCASE", 1)) != len(fields):
        raise NparError(
            f"DELCASE counts {count} variables, but there are {len(fields)}.", settings.value("DELCASE").place
        )
    if len(quotes := settings.text("QUALIFIER")) > 1:
        raise NparError("QUALIFIER must be one character.", settings.value("QUALIFIER").place)
    delimiters = re.sub(r"\\([t\\])", lambda found: found[1].replace("t", "\t"), settings.text("DELIMITERS"))
    joins_spaces = settings.text("MULTIPLESPACES") == "YES"
    return DelimitedLayout(
        fields, delimiters if "DELIMITERS" in settings else None, quotes, is_case_per_line, joins_spaces
    )


def _sheet_options(settings: _Settings) -> SheetOptions:
    settings.refuse(_TEXT_ONLY, "Excel files")
    return SheetOptions(
        settings.text("SHEET") if settings.kind("SHEET") == "NAME" else settings.count("SHEET", 1),
        _cell_range(settings.value("CELLRANGE")) if settings.kind("CELLRANGE") == "RANGE" else None,
        has_names=settings.text("READNAMES") != "OFF",
        numeric_share=settings.numeric_share(),
        ignores_hidden=settings.text("HIDDEN") == "YES",
        strips_leading_spaces=settings.text("LEADINGSPACES") == "YES",
        widest_string=min(settings.count("ASSUMEDSTRWIDTH", MAX_STRING_WIDTH), MAX_STRING_WIDTH),
    )


def _cell_range(token: Token) -> tuple[range, range]:
    found = _CELL_RANGE.fullmatch(token.string.upper().replace(" ", ""))
    if found:
        rows = range(int(found[2]) - 1, int(found[4]))
        columns = range(_column_number(found[1]) - 1, _column_number(found[3]))
        if rows and columns:
            return rows, columns
    raise NparError(f"{token.text} is not a range of cells such as 'A1:D20'.", token.place)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


_GRAMMAR = Grammar("get_data", _Builder())


def parse_get_data(statement: Statement) -> GetText | GetSheet:
    for token in statement.tokens[:4]:
        if token.word in _DATABASE_TYPES:
            raise NparError("npar does not connect to databases. Export the data to CSV, Excel or .sav.", token.place)
    return cast(GetText | GetSheet, _GRAMMAR.parse(statement))
