"""Puts formulas with their values, and plain numbers and texts, into the sheets of openpyxl.

openpyxl cannot save a formula's value. Without it, the formula shows empty in Protected View, in
previews and in pandas. Writing the cells here is also several times quicker.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple
from xml.sax.saxutils import escape

from openpyxl.utils import column_index_from_string, get_column_letter

# The XML is openpyxl's own, in which the address is the first attribute and text has no "<".
_SHEET_DATA = re.compile(r"<sheetData\s*(?:/>|>(.*)</sheetData>)", re.DOTALL)
_ROW = re.compile(r'<row r="(\d+)"([^>]*?)\s*(?:/>|>(.*?)</row>)', re.DOTALL)
_CELL = re.compile(r'<c r="([A-Z]+)\d+"[^>]*?(?:/>|>.*?</c>)', re.DOTALL)
_DIMENSION = re.compile(r'<dimension ref="[^"]*"')


class PlainCell(NamedTuple):
    value: str | float | None
    style_id: int
    formula: str = ""
    """Without its equals sign. A constant has none."""

    @property
    def is_empty(self) -> bool:
        return self.value is None and not self.formula


def with_cells(sheet_xml: bytes, added: Mapping[tuple[int, int], PlainCell]) -> bytes:
    """``added`` is by row and column. Each takes the place of any cell that is there."""
    xml = sheet_xml.decode()
    data = _SHEET_DATA.search(xml)
    assert data
    cells: dict[int, dict[int, str]] = defaultdict(dict)
    row_attributes: dict[int, str] = {}
    for number, attributes, content in _ROW.findall(data[1] or ""):
        row_attributes[int(number)] = attributes
        cells[int(number)] = {
            column_index_from_string(cell[1]): cell[0] for cell in _CELL.finditer(content)
        }
    for (row, column), cell in added.items():
        cells[row][column] = _cell_xml(row, column, cell)

    rows = []
    for row in sorted(cells):
        content = "".join([cells[row][column] for column in sorted(cells[row])])
        rows.append(f'<row r="{row}"{row_attributes.get(row, "")}>{content}</row>')
    last_row = max(row for row in cells if cells[row])
    last_column = max(max(of_row, default=1) for of_row in cells.values())
    dimension = f'<dimension ref="A1:{get_column_letter(last_column)}{last_row}"'
    before, after = _DIMENSION.sub(dimension, xml[: data.start()], count=1), xml[data.end() :]
    return f"{before}<sheetData>{''.join(rows)}</sheetData>{after}".encode()


def _cell_xml(row: int, column: int, cell: PlainCell) -> str:
    value, style_id, formula = cell
    start = f'<c r="{get_column_letter(column)}{row}" s="{style_id}"'
    if formula and value is None:
        return f"{start}><f>{escape(formula)}</f></c>"
    if formula and isinstance(value, str):
        return f'{start} t="str"><f>{escape(formula)}</f><v>{escape(value)}</v></c>'
    if formula:
        return f'{start} t="n"><f>{escape(formula)}</f><v>{value}</v></c>'
    if isinstance(value, str):
        return f'{start} t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    if value is None:
        return f"{start}/>"
    return f'{start} t="n"><v>{value:.16g}</v></c>'
