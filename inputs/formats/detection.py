"""Telling a file's format from its content. Each format's reader is loaded only for its files."""

import re
from collections.abc import Collection
from pathlib import Path

from ...words.text import Text
from ..errors import InputError
from ..files.compression import PlainFile
from ..files.opening import BOOK_MARKS, LARGEST_TABLE, MEGABYTE, parts_of, refuse_sheet
from ..files.text import DelimitedText
from .cells import Cells, TextFile
from .record_file import RecordFile

LARGE = 8 * MEGABYTE
"""A text file of this size or more is not held in memory."""
_R_MARK = re.compile(rb"(RDX[23]\n)?X\n\x00\x00\x00[\x02\x03]")
_OTHER_R_MARK = re.compile(rb"(RD[AB][23]\r?\n)?(A\r?\n[23]\r?\n\d{6}|B\n[\x02\x03]\x00)")


def open_records(
    path: Path, known: Collection[str], *, sheet: str | None, encoding: str | None
) -> RecordFile:
    """The header is the row with most of the ``known`` names."""
    if not path.is_dir():
        return _records_in(PlainFile(path), known, sheet, encoding)
    from .folder import Folder

    parts = parts_of(path)
    harmless = LARGEST_TABLE // len(parts)
    files = {part: _records_in(PlainFile(part, harmless), known, sheet, encoding) for part in parts}
    return Folder(path, files)


def _records_in(
    file: PlainFile, known: Collection[str], sheet: str | None, encoding: str | None
) -> RecordFile:
    source, start = file.source, file.start(LARGE)
    if start.startswith(BOOK_MARKS):
        return _workbook(source, file.content(), sheet, known)
    if _R_MARK.match(start):
        from .r_data import RFrame

        return RFrame(file, known, sheet, encoding)
    if _OTHER_R_MARK.match(start):
        cause = Text("this R file is not in R's usual binary format")
        raise InputError(
            source, cause, Text("In R, save it again with saveRDS() and no other options")
        )
    refuse_sheet(source, sheet)
    if program := _statistical_program(start):
        from .stata_spss import Labelled

        return Labelled(file, program, encoding)
    if start.startswith(b"PAR1"):
        from .parquet import Parquet

        return Parquet(file)
    if len(start) == LARGE:
        from .large_text import LargeText

        return LargeText(file, start, known, encoding)
    return TextFile(DelimitedText(source, start, encoding), known)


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
