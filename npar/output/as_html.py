"""A run as one HTML page in the manner of SPSS's viewer, or as a fragment for a notebook."""

import base64
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from itertools import groupby

from npar.output.html_table import escape, table_html
from npar.output.items import Heading, Item, Message, Syntax, Text, report_title, without_repeats
from npar.output.outline import with_headings
from npar.output.plots import draw
from npar.output.table import Table

_DEEPEST_HEADING = 6


def render(items: Sequence[Item], summary: str = "") -> str:
    shown = list(_with_syntax_joined(without_repeats(items)))
    title = escape(report_title(items))
    body = "".join(
        f'<div id="item-{index}" class="{_kind(item)}">{_item(item)}</div>\n' for index, item in enumerate(shown)
    )
    footer = f"<footer>{escape(summary)}</footer>\n" if summary else ""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{_style("items.css")}{_style("page.css")}</style>
</head>
<body>
<nav aria-label="Outline"><details open><summary>Outline</summary>
<ul>
{"".join(_outline(shown))}</ul>
</details></nav>
<main class="npar">
{_error_count(shown)}{body}{footer}</main>
</body>
</html>
"""


def render_fragment(items: Sequence[Item]) -> str:
    """Without the syntax, which a notebook shows in the cell above. The style reaches nothing outside."""
    body = "".join(_item(item) for item in without_repeats(items) if not isinstance(item, Syntax))
    return f'<style>\n{_style("items.css")}</style>\n<div class="npar tex2jax_ignore mathjax_ignore">\n{body}</div>\n'


def _style(name: str) -> str:
    return files("npar.output").joinpath(name).read_text(encoding="utf-8")


def _with_syntax_joined(items: Iterable[Item]) -> Iterator[Item]:
    for is_syntax, run in groupby(items, key=lambda item: isinstance(item, Syntax)):
        if is_syntax:
            commands = [item for item in run if isinstance(item, Syntax)]
            yield Syntax("\n".join(command.text.rstrip() for command in commands), commands[0].line)
        else:
            yield from run


def _kind(item: Item) -> str:
    return "lead" if isinstance(item, Heading) else "item"


def _item(item: Item) -> str:
    match item:
        case Table():
            return table_html(item)
        case Heading():
            tag = f"h{min(item.level + 1, _DEEPEST_HEADING)}"
            return f"<{tag}>{escape(item.text)}</{tag}>"
        case Syntax():
            return f'<pre class="syntax">{escape(item.text)}</pre>'
        case Text():
            return f"<h1>{escape(item.text)}</h1>" if item.is_title else f'<p class="echo">{escape(item.text)}</p>'
        case Message():
            return _message(item)
        case _:
            picture = base64.b64encode(draw(item, "svg")).decode()
            return f'<figure><img alt="{escape(item.title)}" src="data:image/svg+xml;base64,{picture}"></figure>'


def _message(message: Message) -> str:
    excerpt = "" if message.severity == "note" else message.excerpt()
    words = f"<p><strong>{escape(message.label)}</strong> {escape(message.text)}</p>"
    quoted = f"<pre>{escape(excerpt)}</pre>" if excerpt else ""
    return f'<div class="message {message.severity}">{words}{quoted}</div>'


def _error_count(items: Sequence[Item]) -> str:
    """An error far down a long report must not go unseen."""
    errors = [index for index, item in enumerate(items) if isinstance(item, Message) and item.severity == "error"]
    if not errors:
        return ""
    link = f'<a href="#item-{errors[0]}">{len(errors)} error{"s" * (len(errors) > 1)}</a>'
    return f'<p class="message error">This run had {link}. Results may be missing.</p>\n'


def _outline(items: Sequence[Item]) -> Iterator[str]:
    for index, (item, headings) in enumerate(with_headings(items)):
        depth = len(headings)
        match item:
            case Heading():
                kind, text = "heading", item.text
            case Text(is_title=True):
                kind, text, depth = "heading", item.text, 0
            case Message() if item.severity != "note":
                kind, text, depth = item.severity, item.label.rstrip(":"), 0
            case Message() | Syntax() | Text():
                continue
            case _:
                kind, text = "table" if isinstance(item, Table) else "plot", item.title
        yield f'<li class="{kind}" style="--depth:{depth}"><a href="#item-{index}">{escape(text)}</a></li>\n'
