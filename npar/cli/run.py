"""`npar run`."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from npar.cli.arguments import UsageError, data_bindings
from npar.cli.streams import ProgressBar, complain, output_encoding, write
from npar.errors import NparError
from npar.output import formats
from npar.output.document import Output
from npar.output.files import check_writable, refuse_to_overwrite
from npar.output.items import Item, Message
from npar.runtime.interpreter import Interpreter
from npar.runtime.options import make_workspace


def main(arguments: Namespace) -> bool:
    bar = ProgressBar()
    try:
        format = _checked_format(arguments)
        interpreter = _interpreter(arguments, bar)
    except NparError as error:
        raise UsageError(error.text) from None
    streams_text = format == "text" and arguments.output is None
    items: list[Item] = []
    try:
        for more in _commands(arguments, interpreter):
            bar.clear()
            items += more
            _show(more, with_tables=streams_text)
    finally:
        bar.clear()
    output = Output(items, inputs=interpreter.workspace.files.inputs, summary=interpreter.summary)
    if arguments.output is not None:
        output.save(arguments.output, format)
    elif not streams_text:
        write(formats.render(items, format, summary=output.summary))
    complain(output.summary)
    return output.ok


def _checked_format(arguments: Namespace) -> str:
    """Everything that can be known to be wrong before a long job starts."""
    if not arguments.jobs and not arguments.syntax:
        raise NparError("Name a syntax file, or give syntax with -e.")
    for job in arguments.jobs:
        if job != "-" and (not os.path.lexists(job) or Path(job).is_dir()):
            raise NparError(f"There is no syntax file {job}.")
    target = arguments.output
    format: str = arguments.format or ("text" if target is None else formats.format_of(target))
    formats.check_available(format, plots=arguments.plots)
    if target is not None:
        unnamed, named = data_bindings(arguments.data)
        refuse_to_overwrite(target, [Path(file) for file in (*arguments.jobs, unnamed, *named.values()) if file])
        check_writable(target)
    elif formats.FORMATS[format].is_binary and sys.stdout is not None and sys.stdout.isatty():
        raise NparError(f"A {format} report cannot be shown on a terminal. Name a file with -o.")
    return format


def _interpreter(arguments: Namespace, bar: ProgressBar) -> Interpreter:
    workspace = make_workspace(
        *data_bindings(arguments.data),
        spss_version=arguments.spss_version,
        seed=arguments.seed,
        encoding=arguments.encoding,
        advise=arguments.advise,
        plots=arguments.plots,
        overwrite=arguments.overwrite,
        progress=bar if sys.stderr is not None and sys.stderr.isatty() else None,
    )
    return Interpreter(workspace)


def _commands(arguments: Namespace, interpreter: Interpreter) -> Iterator[list[Item]]:
    for job in arguments.jobs:
        if job == "-":
            raw = sys.stdin.buffer.read() if sys.stdin else b""
            yield from interpreter.run_bytes(raw, "<stdin>", batch=arguments.batch)
        else:
            yield from interpreter.run_file(Path(job), batch=arguments.batch)
    for syntax in arguments.syntax:
        yield from interpreter.run_bytes(os.fsencode(syntax), "<syntax>", batch=arguments.batch, encoding="utf-8")
    yield interpreter.closing_messages()


def _show(items: list[Item], *, with_tables: bool) -> None:
    if with_tables and (text := Output(items).to_text(messages=False, encoding=output_encoding())).strip():
        write(text + "\n")
    for item in items:
        if isinstance(item, Message):
            complain(str(item) if item.severity == "note" else item.render())
