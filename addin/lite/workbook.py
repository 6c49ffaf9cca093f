"""A workbook that carries its code and requirements, stored as xlwings Lite stores them."""

import json
import uuid
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

from ...inputs.files.packages import (
    SPREADSHEET,
    Parts,
    add_link,
    add_part,
    as_xml,
    unzipped,
    zipped,
)
from ...words.text import Text
from ..demonstration import demonstration
from .module import REQUIREMENTS, lite_module

STORE_ID = "wa200008175"
EXTENSION_PART = "xl/webextensions/webextension1.xml"

# These go together in a workbook that xlwings publishes, and Lite keeps a workbook's versions.
_PYODIDE = "0.27.5"
_LITE_NEEDS = "xlwings==0.33.20\npython-dotenv==1.2.1\npyodide-http\nblack\n"

_PREFIX = "_xldudf_"
_PANES_PART = "xl/webextensions/taskpanes.xml"
_OFFICE = "http://schemas.microsoft.com/office"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SPILLING = (
    f'{_XML}<metadata xmlns="{SPREADSHEET}" xmlns:xda="{_OFFICE}/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" '
    'pasteAll="1" pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" '
    'clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)


def lite_workbook() -> bytes:
    advice = Text("Open xlwings Lite on the Home tab, trust the workbook, and wait.")
    parts = unzipped(demonstration(lambda name: _PREFIX + name, advice))
    _let_formulas_spill(parts)
    _add_extension(parts)
    return zipped(parts)


def _let_formulas_spill(parts: Parts) -> None:
    """Excel stores each formula that calls such an add-in as a dynamic array."""
    for name in [name for name in parts if name.startswith("xl/worksheets/sheet")]:
        root = ElementTree.fromstring(parts[name])
        for cell in root.iter(f"{{{SPREADSHEET}}}c"):
            formula = cell.find(f"{{{SPREADSHEET}}}f")
            if formula is not None and _PREFIX in (formula.text or ""):
                cell.set("cm", "1")
                formula.set("t", "array")
                formula.set("ref", formula.get("ref", cell.attrib["r"]))
        parts[name] = as_xml(root)
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"
    add_part(parts, "xl/metadata.xml", _SPILLING, kind)
    add_link(parts, "xl/workbook.xml", "metadata.xml", f"{_LINKS}/sheetMetadata")


def _add_extension(parts: Parts) -> None:
    settings = {
        "main.py": lite_module(),
        "requirements.txt": _LITE_NEEDS + REQUIREMENTS,
        "pyodideVersion": _PYODIDE,
    }
    properties = "".join(
        f'<we:property name="{name}" value={quoteattr(json.dumps(value))}/>'
        for name, value in settings.items()
    )
    reference = f'<we:reference id="{STORE_ID}" version="1.0.0.0" store="en-US" storeType="OMEX"/>'
    extension = (
        f'{_XML}<we:webextension xmlns:we="{_OFFICE}/webextensions/webextension/2010/11" '
        f'id="{{{str(uuid.uuid4()).upper()}}}">{reference}'
        f"<we:alternateReferences>{reference}</we:alternateReferences>"
        f"<we:properties>{properties}</we:properties><we:bindings/><we:snapshot/><we:extLst>"
        '<a:ext xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" '
        'uri="{D87F86FE-615C-45B5-9D79-34F1136793EB}"><we:containsCustomFunctions/></a:ext>'
        "</we:extLst></we:webextension>"
    )
    add_part(parts, EXTENSION_PART, extension, "application/vnd.ms-office.webextension+xml")
    links = f"{_OFFICE}/2011/relationships"
    link = add_link(parts, _PANES_PART, "webextension1.xml", f"{links}/webextension")
    panes = (
        f'{_XML}<wetp:taskpanes xmlns:wetp="{_OFFICE}/webextensions/taskpanes/2010/11">'
        '<wetp:taskpane dockstate="right" visibility="1" width="450" row="0">'
        f'<wetp:webextensionref xmlns:r="{_LINKS}" r:id="{link}"/></wetp:taskpane></wetp:taskpanes>'
    )
    add_part(parts, _PANES_PART, panes, "application/vnd.ms-office.webextensiontaskpanes+xml")
    add_link(parts, "", _PANES_PART, f"{links}/webextensiontaskpanes")
