"""A run as plain text."""

from collections.abc import Sequence

from npar.output.characters import encodable, width, wrap
from npar.output.items import Heading, Item, Message, Text, without_repeats
from npar.output.table import Table
from npar.output.text_table import PAGE_WIDTH, draw_table


def render(items: Sequence[Item], summary: str = "") -> str:
    return render_text(items)


def render_text(items: Sequence[Item], *, messages: bool = True, encoding: str = "utf-8") -> str:
    """Headings, tables and printed words, in characters that `encoding` can hold.

    Errors and warnings stand in place, unless `messages` is false because the caller shows them elsewhere.
    """
    parts = []
    for item in without_repeats(items):
        match item:
            case Table():
                parts.append(draw_table(item, encoding))
            case Heading():
                parts.append(_underlined(encodable(item.text, encoding), "=" if item.level == 1 else "-"))
            case Text():
                words = encodable(item.text, encoding)
                parts.append(_underlined(words, "=") if item.is_title else words)
            case Message() if messages and item.severity != "note":
                parts.append(item.render(encoding))
    return "\n\n".join(parts) + "\n" if parts else ""


def _underlined(text: str, rule: str) -> str:
    lines = wrap(text, PAGE_WIDTH)
    return "\n".join([*lines, rule * max(map(width, lines))])
