"""Sets up a process that runs one job and ends. Importing takes most of such a job's time."""

import atexit
import gc
import importlib
import os
import sys
from types import ModuleType

# NumPy imports these on first use, but scipy.special touches all of NumPy's attributes, and so would pay for them.
_NUMPY_DEVELOPER_TOOLS = ("f2py", "testing")


def tune_for_one_job() -> None:
    """Does nothing inside a program that already uses NumPy: the process is then not ours."""
    if "numpy" in sys.modules:
        return
    # Starting a pool of threads for linear algebra takes longer than all of it in a usual job.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and tables make many objects and little garbage, so collecting it often only costs time.
    gc.set_threshold(200_000)
    # Nor is it worth collecting on the way out: every file is closed by then.
    atexit.register(gc.freeze)
    import numpy as np  # Only now, because it reads the number of threads as it loads.

    for name in _NUMPY_DEVELOPER_TOOLS:
        vars(np).setdefault(name, _Deferred(f"numpy.{name}"))


class _Deferred(ModuleType):
    """Stands for a submodule until something in it is used. Importing the real one replaces this in its package."""

    def __getattr__(self, attribute: str) -> object:
        return getattr(importlib.import_module(self.__name__), attribute)
