"""Checks the options of a run, which are the same on the command line and in Python."""

from collections.abc import Callable, Mapping
from numbers import Integral

from npar.data.encodings import known_codec
from npar.errors import NparError, import_extra
from npar.procedures.settings import Settings
from npar.release import Release
from npar.runtime.workspace import Source, Workspace
from npar.stats.methods import DEFAULT_SEED


def make_workspace(
    data: "Source | None",
    named_data: Mapping[str, Source],
    *,
    spss_version: int,
    seed: int | None,
    encoding: str | None,
    advise: bool,
    plots: bool,
    overwrite: bool,
    progress: Callable[[str, float], None] | None = None,
) -> Workspace:
    if not isinstance(spss_version, Integral) or not 1 <= spss_version <= 99:
        raise NparError(f"The SPSS version must be a release number such as 26, not {spss_version!r}.")
    if seed is not None and (not isinstance(seed, Integral) or seed < 0):
        raise NparError(f"The seed must be a whole number that is not negative, not {seed!r}.")
    encoding = None if encoding is None else known_codec(encoding)
    if plots:
        import_extra("matplotlib", "plots", "Plotting")
    release, seed = Release(int(spss_version)), DEFAULT_SEED if seed is None else int(seed)
    settings = Settings(release, seed, advise=advise, plots=plots, progress=progress)
    return Workspace(settings, data, named_data, encoding=encoding, overwrite=overwrite)
