"""RECODE and COUNT."""

from collections.abc import Iterable, Sequence

import numpy as np

from npar.data.dataset import Rows
from npar.data.variable import Column, Variable
from npar.errors import NparError
from npar.runtime.transform.cases import Cases
from npar.runtime.transform.compiler import Compiler
from npar.runtime.transform.functions import strings
from npar.runtime.transform.functions.recoding import matches, recode
from npar.runtime.transform.program import Program, program_of
from npar.runtime.transform.steps import Assign
from npar.runtime.workspace import Workspace
from npar.syntax.commands.recode import Action, Counting, Recoding, Rule, Values
from npar.syntax.names import Name, existing_names, new_or_existing_names


def run_recode(recodings: Iterable[Recoding], workspace: Workspace) -> None:
    program, dataset = program_of(workspace), workspace.dataset
    for recoding in recodings:
        sources = targets = existing_names(recoding.sources, dataset, keep_repeats=bool(recoding.targets))
        if recoding.targets:
            targets = new_or_existing_names(recoding.targets, dataset)
        if len(sources) != len(targets):
            raise NparError(f"RECODE has {len(sources)} variables before INTO, but {len(targets)} after it.")
        for source, target in zip(sources, targets, strict=True):
            _add_recoding(dataset.variable(source), recoding.rules, program.target(Name(target)), program)


def run_count(countings: Iterable[Counting], workspace: Workspace) -> None:
    for counting in countings:
        _add_counting(counting, program_of(workspace))


def _add_recoding(source: Variable, rules: Sequence[Rule], target: Variable, program: Program) -> None:
    compiler = Compiler(program)
    source_slot, target_slot = compiler.reading(source.name), program.slot(target.name)
    for rule in rules:
        _check_values(rule.values, source, compiler)
        _check_outcome(rule, source, target, compiler)
    sets_all = any(rule.values is None and rule.outcome is not Action.CONVERT for rule in rules)
    if not sets_all:
        compiler.reading(target.name)

    def evaluate(cases: Cases, rows: Rows) -> Column:
        unmatched = target.blank_column(1) if sets_all else cases.read(target_slot, rows)
        values = recode(cases.read(source_slot, rows), rules, cases.variables[source_slot].missing, unmatched)
        return strings.fit(values, target.width) if target.is_string else values

    program.add(Assign(compiler.formula(evaluate), [target_slot]))


def _add_counting(counting: Counting, program: Program) -> None:
    compiler, dataset, criteria = Compiler(program), program.workspace.dataset, []
    for variables, values in counting.criteria:
        for name in existing_names(variables, dataset, keep_repeats=True):
            criteria.append((compiler.reading(name), values))
            _check_values(values, dataset.variable(name), compiler)
    target = program.target(counting.target)
    if target.is_string:
        raise compiler.mismatch(f"{target.name} is a string, so it cannot hold a count.", also=[target])

    def evaluate(cases: Cases, rows: Rows) -> Column:
        count = np.zeros(len(rows))
        for slot, values in criteria:
            count += matches(cases.read(slot, rows), values, cases.variables[slot].missing)
        return count

    program.add(Assign(compiler.formula(evaluate), [program.slot(target.name)]))


def _check_values(values: Values | None, variable: Variable, compiler: Compiler) -> None:
    if values is None:
        return
    if any(isinstance(value, str) != variable.is_string for value in values.singles):
        kind = "a string, so its values need" if variable.is_string else "numeric, so its values take no"
        raise compiler.mismatch(f"{variable.name} is {kind} quotes.")
    if variable.is_string and (values.ranges or (values.system_missing and not values.user_missing)):
        raise compiler.mismatch(f"{variable.name} is a string, so THRU and SYSMIS do not apply to it.")


def _check_outcome(rule: Rule, source: Variable, target: Variable, compiler: Compiler) -> None:
    if rule.outcome is Action.CONVERT and not source.is_string:
        raise compiler.mismatch(f"CONVERT reads strings, and {source.name} is numeric.")
    gives_string = source.is_string if rule.outcome is Action.COPY else isinstance(rule.outcome, str)
    if gives_string and not target.is_string:
        text = f"{target.name} is numeric, so it cannot take a string. STRING declares a new string variable."
        raise compiler.mismatch(text, also=[target])
    if target.is_string and not gives_string:
        raise compiler.mismatch(f"{target.name} is a string, so it cannot take a number.", also=[target])
    if isinstance(rule.outcome, str) and len(rule.outcome.rstrip(" ").encode(errors="replace")) > target.width:
        text = f"'{rule.outcome}' does not fit {target.name}, whose width is {target.width}."
        raise compiler.mismatch(text, also=[target])
