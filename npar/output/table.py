"""The pivot table that every renderer draws."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True)
class Label:
    """One level of a row or column heading."""

    text: str
    marks: tuple[str, ...] = field(default=(), compare=False)
    # Tells apart two categories that print alike, such as .021 and .024 with two decimals.
    key: Hashable = None
    # A dimension's name, such as "Value" over Cochran's columns: drawn, but no part of a cell's address.
    is_dimension: bool = False


Path = tuple[Label, ...]


@dataclass(frozen=True, slots=True)
class Cell:
    """One entry. `row` and `column` are its labels, from outer to inner."""

    row: tuple[str, ...]
    column: tuple[str, ...]
    value: float | None  # full precision; None for text and for a missing result
    text: str
    marks: tuple[str, ...] = ()
    decimals: int | None = None  # None where the text is not a plain number
    position: tuple[int, int] = (0, 0)  # indices into the table's rows and columns

    @property
    def is_numeric(self) -> bool:
        """True for a number and for a missing result, false for words."""
        return self.value is not None or self.text == "."


@dataclass(frozen=True, slots=True)
class Footnote:
    mark: str
    text: str


@dataclass(frozen=True, slots=True)
class Table:
    """A table of results. Rows and columns are label paths, which may differ in depth or be empty."""

    title: str
    rows: tuple[Path, ...]
    columns: tuple[Path, ...]
    cells: tuple[Cell, ...]
    footnotes: tuple[Footnote, ...] = ()
    title_marks: tuple[str, ...] = ()
    corner: tuple[str, ...] = ()  # a heading for each level of the rows; "" for none
    caption: str = ""
    heading: str = ""  # the innermost heading above the table
    command: str = ""
    line: int = 0

    @property
    def notes(self) -> list[str]:
        """The lines under the table: its caption, then its footnotes."""
        return [*filter(None, [self.caption]), *(f"{note.mark}. {note.text}" for note in self.footnotes)]

    def to_frame(self) -> "pd.DataFrame":
        """Numbers in full precision, words as text, and NaN where a cell is empty or its result is missing."""
        from npar.output.frame import to_frame

        return to_frame(self)

    def _repr_html_(self) -> str:
        from npar.output.as_html import render_fragment

        return render_fragment([self])

    def __str__(self) -> str:
        from npar.output.text_table import draw_table

        return draw_table(self)

    def __repr__(self) -> str:
        under = f" under {self.heading!r}" if self.heading else ""
        return f"<Table {self.title!r}{under}: {len(self.rows)} x {len(self.columns)}>"
