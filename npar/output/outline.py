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
        elif isinstance(item, Table) and not item.heading:
            above = []
        texts = [heading.text for heading in above]
        # A table may name an outer heading as its own, and so stand outside the last subheading.
        while isinstance(item, Table) and item.heading in texts and texts[-1] != item.heading:
            texts.pop()
        yield item, tuple(texts)
        if isinstance(item, Heading):
            above.append(item)
