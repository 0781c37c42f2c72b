"""NUMERIC, STRING, VECTOR, LEAVE, RENAME VARIABLES and DELETE VARIABLES."""

from collections.abc import Iterable, Sequence

from npar.data.dataset import name_key
from npar.data.format_types import STRING_TYPES
from npar.data.variable import Doubt, Format, Variable
from npar.errors import NparError
from npar.runtime.additions import rename_in_additions
from npar.runtime.doubts import WithheldError
from npar.runtime.transform.compiler import Compiler
from npar.runtime.transform.program import Program, program_of
from npar.runtime.workspace import Workspace
from npar.syntax.commands.declarations import Declaration, Vector
from npar.syntax.names import Renaming, VariableList, existing_names, renamed
from npar.syntax.stakes import runs_on
from npar.syntax.statement import Statement


def run_numeric(declarations: Iterable[Declaration], workspace: Workspace) -> None:
    program, dataset, taken = program_of(workspace), workspace.dataset, []
    for declaration in declarations:
        for name in declaration.names:
            variable = declared_variable(name, declaration.format or workspace.settings.default_format)
            if name not in dataset:
                program.declare(variable)
            elif doubt := dataset.variable(name).doubt:
                raise WithheldError(doubt, name)
            elif variable.width != dataset.variable(name).width and program.slot(name) in program.created:
                # A command that failed may have made it here, and not in SPSS.
                raise NparError(f"{name} exists already, with another type. Declare it before its first use.")
            else:
                taken.append(name)
    # SPSS refuses these too and leaves them as they are, so nothing is in doubt.
    if taken:
        workspace.tell("error", f"{workspace.statement.name} cannot make {', '.join(taken[:10])}: the name is taken.")


run_string = run_numeric


def run_vector(vectors: Iterable[Vector], workspace: Workspace) -> None:
    program, dataset = program_of(workspace), workspace.dataset
    for vector in vectors:
        names: Sequence[str]
        if isinstance(vector.elements, Declaration):
            names = vector.elements.names
            if taken := next((name for name in names if name in dataset), None):
                raise NparError(f"VECTOR cannot make {taken}: the name is taken.", vector.name.place)
            for name in names:
                program.declare(declared_variable(name, vector.elements.format or workspace.settings.default_format))
        else:
            names = existing_names(vector.elements, dataset, keep_repeats=True)
        variables = [dataset.variable(name) for name in names]
        if len({variable.is_string for variable in variables}) != 1:
            text = f"The variables of {vector.name.text} must be all numeric or all strings."
            raise Compiler(program).mismatch(text, vector.name.place, variables)
        program.vectors[name_key(vector.name.text)] = tuple(map(program.slot, names))


def recover_vector(statement: Statement, workspace: Workspace, doubt: Doubt) -> None:
    """An older vector of the same name must not stand in for the new one."""
    if not workspace.datasets.has_data:
        return
    for token in statement.tokens:
        program_of(workspace).vectors.pop(name_key(token.text), None)
    workspace.dataset.unseen_additions += (doubt,)
    if runs_on(statement.tokens):
        workspace.active.doubt_cases(doubt)


def run_leave(variables: VariableList, workspace: Workspace) -> None:
    program = program_of(workspace)
    for name in existing_names(variables, workspace.dataset):
        if program.slot(name) in program.created:
            program.left.add(program.slot(name))
        else:
            workspace.tell("warning", f"LEAVE has no effect on {name}, since each case has its own value already.")


def run_rename_variables(renamings: Sequence[Renaming], workspace: Workspace) -> None:
    active = workspace.active
    active.forbid_temporary("RENAME VARIABLES")
    new_names = renamed(renamings, active.dataset)
    if any(name.startswith("#") for pair in new_names.items() for name in pair):
        raise NparError("RENAME VARIABLES takes no scratch variable.")
    active.dataset.rename(new_names)
    rename_in_additions(active.dataset, new_names)
    if isinstance(active.pending, Program):
        active.pending.rename(new_names)


def run_delete_variables(variables: VariableList, workspace: Workspace) -> None:
    active = workspace.active
    active.forbid_temporary("DELETE VARIABLES")
    deleted = set(existing_names(variables, active.dataset))
    kept = [name for name in active.dataset.names if name not in deleted and not name.startswith("#")]
    if not kept:
        raise NparError("DELETE VARIABLES cannot delete every variable. NEW FILE does that.")
    if isinstance(active.pending, Program) and active.pending.steps:
        workspace.tell("note", "Pending transformations are run first. SPSS may ask for an EXECUTE here.")
    active.run_pending().keep(kept)


def declared_variable(name: str, format: Format) -> Variable:
    if format.type not in STRING_TYPES:
        return Variable(name, format=format)
    return Variable(name, format.width // 2 if format.type == "AHEX" else format.width, format, level="nominal")
