"""`npar convert`."""

import os
from argparse import Namespace
from pathlib import Path

from npar.cli.arguments import UsageError, data_bindings
from npar.cli.streams import complain, write
from npar.errors import NparError
from npar.migrate.convert.context import MARK
from npar.migrate.convert.translator import convert
from npar.output.files import check_writable, refuse_to_overwrite, replace_atomically
from npar.runtime.options import make_workspace


def main(arguments: Namespace) -> bool:
    job, target = Path(arguments.job), arguments.output
    data, named = data_bindings(arguments.data)
    options = {"spss_version": arguments.spss_version, "seed": arguments.seed, "encoding": arguments.encoding}
    try:
        if not os.path.lexists(job) or job.is_dir():
            raise NparError(f"There is no syntax file {job}.")
        make_workspace(None, {}, **options, advise=False, plots=False, overwrite=False)
        if target is not None:
            refuse_to_overwrite(target, filter(None, [job, data, *named.values()]))
            if os.path.isfile(target) and not arguments.overwrite:  # noqa: PTH113 (it never raises)
                raise NparError(f"{target} exists already. --overwrite replaces it.")
            check_writable(target)
    except NparError as error:
        raise UsageError(error.text) from None
    is_file = target is not None and (os.path.isfile(target) or not os.path.exists(target))  # noqa: PTH110, PTH113
    folder = Path(os.path.realpath(target)).parent if is_file else Path.cwd()
    conversion = convert(job, folder, data, named, **options, batch=arguments.batch)
    for message in conversion.messages:
        complain(str(message))
    # Python reads its source as UTF-8, whatever the terminal's encoding.
    script = conversion.script.encode()
    if target is None:
        write(script)
    else:
        refuse_to_overwrite(target, conversion.inputs)
        with replace_atomically(target) as temporary:
            temporary.write_bytes(script)
    if not conversion.is_complete:
        complain(f"The script stops at each place marked {MARK}. Put your own code there.")
    return conversion.is_complete
