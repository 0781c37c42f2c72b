"""The open datasets, and the data that the caller supplied in place of those in SPSS's window."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from npar.data.dataset import Dataset, name_key
from npar.errors import NparError
from npar.runtime.active import OpenData
from npar.runtime.files import Tell
from npar.syntax.names import Name


class NoDataError(NparError):
    def __init__(self) -> None:
        super().__init__("No data are open. Name the data file with --data FILE, or add GET FILE to the syntax.")


@dataclass(slots=True)
class Supplied:
    """A file or DataFrame from the caller. It is read when the syntax first needs it."""

    description: str
    read: Callable[[], Dataset]
    path: Path | None = None
    is_used: bool = False

    def load(self) -> Dataset:
        self.is_used = True
        return self.read()


class Datasets:
    def __init__(self, tell: Tell, unnamed: Supplied | None, named: Mapping[str, Supplied]) -> None:
        self._tell = tell
        self._unnamed = unnamed
        self._bound = {name_key(name): supplied for name, supplied in named.items()}
        self.supplied = [each for each in (unnamed, *named.values()) if each]
        self._open: dict[str, OpenData] = {}
        self._active: OpenData | None = None
        self._started = False  # whether any dataset has been active
        self._window: OpenData | None = None  # the unnamed supplied data, once open
        self._has_guessed_a_name = False
        self._stands_in_for: str | None = None

    @property
    def has_data(self) -> bool:
        return self._active is not None or (not self._started and bool(self._unnamed or self._bound))

    @property
    def current(self) -> OpenData | None:
        """The active dataset, if it is open already."""
        return self._active

    @property
    def active(self) -> OpenData:
        if self._active is None and self.has_data:
            self._open_supplied()
        if self._active is None:
            raise NoDataError
        return self._active

    @property
    def unused(self) -> list[Supplied]:
        return [each for each in self.supplied if not each.is_used]

    @property
    def all_open(self) -> list[OpenData]:
        every = [self._active, self._window, *self._open.values()]
        return list({id(data): data for data in every if data}.values())

    def open(self, dataset: Dataset | None) -> None:
        """Make new, unnamed data active. The former active dataset stays open only if it has a name."""
        self._switch_to(None if dataset is None else OpenData(dataset))

    def opened(self, name: str) -> OpenData | None:
        return self._open.get(name_key(name))

    def named(self, name: str) -> OpenData | None:
        key = name_key(name)
        if key not in self._open and key in self._bound:
            self._open[key] = OpenData(self._bound[key].load())
            self._tell("note", f"The dataset {name} is {self._bound.pop(key).description}.", None)
        return self._open.get(key)

    def is_known(self, name: str) -> bool:
        return name_key(name) in self._open or name_key(name) in self._bound

    def put(self, name: str, dataset: Dataset) -> None:
        """Store data under a name. If that is the active dataset's name, it becomes unnamed."""
        self._open[name_key(name)] = OpenData(dataset)

    def name_active(self, name: str) -> None:
        active = self.active
        self.unname_active()
        self._open[name_key(name)] = active

    def unname_active(self) -> None:
        self._open = {key: data for key, data in self._open.items() if data is not self._active}

    def activate(self, name: Name) -> None:
        self._switch_to(self.require(name))

    def require(self, name: Name) -> OpenData:
        """The dataset of this name. The first undefined name is taken for that of the data in SPSS's window."""
        if data := self.named(name.text):
            return data
        data, description = (None, "") if self._has_guessed_a_name else self._window_data()
        if data is None:
            text = f"No dataset is named {name.text}. Say which file it was, with --data {name.text}=FILE."
            raise NparError(text, name.place)
        self._has_guessed_a_name = True
        self._tell("note", f"The syntax does not define {name.text}, so it is taken to be {description}.", name.place)
        self._open[name_key(name.text)] = data
        return data

    def close_all(self) -> None:
        self._open.clear()

    def close(self, name: str) -> bool:
        """The active dataset only loses its name."""
        was_bound = self._bound.pop(name_key(name), None) is not None
        return self._open.pop(name_key(name), None) is not None or was_bound

    def bound_file(self, *spellings: str) -> Supplied | None:
        """What --data NAME=FILE supplies for a file that the syntax names."""
        return next(filter(None, (self._bound.get(name_key(spelling)) for spelling in spellings)), None)

    def stand_in(self, lost_file: str) -> Supplied | None:
        """The single supplied file stands in for the first file that a GET does not find, and for no other."""
        if self._stands_in_for is None and (self._window is None or not self._has_guessed_a_name):
            self._stands_in_for = lost_file.lower()
        return self._unnamed if self._stands_in_for == lost_file.lower() else None

    def _switch_to(self, data: OpenData | None) -> None:
        self._active, self._started = data, True

    def _open_supplied(self) -> None:
        if self._unnamed:
            self._switch_to(self._window_data()[0])
        else:
            self._switch_to(self.named(next(iter(self._bound))))

    def _window_data(self) -> tuple[OpenData | None, str]:
        is_unnamed = self._active is not None and all(data is not self._active for data in self._open.values())
        if self._unnamed is None or (self._stands_in_for and is_unnamed):
            return (self._active, "the active dataset") if is_unnamed else (None, "")
        if self._window is None or any(data is self._window for data in self._open.values()):
            self._window = OpenData(self._unnamed.load())
        return self._window, self._unnamed.description
