"""Records in rows of cells below a header: a sheet, a range, or a text file."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from ..errors import InputError
from ..files.text import DelimitedText
from ..grid import Grid, cell_text
from ..parsing.headers import ROWS_SEARCHED, header_key
from .column import Column
from .record_file import SAMPLE, RecordFile

Numbered = Iterator[tuple[int, Sequence[object]]]


class Rows(RecordFile):
    """The header may have titles above it."""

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

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        return self._columns(islice(self._body(self.rows), most), indices)

    def _body(self, rows: Iterable[Sequence[object]]) -> Numbered:
        return islice(enumerate(rows, 1), self.header + 1, None)

    def _columns(self, rows: Numbered, indices: Sequence[int]) -> list[Column]:
        width = max((i for i, name in enumerate(self.names) if name), default=0) + 1
        numbers, places, codes = [], [{} for _ in indices], [[] for _ in indices]
        wanted, reach = (
            list(zip(indices, places, codes, strict=True)),
            max([width - 1, *indices]) + 1,
        )
        for number, row in rows:
            if not any(map(cell_text, row)):
                continue
            if self.spills and any(row[width:]):
                remedy = "Put quotes around values that hold the separator, or name every column"
                raise InputError(f"{self.source}, row {number}", "it has too many cells", remedy)
            if len(row) < reach:
                row = [*row, *[None] * reach]
            numbers.append(number - self.added_rows)
            for index, seen, own in wanted:
                own.append(seen.setdefault(row[index], len(seen)))
        where = self._placing(numbers)
        return [
            Column(self.names[index], list(seen), np.array(own, dtype=np.int64), where)
            for index, seen, own in wanted
        ]

    def _placing(self, numbers: Sequence[int]) -> Callable[[int], str]:
        if self.stored:
            return lambda record: self.sheets[0].place(numbers[record] - 1, 0)
        return lambda record: f"{self.source}, row {numbers[record]}"


class Text(Rows):
    spills = True

    def __init__(self, text: DelimitedText, known: Collection[str]) -> None:
        self.source, self.rows, self.text, self.notes = text.source, text, text, text.notes
        self._find_header(known)

    def grids(self) -> list[Grid]:
        return [self.text.grid()]

    def start(self) -> list[Grid]:
        return [Grid(self.source, list(islice(self.text, SAMPLE)), "text", self.notes)]


class Cells(Rows):
    def __init__(self, sheets: list[Grid], known: Collection[str]) -> None:
        self.sheets = sheets
        scores = [self._turn_to(sheet, known) for sheet in sheets]
        best, *self.rivals = [s for s, n in zip(sheets, scores, strict=True) if n == max(scores)]
        self._turn_to(best, known)

    def _turn_to(self, sheet: Grid, known: Collection[str]) -> int:
        self.source, self.rows, self.added_rows = sheet.source, sheet.rows, sheet.added_rows
        return self._find_header(known)

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        if self.rivals and most is None:
            cause = f"there are such records in {self.rivals[0].source} too"
            raise InputError(self.source, cause, "Choose one with --sheet")
        return super().read(indices, most)

    def grids(self) -> list[Grid]:
        return list(self.sheets)

    start = grids
