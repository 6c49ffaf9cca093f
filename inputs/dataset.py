"""What reading gives: checked tables, and what the user should know about them."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..calc import Survivorship
from ..calc.indirect.survivorship import GROUPINGS
from .dates import date_text
from .errors import InputError
from .women.data import Women

CHILDREN = {"both": "both sexes", "male": "boys", "female": "girls"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    """The counts of one population, at one census, for one sex of children."""

    counts: Survivorship
    labels: Mapping[str, str] = field(default_factory=dict)
    """Its value in each ``by`` column."""
    sex: str = "both"
    date: float | None = None
    """The census date, in decimal years."""
    day: datetime.date | None = None
    """The census day, where the date was given as one."""
    by_cluster: Survivorship | None = None
    """The same counts for each cluster, where the table was made from a sample's records."""
    sized: bool = True
    """False where the file gave means alone, so that only the counts' ratios are true."""

    @property
    def date_text(self) -> str:
        return date_text(self.date, self.day)


@dataclass(frozen=True, eq=False, kw_only=True)
class Dataset:
    """All the tables of one file."""

    tables: tuple[Table, ...]
    title: str = ""
    source: str = ""
    """The file's name, or an example's publication."""
    warnings: tuple[str, ...] = ()
    choices: Mapping[str, str | float] = field(default_factory=dict)
    """The settings of the workbook that it was read from. Not public."""
    women: Women | None = None
    """The records that it was tabulated from. Not public."""

    @property
    def clustered(self) -> bool:
        return any(table.by_cluster for table in self.tables)

    def require_sizes(self) -> None:
        if not all(table.sized for table in self.tables):
            cause = "it has means but no numbers of women, on which this result rests"
            raise InputError(
                self.source, cause, "Add a column of women, or use 'childmort estimate'"
            )

    def names(self) -> list[str]:
        """For each table, what tells it from the others: labels, then date and sex if they vary."""
        dates_vary = len({table.date for table in self.tables}) > 1
        sexes_vary = len({table.sex for table in self.tables}) > 1
        groupings_vary = len({table.counts.grouped_by for table in self.tables}) > 1
        return [
            ", ".join(
                [*table.labels.values()]
                + [table.date_text] * dates_vary
                + [CHILDREN[table.sex]] * sexes_vary
                + [f"by {GROUPINGS[table.counts.grouped_by]}"] * groupings_vary
            )
            for table in self.tables
        ]
