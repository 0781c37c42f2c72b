"""INPUT PROGRAM, END INPUT PROGRAM, END CASE and END FILE."""

from collections.abc import Iterator

from npar.data.dataset import Dataset
from npar.errors import NparError
from npar.runtime.transform.making import EndCase, EndFile, InputProgram, ReadCase
from npar.runtime.workspace import Frame, Workspace
from npar.syntax.statement import Statement


def run_input_program(_: None, workspace: Workspace) -> None:
    program, dataset = InputProgram(workspace), Dataset()
    _activate(program, dataset)
    workspace.frames.append(Frame(_inside(workspace.frames[-1].statements, program, dataset)))


def run_end_input_program(_: None, workspace: Workspace) -> None:
    _open_program(workspace).close()


def run_end_case(_: None, workspace: Workspace) -> None:
    _open_program(workspace).add(EndCase())


def run_end_file(_: None, workspace: Workspace) -> None:
    _open_program(workspace).add(EndFile())


def _open_program(workspace: Workspace) -> InputProgram:
    active = workspace.datasets.current
    if not (active and isinstance(active.pending, InputProgram) and active.pending.is_open):
        raise NparError(f"{workspace.statement.name} has no open INPUT PROGRAM before it.")
    return active.pending


def _activate(program: InputProgram, dataset: Dataset) -> None:
    program.workspace.datasets.open(dataset)
    active = program.workspace.active
    active.pending = program
    for variable in dataset.variables:
        active.declare(variable)


def _inside(statements: Iterator[Statement], program: InputProgram, dataset: Dataset) -> Iterator[Statement]:
    """The program's statements. A DATA LIST among them opens its data as usual, and they are then taken over."""
    has_data_list = False
    for statement in statements:
        yield statement
        active = program.workspace.datasets.current
        if not program.is_open or statement.name == "INPUT PROGRAM" or active is None:
            return
        if statement.name == "DATA LIST" and active.dataset is not dataset:
            if has_data_list:
                program.refusal = "npar allows only one DATA LIST in an input program."
            has_data_list = True
            _activate(program, dataset)
            _take_over(active.dataset, program, dataset)
        elif active.pending is not program:
            return


def _take_over(data: Dataset, program: InputProgram, dataset: Dataset) -> None:
    dataset.doubt = dataset.doubt or data.doubt
    for variable in data.variables:
        if variable.name not in dataset:
            program.declare(variable)
        elif dataset.variable(variable.name).width != variable.width:
            program.refusal = f"DATA LIST gives {variable.name} another type than it has in the input program."
    try:
        program.add(ReadCase([program.slot(name) for name in data.names], data))
    except NparError as error:
        program.refusal = error.text
