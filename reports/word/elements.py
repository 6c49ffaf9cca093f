"""Word's XML, for what python-docx has no call for, or only one too slow for a long table."""

import re
from typing import Any

from docx.oxml.ns import nsmap, qn
from docx.oxml.parser import oxml_parser

Element = Any
"""lxml's elements have no types that pyright can read."""
LOCALES = {"en": "en-GB", "fr": "fr-FR", "es": "es-ES", "pt": "pt-PT"}
_SPACE = {"w": nsmap["w"]}
_BREAKS = re.compile("[\t-\r\x1c-\x1f\x85]")
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def element(tag: str, /, *children: Element, **attributes: object) -> Element:
    """A child that is None is left out."""
    values = {qn(f"w:{name}"): writable(str(value)) for name, value in attributes.items()}
    made = oxml_parser.makeelement(qn(f"w:{tag}"), values, _SPACE)
    made.extend(child for child in children if child is not None)
    return made


def valued(tag: str, value: object) -> Element:
    """Return None if the value is empty, so that the style's setting holds."""
    return element(tag, val=value) if value else None


def switch(tag: str, on: object) -> Element:
    return element(tag) if on else None


def text_element(tag: str, text: str) -> Element:
    made = element(tag)
    made.text = writable(text)
    made.set(qn("xml:space"), "preserve")
    return made


def border(side: str, colour: str, points: float, gap: int = 0) -> Element:
    return element(side, val="single", sz=round(8 * points), space=gap, color=colour)


def writable(text: str) -> str:
    """Return the text without its control characters, most of which XML forbids."""
    return _NOT_TEXT.sub("", _BREAKS.sub(" ", text))


def twips(points: float) -> int:
    return round(20 * points)


def style_id(name: str) -> str:
    return name.title().replace(" ", "").replace("Toc", "TOC")
