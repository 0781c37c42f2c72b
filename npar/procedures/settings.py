"""The options of a run, and what SET has made of them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from npar.data.variable import Format
from npar.release import Release
from npar.stats.methods import DEFAULT_SEED

Naming = Literal["labels", "names", "both"]


@dataclass(frozen=True, slots=True)
class Settings:
    release: Release = field(default_factory=Release)
    seed: int = DEFAULT_SEED
    advise: bool = False
    plots: bool = False
    variable_naming: Naming = "labels"  # SET TVARS
    value_naming: Naming = "labels"  # SET TNUMBERS; "names" is its VALUES
    scale_minimum: int = 24  # SET SCALEMIN
    max_loops: int = 40  # SET MXLOOPS
    fuzz_bits: int = 6  # SET FUZZBITS
    decimal: Literal[".", ","] = "."  # SET DECIMAL, for reading text data
    blanks: float | None = None  # SET BLANKS: what an empty numeric field reads as; None is system-missing
    default_format: Format = field(default_factory=Format)  # SET FORMAT
    # Told what is being done and the share that is done (0 to 1), during long work.
    progress: Callable[[str, float], None] | None = None
