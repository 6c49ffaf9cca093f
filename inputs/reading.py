"""What the user has said about how to read a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..calc.indirect.survivorship import GROUPINGS
from .errors import choose
from .surfaces import setting

NOT_STATED_RULES = ("omit", "childless", "el-badry")
Detail = Literal["each woman", "answers", "sums"]
"""What the caller needs. Women with the same answers may share a record, and for sums so may
those whose weights differ."""


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What the user has said about the file."""

    by: Sequence[str] = ()
    date: object = None
    sex: str | None = None
    decimal: str | None = None
    calendar: str | None = None
    grouped_by: Sequence[str] = ()
    """How to tabulate records. "cohort" is by age, for changing fertility; "all" is every way that
    the file allows. A table is grouped as its header says."""
    sparse: bool = False
    """Whether a table may leave out the rows that have no women."""
    has_every_row: bool = False
    """Whether the file has a row for every age, as our workbooks do. An empty one is a slip."""
    own_method: bool = False
    """Whether a workbook that serves just one method will do."""
    not_stated: str | None = None
    """What to do with the women who did not state their children."""
    each_sex: bool = False
    """Whether to add boys and girls, where the file counts them apart."""
    twins_share_order: bool = False
    """Whether the children of one delivery all have the birth order of the first."""

    def __post_init__(self) -> None:
        given = [self.grouped_by] if isinstance(self.grouped_by, str) else self.grouped_by
        known = [*GROUPINGS, "cohort", "all"]
        # Few commands have this setting, and finding one that does would import them all.
        ways = [way if way in known else choose(setting("grouped_by"), way, known) for way in given]
        object.__setattr__(self, "grouped_by", tuple(dict.fromkeys(ways)))
        if self.not_stated is not None:
            object.__setattr__(
                self, "not_stated", choose(setting("not_stated"), self.not_stated, NOT_STATED_RULES)
            )
        if isinstance(self.by, str):
            object.__setattr__(self, "by", [self.by])
