"""Compressed files, which are unpacked into a temporary file and then read as any other."""

import re
import shutil
import tempfile
import weakref
import zlib
from importlib import import_module
from pathlib import Path

from ...words.text import Text
from ..errors import InputError
from .opening import LARGEST_TABLE, MEGABYTE, name_of, on_disk, opened, require_within

LARGEST_UNPACKED = 1_000 * MEGABYTE
"""The limit for a workbook or an R file, once it is unpacked."""
MOST_INFLATION = 100
"""Real files unpack to 5 to 50 times their size."""

_MARKS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9]1AY&SY", "lzma": rb"\xfd7zXZ\x00"}
"""How the files of each of Python's modules start. R saves its files in all three ways."""


class PlainFile:
    """A user's file as bytes on disk. An unpacked copy lasts as long as this object."""

    def __init__(self, path: Path, harmless: int = LARGEST_TABLE) -> None:
        """Up to the size ``harmless``, it may unpack to any multiple of its size."""
        self.source, self.path = name_of(path), on_disk(path)
        start = self.start(10)
        for module, mark in _MARKS.items():
            if re.match(mark, start):
                self._unpack(module, max(harmless, MOST_INFLATION * self.size))

    @property
    def size(self) -> int:
        return self.path.stat().st_size

    def start(self, size: int) -> bytes:
        with opened(self.path) as stream:
            return stream.read(size)

    def content(self, remedy: str = "") -> bytes:
        require_within(self.source, self.size, LARGEST_TABLE, remedy)
        content = self.start(LARGEST_TABLE + 1)
        require_within(self.source, len(content), LARGEST_TABLE, remedy)
        return content

    def _unpack(self, module: str, most: int) -> None:
        try:
            folder = tempfile.mkdtemp(prefix="childmort-")
            remove = weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            try:
                self._write_unpacked(module, Path(folder, "input"), most)
            except BaseException:
                remove()
                raise
        except OSError as error:
            cause = Text(
                "it cannot be unpacked into the temporary folder ({reason})", reason=error.strerror
            )
            raise InputError(
                self.source, cause, Text("Unpack it yourself, on a disk with room")
            ) from None
        self.path = Path(folder, "input")

    def _write_unpacked(self, module: str, copy: Path, most: int) -> None:
        library = import_module(module)
        damage = (OSError, EOFError, zlib.error, getattr(library, "LZMAError", EOFError))
        with library.open(self.path) as packed, copy.open("wb") as target:
            while target.tell() <= most:
                try:
                    block = packed.read(MEGABYTE)
                except damage:
                    cause = Text("this compressed file is cut off or damaged")
                    raise InputError(
                        self.source, cause, Text("Copy or download it again")
                    ) from None
                if not block:
                    return
                target.write(block)
        cause = Text(
            "it would unpack to more than {limit:n} MB, past the limit of {times} times its size",
            limit=most // MEGABYTE,
            times=MOST_INFLATION,
        )
        raise InputError(
            self.source, cause, Text("If you trust it, unpack it yourself and give that")
        )
