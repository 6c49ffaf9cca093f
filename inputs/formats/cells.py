"""Records in rows of cells below a header: a sheet, a range, or a text file."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from ...words.text import Text
from ..errors import InputError
from ..files.text import DelimitedText
from ..grid import Grid, cell_text, place_in
from ..parsing.headers import count_of, find_header
from ..surfaces import setting
from .column import Column
from .record_file import SAMPLE, RecordFile

NumberedRows = Iterator[tuple[int, Sequence[object]]]


class Rows(RecordFile):
    """The header may have titles above it."""

    rows: Iterable[Sequence[object]]
    header: int
    """The row of the header, from 0."""
    spills = False
    """Whether a cell beyond the header shows that an earlier one was split in two."""

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        return self._columns(islice(self._body(self.rows), most), indices)

    def _body(self, rows: Iterable[Sequence[object]]) -> NumberedRows:
        return islice(enumerate(rows), self.header + 1, None)

    def _columns(self, rows: NumberedRows, indices: Sequence[int]) -> list[Column]:
        width = max((i for i, name in enumerate(self.names) if name), default=0) + 1
        reach = max([width - 1, *indices]) + 1
        row_numbers = []
        # Each column gathers its distinct values, and each record's place among them.
        gathered: list[tuple[int, dict[object, int], list[int]]] = [(i, {}, []) for i in indices]
        for number, row in rows:
            if not any(map(cell_text, row)):
                continue
            if self.spills and any(row[width:]):
                remedy = Text(
                    "Put quotes around values that hold the separator, or name every column"
                )
                raise InputError(self._place(number), Text("it has too many cells"), remedy)
            if len(row) < reach:
                row = [*row, *[None] * reach]
            row_numbers.append(number)
            for index, seen, codes in gathered:
                codes.append(seen.setdefault(row[index], len(seen)))

        def where(record: int) -> str:
            return self._place(row_numbers[record])

        return [
            Column(self.names[index], list(seen), np.array(codes, dtype=np.intp), where)
            for index, seen, codes in gathered
        ]

    def _place(self, row: int) -> str:
        return place_in(self.source, Text("row {row}", row=row + 1))


class TextFile(Rows):
    spills = True

    def __init__(self, text: DelimitedText, known: Collection[str]) -> None:
        self.text = self.rows = text
        self.source, self.notes = text.source, text.notes
        header = find_header(text, count_of(known))
        self.header, self.names = header.row, header.names

    def grids(self) -> list[Grid]:
        return [self.text.grid()]

    def start(self) -> list[Grid]:
        return [Grid(self.source, list(islice(self.text, SAMPLE)), "text", self.notes)]


class Cells(Rows):
    """The records are those of the sheet whose header has most known names."""

    def __init__(self, sheets: list[Grid], known: Collection[str]) -> None:
        self.sheets = sheets
        headers = [find_header(sheet.rows, count_of(known)) for sheet in sheets]
        scores = [header.score for header in headers]
        best, *rivals = [i for i, score in enumerate(scores) if score == max(scores)]
        self.sheet, self.rivals = sheets[best], [sheets[i] for i in rivals]
        self.source, self.rows = self.sheet.source, self.sheet.rows
        self.header, self.names = headers[best].row, headers[best].names

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        if self.rivals and most is None:
            cause = Text("there are such records in {other} too", other=self.rivals[0].source)
            raise InputError(
                self.source, cause, Text("Choose one with {setting}", setting=setting("sheet"))
            )
        return super().read(indices, most)

    def grids(self) -> list[Grid]:
        return list(self.sheets)

    def start(self) -> list[Grid]:
        return self.grids()

    def _place(self, row: int) -> str:
        return self.sheet.place(row, 0) if self.stored else self.sheet.row_place(row)
