"""COMPUTE, IF, RECODE, COUNT and the commands that select cases."""

from collections.abc import Iterable

from npar.data.dataset import name_key
from npar.errors import NparError
from npar.migrate.convert.context import Context
from npar.migrate.convert.expressions import Writer
from npar.migrate.convert.python import CASES, Source, call, literal
from npar.migrate.convert.steps import Assignment, Lines
from npar.runtime.transform.steps import Needs
from npar.syntax.commands import assignments
from npar.syntax.commands.recode import Action, Counting, Recoding, Rule, Values
from npar.syntax.commands.selection import SampleCount, SampleShare
from npar.syntax.expressions import Call, Chain, Expression, nodes
from npar.syntax.names import AllNames, Name, NameRange
from npar.syntax.tokens import abbreviates


def convert_compute(command: assignments.Assignment, context: Context) -> None:
    writer, target = Writer(context), command.target
    if isinstance(target, Name):
        _declare_target(target, command, context)
    condition = writer.condition(command.condition) if command.condition else ""
    value = writer.value(command.value)
    is_whole = True
    if isinstance(target, Name):
        line, slots = f"{CASES}[{context.name(target)}] = {value.text}", [context.slot(target.text)]
    elif vector := context.block.vectors.get(name_key(target.name.text)):
        line, slots, is_whole = f"{writer.element(target, is_read=False).text} = {value.text}", vector[1], False
    else:
        line, slots = _to_substring(target, value.source, writer, context)
    step = Assignment(line, needs=writer.needs, targets=slots)
    step.condition, step.is_constant = condition, line.count(CASES) == 1
    step.always_writes = is_whole and not condition
    context.block.add(step)


convert_if = convert_compute


def _declare_target(target: Name, command: assignments.Assignment, context: Context) -> None:
    """A new variable may be used in its own formula, where it is missing."""

    def uses_target(expression: Expression | None) -> bool:
        parts = [node for node, _ in nodes(expression)] if expression else []
        ends = [end for part in parts if isinstance(part, NameRange) for end in (part.first, part.last)]
        return any(isinstance(part, Name) and name_key(part.text) == name_key(target.text) for part in [*parts, *ends])

    is_used, is_scratch = uses_target(command.value) or uses_target(command.condition), target.text.startswith("#")
    if is_used and context.may_have_additions and context.trial.dictionary is None and not is_scratch:
        return  # Unless the data have it, it comes from a skipped command, and the script must stop.
    # Without the data, x = x + 1 is taken for a change to a variable that exists. If there is none, the script stops.
    is_arithmetic = isinstance(command.value, Chain) and not any(isinstance(n, Call) for n, _ in nodes(command.value))
    is_change = context.trial.dictionary is None and is_arithmetic and not (is_scratch or command.condition)
    context.declare(target.text, is_needed=is_used and not is_change)


def _to_substring(target: Call, value: Source, writer: Writer, context: Context) -> tuple[str, list[int]]:
    word, (name, *span) = target.name.text.upper(), target.arguments
    if not abbreviates(word.removeprefix("CHAR."), "SUBSTR") or not isinstance(name, Name):
        raise NparError(f"{target.name.text} is not a vector. A VECTOR lasts until a procedure.", target.name.place)
    function, variable = "spss.char_overwrite" if word.startswith("CHAR.") else "spss.overwrite", writer.value(name)
    new = call(function, Source(f"{CASES}.padded({variable.key})"), value, *(writer.value(at).source for at in span))
    return f"{variable.text} = {new}", [context.slot(name.text)]


def convert_recode(recodings: Iterable[Recoding], context: Context) -> None:
    for recoding in recodings:
        writer, sources = Writer(context), context.spread(recoding.sources)
        targets, into = sources, {}
        if recoding.targets:
            targets = context.spread(recoding.targets, may_be_new=True)
            into = {"into": context.names(recoding.targets, may_be_new=True)}
        names = context.names(recoding.sources)
        sets_all = any(rule.values is None and rule.outcome is not Action.CONVERT for rule in recoding.rules)
        for part in sources:
            writer.reading(part)
        for part in targets if recoding.targets else ():
            if not isinstance(part, AllNames):
                context.declare(part)
            if not sets_all:
                writer.needs.reads.add(context.slot(part))
        line = call(f"{CASES}.recode", names, [_rule(rule) for rule in recoding.rules], **into)
        step = Lines(line, needs=writer.needs, targets=[context.slot(part) for part in targets])
        step.always_writes = True
        context.block.add(step)


def convert_count(countings: Iterable[Counting], context: Context) -> None:
    for counting in countings:
        writer, counts = Writer(context), []
        for variables, values in counting.criteria:
            for part in context.spread(variables):
                writer.reading(part)
            counts.append(call(f"{CASES}.count", context.names(variables), _values(values)))
        context.declare(counting.target.text)
        line = f"{CASES}[{context.name(counting.target)}] = {' + '.join(counts)}"
        step = Lines(line, needs=writer.needs, targets=[context.slot(counting.target.text)])
        step.always_writes = True
        context.block.add(step)


def _rule(rule: Rule) -> tuple[Source, object]:
    outcome = Source(f"spss.{rule.outcome.name}") if isinstance(rule.outcome, Action) else rule.outcome
    return Source("spss.ELSE") if rule.values is None else _values(rule.values), outcome


def _values(values: Values) -> Source:
    missing = [Source("spss.MISSING" if values.user_missing else "np.nan")] if values.system_missing else []
    parts = [*values.singles, *(call("spss.between", *ends) for ends in values.ranges), *missing]
    return literal(parts[0] if len(parts) == 1 else parts)


def convert_select_if(condition: Expression, context: Context) -> None:
    writer = Writer(context)
    _select(call(f"{CASES}.select", writer.condition(condition)), writer.needs, context)


def convert_sample(command: SampleShare | SampleCount, context: Context) -> None:
    context.block.uses.add("random")
    if isinstance(command, SampleShare):
        line = call(f"{CASES}.sample", command.share)
    else:
        line = call(f"{CASES}.sample", command.count, among=command.among_first, stream=next(context.streams))
    _select(line, Needs(random=True), context)


def _select(line: str, needs: Needs, context: Context) -> None:
    step = Lines(line, needs=needs)
    step.decides_cases = True
    context.block.add(step)
    context.block.uses.add("select")


def convert_n_of_cases(count: int, context: Context) -> None:
    if {"making", "random"} <= context.block.uses:
        raise NparError("N OF CASES would cut a random input program short. Put EXECUTE before it.")
    context.block.case_limit = count
