"""Stata and SPSS files, with their value labels."""

from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from ..files.opening import name_of, on_disk
from ..progress import Progress
from .column import Column, distinct
from .record_file import MANY_RECORDS, RecordFile, damaged

CHUNK = 1_000_000
_STATA_JANUARY_1960 = 721
"""The century month from which Stata counts its monthly dates."""


class Labelled(RecordFile):
    def __init__(self, path: Path, program: str, encoding: str | None) -> None:
        self.source, self.path = name_of(path), on_disk(path)
        self.program, self.encoding = program, encoding
        about = self._load(metadataonly=True)[1]
        self.names, self.records = about.column_names, about.number_rows
        """An SPSS file need not state its number of records."""
        self.is_large = (self.records or self.path.stat().st_size // 100) >= MANY_RECORDS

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
            if str(about.original_variable_types.get(name)).lstrip("%-").startswith("tm"):
                values = [
                    v + _STATA_JANUARY_1960 if isinstance(v, int | float) else v for v in values
                ]
            labels = about.variable_value_labels.get(name, {})
            columns.append(Column(name, values, codes, self.where, labels=labels))
        return columns

    def _load(self, **options: object) -> tuple[Any, Any]:
        import pyreadstat

        read: Any = pyreadstat.read_dta if self.program == "Stata" else pyreadstat.read_sav
        try:
            return read(str(self.path), output_format="dict", encoding=self.encoding, **options)
        except Exception as error:  # The library raises many kinds for a damaged file.
            if self.encoding or not (isinstance(error, UnicodeError) or "encoding" in str(error)):
                raise damaged(self.source, self.program, error) from None
        self.encoding = "LATIN1"
        self.notes = (f"{self.source} misstates its encoding: labels were read as Latin-1.",)
        return self._load(**options)
