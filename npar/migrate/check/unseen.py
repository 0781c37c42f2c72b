"""The dictionary of a file that we do not read: it has whatever variables the syntax takes for granted."""

from collections.abc import Iterable
from dataclasses import dataclass

from npar.data.dataset import Dataset, name_key
from npar.data.variable import Doubt, Format, Variable

# No syntax can spell these.
REST, _FILLER = "another variable", "variable "
_WIDEST_STRING = 32767


@dataclass(frozen=True, slots=True)
class Assumed(Variable):
    """A variable whose type, and place in the file, are guesses."""


@dataclass(frozen=True, slots=True)
class Rest(Assumed):
    """Stands for all the variables that the syntax has not named yet.

    It is copied, saved, put in doubt by ALL and lost to KEEP like any other, so no command needs to know of it.
    """

    met: frozenset[str] = frozenset()  # names that it stands for no longer
    possible: Doubt | None = None  # doubt that a list with TO may have carried to any variable


def unseen_dataset() -> Dataset:
    dataset = Dataset()
    reopen(dataset)
    return dataset


def reopen(dataset: Dataset, possible: Doubt | None = None) -> None:
    """From here on, any name may be that of a variable."""
    rest = rest_of(dataset) or Rest(REST)
    dataset.put(Rest(REST, doubt=rest.doubt, possible=rest.possible or possible))


def rest_of(dataset: Dataset) -> Rest | None:
    """None if all the variables are known by name."""
    rest = dataset.variable(REST) if REST in dataset else None
    return rest if isinstance(rest, Rest) else None


def assume(dataset: Dataset, names: Iterable[str]) -> list[str]:
    """Take these variables to exist, unless they were dropped or renamed. Returns those that are new."""
    rest = rest_of(dataset)
    if rest is None:
        return []
    unmet = {name_key(name): name for name in names if name_key(name) not in rest.met and name[0] not in "#$!"}
    new = [name for name in unmet.values() if name not in dataset]
    for name in new:
        dataset.put(Assumed(name, doubt=rest.doubt))
    return new


def may_lose(dataset: Dataset, names: Iterable[str]) -> None:
    """If the next command drops or renames these variables, they are not assumed again."""
    if rest := rest_of(dataset):
        dataset.update(REST, met=rest.met.union(map(name_key, names)))


def fillers(dataset: Dataset, count: int) -> list[str]:
    """Variables that may lie between the ends of a TO."""
    names = [f"{_FILLER}{number}" for number in range(count)]
    for name in names:
        dataset.put(Assumed(name))
    return names


def is_assumed(dataset: Dataset, name: str) -> bool:
    return name in dataset and isinstance(dataset.variable(name), Assumed)


def flip_types(dataset: Dataset, names: Iterable[str]) -> None:
    """Guess the other way: a number for a string, and a string for a number."""
    for name in names:
        width = 0 if dataset.variable(name).is_string else _WIDEST_STRING
        dataset.update(name, width=width, format=Format("A", width, 0) if width else Format())
        dataset.put(dataset.variable(name))


def any_doubt(dataset: Dataset) -> Doubt | None:
    return next((variable.doubt for variable in dataset.variables if variable.doubt), None)
