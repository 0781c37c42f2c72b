"""SELECT IF, N OF CASES and SAMPLE."""

from functools import partial

import numpy as np

from npar.data.dataset import Rows
from npar.data.variable import Column
from npar.runtime.transform.cases import Cases
from npar.runtime.transform.compiler import Compiler
from npar.runtime.transform.program import program_of
from npar.runtime.transform.steps import Formula, Needs, Select
from npar.runtime.workspace import Workspace
from npar.syntax.commands.selection import SampleCount, SampleShare
from npar.syntax.expressions import Expression


def run_select_if(condition: Expression, workspace: Workspace) -> None:
    program = program_of(workspace)
    program.add(Select(Compiler(program).condition(condition)))


def run_n_of_cases(count: int, workspace: Workspace) -> None:
    program_of(workspace).case_limit = count


def run_sample(command: SampleShare | SampleCount, workspace: Workspace) -> None:
    draw = partial(_by_share, command) if isinstance(command, SampleShare) else partial(_by_count, command, object())
    program_of(workspace).add(Select(Formula(draw, Needs(random=True))))


def _by_share(command: SampleShare, cases: Cases, rows: Rows) -> Column:
    return cases.random().random(len(rows)) < command.share


def _by_count(command: SampleCount, identity: object, cases: Cases, rows: Rows) -> Column:
    """Cases may come all at once or a few at a time, so first draw how many of these are in the sample."""
    wanted, left = cases.samples.get(identity, (command.count, command.among_first))
    chosen, eligible = np.zeros(len(rows), dtype=bool), min(len(rows), left)
    if eligible:
        count = int(cases.random().hypergeometric(wanted, left - wanted, eligible))
        chosen[cases.random().choice(eligible, count, replace=False)] = True
        cases.samples[identity] = (wanted - count, left - eligible)
    return chosen
