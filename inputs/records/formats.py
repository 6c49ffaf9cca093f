"""Stata, SPSS, Parquet, CSV and .xlsx files as named columns. Only those asked for are read."""

import glob
import io
import re
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, listed, printable, quoted
from ..files import ZIP_MARK, DelimitedText, opened, refuse_sheet, sheet_grids
from ..grid import Grid, cell_text
from ..headers import ROWS_SEARCHED, header_key
from ..stored.cells import StoredBook
from ..stored.grids import stored_grid
from .column import Column, distinct

_STATA_JANUARY_1960 = 721
"""The century month from which Stata counts its monthly dates."""
_DATA_ENDINGS = (".dta", ".sav", ".csv", ".parquet")


class RecordFile(ABC):
    source: str
    """How messages name it."""
    names: Sequence[str]
    notes: tuple[str, ...] = ()
    sheets: Sequence[Grid] = ()
    stored: StoredBook | None = None
    """The workbook whose named cells are the one grid in ``sheets``."""

    @abstractmethod
    def read(self, indices: Sequence[int]) -> list[Column]:
        """The columns at these places in ``names``."""

    def grids(self, whole: bool) -> list[Grid]:
        """The file as cells, for a summary table. Unless ``whole``, the header is enough."""
        cells = [column.cells for column in self.read(range(len(self.names)))] if whole else []
        return [Grid(self.source, [self.names, *zip(*cells, strict=True)], "sheet", self.notes)]

    def where(self, record: int) -> str:
        return f"{self.source}, record {record + 1}"


def open_records(
    path: Path, sheet: str | None, known: Collection[str], content: bytes | Grid | None
) -> RecordFile:
    """The content tells the format. The header is the row with most of the ``known`` names."""
    if isinstance(content, Grid):
        return _Cells([content], known)
    source = str(path)
    with opened(path) if content is None else io.BytesIO(content) as stream:
        start = stream.read(16)
        # Stata's formats before 117 start with their number, the byte order, and 1.
        old_stata = len(start) > 3 and 102 <= start[0] <= 115 and start[1:3] in (b"\1\1", b"\2\1")
        stata = old_stata or start.startswith(b"<stata_dta>")
        labelled, parquet = stata or start.startswith((b"$FL2", b"$FL3")), start[:4] == b"PAR1"
        content = b"" if labelled or parquet else start + stream.read()
    if content.startswith(ZIP_MARK):
        _refuse_archive(source, content)
        found = sheet_grids(source, content, sheet)
        if not isinstance(found, StoredBook):
            return _Cells(found, known)
        cells = _Cells([stored_grid(found)], known)
        cells.stored = found
        return cells
    refuse_sheet(source, sheet)
    if labelled:
        return _Labelled(path, "Stata" if stata else "SPSS")
    return _Parquet(path) if parquet else _Text(DelimitedText(source, content), known)


def _refuse_archive(source: str, content: bytes) -> None:
    try:
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except Exception:  # Reading it as a workbook will say that it is damaged.
        return
    data = [quoted(Path(name).name) for name in names if name.lower().endswith(_DATA_ENDINGS)]
    if data and "[Content_Types].xml" not in names:
        raise InputError(
            source, "this is a zip archive", f"Unzip it, and give {listed(data, 'or')}"
        )


def _damaged(source: str, program: str, error: Exception) -> InputError:
    cause = f"this {program} file cannot be read ({printable(str(error))[:120]})"
    return InputError(source, cause, "Copy or download it again, or save it as CSV")


class _Labelled(RecordFile):
    def __init__(self, path: Path, program: str) -> None:
        self.source, self.program = str(path), program
        self.encoding: str | None = None
        self.names = self._load(metadataonly=True)[1].column_names

    def read(self, indices: Sequence[int]) -> list[Column]:
        names = [self.names[i] for i in indices]
        data, about = self._load(usecols=list(dict.fromkeys(names)))
        columns = []
        for name in names:
            values, codes = distinct(data[name])
            if str(about.original_variable_types.get(name)).lstrip("%-").startswith("tm"):
                values = [
                    v + _STATA_JANUARY_1960 if isinstance(v, int | float) else v for v in values
                ]
            labels = about.variable_value_labels.get(name, {})
            columns.append(Column(name, values, codes, self.where, labels))
        return columns

    def _load(self, **options: object) -> tuple[Any, Any]:
        import pyreadstat

        read: Any = pyreadstat.read_dta if self.program == "Stata" else pyreadstat.read_sav
        try:
            return read(self.source, output_format="dict", encoding=self.encoding, **options)
        except Exception as error:  # The library raises many kinds for a damaged file.
            if self.encoding or not (isinstance(error, UnicodeError) or "encoding" in str(error)):
                raise _damaged(self.source, self.program, error) from None
        self.encoding = "LATIN1"
        self.notes = (f"{self.source} misstates its encoding: labels were read as Latin-1.",)
        return self._load(**options)


