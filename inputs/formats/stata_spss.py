"""Stata and SPSS files, with their value labels."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from ...words.text import Text
from ..files.compression import PlainFile
from ..files.encodings import code_page, guessed_encoding, is_western
from ..progress import Progress
from .column import Column, distinct
from .record_file import MANY_RECORDS, RecordFile, damaged

CHUNK = 1_000_000
_UNICODE_STATA = re.compile(rb"<stata_dta><header><release>1(1[89]|[2-9])")
_STATA_JANUARY_1960 = 721
"""The century month from which Stata counts its monthly dates."""


class Labelled(RecordFile):
    def __init__(self, file: PlainFile, program: str, encoding: str | None) -> None:
        self.source, self.file = file.source, file
        self.program, self.encoding = program, encoding
        self.is_settled = encoding is not None
        """Whether the encoding is known to be right."""
        about = self._load(metadataonly=True)[1]
        self.names, self.records = about.column_names, about.number_rows
        """An SPSS file need not state its number of records."""
        self.is_large = (self.records or file.size // 100) >= MANY_RECORDS

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        if most is None:
            self.require_few(self.records or 0)
        return self._columns(indices, 0, most or 0)

    def chunks(self, indices: Sequence[int], progress: Progress) -> Iterator[list[Column]]:
        for start in count(0, CHUNK):
            columns = self._columns(indices, start, CHUNK)
            yield columns
            if len(columns[0].codes) < CHUNK or start + CHUNK == self.records:
                return
            progress((start + CHUNK) / (self.records or start + 2 * CHUNK))

    def _columns(self, indices: Sequence[int], start: int, most: int) -> list[Column]:
        names = [self.names[i] for i in indices]
        data, about = self._load(usecols=[*dict.fromkeys(names)], row_offset=start, row_limit=most)
        columns = []
        for name in names:
            values, codes = distinct(data[name])
            values = from_stata_months(values, str(about.original_variable_types.get(name)))
            labels = about.variable_value_labels.get(name, {})
            columns.append(Column(name, values, codes, self.where, labels=labels))
        if not self.is_settled and (page := self._other_code_page(columns, about.file_encoding)):
            self.encoding, self.is_settled = page, True
            self.notes = (guessed_encoding(self.source, page),)
            return self._columns(indices, start, most)
        return columns

    def _other_code_page(self, columns: Sequence[Column], stated: str | None) -> str | None:
        """Before version 14, Stata did not state its encoding, and a Western one is assumed."""
        assumed = self.encoding or stated
        if assumed is None:
            assumed = "utf-8" if _UNICODE_STATA.match(self.file.start(40)) else "cp1252"
        if assumed.upper() not in ("LATIN1", "CP1252", "WINDOWS-1252", "ISO-8859-1"):
            return None
        texts = [text for column in columns for text in (*column.values, *column.labels.values())]
        joined = " ".join(text for text in texts if isinstance(text, str) and not text.isascii())
        page = code_page(self.source, joined.encode(assumed, "ignore"))
        return None if is_western(page) else page

    def _load(self, **options: object) -> tuple[Any, Any]:
        import pyreadstat

        read: Any = pyreadstat.read_dta if self.program == "Stata" else pyreadstat.read_sav
        try:
            return read(
                str(self.file.path), output_format="dict", encoding=self.encoding, **options
            )
        except Exception as error:  # The library raises many kinds for a damaged file.
            if self.encoding or not (isinstance(error, UnicodeError) or "encoding" in str(error)):
                raise damaged(self.source, self.program, error) from None
        self.encoding = "LATIN1"
        self.notes = (
            Text(
                "{source} misstates its encoding: labels were read as Latin-1.", source=self.source
            ),
        )
        return self._load(**options)


def from_stata_months(values: Sequence[object], stata_format: str) -> list[object]:
    """Century months, if the column has the format of Stata's monthly dates."""
    if not stata_format.lstrip("%-").startswith("tm"):
        return list(values)
    return [v + _STATA_JANUARY_1960 if isinstance(v, int | float) else v for v in values]
