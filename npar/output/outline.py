"""Where each table stands among the headings of a run."""

from collections.abc import Iterable, Iterator

from npar.output.items import Heading, Item
from npar.output.table import Table


def with_headings(items: Iterable[Item]) -> Iterator[tuple[Item, tuple[str, ...]]]:
    """Each item with the headings that it stands under, from outer to inner. A split group is among them."""
    above: list[Heading] = []
    for item in items:
        if isinstance(item, Heading):
            above = [heading for heading in above if heading.level < item.level]
        elif isinstance(item, Table):
            above = _down_to(item.heading, above)
        yield item, tuple(heading.text for heading in above)
        if isinstance(item, Heading):
            above.append(item)


def _down_to(own: str, above: list[Heading]) -> list[Heading]:
    """A table that names an outer heading as its own, or none, closes the subheadings before it."""
    depths = [depth for depth, heading in enumerate(above, 1) if heading.text == own]
    return above[: max(depths, default=len(above))] if own else []
