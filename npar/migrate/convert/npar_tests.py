"""NPAR TESTS."""

from npar.migrate.convert.context import Context
from npar.migrate.convert.python import Source, call, changed, given, indented
from npar.syntax.commands.npar_tests import NparTests, Options, Sampling, Subcommand


def convert_npar_tests(command: NparTests, context: Context) -> None:
    options = _options(command.options)
    if len(command.subcommands) == 1:
        context.read_cases(_test(command.subcommands[0], context, options))
    else:
        tests = [_test(test, context, {}) for test in command.subcommands]
        context.read_cases(f"with {call('job.together', **options)}:", *indented(tests))


def _test(test: Subcommand, context: Context, options: dict[str, object]) -> Source:
    arguments = given(
        against=(context.names(test.partners), "[]"),
        paired=(test.paired, False),
        by=(test.by and context.name(test.by), None),
        groups=(test.groups, None),
    )
    arguments |= changed(test.parameters)
    return call(f"job.{test.test}", Source(context.data), context.names(test.variables), **arguments, **options)


def _options(options: Options) -> dict[str, object]:
    """SAMPLE has no effect, and neither have the settings of MC beside EXACT."""
    usual, simulation = Options(), options.ks_simulation
    sampling = options.sampling if options.method == "monte-carlo" else usual.sampling
    return given(
        listwise=(options.listwise, False),
        include_user_missing=(options.include_user_missing, False),
        descriptives=(options.descriptives, False),
        quartiles=(options.quartiles, False),
        alternative=(options.alternative, None),
        method=(options.method, usual.method),
        minutes=(options.timer, usual.timer),
        samples=(sampling.samples, usual.sampling.samples),
        confidence=(sampling.level, usual.sampling.level),
        ks_samples=(simulation and simulation.samples, None),
        ks_confidence=((simulation or Sampling()).level, Sampling().level),
        ks_simulate_normal=(options.simulate_normal, True),
    )
