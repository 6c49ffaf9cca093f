"""Telling a file's format from its content. Each format's reader is loaded only for its files."""

from collections.abc import Collection
from pathlib import Path

from ..errors import InputError
from ..files.opening import (
    BOOK_MARKS,
    MEGABYTE,
    content_of,
    name_of,
    opened,
    parts_of,
    refuse_sheet,
)
from ..files.text import DelimitedText
from .cells import Cells, Text
from .record_file import RecordFile

LARGE = 8 * MEGABYTE
"""A text file of this size or more is not held in memory."""


def open_records(
    path: Path, known: Collection[str], *, sheet: str | None, encoding: str | None
) -> RecordFile:
    """The header is the row with most of the ``known`` names."""
    if path.is_dir():
        from .folder import Folder

        parts = {
            part: open_records(part, known, sheet=sheet, encoding=encoding)
            for part in parts_of(path)
        }
        return Folder(path, parts)

    source = name_of(path)
    with opened(path) as stream:
        start = stream.read(LARGE)
    if start.startswith(BOOK_MARKS):
        return _workbook(source, content_of(path), sheet, known)
    refuse_sheet(source, sheet)
    if program := _statistical_program(start):
        from .stata_spss import Labelled

        return Labelled(path, program, encoding)
    if start.startswith(b"PAR1"):
        from .parquet import Parquet

        return Parquet(path)
    if start.startswith(b"\x1f\x8b"):
        raise InputError(source, "this file is compressed with gzip", "Unpack it first")
    if len(start) == LARGE:
        from .large_text import LargeText

        return LargeText(path, start, known, encoding)
    return Text(DelimitedText(source, start, encoding), known)


def _statistical_program(start: bytes) -> str | None:
    # Stata's formats before 117 start with their number, the byte order, and 1.
    old_stata = len(start) > 3 and 102 <= start[0] <= 115 and start[1:3] in (b"\1\1", b"\2\1")
    if old_stata or start.startswith(b"<stata_dta>"):
        return "Stata"
    if start.startswith((b"$FL2", b"$FL3")):
        return "SPSS"
    return None


def _workbook(source: str, content: bytes, sheet: str | None, known: Collection[str]) -> Cells:
    from ..files.sheets import sheet_grids
    from ..stored.grids import stored_grid

    found = sheet_grids(source, content, sheet)
    if isinstance(found, list):
        return Cells(found, known)
    cells = Cells([stored_grid(found)], known)
    cells.stored = found
    return cells
