"""DATASET NAME, ACTIVATE, COPY, CLOSE and DECLARE."""

from typing import cast

from npar.syntax.names import AllNames, Name
from npar.syntax.parsing import Builder, Grammar
from npar.syntax.statement import Statement
from npar.syntax.tokens import Token

ACTIVE = Name("*")


class _Builder(Builder):
    def named(self, name: Token, _window: object = None) -> Name:
        return Name(name.text, name.place)

    def every_dataset(self) -> AllNames:
        return AllNames()

    def active_dataset(self) -> Name:
        return ACTIVE


_NAMED, _CLOSED = Grammar("datasets", _Builder(), "named"), Grammar("datasets", _Builder(), "closed")


def parse_dataset_name(statement: Statement) -> Name:
    return cast(Name, _NAMED.parse(statement))


def parse_dataset_close(statement: Statement) -> Name | AllNames:
    return cast(Name | AllNames, _CLOSED.parse(statement))


parse_dataset_activate = parse_dataset_copy = parse_dataset_declare = parse_dataset_name
