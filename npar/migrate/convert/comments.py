"""The job's comments, and commands that are kept only as comments."""

import re

from npar.migrate.convert.python import comment
from npar.runtime.registry import FAMILIES
from npar.syntax.statement import COMMENT, Statement

_MARKS = re.compile(r"\A\s*[-+]?\s*(?:\*(?!\*)|/\*|COMM?E?N?T?\b)[ \t]*|\*/\s*\Z|(?<=[?!:*=-])\.\s*\Z", re.I)
_STRING_OR_REMARK = re.compile(r"""'[^'\n]*'|"[^"\n]*"|/\*(.*?)(?:\*/|$)""", re.MULTILINE)


def comments_of(statement: Statement) -> list[str]:
    """Its text if it is a comment, and else the comments inside it."""
    if statement.name == COMMENT:
        return comment(_MARKS.sub("", statement.text))
    if statement.name in {"BEGIN DATA", "DEFINE"}:
        return []
    if not statement.body and statement.name in FAMILIES:
        return ["# With its macro written out:", *quoted(statement)]
    remarks = filter(str.strip, _STRING_OR_REMARK.findall(statement.text))
    return [*_starred(statement), *(line for remark in remarks for line in comment(remark.strip()))]


def _starred(statement: Statement) -> list[str]:
    """The comment commands in a DO REPEAT, at any depth."""
    lines: list[str] = []
    for child in statement.children:
        is_starred = child.name == COMMENT and not child.text.lstrip().startswith("/*")
        lines += comments_of(child) if is_starred else _starred(child)
    return lines


def quoted(statement: Statement) -> list[str]:
    text = statement.text or " ".join([statement.name, *(token.text for token in statement.tokens)])
    return comment("\n".join(f"    {line}" for line in text.splitlines()))
