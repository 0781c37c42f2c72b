"""LIST."""

from npar.migrate.convert.context import Context
from npar.migrate.convert.python import Source, call, given
from npar.syntax.commands.list_cases import ListCases


def convert_list(command: ListCases, context: Context) -> None:
    options = given(
        first=(command.first, 1),
        last=(command.last, None),
        step=(command.step, 1),
        numbered=(command.is_numbered, False),
    )
    context.read_cases(call("job.list_cases", Source(context.data), context.names(command.variables), **options))
