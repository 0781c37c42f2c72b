"""Run SPSS syntax for nonparametric statistics and get the tables that SPSS prints.

The names in `__all__` and the command line are public. Every other module may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from npar import stats
    from npar.api import Session, run, run_file
    from npar.errors import NparError
    from npar.magic import load_ipython_extension
    from npar.output.document import Output
    from npar.output.items import Message
    from npar.output.table import Table

__version__ = "0.1.0"
__all__ = ["Message", "NparError", "Output", "Session", "Table", "load_ipython_extension", "run", "run_file", "stats"]

# Imported on first use, so that `npar --help` does not wait for NumPy.
_HOMES = {
    "Message": "npar.output.items",
    "NparError": "npar.errors",
    "Output": "npar.output.document",
    "Session": "npar.api",
    "Table": "npar.output.table",
    "load_ipython_extension": "npar.magic",
    "run": "npar.api",
    "run_file": "npar.api",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "stats":
            return importlib.import_module("npar.stats")
        if name not in _HOMES:
            raise AttributeError(f"module 'npar' has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
