"""Writes paragraphs, pictures and tables as the elements of a document."""

import io
from collections.abc import Iterator, Mapping
from itertools import count

from docx.document import Document
from docx.oxml.shape import CT_Inline
from docx.shared import Pt

from .elements import (
    LOCALES,
    Element,
    border,
    element,
    style_id,
    switch,
    text_element,
    twips,
    valued,
    writable,
)
from .items import Band, Box, Grid, Item, Passage, Picture, Span
from .styles import DATA_TABLE, LETTERS, NUMBERS, PLAIN_TABLE


class Markup:
    def __init__(self, document: Document, pages: Mapping[Item, int]) -> None:
        self._part = document.part
        self._pages = pages
        self._ids = count(1)

    def of(self, item: Item, with_next: bool = False) -> Element:
        if isinstance(item, Grid):
            return self._table(item)
        if isinstance(item, Picture):
            return self._picture(item)
        return self._paragraph(item, with_next)

    def _paragraph(self, passage: Passage, with_next: bool) -> Element:
        content = [each for span in passage.spans for each in runs(span, passage.language)]
        if passage.target:
            bookmark = passage.target.bookmark
            page = Span(str(self._pages[passage.target]), field=f"PAGEREF {bookmark} \\h")
            content = [element("hyperlink", *content, tab(), *runs(page), anchor=bookmark)]
        if passage.bookmark:
            number = next(self._ids)
            start = element("bookmarkStart", id=number, name=passage.bookmark)
            content = [start, *content, element("bookmarkEnd", id=number)]
        if passage.opens:
            content = [*_field_start(passage.opens), *content]
        if passage.closes:
            content.append(_field_mark("end"))
        settings = element(
            "pPr",
            valued("pStyle", style_id(passage.style)),
            switch("keepNext", with_next or passage.with_next),
            switch("pageBreakBefore", passage.new_page),
            _numbering(passage.mark) if passage.style == "heading 1" else None,
            element("spacing", before=0) if passage.new_page else None,
            element("ind", left=twips(passage.indent)) if passage.indent else None,
            valued("jc", passage.align),
        )
        return element("p", settings, *content)

    def _picture(self, picture: Picture) -> Element:
        link, _ = self._part.get_or_add_image(io.BytesIO(picture.png))
        number = next(self._ids)
        size = Pt(picture.width), Pt(picture.height)
        inline: Element = CT_Inline.new_pic_inline(number, link, f"picture-{number}.png", *size)
        inline.docPr.set("descr", writable(picture.alternative))
        for side in "TBLR":
            inline.set(f"dist{side}", "0")
        paragraph = self.of(Passage("Picture", with_next=picture.with_next, align=picture.align))
        paragraph.append(element("r", element("drawing", inline)))
        return paragraph

    def _table(self, grid: Grid) -> Element:
        widths = [twips(width) for width in grid.widths]
        settings = element(
            "tblPr",
            valued("tblStyle", style_id(DATA_TABLE if grid.title else PLAIN_TABLE)),
            element("tblW", w=sum(widths), type="dxa"),
            element("tblLayout", type="fixed"),
            element("tblLook", val="0020" if grid.title else "0000"),
            valued("tblCaption", grid.title[:255]),
        )
        columns = element("tblGrid", *(element("gridCol", w=width) for width in widths))
        return element("tbl", settings, columns, *(self._row(band, widths) for band in grid.bands))

    def _row(self, band: Band, widths: list[int]) -> Element:
        settings = element(
            "trPr",
            element("cantSplit"),
            valued("trHeight", twips(band.height)),
            switch("tblHeader", band.repeats),
        )
        row, column = element("tr", settings), 0
        for box in band.boxes:
            row.append(self._cell(box, sum(widths[column : column + box.span]), band.with_next))
            column += box.span
        return row

    def _cell(self, box: Box, width: int, with_next: bool) -> Element:
        settings = element(
            "tcPr",
            element("tcW", w=width, type="dxa"),
            element("gridSpan", val=box.span) if box.span > 1 else None,
            element("tcBorders", border("bottom", *box.rule)) if box.rule else None,
            element("shd", val="clear", color="auto", fill=box.shade) if box.shade else None,
            valued("vAlign", box.vertical),
        )
        return element("tc", settings, *(self.of(item, with_next) for item in box.content))


def runs(span: Span, language: str = "") -> Iterator[Element]:
    def run(content: Element) -> Element:
        if not span.emphasis and not language:
            return element("r", content)
        emphasis, locale = valued("rStyle", span.emphasis), valued("lang", LOCALES.get(language))
        return element("r", element("rPr", emphasis, locale), content)

    if span.field:
        yield from _field_start(span.field, span.emphasis)
    if span.text:
        yield run(text_element("t", span.text))
    if span.field:
        yield _field_mark("end", span.emphasis)


def tab() -> Element:
    return element("r", element("tab"))


def _field_start(instruction: str, emphasis: str = "") -> list[Element]:
    text = text_element("instrText", f" {instruction} ")
    return [
        _field_mark("begin", emphasis),
        element("r", element("rPr", valued("rStyle", emphasis)), text),
        _field_mark("separate", emphasis),
    ]


def _field_mark(kind: str, emphasis: str = "") -> Element:
    mark = element("fldChar", fldCharType=kind)
    return element("r", element("rPr", valued("rStyle", emphasis)), mark)


def _numbering(mark: str) -> Element:
    """The list 0 is Word's way to leave a heading without a number."""
    number = NUMBERS if mark.isdigit() else LETTERS if mark else 0
    return element("numPr", element("ilvl", val=0), element("numId", val=number))
