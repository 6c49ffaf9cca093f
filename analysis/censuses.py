"""Finding the same population's table in an earlier census."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ..calc.arrays import Floats
from ..calc.indirect.changing import YEARS_APART
from ..inputs import Table

LEEWAY = 1.5
"""Years by which two censuses may miss being five or ten apart, and still share their cohorts."""


@dataclass(frozen=True, eq=False)
class Earlier:
    years_apart: int
    mean_parity: Floats | None
    """None where the table's own births are dated."""


def in_date_order(tables: Iterable[Table]) -> list[list[Table]]:
    """The dated tables by age, in a list for each population and sex."""
    populations = defaultdict(list)
    for table in tables:
        if table.date is not None and table.counts.grouped_by == "age":
            populations[tuple(table.labels.values()), table.sex].append(table)
    return [sorted(own, key=lambda table: table.date or 0) for own in populations.values()]


def earlier_parities(tables: Iterable[Table]) -> dict[Table, Earlier]:
    """For each table that has them. Five years earlier is preferred to ten."""
    tables, found = list(tables), {}
    for own in in_date_order(tables):
        for place, table in enumerate(own):
            for before in own[:place]:
                for years in YEARS_APART:
                    if abs((table.date or 0) - (before.date or 0) - years) <= LEEWAY:
                        found[table] = Earlier(years, before.counts.mean_parity)
    return found | {t: Earlier(5, None) for t in tables if t.counts.born_earlier is not None}
