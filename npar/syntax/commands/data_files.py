"""GET, IMPORT, SAVE, NEW FILE, CD and FILE HANDLE."""

from dataclasses import dataclass
from typing import Literal, cast

from npar.errors import NparError
from npar.syntax.names import Name, Renaming, VariableList
from npar.syntax.parsing import Builder, Grammar, no_arguments
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token, abbreviates

Compression = Literal["none", "bytecode", "zlib"]
_COMPRESSIONS: dict[str, Compression] = {"COMPRESSED": "bytecode", "UNCOMPRESSED": "none", "ZCOMPRESSED": "zlib"}


@dataclass(frozen=True, slots=True)
class Keep:
    variables: VariableList


@dataclass(frozen=True, slots=True)
class Drop:
    variables: VariableList


@dataclass(frozen=True, slots=True)
class Rename:
    renamings: tuple[Renaming, ...]


VariableChange = Keep | Drop | Rename


@dataclass(frozen=True, slots=True)
class Option:
    keyword: str
    value: str = ""


@dataclass(frozen=True, slots=True)
class Get:
    file: Name
    changes: tuple[VariableChange, ...]
    without_effect: tuple[str, ...]  # options that change nothing in the data


@dataclass(frozen=True, slots=True)
class Save:
    file: Name
    changes: tuple[VariableChange, ...]
    compression: Compression
    keeps_unselected: bool
    without_effect: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class FileHandle:
    name: str
    path: str
    encoding: str | None


class _Builder(Builder):
    def get(self, file: Name, *options: VariableChange | Option | None) -> Get:
        return Get(file, _changes(options), tuple(option.keyword for option in options if isinstance(option, Option)))

    def save(self, *options: Name | VariableChange | Option) -> Save:
        files = [option for option in options if isinstance(option, Name)]
        if len(files) != 1:
            raise NparError("SAVE needs one OUTFILE.")
        chosen = {option.keyword: option.value for option in options if isinstance(option, Option)}
        compression = _COMPRESSIONS[chosen.pop("COMPRESSION", "COMPRESSED")]
        keeps_unselected = chosen.pop("UNSELECTED", "RETAIN") == "RETAIN"
        return Save(files[0], _changes(options), compression, keeps_unselected, tuple(chosen))

    def outfile(self, file: Name) -> Name:
        return file

    just_file = outfile

    def file_type(self) -> None:
        """The kind of a portable file shows in its content."""

    def password(self, token: Token) -> None:
        raise NparError("npar cannot read or write encrypted files. Save the file without a password.", token.place)

    def compression(self, token: Token) -> Option:
        return Option("COMPRESSION", token.text)

    def unselected(self, *tokens: Token) -> Option:
        return Option("UNSELECTED", tokens[-1].text)

    def version(self, _: Token) -> Option:
        return Option("VERSION")

    def permissions(self, keyword: Token, *_: Token) -> Option:
        return Option(keyword.text)

    map = permissions

    def keep(self, variables: VariableList) -> Keep:
        return Keep(variables)

    def drop(self, variables: VariableList) -> Drop:
        return Drop(variables)

    def rename(self, renamings: tuple[Renaming, ...]) -> Rename:
        return Rename(renamings)

    def handle_option(self, keyword: Token, value: Token) -> tuple[Token, Token]:
        return keyword, value

    def file_handle(self, name: Token, *options: tuple[Token, Token]) -> FileHandle:
        values = {}
        for keyword, value in options:
            known = next((k for k in ("NAME", "ENCODING", "MODE", "LRECL") if abbreviates(keyword.word, k)), None)
            if known is None or (known == "MODE" and not abbreviates(value.word, "CHARACTER")):
                raise NparError(f"FILE HANDLE cannot take {keyword.text}={value.text}.", keyword.place)
            values[known] = value.string
        if "NAME" not in values:
            raise NparError("FILE HANDLE needs /NAME='path'.", name.place)
        return FileHandle(name.text, values["NAME"], values.get("ENCODING"))


def _changes(options: tuple[object, ...]) -> tuple[VariableChange, ...]:
    return tuple(option for option in options if isinstance(option, VariableChange))


_GET, _SAVE, _FILE, _HANDLE = (
    Grammar("data_files", _Builder(), start) for start in ("get", "save", "just_file", "file_handle")
)


def parse_get(statement: Statement) -> Get:
    return cast(Get, _GET.parse(statement))


def parse_save(statement: Statement) -> Save:
    return cast(Save, _SAVE.parse(statement))


def parse_cd(statement: Statement) -> Name:
    return cast(Name, _FILE.parse(statement))


def parse_file_handle(statement: Statement) -> FileHandle:
    return cast(FileHandle, _HANDLE.parse(statement))


parse_import = parse_get
parse_close_file_handle = parse_cd
parse_new_file = no_arguments
