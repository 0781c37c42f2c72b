"""The commands that we run.

A command belongs to a family. For SORT CASES in the family `cases`, `npar.syntax.commands.cases.parse_sort_cases`
makes the typed command and `npar.runtime.commands.cases.run_sort_cases` carries it out. A family is imported when
a job first uses it.
"""

import importlib
from collections.abc import Callable
from functools import cache
from typing import Any

from npar.syntax.statement import Statement

_COMMANDS = {
    "npar_tests": "NPAR TESTS",
    "nptests": "NPTESTS",
    "nonpar_corr": "NONPAR CORR",
    "descriptives": "DESCRIPTIVES",
    "data_files": "GET, IMPORT, SAVE, NEW FILE, CD, FILE HANDLE, CLOSE FILE HANDLE",
    "data_list": "DATA LIST",
    "get_data": "GET DATA",
    "datasets": "DATASET NAME, DATASET ACTIVATE, DATASET COPY, DATASET CLOSE, DATASET DECLARE",
    "dictionary": "VARIABLE LABELS, VALUE LABELS, ADD VALUE LABELS, MISSING VALUES, VARIABLE LEVEL, FORMATS, "
    "PRINT FORMATS",
    "cases": "WEIGHT, FILTER, USE, SPLIT FILE, SORT CASES",
    "control": "EXECUTE, BEGIN DATA, TEMPORARY, INSERT, INCLUDE, DEFINE, FINISH, TITLE, SUBTITLE, ECHO",
    "repeat": "DO REPEAT, END REPEAT",
    "settings": "SET, PRESERVE, RESTORE",
    "assignments": "COMPUTE, IF",
    "recode": "RECODE, COUNT",
    "selection": "SELECT IF, N OF CASES, SAMPLE",
    "blocks": "DO IF, ELSE IF, ELSE, END IF, LOOP, END LOOP, BREAK",
    "declarations": "NUMERIC, STRING, VECTOR, LEAVE, RENAME VARIABLES, DELETE VARIABLES",
    "input_program": "INPUT PROGRAM, END INPUT PROGRAM, END CASE, END FILE",
    "alter_type": "ALTER TYPE",
    "autorecode": "AUTORECODE",
    "rank": "RANK",
    "aggregate": "AGGREGATE",
    "combine": "MATCH FILES, ADD FILES",
    "cases_to_vars": "CASESTOVARS",
    "vars_to_cases": "VARSTOCASES",
    "list_cases": "LIST",
}
FAMILIES = {name: family for family, names in _COMMANDS.items() for name in names.split(", ")}


def parse(statement: Statement) -> Any:
    """The typed command."""
    if statement.fault:
        raise statement.fault
    return _function("npar.syntax.commands", "parse", statement.name)(statement)


def runner(name: str) -> Callable[..., None]:
    """`run_*(command, workspace)`."""
    return _function("npar.runtime.commands", "run", name)


def recovery(name: str) -> Callable[..., None] | None:
    """`recover_*(statement, workspace, doubt)`, for a command that knows better than the catalogue what its failure
    leaves behind."""
    if name not in FAMILIES:
        return None
    module = importlib.import_module(f"npar.runtime.commands.{FAMILIES[name]}")
    return getattr(module, _function_name("recover", name), None)


@cache
def _function(package: str, verb: str, name: str) -> Callable[..., Any]:
    module = importlib.import_module(f"{package}.{FAMILIES[name]}")
    function: Callable[..., Any] = getattr(module, _function_name(verb, name))
    return function


def _function_name(verb: str, name: str) -> str:
    return f"{verb}_{name.lower().replace(' ', '_')}"
