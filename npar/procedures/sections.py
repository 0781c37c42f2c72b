"""The frame of a procedure's output: headings, the Warnings table, and SPLIT FILE.

A layout is called once for each split group and knows nothing of them. Under LAYERED its tables are the same each
time and get the group as their outermost rows; under SEPARATE each group has tables of its own.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Protocol

from npar.errors import NotComputableError, OutOfReachError
from npar.output.builder import Address, Category, Entry, Note, TableBuilder, text
from npar.output.items import Heading, Item
from npar.output.plot_data import Plot
from npar.procedures.cases import UNSORTED_SPLIT, Cases, SplitGroup, split_groups
from npar.procedures.naming import Namer
from npar.procedures.report import Report
from npar.procedures.settings import Settings
from npar.stats.inputs import InvalidArgumentError

MAX_PLOTS = 24
_Part = tuple[str, Hashable]  # a subheading, and what tells apart two parts that have the same


class Line(Protocol):
    """Puts entries into one row or one column."""

    def __call__(self, label: str | Category | Address, entry: Entry, *notes: Note) -> None: ...


def _address(label: str | Category | Address) -> Address:
    return [label] if isinstance(label, str | Category) else label


@dataclass(frozen=True, eq=False)
class Layer:
    """One split group's part of a table."""

    builder: TableBuilder
    outer: tuple[Category, ...]

    def row(self, *row: str | Category) -> Line:
        def put(label: str | Category | Address, entry: Entry, *notes: Note) -> None:
            self.builder.add((*self.outer, *row), _address(label), entry, notes)

        return put

    def column(self, *column: str | Category) -> Line:
        self.builder.order_columns([column])

        def put(label: str | Category | Address, entry: Entry, *notes: Note) -> None:
            self.builder.add((*self.outer, *_address(label)), column, entry, notes)

        return put

    def order_rows(self, labels: Iterable[str | Category | Address]) -> None:
        """For rows that only some columns have, and so would stand where they are first met."""
        self.builder.order_rows((*self.outer, *_address(label)) for label in labels)

    def order_columns(self, addresses: Iterable[Address]) -> None:
        """For columns that only some split groups have."""
        self.builder.order_columns(addresses)


class Frame:
    """The whole output of one command. Nothing reaches the report until `finish`, since the warnings come first."""

    def __init__(self, title: str, cases: Cases, settings: Settings) -> None:
        self.title, self.settings, self.names = title, settings, Namer(cases.dataset, settings)
        self.warnings: dict[str, None] = {}
        self.notes: dict[str, None] = {}
        self.cases = cases  # of all split groups
        self.plot_count = 0
        self._groups = split_groups(cases)
        self._split = cases.dataset.split if len(cases) else ()
        self._is_separate = bool(self._split) and not cases.dataset.split_layered
        self._items: list[Item] = []
        if len({group.values for group in self._groups}) < len(self._groups):
            self.warn(f"{UNSORTED_SPLIT} Each run of equal values is analyzed as a group of its own.")

    def warn(self, message: str) -> None:
        self.warnings[message] = None

    def note(self, message: str) -> None:
        self.notes[message] = None

    def lay_out(
        self, layouts: Sequence[tuple[str, Callable[["Section", Cases], None]]], listwise: Sequence[str] = ()
    ) -> None:
        """Run each layout on every split group, under its heading ("" for none).

        Cases in which one of the `listwise` variables is missing are dropped first.
        """
        complete = [replace(group, cases=group.cases.complete(listwise)) for group in self._groups]
        pages = [[group] for group in complete] if self._is_separate else [complete]
        for groups in pages:
            above = self._describe(groups[0]) if self._is_separate else self.title
            if self._is_separate:
                self._items.append(Heading(above, 2))
            layers = [() for _ in groups] if self._is_separate else self._layers()
            for heading, layout in layouts:
                section = Section(self, () if self._is_separate else self._split)
                for group, layer in zip(groups, layers, strict=True):
                    section.enter(layer, self._describe(group))
                    layout(section, group.cases)
                level = 3 if self._is_separate else 2
                if (items := section.items(heading or above, level + 1)) and heading:
                    self._items.append(Heading(heading, level))
                self._items += items

    def _describe(self, group: SplitGroup) -> str:
        values = zip(self._split, group.values, strict=True)
        return ", ".join(f"{self.names.variable_text(n)} = {self.names.value_text(n, value)}" for n, value in values)

    def _layers(self) -> list[tuple[Category, ...]]:
        """Each group's outer row labels. Neighbours share one; a value that comes again later gets its own."""
        layers: list[tuple[Category, ...]] = []
        for index, group in enumerate(self._groups):
            layer: list[Category] = []
            for level, (name, value) in enumerate(zip(self._split, group.values, strict=True)):
                if index and self._groups[index - 1].values[: level + 1] == group.values[: level + 1]:
                    layer.append(layers[-1][level])
                else:
                    layer.append(Category(self.names.value_text(name, value), key=index))
            layers.append(tuple(layer))
        return layers

    def finish(self, report: Report) -> None:
        report.add(Heading(self.title))
        if self.warnings:
            table = TableBuilder("Warnings")
            for index, warning in enumerate(self.warnings):
                table.add([Category("", key=index, is_dimension=True)], [], text(warning))
                report.tell("warning", warning, is_in_table=True)
            report.add(replace(table.build(), rows=((),) * len(self.warnings)))
        for note in self.notes:
            report.tell("note", note)
        for item in self._items:
            report.add(item)


