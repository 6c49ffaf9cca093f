"""Saves a workbook with its formulas' values, which openpyxl leaves out.

Without them, formulas show empty in Protected View, in previews and in pandas.
"""

import io
from collections.abc import Mapping
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.xml.constants import SHEET_MAIN_NS

Values = Mapping[str, str | float]


def with_cached_values(book: Workbook, values: Mapping[str, Values]) -> bytes:
    """The .xlsx file. ``values`` gives, by sheet and then by address, every formula's value."""
    plain, filled = io.BytesIO(), io.BytesIO()
    book.save(plain)
    parts = {sheet.path.lstrip("/"): values[sheet.title] for sheet in book.worksheets}
    with ZipFile(plain) as source, ZipFile(filled, "w", ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, _filled(content, parts[name]) if parts.get(name) else content)
    return filled.getvalue()


def _filled(xml: bytes, values: Values) -> bytes:
    root = ElementTree.fromstring(xml)
    for cell in root.iter(f"{{{SHEET_MAIN_NS}}}c"):
        if cell.find(f"{{{SHEET_MAIN_NS}}}f") is not None:
            value = values[cell.attrib["r"]]
            (holder,) = cell.findall(f"{{{SHEET_MAIN_NS}}}v")
            holder.text = str(value)
            cell.set("t", "str" if isinstance(value, str) else "n")
    ElementTree.register_namespace("", SHEET_MAIN_NS)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
