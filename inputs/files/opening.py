"""Opening a user's file, a folder of parts or standard input, within the limits of size."""

import atexit
import hashlib
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import BinaryIO

from ...words.text import Text
from ..errors import InputError
from ..surfaces import setting

STANDARD_INPUT = Path("-")
ZIP_MARK = b"PK\x03\x04"
XLS_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
BOOK_MARKS = (ZIP_MARK, XLS_MARK)
SAVE_AS = Text("Save the table as CSV or .xlsx")
MEGABYTE = 1_000_000
LARGEST_TABLE = 100 * MEGABYTE
"""The limit for a summary table, a workbook, or any other file that is held in memory whole."""
LARGEST_STREAM = 2_000 * MEGABYTE


def name_of(path: Path) -> str:
    return Text("standard input") if path == STANDARD_INPUT else str(path)


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with on_disk(path).open("rb") as stream:
            yield stream
    except OSError as error:
        cause = Text("the file cannot be opened ({reason})", reason=error.strerror)
        raise InputError(name_of(path), cause, Text("Check its name and folder")) from None


def on_disk(path: Path) -> Path:
    """A pipe can be read only once, and so is copied to a temporary file."""
    if path == STANDARD_INPUT:
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError(
                name_of(path), Text("nothing is piped in"), Text("Pipe a table, or name a file")
            )
        return _copied(path, sys.stdin.buffer)
    return _copied(path, None) if path.is_fifo() else path


@cache
def _copied(path: Path, stream: BinaryIO | None) -> Path:
    folder = tempfile.TemporaryDirectory(prefix="childmort-")
    atexit.register(folder.cleanup)
    copy = Path(folder.name, "input")
    with copy.open("wb") as target:
        source = stream or path.open("rb")
        while block := source.read(MEGABYTE):
            target.write(block)
            require_within(name_of(path), target.tell(), LARGEST_STREAM, Text("Save it as a file"))
    return copy


def content_of(path: Path, most: int = LARGEST_TABLE, remedy: str = "") -> bytes:
    with opened(path) as stream:
        require_within(name_of(path), on_disk(path).stat().st_size, most, remedy)
        content = stream.read(most + 1)
    require_within(name_of(path), len(content), most, remedy)
    return content


def require_within(source: str, size: int, most: int, remedy: str = "") -> None:
    if size > most:
        cause = Text("it is larger than the limit of {limit:n} MB", limit=most // MEGABYTE)
        raise InputError(
            source, cause, remedy or Text("Split it; or save records as CSV or Parquet")
        )


def parts_of(folder: Path) -> list[Path]:
    """The folder's files at any depth, except the marks and checksums that programs add."""
    found = [
        path
        for path in sorted(folder.rglob("*"))
        if not any(name.startswith((".", "_")) for name in path.relative_to(folder).parts)
        and path.is_file()
    ]
    if not found:
        raise InputError(
            str(folder), Text("the folder has no files"), Text("Name a file, or a folder of parts")
        )
    return found


def refuse_sheet(source: str, sheet: str | None) -> None:
    if sheet is not None:
        raise InputError(
            source, Text("it has no sheets"), Text("Leave out {setting}", setting=setting("sheet"))
        )


def sha256_of(path: Path) -> str:
    """A folder's checksum is that of its parts, end to end."""
    digest = hashlib.sha256()
    for part in parts_of(path) if path.is_dir() else [path]:
        with opened(part) as stream:
            while block := stream.read(MEGABYTE):
                digest.update(block)
    return digest.hexdigest()
