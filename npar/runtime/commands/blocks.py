"""DO IF and LOOP. One that fails still opens, continues or closes its block, whose targets are then in doubt."""

from collections.abc import Callable
from typing import TypeVar

from npar.data.variable import Doubt
from npar.errors import NparError
from npar.runtime.transform.compiler import Compiler
from npar.runtime.transform.loops import Break, Loop
from npar.runtime.transform.program import Program, program_of
from npar.runtime.transform.steps import Branches, Formula, unknown
from npar.runtime.workspace import Workspace
from npar.syntax.commands.blocks import LoopStart
from npar.syntax.expressions import Constant, Expression
from npar.syntax.stakes import runs_on
from npar.syntax.statement import Statement
from npar.syntax.tokens import NAME

Block = TypeVar("Block", Branches, Loop)


def run_do_if(condition: Expression, workspace: Workspace) -> None:
    program = program_of(workspace)
    program.open(Branches(Compiler(program).condition(condition)))


def run_else_if(condition: Expression, workspace: Workspace) -> None:
    program = program_of(workspace)
    _add_branch(program, Compiler(program).condition(condition))


def run_else(_: None, workspace: Workspace) -> None:
    run_else_if(Constant(1.0), workspace)
    _innermost(program_of(workspace), Branches).has_else = True


def run_end_if(_: None, workspace: Workspace) -> None:
    _close(program_of(workspace), Branches)


def run_loop(command: LoopStart, workspace: Workspace) -> None:
    program, index, bounds = program_of(workspace), None, []
    if indexing := command.indexing:
        variable = program.target(indexing.variable)
        if variable.is_string:
            raise NparError(f"{variable.name} is a string, so it cannot be an index.", indexing.variable.place)
        index = program.slot(variable.name)
        for bound in (indexing.first, indexing.last, indexing.increment):
            compiler = Compiler(program)
            bounds.append(compiler.formula(compiler.number(bound, "A bound of LOOP").evaluate))
    condition = Compiler(program).condition(command.condition) if command.condition else None
    program.open(Loop(workspace.doubt_here(), index, bounds, condition))


def run_end_loop(condition: Expression | None, workspace: Workspace) -> None:
    program = program_of(workspace)
    until = Compiler(program).condition(condition) if condition else None
    _close(program, Loop).until = until


def run_break(_: None, workspace: Workspace) -> None:
    program = program_of(workspace)
    if not any(isinstance(block, Loop) for block, _ in program.blocks):
        raise NparError("BREAK has no LOOP around it.")
    program.add(Break())


def _recovery(mend: Callable[[Statement, Program, Doubt], None]) -> Callable[[Statement, Workspace, Doubt], None]:
    """If the blocks cannot be mended, or the command has swallowed another, there is no telling what SPSS did."""

    def recover(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
        if not workspace.datasets.has_data:
            return
        if runs_on(statement.tokens) or (statement.tokens and statement.tokens[0].line.number != statement.place.line):
            workspace.active.doubt_cases(doubt)
        try:
            mend(statement, program_of(workspace), doubt)
        except NparError:
            workspace.active.doubt_cases(doubt)

    return recover


@_recovery
def recover_do_if(statement: Statement, program: Program, doubt: Doubt) -> None:
    program.open(Branches(unknown(doubt)))


@_recovery
def recover_else_if(statement: Statement, program: Program, doubt: Doubt) -> None:
    _add_branch(program, unknown(doubt))


recover_else = recover_else_if


@_recovery
def recover_end_if(statement: Statement, program: Program, doubt: Doubt) -> None:
    program.doubt_block(_close(program, Branches), doubt)


@_recovery
def recover_loop(statement: Statement, program: Program, doubt: Doubt) -> None:
    program.open(Loop(doubt, condition=unknown(doubt)))
    first = statement.tokens[0] if statement.tokens else None
    if first and first.type == NAME and first.word != "IF":
        program.workspace.active.doubt_variables([first.text], doubt)


@_recovery
def recover_end_loop(statement: Statement, program: Program, doubt: Doubt) -> None:
    program.doubt_block(_close(program, Loop), doubt)


def _innermost(program: Program, kind: type[Block]) -> Block:
    name = program.workspace.statement.name
    if not program.blocks:
        raise NparError(f"{name} has no {'LOOP' if kind is Loop else 'DO IF'} before it.")
    block, opening = program.blocks[-1]
    if not isinstance(block, kind):
        raise NparError(f"{name} cannot come before the end of the {opening.command} on line {opening.place.line}.")
    return block


def _close(program: Program, kind: type[Block]) -> Block:
    block = _innermost(program, kind)
    program.blocks.pop()
    return block


def _add_branch(program: Program, condition: Formula) -> None:
    block = _innermost(program, Branches)
    if block.has_else:
        raise NparError(f"{program.workspace.statement.name} cannot follow ELSE.")
    block.branches.append((condition, []))
