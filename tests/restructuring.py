"""Helpers for the tests of commands that restructure data."""

import npar
from jobs import run, texts

# npar does not have RMV, so x is in doubt afterwards.
DOUBT_X = "RMV x=SMEAN(x).\n"


def dataset_after(syntax, data=None):
    """The active dataset, with its dictionary and its doubts."""
    session = npar.Session(data)
    session.run(syntax)
    return session._interpreter.workspace.active.run_pending()


def error_of(syntax):
    return texts(run(syntax), "error")[0]
