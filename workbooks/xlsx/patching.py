"""Changing some cells of an .xlsx file, and nothing else in it.

Loading and saving with openpyxl would lose text boxes, sparklines and much more. minidom, unlike
ElementTree, keeps the prefixes that Excel refers to by name.
"""

import io
import posixpath
from collections.abc import Iterator, Mapping
from xml.dom import minidom
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils import coordinate_to_tuple, get_column_letter
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

Changes = Mapping[tuple[int, int], str | float | None]
"""The new values of a sheet's cells, by row and column. Both are counted from 1."""

_BOOK = "xl/workbook.xml"
_AFTER_CALCULATION = (
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
)
"""The elements of a workbook that must stand after its settings for calculation."""


def patched(content: bytes, changes: Mapping[str, Changes]) -> tuple[bytes, int]:
    """Return the changed file, and the number of formulas that lost their stored results."""
    stream, stale = io.BytesIO(), 0
    with ZipFile(io.BytesIO(content)) as source, ZipFile(stream, "w", ZIP_DEFLATED) as target:
        sheets = dict(_sheet_parts(source))
        for entry in source.infolist():
            part = source.read(entry)
            if entry.filename in sheets or entry.filename == _BOOK:
                document = minidom.parseString(part)
                if entry.filename == _BOOK:
                    _calculate_on_opening(document)
                else:
                    _change(document, changes.get(sheets[entry.filename], {}))
                    stale += _forget_results(document)
                part = document.toxml("utf-8", standalone=True)
            target.writestr(entry.filename, part)
    return stream.getvalue(), stale


def _sheet_parts(archive: ZipFile) -> Iterator[tuple[str, str]]:
    links = minidom.parseString(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {
        link.getAttribute("Id"): link.getAttribute("Target")
        for link in links.getElementsByTagNameNS("*", "Relationship")
    }
    for sheet in _all(minidom.parseString(archive.read(_BOOK)), "sheet"):
        path = posixpath.join("/xl", targets[sheet.getAttributeNS(REL_NS, "id")])
        yield posixpath.normpath(path).lstrip("/"), sheet.getAttribute("name")


def _all(parent: minidom.Document | minidom.Element, name: str) -> list[minidom.Element]:
    return list(parent.getElementsByTagNameNS(SHEET_MAIN_NS, name))


def _added(
    parent: minidom.Element, name: str, before: minidom.Element | None = None
) -> minidom.Element:
    assert parent.ownerDocument
    prefixed = f"{parent.prefix}:{name}" if parent.prefix else name
    element = parent.ownerDocument.createElementNS(SHEET_MAIN_NS, prefixed)
    parent.insertBefore(element, before)
    return element


def _calculate_on_opening(document: minidom.Document) -> None:
    (book,) = _all(document, "workbook")
    children = [child for child in book.childNodes if isinstance(child, minidom.Element)]
    later = [child for child in children if child.localName in _AFTER_CALCULATION]
    found = _all(book, "calcPr") or [_added(book, "calcPr", next(iter(later), None))]
    found[0].setAttribute("fullCalcOnLoad", "1")


def _forget_results(document: minidom.Document) -> int:
    """Stored results belong to the old counts, and LibreOffice and previews would show them."""
    count = 0
    for cell in _all(document, "c"):
        if _all(cell, "f"):
            count += 1
            for value in _all(cell, "v"):
                cell.removeChild(value)
            if cell.hasAttribute("t"):
                cell.removeAttribute("t")
    return count


def _change(document: minidom.Document, changes: Changes) -> None:
    if not changes:
        return
    (data,) = _all(document, "sheetData")
    rows, number = {}, 0
    for row in _all(data, "row"):
        number = int(row.getAttribute("r") or number + 1)
        row.setAttribute("r", str(number))
        rows[number] = row
    for (number, column), value in changes.items():
        if number not in rows:
            rows[number] = _added(data, "row", _next(rows, number))
            rows[number].setAttribute("r", str(number))
        _fill(_cell(rows[number], number, column), value)
    for size in _all(document, "dimension"):  # It is optional, and may now be too small.
        assert size.parentNode
        size.parentNode.removeChild(size)


def _next(elements: Mapping[int, minidom.Element], place: int) -> minidom.Element | None:
    """Return the first element that lies after this place, if there is one."""
    later_places = [other for other in elements if other > place]
    return elements[min(later_places)] if later_places else None


def _cell(row: minidom.Element, number: int, column: int) -> minidom.Element:
    cells, place = {}, 0
    for cell in _all(row, "c"):
        address = cell.getAttribute("r")
        place = coordinate_to_tuple(address)[1] if address else place + 1
        cell.setAttribute("r", f"{get_column_letter(place)}{number}")
        cells[place] = cell
    if column not in cells:
        cells[column] = _added(row, "c", _next(cells, column))
        cells[column].setAttribute("r", f"{get_column_letter(column)}{number}")
        if row.hasAttribute("spans"):
            row.removeAttribute("spans")
    return cells[column]


def _fill(cell: minidom.Element, value: str | float | None) -> None:
    """The cell keeps its style. Text is stored as text, whatever it starts with."""
    assert cell.ownerDocument
    for child in list(cell.childNodes):
        cell.removeChild(child)
    cell.setAttribute("t", "inlineStr" if isinstance(value, str) else "n")
    if value is not None:
        holder = _added(_added(cell, "is"), "t") if isinstance(value, str) else _added(cell, "v")
        holder.appendChild(cell.ownerDocument.createTextNode(str(value)))
