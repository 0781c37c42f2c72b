"""A run as a Word document."""

import io
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.shared import Inches, Mm, Pt, RGBColor, Twips

from npar.output.characters import one_line
from npar.output.fitting import fit, panel_title
from npar.output.items import Heading, Item, Message, Syntax, Text, report_title, without_repeats
from npar.output.plot_data import Plot
from npar.output.plots import WIDTH_INCHES, draw
from npar.output.table import Table
from npar.output.word_table import PAGE, TEXT_WIDTH, paragraph_xml, table_xml

_DEEPEST_HEADING = 4
_LONGEST_PROPERTY = 255
_INK = "16202A"
# Named styles let a reader restyle the whole report. Size, bold, colour, and space before and after, in points.
_STYLES = {
    "Normal": (10, False, "000000", 6, 6),
    "Title": (20, True, _INK, 18, 10),
    "Heading 1": (15, True, _INK, 18, 2),
    "Heading 2": (12, True, _INK, 14, 2),
    "Heading 3": (11, True, _INK, 12, 2),
    "Heading 4": (10, True, _INK, 12, 2),
    "Table Title": (10, True, "000000", 12, 4),
    "Table Text": (9, False, "000000", 2, 2),
    "Table Note": (8, False, "000000", 2, 0),
    "Figure": (10, False, "000000", 14, 6),
    "Error": (10, True, "B3261E", 8, 4),
    "Warning": (10, False, "7D5600", 8, 4),
    "Note": (9, False, "52616D", 6, 4),
}


def render(items: Sequence[Item], summary: str = "") -> bytes:
    document = _blank_document(report_title(items))
    # The page settings must stay the last element of the body.
    end = document.element.body[-1]
    for item in without_repeats(items):
        if isinstance(item, Plot):
            picture = io.BytesIO(draw(item, "png"))
            shape = document.add_paragraph(style="Figure").add_run().add_picture(picture, width=Inches(WIDTH_INCHES))
            shape._inline.docPr.set("descr", one_line(item.title))
        elif not isinstance(item, Syntax):
            for part in _parts(item):
                end.addprevious(parse_xml(part))
    end.addprevious(parse_xml(paragraph_xml("Note", summary)))
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _parts(item: Table | Heading | Text | Message) -> Iterator[str]:
    match item:
        case Table():
            yield from _table(item)
        case Heading():
            yield paragraph_xml(f"Heading{min(item.level, _DEEPEST_HEADING)}", item.text)
        case Text():
            yield paragraph_xml("Title" if item.is_title else "Normal", item.text)
        case Message():
            yield paragraph_xml(item.severity.capitalize(), f"{item.label} {item.text}")


def _table(table: Table) -> Iterator[str]:
    for index, panel in enumerate(fit(table, PAGE)):
        yield paragraph_xml("TableTitle", panel_title(table, index), table.title_marks)
        yield table_xml(panel, has_notes=bool(table.notes))
    for number, note in enumerate(table.notes, start=1):
        yield paragraph_xml("TableNote", note, keeps_with_next=number < len(table.notes))


def _blank_document(title: str) -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = one_line(title)[:_LONGEST_PROPERTY], "", ""
    properties.created = properties.modified = datetime.now(UTC)
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Twips(
        (Mm(210).twips - TEXT_WIDTH) // 2
    )
    for name, (size, is_bold, colour, before, after) in _STYLES.items():
        styles = document.styles
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        # The template's theme fonts would win over a font's name.
        style.element.get_or_add_rPr().clear()
        style.font.name, style.font.size, style.font.bold = "Arial", Pt(size), is_bold
        style.font.color.rgb = RGBColor.from_string(colour)
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1
    document.styles["Table Title"].paragraph_format.keep_with_next = True
    return document
