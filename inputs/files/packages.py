"""A workbook's file as what it is: a zip package of named parts."""

import io
from collections.abc import Mapping
from typing import TYPE_CHECKING
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

if TYPE_CHECKING:
    from openpyxl import Workbook

Parts = dict[str, bytes]

SPREADSHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_FONT_ORDER = (
    "b", "i", "strike", "condense", "extend", "outline", "shadow", "u",
    "vertAlign", "sz", "color", "name", "family", "charset", "scheme",
)  # fmt: skip


def unzipped(content: bytes) -> Parts:
    with ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts: Mapping[str, bytes | str]) -> bytes:
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook_parts(book: "Workbook") -> Parts:
    """The parts as openpyxl saves them, with each font's settings in Microsoft's order."""
    stream = io.BytesIO()
    book.save(stream)
    parts = unzipped(stream.getvalue())
    styles = ElementTree.fromstring(parts["xl/styles.xml"])
    for font in styles.iter(f"{{{SPREADSHEET}}}font"):
        font[:] = sorted(font, key=lambda item: _FONT_ORDER.index(item.tag.partition("}")[2]))
    parts["xl/styles.xml"] = as_xml(styles)
    return parts


def as_xml(root: ElementTree.Element) -> bytes:
    ElementTree.register_namespace("", SPREADSHEET)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)


def add_part(parts: Parts, name: str, content: str, content_type: str | None = None) -> None:
    """Without a type of content, it has the default of its name's ending."""
    parts[name] = content.encode()
    if content_type:
        entry = f'<Override PartName="/{name}" ContentType="{content_type}"/></Types>'
        types = "[Content_Types].xml"
        parts[types] = parts[types].replace(b"</Types>", entry.encode())


def add_link(parts: Parts, source: str, target: str, kind: str) -> str:
    """Relates one part to another, and gives the link's id. The source "" is the package."""
    folder, slash, name = source.rpartition("/")
    links = f"{folder}{slash}_rels/{name}.rels"
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    before = parts.get(links, f'<Relationships xmlns="{space}"></Relationships>'.encode())
    link = f"rIdAdded{before.count(b'<Relationship ')}"
    entry = f'<Relationship Id="{link}" Type="{kind}" Target="{target}"/></Relationships>'
    parts[links] = before.replace(b"</Relationships>", entry.encode())
    return link
