"""The library of the scripts that `npar convert` writes. docs/script-api.md is its reference.

Those scripts must run in every later release, so no name, method or argument here may be removed or change its meaning.
"""

from npar.script import spss
from npar.script.cases import Cases
from npar.script.data import Data
from npar.script.job import Job, NotConvertedError
from npar.script.merging import Part

__all__ = ["Cases", "Data", "Job", "NotConvertedError", "Part", "spss"]
