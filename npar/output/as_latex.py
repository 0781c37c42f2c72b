"""A run as a LaTeX document with booktabs tables."""

import re
from collections.abc import Iterator, Sequence

from npar.output.characters import printable
from npar.output.fitting import Page, Panel, capitals_excess, fit, panel_title
from npar.output.grid import Block
from npar.output.items import Heading, Item, Message, Text, without_repeats
from npar.output.latex_text import escape, stand_ins, stand_ins_excess
from npar.output.table import Table

_PAGE = Page(106, excess=lambda line: capitals_excess(line) + stand_ins_excess(line))
# A table with more lines than this may break across pages.
_MOST_UNBROKEN_LINES = 36
_SECTIONS = ("section", "subsection", "subsubsection")
_PLAIN_NUMBER = re.compile(r"-?\d*\.?\d*", re.ASCII)

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{array,booktabs,iftex,longtable}
% A label of several lines: \stacked{t or b}{l or c}{one \\ two}
\newcommand{\stacked}[3]{\begin{tabular}[#1]{@{}#2@{}}#3\end{tabular}}
% A title or a note that does not widen its table: \tableline{columns}{text}
\newcommand{\tableline}[2]{\multicolumn{#1}{@{}l}{\rlap{\parbox[t]{\linewidth}{\raggedright\strut#2\strut}}}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{\medskipamount}
\setlength{\LTleft}{0pt}
\raggedright
\frenchspacing
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
"""
_STAND_IN_MACROS = r"""  % pdfLaTeX prints a character that it lacks as its code. For other scripts, use XeLaTeX.
  \newcommand{\codepoint}[1]{\mbox{\tiny[#1]}}
  \newcommand{\standin}[3]{\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{#3}\fi}
"""
_OTHER_ENGINES = r"""\else
  \usepackage{fontspec}
  % A character that the font lacks is an error. Name a font that has it with \setmainfont.
  \tracinglostchars=3
\fi
"""


def render(items: Sequence[Item], summary: str = "") -> str:
    body = "\n\n".join(filter(None, [*map(_item, without_repeats(items)), escape(summary)])) or "No output."
    declared = "".join(f"  {line}\n" for line in stand_ins(body))
    preamble = _PREAMBLE + (_STAND_IN_MACROS + declared if declared else "") + _OTHER_ENGINES
    return f"{preamble}\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n"


def _item(item: Item) -> str:
    match item:
        case Table():
            return "\n\n".join(_panels(item))
        case Heading():
            return rf"\{_SECTIONS[min(item.level, len(_SECTIONS)) - 1]}*{{{escape(item.text)}}}"
        case Text(is_title=True):
            return rf"\section*{{\LARGE {escape(item.text)}}}"
        case Text():
            return "\n\n".join(map(escape, printable(item.text).split("\n")))
        case Message():
            return rf"\textbf{{{escape(item.label)}}} {escape(item.text)}"
    return ""


def _panels(table: Table) -> Iterator[str]:
    notes = [escape(table.caption)] if table.caption else []
    notes += [f"{_raised([footnote.mark])} {escape(footnote.text)}" for footnote in table.footnotes]
    panels = fit(table, _PAGE)
    for index, panel in enumerate(panels):
        title = rf"\textbf{{{escape(panel_title(table, index))}}}{_raised(table.title_marks)}"
        yield _tabular(panel, title, notes if panel is panels[-1] else [])


def _tabular(panel: Panel, title: str, notes: Sequence[str]) -> str:
    grid = panel.grid
    count = grid.column_count
    head = [rf"\tableline{{{count}}}{{{title}}} \\", r"\toprule", *_head(panel)]
    heights = [
        max(len(panel.lines[block]) for block in line if block.rows == 1) for line in grid.matrix[grid.head_rows :]
    ]
    rest = [*_body(panel, heights), r"\bottomrule"]
    rest += [rf"\tableline{{{count}}}{{\footnotesize {note}}} \\" for note in notes]
    # Numbers are set as mathematics, for its minus sign.
    columns = "l" * grid.stub_columns + ">{$}r<{$}" * (count - grid.stub_columns)
    if len(notes) + sum(heights) > _MOST_UNBROKEN_LINES:
        return "\n".join([rf"{{\small\begin{{longtable}}{{{columns}}}", *head, r"\endhead", *rest, r"\end{longtable}}"])
    return "\n".join([rf"{{\small\begin{{tabular}}{{{columns}}}", *head, *rest, r"\end{tabular}}\medskip"])


def _head(panel: Panel) -> Iterator[str]:
    grid = panel.grid
    for row in range(grid.head_rows):
        # A label that spans rows stands in the last of them.
        ending = [block for block in grid.across(row) if block.row + block.rows - 1 == row]
        yield " & ".join(_heading(block, panel) if block in ending else "" for block in grid.across(row)) + r" \\"
        if row == grid.head_rows - 1:
            yield r"\midrule"
        else:
            yield "".join(rf"\cmidrule(lr){{{block.column + 1}-{block.column + block.columns}}}" for block in ending)


def _heading(block: Block, panel: Panel) -> str:
    if block.role == "corner":
        return _label(block, panel, "b", "l")
    side = panel.grid.side(block)[0]
    return rf"\multicolumn{{{block.columns}}}{{{side}}}{{{_label(block, panel, 'b', side)}}}"


def _body(panel: Panel, heights: Sequence[int]) -> Iterator[str]:
    grid = panel.grid
    for row in range(grid.head_rows, len(grid.matrix)):
        if grid.group_rule(row) is not None:
            yield r"\addlinespace"
        yield (
            " & ".join(_cell(block, panel, heights) if block.row == row else "" for block in grid.across(row)) + r" \\"
        )


def _cell(block: Block, panel: Panel, heights: Sequence[int]) -> str:
    if block.role == "number":
        number = block.text if _PLAIN_NUMBER.fullmatch(block.text) else rf"\mbox{{{escape(block.text)}}}"
        return number + (rf"\rlap{{{_raised(block.marks)}}}" if block.marks else "")
    label = _label(block, panel, "t", "l")
    first = block.row - panel.grid.head_rows
    if block.rows > 1 and 1 < len(panel.lines[block]) <= sum(heights[first : first + block.rows]):
        # It hangs down beside its rows, and does not make the first of them taller.
        label = rf"\smash{{{label}}}"
    return rf"\multicolumn{{{block.columns}}}{{l}}{{{label}}}" if block.role == "text" or block.columns > 1 else label


def _label(block: Block, panel: Panel, anchor: str, side: str) -> str:
    lines = panel.lines[block]
    text = r" \\ ".join(map(escape, lines)) + _raised(block.marks)
    return rf"\stacked{{{anchor}}}{{{side}}}{{{text}}}" if len(lines) > 1 else text


def _raised(marks: Sequence[str]) -> str:
    return rf"\textsuperscript{{{escape(','.join(marks))}}}" if marks else ""
