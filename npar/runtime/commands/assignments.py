"""COMPUTE and IF."""

from npar.data.dataset import name_key
from npar.data.variable import Column, Doubt, Variable
from npar.errors import NparError
from npar.runtime.omissions import account_for
from npar.runtime.transform.compiler import STRING, Compiler, Term, applied
from npar.runtime.transform.functions import strings
from npar.runtime.transform.program import Program, program_of
from npar.runtime.transform.steps import Assign, AssignElement, Branches, Step
from npar.runtime.workspace import Workspace
from npar.syntax.commands.assignments import Assignment
from npar.syntax.expressions import Call, Expression
from npar.syntax.names import Name
from npar.syntax.stakes import runs_on, stakes
from npar.syntax.statement import Statement
from npar.syntax.tokens import abbreviates


def run_compute(command: Assignment, workspace: Workspace) -> None:
    program, target = program_of(workspace), command.target
    # A new variable may be used in its own formula, unless a skipped command may have given it values.
    if isinstance(target, Name) and (target.text.startswith("#") or not workspace.dataset.unseen_additions):
        program.target(target)
    condition = command.condition and Compiler(program).condition(command.condition)
    if isinstance(target, Name):
        step = _to_variable(target, command.value, program)
    elif name_key(target.name.text) in program.vectors:
        step = _to_element(target, command.value, program)
    else:
        step = _to_substring(target, command.value, program)
    program.add(Branches(condition, [step]) if condition else step)


run_if = run_compute


def recover_compute(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
    """An assignment to an element can change only the variables of its vector."""
    active, tokens = workspace.datasets.current, statement.tokens
    program = active.pending if active and isinstance(active.pending, Program) else None
    is_element = len(tokens) > 1 and tokens[1].text == "(" and not runs_on(tokens)
    if program and is_element and (slots := program.vectors.get(name_key(tokens[0].text))):
        workspace.active.doubt_variables([program.names[slot] for slot in slots], doubt)
    else:
        account_for(statement, stakes(statement), workspace, doubt)


def _to_variable(target: Name, value: Expression, program: Program) -> Step:
    compiler = Compiler(program)
    term = compiler.term(value)
    variable = program.target(target)
    _check_type(term, variable, compiler, target)
    evaluate = applied(lambda values: _fitted(values, variable), [term]) if variable.is_string else term.evaluate
    return Assign(compiler.formula(evaluate), [program.slot(variable.name)])


def _to_element(target: Call, value: Expression, program: Program) -> Step:
    compiler, slots = Compiler(program), program.vectors[name_key(target.name.text)]
    index, term = compiler.index(target), compiler.term(value)
    _check_type(term, program.workspace.dataset.variable(program.names[slots[0]]), compiler, target.name)
    return AssignElement(slots, compiler.formula(index.evaluate), compiler.formula(term.evaluate), _fitted)


def _to_substring(target: Call, value: Expression, program: Program) -> Step:
    word, (name, *span) = target.name.text.upper(), target.arguments
    if not abbreviates(word.removeprefix("CHAR."), "SUBSTR"):
        raise NparError(f"{target.name.text} is not a vector. A VECTOR lasts until a procedure.", target.name.place)
    compiler = Compiler(program)
    if not isinstance(name, Name) or len(span) not in (1, 2) or (old := compiler.term(name)).kind != STRING:
        text = "As a target, SUBSTR takes a string variable, a position and perhaps a length."
        raise compiler.mismatch(text, target.name.place)
    variable, new = program.target(name), compiler.term(value)
    _check_type(new, variable, compiler, name)
    overwrite = strings.overwrite if word.startswith("CHAR.") else strings.in_bytes(strings.overwrite)
    padded = Term(applied(lambda texts: strings.ntrim(texts, variable.width), [old]))
    terms = [padded, new, *(compiler.number(part, "A position or length") for part in span)]
    evaluate = applied(lambda *parts: _fitted(overwrite(*parts), variable), terms)
    return Assign(compiler.formula(evaluate), [program.slot(variable.name)])


def _check_type(term: Term, variable: Variable, compiler: Compiler, written: Name) -> None:
    if variable.is_string and term.kind != STRING:
        raise compiler.mismatch(f"{written.text} is a string, so it cannot take a number.", written.place, [variable])
    if not variable.is_string and term.kind == STRING:
        text = f"{written.text} is numeric, so it cannot take a string. STRING declares a new string variable."
        raise compiler.mismatch(text, written.place, [variable])


def _fitted(values: Column, variable: Variable) -> Column:
    return strings.fit(values, variable.width) if variable.is_string else values