class _Parquet(RecordFile):
    _NUMERIC = re.compile(r"U?(TINY|SMALL)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL.*")
    """Other types are read as text, which keeps every digit of a long identifier."""

    def __init__(self, path: Path) -> None:
        import duckdb

        self.source = str(path)
        offline = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
        try:
            self.connection = duckdb.connect(config={**offline})
            pattern = glob.escape(str(path.resolve()))
            self.table = self.connection.read_parquet(pattern, hive_partitioning=False)
        except duckdb.Error as error:
            raise _damaged(self.source, "Parquet", error) from None
        self.names = self.table.columns

    def read(self, indices: Sequence[int]) -> list[Column]:
        import duckdb

        casts = []
        for position, index in enumerate(indices):
            numeric = self._NUMERIC.fullmatch(str(self.table.types[index]))
            casts.append(f"#{index + 1}::{'DOUBLE' if numeric else 'VARCHAR'} AS c{position}")
        try:
            arrays = self.table.project(", ".join(casts)).fetchnumpy().values()
        except duckdb.Error as error:
            raise _damaged(self.source, "Parquet", error) from None
        cells = (np.ma.asarray(array).tolist() for array in arrays)
        return [
            Column(self.names[i], *distinct([c if c == c else None for c in own]), self.where)
            for i, own in zip(indices, cells, strict=True)
        ]


class _Rows(RecordFile):
    """Rows of cells below a header, which may have titles above it."""

    rows: Iterable[Sequence[object]]
    spills = False
    """Whether a cell beyond the header shows that an earlier one was split in two."""
    added_rows = 0

    def _find_header(self, known: Collection[str]) -> int:
        """Returns how many known names the header has."""
        heads = [[cell_text(cell) for cell in row] for row in islice(self.rows, ROWS_SEARCHED)]
        scores = [
            (sum(header_key(name) in known for name in head), min(sum(map(bool, head)), 4))
            for head in heads or [[]]
        ]
        self.header = scores.index(max(scores))
        self.names = heads[self.header] if heads else []
        return max(scores)[0]

    def read(self, indices: Sequence[int]) -> list[Column]:
        width = max(i for i, name in enumerate(self.names) if name) + 1
        numbers, places, codes = [], [{} for _ in indices], [[] for _ in indices]
        wanted = list(zip(indices, places, codes, strict=True))
        for number, row in islice(enumerate(self.rows, 1), self.header + 1, None):
            if not any(map(cell_text, row)):
                continue
            if len(row) < width:
                row = [*row, *[None] * width]
            elif self.spills and any(row[width:]):
                remedy = "Put quotes around values that hold the separator, or name every column"
                raise InputError(f"{self.source}, row {number}", "it has too many cells", remedy)
            numbers.append(number - self.added_rows)
            for index, seen, own in wanted:
                own.append(seen.setdefault(row[index], len(seen)))

        def where(record: int) -> str:
            if self.stored:
                return self.sheets[0].place(numbers[record] - 1, 0)
            return f"{self.source}, row {numbers[record]}"

        return [
            Column(self.names[index], list(seen), np.array(own, dtype=np.int64), where)
            for index, seen, own in wanted
        ]


class _Text(_Rows):
    spills = True

    def __init__(self, text: DelimitedText, known: Collection[str]) -> None:
        self.source, self.rows, self.notes = text.source, text, text.notes
        self._find_header(known)

    def grids(self, whole: bool) -> list[Grid]:
        return [Grid(self.source, list(self.rows), "text", self.notes)]


class _Cells(_Rows):
    def __init__(self, sheets: list[Grid], known: Collection[str]) -> None:
        self.sheets = sheets
        scores = [self._turn_to(sheet, known) for sheet in sheets]
        best, *self.rivals = [s for s, n in zip(sheets, scores, strict=True) if n == max(scores)]
        self._turn_to(best, known)

    def _turn_to(self, sheet: Grid, known: Collection[str]) -> int:
        self.source, self.rows, self.added_rows = sheet.source, sheet.rows, sheet.added_rows
        return self._find_header(known)

    def read(self, indices: Sequence[int]) -> list[Column]:
        if self.rivals:
            cause = f"there are such records in {self.rivals[0].source} too"
            raise InputError(self.source, cause, "Choose one with --sheet")
        return super().read(indices)

    def grids(self, whole: bool) -> list[Grid]:
        return list(self.sheets)
