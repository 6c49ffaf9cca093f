"""Telling a file's format from its content."""

from collections.abc import Collection
from pathlib import Path

from ..errors import InputError
from ..files.opening import content_of, name_of, opened, parts_of, refuse_sheet
from ..files.sheets import BOOK_MARKS, sheet_grids
from ..files.text import DelimitedText
from ..grid import Grid
from ..stored.cells import StoredBook
from ..stored.grids import stored_grid
from .cells import Cells, Text
from .folder import Parts
from .large_text import LARGE, LargeText
from .parquet import Parquet
from .record_file import RecordFile
from .stata_spss import Labelled


def open_records(
    path: Path,
    sheet: str | None,
    known: Collection[str],
    content: bytes | Grid | None,
    encoding: str | None = None,
) -> RecordFile:
    """The header is the row with most of the ``known`` names."""
    source = name_of(path)
    if isinstance(content, Grid):
        return Cells([content], known)
    if content is not None:
        return Text(DelimitedText(source, content), known)
    if path.is_dir():
        files = {own: open_records(own, sheet, known, None, encoding) for own in parts_of(path)}
        return Parts(path, files)
    with opened(path) as stream:
        start = stream.read(LARGE)
    if start.startswith(BOOK_MARKS):
        return _book(source, content_of(path), sheet, known)
    refuse_sheet(source, sheet)
    # Stata's formats before 117 start with their number, the byte order, and 1.
    old_stata = len(start) > 3 and 102 <= start[0] <= 115 and start[1:3] in (b"\1\1", b"\2\1")
    if old_stata or start.startswith(b"<stata_dta>"):
        return Labelled(path, "Stata", encoding)
    if start.startswith((b"$FL2", b"$FL3")):
        return Labelled(path, "SPSS", encoding)
    if start.startswith(b"PAR1"):
        return Parquet(path)
    if start.startswith(b"\x1f\x8b"):
        raise InputError(source, "this file is compressed with gzip", "Unpack it first")
    if len(start) == LARGE:
        return LargeText(path, start, known, encoding)
    return Text(DelimitedText(source, start, encoding), known)


def _book(source: str, content: bytes, sheet: str | None, known: Collection[str]) -> Cells:
    found = sheet_grids(source, content, sheet)
    if not isinstance(found, StoredBook):
        return Cells(found, known)
    cells = Cells([stored_grid(found)], known)
    cells.stored = found
    return cells
