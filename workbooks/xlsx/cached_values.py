"""Saves a workbook with its formulas' values, which openpyxl leaves out.

Without them, formulas show empty in Protected View, in previews and in pandas.
"""

from collections.abc import Mapping
from xml.etree import ElementTree

from openpyxl import Workbook

from ...inputs.files.packages import SPREADSHEET, as_xml, workbook_parts, zipped

Values = Mapping[str, str | float]


def with_cached_values(book: Workbook, values: Mapping[str, Values]) -> bytes:
    """Return the .xlsx file. ``values`` has every formula's value, by sheet and by address."""
    parts = workbook_parts(book)
    for sheet in book.worksheets:
        if values[sheet.title]:
            name = sheet.path.lstrip("/")
            parts[name] = _filled(parts[name], values[sheet.title])
    return zipped(parts)


def _filled(xml: bytes, values: Values) -> bytes:
    root = ElementTree.fromstring(xml)
    for cell in root.iter(f"{{{SPREADSHEET}}}c"):
        if cell.find(f"{{{SPREADSHEET}}}f") is not None:
            value = values[cell.attrib["r"]]
            (holder,) = cell.findall(f"{{{SPREADSHEET}}}v")
            holder.text = str(value)
            cell.set("t", "str" if isinstance(value, str) else "n")
    return as_xml(root)
