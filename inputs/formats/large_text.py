"""A CSV file too large to hold. DuckDB counts its records; what that cannot read is streamed."""

import codecs
import glob
import io
import re
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from ...words.text import Text
from ..files.compression import PlainFile
from ..files.encodings import code_page, guessed_encoding
from ..files.opening import MEGABYTE, opened
from ..files.text import DelimitedText, not_in_encoding, sample_around
from ..grid import Grid
from ..progress import Progress
from ..surfaces import setting
from .cells import TextFile
from .column import Column
from .queries import counted, literal
from .record_file import SAMPLE
from .tally import Request, Tally, joined_columns

CHUNK = 500_000
_START = MEGABYTE
_SEARCHERS, _PART, _BLOCK = 4, 16 * MEGABYTE, MEGABYTE // 4
"""Each of so many threads searches a part of the file, reading a block at a time."""
_WHOLE = re.compile(r"[0-9]{0,9}")
_NUMBER = re.compile(r"[0-9]*\.?[0-9]*")
_NULLS = ("NA", ".")


class LargeText(TextFile):
    is_large = True

    def __init__(
        self, file: PlainFile, start: bytes, known: Collection[str], encoding: str | None
    ) -> None:
        self.file, self.given = file, encoding
        super().__init__(DelimitedText(file.source, _whole_lines(start[:_START]), encoding), known)
        self.encoding = self.text.encoding

    def grids(self) -> list[Grid]:
        remedy = Text(
            "If it holds records, name their columns with {setting}; if tables, split it",
            setting=setting("column"),
        )
        return [DelimitedText(self.source, self.file.content(remedy), self.given).grid()]

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        if most is not None:
            return super().read(indices, most)
        chunks, sizes = [], []
        for chunk in self.chunks(indices, lambda share: None):
            chunks.append(chunk)
            sizes.append(len(chunk[0].codes))
            self.require_few(sum(sizes))

        def where(record: int) -> str:
            for chunk, size in zip(chunks, sizes, strict=True):
                if record < size:
                    return chunk[0].where(record)
                record -= size
            raise IndexError(record)

        return [joined_columns(parts, where) for parts in zip(*chunks, strict=True)]

    def chunks(self, indices: Sequence[int], progress: Progress) -> Iterator[list[Column]]:
        self._settle_encoding()
        size = self.file.size
        with opened(self.file.path) as stream:
            lines = io.TextIOWrapper(stream, self.encoding, "replace", newline="")
            rows = self._body(self.text.parsed(lines))
            yield self._columns(islice(rows, CHUNK), indices)
            for first in rows:
                progress(stream.tell() / size)
                yield self._columns(chain([first], islice(rows, CHUNK - 1)), indices)

    def tally(self, request: Request, progress: Progress) -> Tally:
        """Numbers are quickest. A stray word among them needs text, and a ragged row needs more."""
        import duckdb

        numbers = sorted(request.numbers)
        sample = dict(zip(numbers, self.read(numbers, SAMPLE), strict=True))
        for types in (self._types(sample, request.weights), {}):
            seen = {text for index in types for text in sample[index].values}
            with suppress(duckdb.Error):
                return self._counted(request, types, seen, progress)
            self._settle_encoding()
        return super().tally(request, progress)

    def _counted(
        self, request: Request, types: dict[int, str], seen: Collection[object], progress: Progress
    ) -> Tally:
        """``seen`` is what the first records hold in the columns of ``types``."""
        columns = ", ".join(f"c{i}: '{types.get(i, 'VARCHAR')}'" for i in range(len(self.names)))
        # DuckDB knows no Windows code page, but Latin-1 keeps each byte, to be decoded later.
        encoding = "latin-1"
        if self.encoding.startswith("utf"):
            encoding = "utf-8" if self.encoding.startswith("utf-8") else self.encoding[:6]
        options = {
            "auto_detect": "false",
            "hive_partitioning": "false",
            "compression": "'none'",
            "header": "false",
            "skip": self.header + 1,
            "delim": literal(self.text.delimiter),
            "quote": "'\"'",
            "escape": "'\"'",
            "encoding": literal(encoding),
            "nullstr": ["", *(null for null in _NULLS if null in seen)],
            "columns": f"{{{columns}}}",
        }
        pattern = literal(glob.escape(str(self.file.path.resolve())))
        table = f"read_csv({pattern}, {', '.join(f'{k} = {v}' for k, v in options.items())})"
        numeric = {i: i in types for i in request.columns}
        found = counted(self, table, numeric=numeric, request=request, progress=progress)
        if encoding != "latin-1":
            return found
        decoded = {
            i: replace(column, values=[self._decoded(value) for value in column.values])
            for i, column in found.columns.items()
        }
        return replace(found, columns=decoded)

    def _decoded(self, value: object) -> object:
        return (
            value.encode("latin-1").decode(self.encoding, "replace")
            if isinstance(value, str)
            else value
        )

    def _types(self, sample: dict[int, Column], weights: int | None) -> dict[int, str]:
        """DuckDB would round a fraction into a whole number, so that needs a file with none."""
        types = {}
        for index, column in sample.items():
            texts = [str(value or "") for value in column.values if value not in _NULLS]
            if all(map((_NUMBER if index == weights else _WHOLE).fullmatch, texts)):
                types[index] = "DOUBLE"
        if types and not self._has_point():
            return dict.fromkeys(types, "INTEGER")
        return types

    def _has_point(self) -> bool:
        """Whether there is a full stop anywhere from about the end of the header's line."""
        titles = sum(len(line) for line in islice(io.StringIO(self.text.text), self.header + 1))
        pool = ThreadPoolExecutor(_SEARCHERS)
        try:
            return any(pool.map(self._part_has_point, range(titles, self.file.size, _PART)))
        finally:
            pool.shutdown(cancel_futures=True)

    def _part_has_point(self, start: int) -> bool:
        with opened(self.file.path) as stream:
            stream.seek(start)
            return any(b"." in stream.read(_BLOCK) for _ in range(0, _PART, _BLOCK))

    def _settle_encoding(self) -> None:
        """A file that starts in plain letters may show only later that it is not UTF-8."""
        if self.encoding != "utf-8":
            return
        with opened(self.file.path) as stream:
            decoder = codecs.getincrementaldecoder("utf-8")()
            try:
                while block := stream.read(MEGABYTE):
                    decoder.decode(block)
            except UnicodeDecodeError as error:
                if self.given:
                    raise not_in_encoding(self.source, "utf-8") from None
                sample = sample_around(error.object + stream.read(MEGABYTE), error.start)
                self.encoding = code_page(self.source, sample)
                self.notes = (guessed_encoding(self.source, self.encoding),)


def _whole_lines(start: bytes) -> bytes:
    """Cut after a line, and so after a whole character, in UTF-16 too."""
    end = max(start.rfind(b"\n"), start.rfind(b"\r")) + 1
    if 0 in start[:8]:  # In UTF-16, a character takes two bytes.
        end += end % 2
    return start[:end] or start
