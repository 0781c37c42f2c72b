"""DO IF, LOOP, DO REPEAT and INPUT PROGRAM."""

from npar.data.dataset import name_key
from npar.data.variable import Doubt
from npar.errors import NparError
from npar.migrate.convert.context import Context
from npar.migrate.convert.expressions import Writer
from npar.migrate.convert.python import CASES, call, literal
from npar.migrate.convert.steps import Choice, Lines, Making, Repeat, Turns, formula
from npar.runtime.transform.steps import Needs, walk
from npar.syntax.commands.blocks import LoopStart
from npar.syntax.commands.repeat import DoRepeat, Replacement
from npar.syntax.expressions import Constant, Expression
from npar.syntax.names import AllNames, Name, NameRange, new_names, new_or_existing_names
from npar.syntax.statement import Statement

_END_CASE, _END_FILE = f"{CASES}.end_case()", f"{CASES}.end_file()"
_REPEATABLE = {"COMPUTE", "IF", "RECODE", "COUNT", "SELECT IF", "DO IF", "ELSE IF", "ELSE", "END IF"}


def _origin(context: Context) -> Doubt:
    return Doubt(context.trial.statement.name, context.place)


def _tests(condition: Expression, context: Context) -> tuple[Needs, tuple[str, str]]:
    writer = Writer(context)
    plain = writer.condition(condition)
    return writer.needs, (plain, Writer(context, streams=writer.streams).three_valued(condition))


def convert_do_if(condition: Expression, context: Context) -> None:
    context.block.begin(Choice(*_tests(condition, context)), _origin(context))


def convert_else_if(condition: Expression | None, context: Context) -> None:
    choice = context.block.innermost(Choice, "DO IF")
    if choice.has_else:
        raise NparError(f"{context.trial.statement.name} cannot follow ELSE.")
    needs = Needs()
    if condition is None:
        choice.has_else = True
    else:
        needs, tests = _tests(condition, context)
        choice.tests.append(tests)
    choice.branches.append((formula(needs), []))


convert_else = convert_else_if


def convert_end_if(_: None, context: Context) -> None:
    context.block.innermost(Choice, "DO IF")
    context.block.open.pop()


def convert_loop(command: LoopStart, context: Context) -> None:
    loop, writer = Turns(_origin(context), f"{CASES}.loop()"), Writer(context)
    if indexing := command.indexing:
        context.declare(indexing.variable.text, is_needed=True)
        bounds = [writer.value(bound).source for bound in (indexing.first, indexing.last)]
        step = {} if indexing.increment == Constant(1.0) else {"step": writer.value(indexing.increment).source}
        loop.start = call(f"{CASES}.loop", context.name(indexing.variable), *bounds, **step)
        loop.targets, loop.bounds = [context.slot(indexing.variable.text)], [formula(writer.needs)]
    if command.condition:
        writer = Writer(context)
        loop.first_lines.append(call(f"{CASES}.leave_loop", unless=writer.condition(command.condition)))
        loop.condition = formula(writer.needs)
    context.block.begin(loop, _origin(context))
    context.block.uses.add("loop")


def convert_end_loop(condition: Expression | None, context: Context) -> None:
    loop, writer = context.block.innermost(Turns, "LOOP"), Writer(context)
    context.block.open.pop()
    if condition:
        loop.last_lines.append(call(f"{CASES}.leave_loop", unless=writer.condition(condition, truth=False)))
        loop.until = formula(writer.needs)


def convert_break(_: None, context: Context) -> None:
    if not any(isinstance(step, Turns) for step, _ in context.block.open):
        raise NparError("BREAK has no LOOP around it.")
    context.block.add(Lines(f"{CASES}.leave_loop()"))


def convert_input_program(_: None, context: Context) -> None:
    context.open("job.new_data()")
    context.block.begin(Making(), _origin(context))
    context.block.uses.add("making")


def convert_end_case(_: None, context: Context) -> None:
    if not is_making(context):
        raise NparError(f"{context.trial.statement.name} has no open INPUT PROGRAM before it.")
    context.block.add(Lines(_END_CASE if context.trial.statement.name == "END CASE" else _END_FILE))


convert_end_file = convert_end_case


def convert_end_input_program(_: None, context: Context) -> None:
    making = context.block.innermost(Making, "INPUT PROGRAM")
    context.block.open.pop()
    lines = {line for step in walk(making.steps) if isinstance(step, Lines) for line in step.lines}
    if _END_CASE not in lines:
        making.steps.append(Lines(_END_CASE))
    if _END_FILE not in lines:
        context.block.objections.append(NparError("An input program needs END FILE to be translated.", context.place))
    context.block.finish_making(making)


def is_making(context: Context) -> bool:
    return any(isinstance(step, Making) for step, _ in context.block.open)


def convert_do_repeat(command: DoRepeat, context: Context) -> None:
    """The shadow hands over the repeated commands. Where it had to count a TO up, the script checks that guess."""
    if context.trial.dictionary is not None:
        return
    ranges = [part for _, parts in command.stand_ins for part in parts if isinstance(part, NameRange)]
    for part in ranges:
        if not part.first.text.startswith("#"):
            used = new_or_existing_names((part,), context.workspace.dataset)
            span = context.names((part,), may_be_new=True)
            context.act(f"assert [name.lower() for name in {span}] == {literal([name.lower() for name in used])}")


def needs_python_loop(command: DoRepeat) -> bool:
    """Whether only the data can tell what a DO REPEAT repeats over."""
    return any(_is_open_ended(part) for _, parts in command.stand_ins for part in parts)


def _is_open_ended(part: Replacement) -> bool:
    try:
        return isinstance(part, NameRange | AllNames) and not new_names((part,))
    except NparError:
        return True


def begin_python_loop(command: DoRepeat, context: Context) -> list[Statement]:
    """Open a `for` over lists of variables, and return the commands of its body."""
    tokens = [token for child in command.commands for token in child.tokens]
    has_history = any(token.word in {"LAG", "$CASENUM"} or token.text.startswith("#") for token in tokens)
    lists = [tuple(p for p in parts if isinstance(p, Name | NameRange | AllNames)) for _, parts in command.stand_ins]
    are_variables = all(len(names) == len(parts) for names, (_, parts) in zip(lists, command.stand_ins, strict=True))
    if has_history or not are_variables or any(child.name not in _REPEATABLE for child in command.commands):
        raise NparError("This DO REPEAT can be translated only with the data. Name them with --data.")
    sources = [context.names(names, may_be_new=True) for names in lists]
    stand_ins = {
        name_key(name.text): (context.new_identifier(name.text, "name"), not all(map(_is_open_ended, parts)))
        for name, parts in command.stand_ins
    }
    used = {name_key(token.text) for token in tokens}
    variables = ", ".join(variable if key in used else "_" for key, (variable, _) in stand_ins.items())
    source = call("zip", *sources, strict=True) if len(sources) > 1 else sources[0]
    context.block.begin(Repeat(f"for {variables} in {source}:"), _origin(context))
    context.stand_ins = stand_ins
    return list(command.commands)
