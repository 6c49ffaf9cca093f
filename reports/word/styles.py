"""Replaces the styles, numbering and settings of python-docx's empty document by the report's."""

from docx.document import Document
from docx.oxml.ns import qn

from .elements import LOCALES, Element, border, element, style_id, switch, twips, valued
from .items import CELL_MARGIN, EMPHASES, NAVY, RULE, STYLES, Paper, Style
from .measures import RULE_GAP

NUMBERS, LETTERS = 1, 2
"""The lists by which Word counts the chapters and the annexes."""
DATA_TABLE, PLAIN_TABLE = "Report Table", "Normal Table"
_OF_WORD = ("Normal", "Body Text", "TOC Heading", "Bibliography", "Title", "Subtitle", "Strong")


def set_styles(document: Document, language: str, paper: Paper) -> None:
    styles = document.styles.element
    letters = element(
        "rPr",
        _font("Arial"),
        element("color", val="1A1A1A"),
        element("lang", val=LOCALES[language]),
    )
    styles[:] = [
        element("docDefaults", element("rPrDefault", letters), element("pPrDefault")),
        styles.find(qn("w:latentStyles")),
        *(_paragraph_style(name, style, paper) for name, style in STYLES.items()),
        *(
            _style("character", name, element("rPr", switch("b", bold), valued("color", colour)))
            for name, (bold, colour) in EMPHASES.items()
        ),
        *_table_styles(),
    ]
    lists = {NUMBERS: "decimal", LETTERS: "upperLetter"}
    document.part.numbering_part.element[:] = [
        *(_list(number, form) for number, form in lists.items()),
        *(element("num", valued("abstractNumId", number), numId=number) for number in lists),
    ]
    # Without this, Word would open the file in its mode for older documents.
    uri = "http://schemas.microsoft.com/office/word"
    mode = element("compatSetting", name="compatibilityMode", uri=uri, val=15)
    document.settings.element[:] = [element("compat", mode)]


def _style(kind: str, name: str, *settings: Element, based_on: str = "") -> Element:
    attributes = {"type": kind, "styleId": style_id(name)}
    if name in ("Normal", PLAIN_TABLE):
        attributes["default"] = "1"
    elif name not in _OF_WORD and not name.islower():
        attributes["customStyle"] = "1"
    return element(
        "style",
        valued("name", name),
        valued("basedOn", style_id(based_on)),
        valued("next", "BodyText" if name.startswith("heading") else ""),
        switch("qFormat", kind != "table"),
        *settings,
        **attributes,
    )


def _paragraph_style(name: str, style: Style, paper: Paper) -> Element:
    leader = "dot" if style.lists_pages else "none"
    right_tab = element("tab", val="right", leader=leader, pos=twips(paper.text_width))
    paragraph = element(
        "pPr",
        switch("keepNext", style.with_next),
        switch("keepLines", style.with_next or name == "Note"),
        element("widowControl"),
        element("numPr", valued("numId", NUMBERS)) if style.level == 0 else None,
        element("pBdr", border("bottom", NAVY, style.rule, RULE_GAP)) if style.rule else None,
        element("tabs", right_tab) if style.lists_pages or name == "footer" else None,
        element(
            "spacing",
            before=twips(style.before),
            after=twips(style.after),
            line=twips(style.line),
            lineRule="atLeast",
        ),
        element(
            "ind",
            left=twips(style.indent),
            hanging=twips(style.hanging),
        ),
        valued("jc", style.align),
        None if style.level is None else element("outlineLvl", val=style.level),
    )
    letters = element(
        "rPr",
        _font(style.font) if style.font else None,
        switch("b", style.bold),
        valued("color", style.colour),
        valued("sz", round(2 * style.size)),
        valued("szCs", round(2 * style.size)),
    )
    based_on = "" if name == "Normal" else "Normal"
    return _style("paragraph", name, paragraph, letters, based_on=based_on)


def _font(name: str) -> Element:
    return element("rFonts", ascii=name, hAnsi=name, cs=name)


def _table_styles() -> list[Element]:
    def margins() -> Element:
        sides = (element(side, w=twips(CELL_MARGIN), type="dxa") for side in ("left", "right"))
        return element("tblCellMar", *sides)

    lines = element("tblBorders", *(border(side, "DDDDDD", RULE) for side in ("bottom", "insideH")))
    return [
        _style("table", PLAIN_TABLE, element("tblPr", margins())),
        _style("table", DATA_TABLE, element("tblPr", lines, margins()), based_on=PLAIN_TABLE),
    ]


def _list(number: int, form: str) -> Element:
    level = element(
        "lvl",
        valued("start", 1),
        valued("numFmt", form),
        valued("pStyle", style_id("heading 1") if number == NUMBERS else ""),
        valued("suff", "space"),
        valued("lvlText", "%1."),
        ilvl=0,
    )
    return element("abstractNum", level, abstractNumId=number)
