"""Puts the report together as a .docx file."""

import io
from collections.abc import Sequence
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import docx
from docx.document import Document
from docx.oxml.ns import qn
from docx.shared import Pt

from ...analysis.study.result import StudyAnalysis
from ...inputs.errors import printable
from ...inputs.files.packages import unzipped
from ...words.language import Language
from ..document import Chapter
from ..page import cover_words
from .content import chapter_pieces, contents, cover
from .elements import LOCALES, Element, writable
from .items import BOTTOM_MARGIN, PAPER_SIZES, SIDE_MARGIN, TOP_MARGIN, Grid, Paper, Passage, Span
from .markup import Markup, runs, tab
from .pages import Layout
from .styles import set_styles

_LEFTOVERS = ("thumbnail", "extended-properties", "stylesWithEffects", "customXml", "fontTable")
"""The parts of python-docx's empty document that describe that document and not ours."""
_LONGEST_PROPERTY = 255


def report_docx(analysis: StudyAnalysis, chapters: Sequence[Chapter], language: Language) -> bytes:
    keys = analysis.study.keys
    paper, office = PAPER_SIZES[keys.paper], printable(keys.office)
    words = {name: language.say(text) for name, text in cover_words(analysis).items()}
    front = cover(analysis.study, words, language, paper)
    layout = _laid_out(chapters, language, paper)
    items = [front, *layout.items]
    if isinstance(items[-1], Grid):
        items.append(Passage("Gap"))  # A document cannot end with a table.

    document = _empty_document()
    set_styles(document, language.code, paper)
    markup = Markup(document, layout.pages())
    body: Element = document.element.body
    body[:] = [*map(markup.of, items), body.sectPr]
    _set_pages(document, paper, words["running"], office)
    properties = document.core_properties
    properties.title = writable(words["running"])[:_LONGEST_PROPERTY]
    properties.author = writable(office)[:_LONGEST_PROPERTY]
    properties.language = LOCALES[language.code]
    return _saved(document)


def _laid_out(chapters: Sequence[Chapter], language: Language, paper: Paper) -> Layout:
    """As in the PDF, the contents follow the key findings."""
    summary, *others = chapter_pieces(chapters, language, paper)
    rest = [piece for chapter in others for piece in chapter]
    listed = contents([*summary, *rest], language)
    first_items = [chapter[0][0] for chapter in (summary, [listed], *others)]
    headings = [item for item in first_items if isinstance(item, Passage)]
    headings[0].new_page = True
    layout = Layout([*summary, listed, *rest], paper)
    layout.arrange(headings[1:3], summary)
    layout.keep_end_together(headings[-1])
    return layout


def _empty_document() -> Document:
    document = docx.Document()
    part: Any = document.part
    for links in (part.package.rels, part.rels):
        for name, link in list(links.items()):
            if link.reltype.endswith(_LEFTOVERS):
                del links[name]
    properties: Element = document.core_properties._element
    properties[:] = []
    return document


def _set_pages(document: Document, paper: Paper, running: str, office: str) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = Pt(paper.width), Pt(paper.height)
    section.left_margin = section.right_margin = Pt(SIDE_MARGIN)
    section.top_margin, section.bottom_margin = Pt(TOP_MARGIN), Pt(BOTTOM_MARGIN)
    section.header_distance = section.footer_distance = Pt(28)
    section.different_first_page_header_footer = True
    settings: Element = section._sectPr
    settings.remove(settings.find(qn("w:docGrid")))
    section.header.paragraphs[0].text = writable(running)
    footer: Element = section.footer.paragraphs[0]._p
    footer.extend([*runs(Span(office)), tab(), *runs(Span("2", field="PAGE"))])


def _saved(document: Document) -> bytes:
    """The parts carry no time of writing, so that the same report is always the same file."""
    dated, undated = io.BytesIO(), io.BytesIO()
    document.save(dated)
    with ZipFile(undated, "w") as archive:
        for name, content in unzipped(dated.getvalue()).items():
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return undated.getvalue()
