"""What every format of records offers: named columns, of which only those asked for are read.

To add a format, subclass :class:`RecordFile`, give it ``source``, ``names`` and ``read``, and
recognise its files in detection.py.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ...words.text import Text
from ..errors import InputError, message_of, printable
from ..grid import MOST_CELLS, MOST_ROWS, Grid, place_in, require_room
from ..progress import Progress
from .column import Column
from .tally import Request, Tally, tally_of

if TYPE_CHECKING:
    from ..stored.cells import StoredBook

MANY_RECORDS = 200_000
"""With this many, women's records are counted as they are read, and not kept one by one."""
MOST_KEPT = 20_000_000
"""The limit on records that are kept one by one."""
SAMPLE = 2_000
"""The number of first records that tell how the columns are written."""


class RecordFile(ABC):
    source: str
    """How messages name it."""
    names: Sequence[str]
    notes: tuple[str, ...] = ()
    sheets: Sequence[Grid] = ()
    stored: "StoredBook | None" = None
    """The workbook whose named cells are the one grid in ``sheets``."""
    is_large = False

    @property
    def has_many_cells(self) -> bool:
        """Whether :meth:`grids` would be slow."""
        return self.is_large

    @abstractmethod
    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        """The columns at these places in ``names``: all the records, or the first few."""

    def chunks(self, indices: Sequence[int], progress: Progress) -> Iterator[list[Column]]:
        yield self.read(indices)

    def tally(self, request: Request, progress: Progress) -> Tally:
        chunks = self.chunks(request.columns, progress)
        by_place = (dict(zip(request.columns, chunk, strict=True)) for chunk in chunks)
        return tally_of(self.source, by_place, request)

    def grids(self) -> list[Grid]:
        """The file as cells, for a summary table."""
        most = MOST_CELLS // max(len(self.names), 1)
        cells = [
            column.cells for column in self.read(range(len(self.names)), min(most, MOST_ROWS) + 1)
        ]
        rows = require_room(self.source, [self.names, *zip(*cells, strict=True)])
        return [Grid(self.source, rows, "sheet", self.notes)]

    def start(self) -> list[Grid]:
        """As ``grids``, but the first rows are enough."""
        cells = [column.cells for column in self.read(range(len(self.names)), SAMPLE)]
        return [Grid(self.source, [self.names, *zip(*cells, strict=True)], "sheet", self.notes)]

    def where(self, record: int) -> str:
        return place_in(self.source, Text("record {number}", number=record + 1))

    def require_few(self, records: int) -> None:
        if records > MOST_KEPT:
            cause = Text(
                "this result needs each record by itself, and there are over {limit:n}",
                limit=MOST_KEPT,
            )
            raise InputError(self.source, cause, Text("Give a sample of them, or one region"))


def damaged(source: str, program: str, error: Exception) -> InputError:
    reason = message_of(error)
    if not isinstance(reason, Text):  # These are a library's own words.
        reason = printable(reason)[:120]
    cause = Text("this {program} file cannot be read ({reason})", program=program, reason=reason)
    return InputError(source, cause, Text("Copy or download it again, or save it as CSV"))
