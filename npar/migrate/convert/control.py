"""The commands that steer the run, change a setting or print a line."""

from npar.data.formats import format_name
from npar.errors import NparError
from npar.migrate.convert.comments import quoted
from npar.migrate.convert.context import Context, relative_path
from npar.migrate.convert.python import call, comment
from npar.syntax.commands.control import Insert
from npar.syntax.commands.settings import RANDOM_SEED, Set


def convert_execute(_: None, context: Context) -> None:
    context.read_cases()


convert_begin_data = convert_execute


def convert_define(_: None, context: Context) -> None:
    context.note("# This macro is written out where it was called:", *quoted(context.trial.statement))


def convert_insert(command: Insert, context: Context) -> None:
    context.note(*comment(f"The next steps come from {command.file.text}."))
    if (folder := context.workspace.files.folder) != context.trial.folder:
        context.act(call("job.change_folder", relative_path(folder, context.trial.folder)))


convert_include = convert_insert


def convert_finish(_: None, context: Context) -> None:
    context.note("# The job ended here, with FINISH.")


def convert_title(words: str, context: Context) -> None:
    context.act(call("job.title", words))


convert_subtitle = convert_title


def convert_echo(words: str, context: Context) -> None:
    context.act(call("job.echo", words))


def convert_set(command: Set, context: Context) -> None:
    """The fuzz bits are an argument of each RND and TRUNC, and macros are expanded already."""
    settings = {name: value for name, value in command.settings.items() if name != "fuzz_bits"}
    if "default_format" in settings:
        settings["default_format"] = format_name(settings["default_format"])
    if settings.get("seed") == RANDOM_SEED:
        settings["seed"] = "random"
    if command.without_effect:
        context.note(*comment(f"These settings have no effect in npar: {', '.join(command.without_effect)}."))
    _change_settings([call("job.set", **settings)] if settings else [], context, {"seed", "max_loops"} & set(settings))


def convert_preserve(_: None, context: Context) -> None:
    context.act("job.save_settings()")


def convert_restore(_: None, context: Context) -> None:
    _change_settings(["job.restore_settings()"], context, {"seed", "max_loops"})


def _change_settings(lines: list[str], context: Context, far_reaching: set[str]) -> None:
    """Transformations run with the settings of the moment at which the cases are read."""
    uses = context.block.uses
    if "fuzz" in uses and context.workspace.settings.fuzz_bits != context.trial.fuzz_bits:
        raise NparError("FUZZBITS changes while an RND or TRUNC is pending. Put EXECUTE before this.")
    context.act(*lines, is_ahead=bool(far_reaching and uses & {"random", "loop"}))
