"""Collects cells in any order and makes a table of them: nests the labels and letters the footnotes."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from npar.output.numbers import fixed
from npar.output.table import Cell, Footnote, Label, Path, Table


@dataclass(frozen=True, slots=True)
class Entry:
    """What a cell shows, before it has a place."""

    value: float | None
    text: str
    decimals: int | None = None


@dataclass(frozen=True, slots=True)
class Category:
    """A label that needs more than its text: footnotes, an identity, or the role of a dimension's name."""

    text: str
    notes: tuple["Note", ...] = field(default=(), compare=False)
    key: Hashable = None
    is_dimension: bool = False


# A footnote's text, which gets the next letter, or a footnote with a mark of its own, such as "**".
Note = str | Footnote
Address = Sequence[str | Category]
_Categories = tuple[Category, ...]
_Tree = dict[Category | None, "_Tree"]

MISSING = Entry(None, ".")


def number(value: float | None, decimals: int = 3) -> Entry:
    if value is None or not math.isfinite(value):
        return MISSING
    return Entry(float(value) + 0.0, fixed(value, decimals), decimals)


def count(value: float) -> Entry:
    return number(value, 0)


def text(words: str) -> Entry:
    return Entry(None, words)


class TableBuilder:
    """Rows and columns appear in the order of first mention, grouped under their outer labels."""

    def __init__(
        self, title: str, *, notes: Sequence[Note] = (), corner: Sequence[str] = (), caption: str = ""
    ) -> None:
        self.title = title
        self.title_notes = list(notes)
        self.corner = tuple(corner)
        self.caption = caption
        self._rows: _Tree = {}
        self._columns: _Tree = {}
        self._entries: dict[tuple[_Categories, _Categories], tuple[Entry, Sequence[Note]]] = {}
        self._notes: dict[Note, None] = {}

    def __bool__(self) -> bool:
        return bool(self._entries)

    def order_rows(self, addresses: Iterable[Address]) -> None:
        """Fix the order of rows ahead of their cells. A row that gets no cell is left out."""
        for address in addresses:
            _plant(self._rows, _categories(address))

    def order_columns(self, addresses: Iterable[Address]) -> None:
        for address in addresses:
            _plant(self._columns, _categories(address))

    def add(self, row: Address, column: Address, entry: Entry, notes: Sequence[Note] = ()) -> None:
        at = _categories(row), _categories(column)
        _plant(self._rows, at[0])
        _plant(self._columns, at[1])
        self._entries[at] = entry, notes
        for category in at[0] + at[1]:
            self._notes.update(dict.fromkeys(category.notes))
        self._notes.update(dict.fromkeys(notes))

    def build(self) -> Table:
        footnotes = _lettered([*self.title_notes, *self._notes])

        def marks(notes: Sequence[Note]) -> tuple[str, ...]:
            return tuple(dict.fromkeys(footnotes[note].mark for note in notes))

        def path(categories: _Categories) -> Path:
            return tuple(Label(c.text, marks(c.notes), c.key, c.is_dimension) for c in categories)

        rows = _positions(self._rows, {row for row, _ in self._entries})
        columns = _positions(self._columns, {column for _, column in self._entries})
        cells = [
            Cell(_texts(row), _texts(column), e.value, e.text, marks(notes), e.decimals, (rows[row], columns[column]))
            for (row, column), (e, notes) in self._entries.items()
        ]
        return Table(
            title=self.title,
            rows=tuple(map(path, rows)),
            columns=tuple(map(path, columns)),
            cells=tuple(sorted(cells, key=lambda cell: cell.position)),
            footnotes=tuple(footnotes.values()),
            title_marks=marks(self.title_notes),
            corner=self.corner,
            caption=self.caption,
        )


def _categories(address: Address) -> _Categories:
    return tuple(Category(part) if isinstance(part, str) else part for part in address)


def _texts(categories: _Categories) -> tuple[str, ...]:
    return tuple(category.text for category in categories if not category.is_dimension)


def _plant(tree: _Tree, categories: _Categories) -> None:
    for category in categories:
        tree = tree.setdefault(category, {})
    tree.setdefault(None, {})


def _positions(tree: _Tree, used: set[_Categories]) -> dict[_Categories, int]:
    """Number the used paths in tree order. They come from `used`, whose categories carry the footnotes."""
    as_added = {categories: categories for categories in used}

    def walk(branch: _Tree, above: _Categories) -> Iterable[_Categories]:
        for category, below in branch.items():
            if category is not None:
                yield from walk(below, (*above, category))
            elif above in as_added:
                yield as_added[above]

    return {categories: index for index, categories in enumerate(walk(tree, ()))}


def _lettered(notes: Iterable[Note]) -> dict[Note, Footnote]:
    footnotes: dict[Note, Footnote] = {}
    letters = 0
    for note in dict.fromkeys(notes):
        if isinstance(note, Footnote):
            footnotes[note] = note
        else:
            footnotes[note] = Footnote(_letter(letters), note)
            letters += 1
    return footnotes


def _letter(index: int) -> str:
    """a, b, ... z, aa, ab, ..."""
    outer, inner = divmod(index, 26)
    return (_letter(outer - 1) if outer else "") + chr(ord("a") + inner)
