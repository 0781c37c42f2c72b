"""`npar check`."""

import os
from argparse import Namespace
from pathlib import Path

from npar.cli.arguments import UsageError
from npar.cli.streams import write
from npar.errors import NparError
from npar.migrate.check import as_json, as_text
from npar.migrate.check.audit import audit_paths
from npar.release import DEFAULT_RELEASE
from npar.runtime.options import make_workspace


def main(arguments: Namespace) -> bool:
    _check_usage(arguments)
    audits = []
    for audit in audit_paths(map(Path, arguments.paths), encoding=arguments.encoding, batch=arguments.batch):
        audits.append(audit)
        if arguments.format == "text":
            write(as_text.render_file(audit))
    write(as_text.render_summary(audits) if arguments.format == "text" else as_json.render(audits))
    return all(audit.ok for audit in audits)


def _check_usage(arguments: Namespace) -> None:
    for path in arguments.paths:
        if not os.path.lexists(path):
            raise UsageError(f"There is no file or folder {path}.")
    try:
        make_workspace(
            None,
            {},
            spss_version=DEFAULT_RELEASE,
            seed=None,
            encoding=arguments.encoding,
            advise=False,
            plots=False,
            overwrite=False,
        )
    except NparError as error:
        raise UsageError(error.text) from None