class Section:
    """The tables and pictures of one test. Tables appear in the order of first mention, and empty ones not at all."""

    def __init__(self, frame: Frame, layered_by: Sequence[str]) -> None:
        self.frame, self.names, self.settings = frame, frame.names, frame.settings
        self._corner = [frame.names.variable_text(name) for name in layered_by]
        self._tables: dict[tuple[str, Hashable, _Part], tuple[str, TableBuilder]] = {}
        self._leading: set[TableBuilder] = set()
        self._part: _Part = ("", None)
        self._parts: dict[_Part, int] = {}  # numbered, since a later split group may add a table to an earlier part
        self._plots: dict[_Part, list[Plot]] = {}
        self._layer: tuple[Category, ...] = ()
        self._group = ""
        self._split_notes: list[str] = []

    def enter(self, layer: tuple[Category, ...], description: str) -> None:
        self._layer, self._group = layer, f" ({description})" if description else ""
        # Under SEPARATE, the first footnote of every table names its group.
        self._split_notes = [description] if description and not layer else []

    @contextmanager
    def part(self, subheading: str, key: Hashable) -> Iterator[None]:
        """Tables that are begun inside belong to this part alone, and stand under its subheading."""
        self._part = subheading, key
        self._parts.setdefault(self._part, len(self._parts))
        try:
            yield
        finally:
            self._part = "", None

    def table(
        self,
        title: str,
        *notes: Note,
        corner: Sequence[str] = (),
        key: Hashable = None,
        subheading: str = "",
        caption: str = "",
        outermost: Sequence[str] = (),
    ) -> Layer:
        """The current group's part of a table.

        `key` tells apart tables with one title. The `outermost` row labels stand outside those of the split groups.
        """
        identity = title, key, self._part
        if identity not in self._tables:
            corner = [*[""] * len(outermost), *self._corner, *corner]
            builder = TableBuilder(title, notes=[*self._split_notes, *notes], corner=corner, caption=caption)
            self._tables[identity] = subheading or self._part[0], builder
        return Layer(self._tables[identity][1], (*map(Category, outermost), *self._layer))

    def overview(self, title: str, caption: str = "") -> Layer:
        """A table that stands ahead of all parts."""
        layer = self.table(title, caption=caption)
        self._leading.add(layer.builder)
        return layer

    def warn(self, finding: str, cause: str) -> None:
        """`finding` is a sentence without its period, so that the split group can be added."""
        self.frame.warn(f"{finding}{self._group}. {cause}")

    @contextmanager
    def attempt(self, test: str, subject: str) -> Iterator[None]:
        """Turn data that allow no test into a warning, and go on."""
        try:
            yield
        except (NotComputableError, InvalidArgumentError, OutOfReachError) as error:
            self.warn(f"The {test} cannot be performed for {subject}", error.text)

    def plot(self, make: Callable[[], Plot | None]) -> None:
        """Add a picture, if pictures are wanted and the command has not had too many."""
        if not self.settings.plots:
            return
        if self.frame.plot_count >= MAX_PLOTS:
            self.frame.note(f"Only the first {MAX_PLOTS} plots of a command are drawn.")
        elif picture := make():
            self.frame.plot_count += 1
            self._plots.setdefault(self._part, []).append(replace(picture, title=picture.title + self._group))

    def items(self, heading: str, subheading_level: int) -> list[Item]:
        """Pictures follow the last table of their part."""
        items: list[Item] = []
        last, plots = "", dict(self._plots)
        tables = [entry for entry in sorted(self._tables.items(), key=lambda entry: self._place(*entry)) if entry[1][1]]
        last_of_part = {part: builder for (*_, part), (_, builder) in tables}
        for (*_, part), (subheading, builder) in tables:
            if subheading not in ("", last):
                items.append(Heading(subheading, subheading_level))
            items.append(replace(builder.build(), heading=heading))
            last = subheading
            if builder is last_of_part[part]:
                items += plots.pop(part, [])
        return [*items, *(plot for others in plots.values() for plot in others)]

    def _place(self, identity: tuple[str, Hashable, _Part], table: tuple[str, TableBuilder]) -> tuple[int, int]:
        """Tables under a subheading, such as one for each variable, stand ahead of the test statistics."""
        subheading, builder = table
        return 0 if builder in self._leading else 1 if subheading else 2, self._parts.get(identity[2], 0)
