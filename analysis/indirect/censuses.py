"""Finding the same population's table in an earlier census."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import only, padded, ratio
from ...calc.indirect.changing import YEARS_APART
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...inputs import Dataset, InputError, Table
from ...inputs.surfaces import offered, setting
from ...words.text import Text, listed

LEEWAY = 1.5
"""Years by which two censuses may miss being five or ten apart, and still share their cohorts."""
_UNEQUAL = 1.6
"""One cohort's change in size may be so many times another's before a warning is given."""
_ENOUGH_WOMEN = 200
"""The size of a smaller cohort can change that much by chance."""


@dataclass(frozen=True, eq=False)
class Earlier:
    """Where a table's women have their parities of some years before."""

    years_apart: int
    counts: Survivorship | None
    """The earlier census. It is None if the table's own births are dated."""

    def unlike(self, table: Table) -> bool:
        """Whether the young cohorts grow or shrink unequally, beyond what chance would do."""
        if self.counts is None:
            return False
        before = self.counts.women[:3]
        now = padded(table.counts.women[self.years_apart // 5 :], 3)
        change = ratio(now, only(np.fmin(before, now) >= _ENOUGH_WOMEN, before))
        return bool(np.fmax.reduce(change) > _UNEQUAL * np.fmin.reduce(change))


def after_earlier(later: Dataset, earlier: Dataset, place: str) -> Dataset:
    """The tables of two censuses together. ``place`` is where the user gave the earlier."""
    earlier_dates = [table.date for table in earlier.tables if table.date]
    later_dates = [table.date for table in later.tables if table.date]
    if not earlier_dates or not later_dates or max(earlier_dates) >= min(later_dates):
        cause = Text("both censuses need their dates, and this one must be the earlier")
        remedy = Text(
            "Give or correct {first} and {second}",
            first=setting("date"),
            second=setting("earlier_date"),
        )
        raise InputError(place, cause, remedy)
    names = list(later.tables[0].labels)
    renamed = [
        replace(table, labels=dict(zip(names, table.labels.values(), strict=False)))
        for table in earlier.tables
    ]
    return replace(
        later,
        tables=(*renamed, *later.tables),
        source=listed(list(dict.fromkeys([earlier.source, later.source]))),
        warnings=(*earlier.warnings, *later.warnings),
    )


def in_date_order(tables: Iterable[Table]) -> list[list[Table]]:
    """The dated tables by age, in a list for each population and sex."""
    populations = defaultdict(list)
    for table in tables:
        if table.date is not None and table.counts.grouped_by == "age":
            populations[tuple(table.labels.values()), table.sex].append(table)
    return [sorted(dated, key=lambda table: table.date or 0) for dated in populations.values()]


def earlier_parities(tables: Iterable[Table]) -> dict[Table, Earlier]:
    """The earlier parities of each table that has them.

    A table's own dated births come first, then a census five years earlier, and then one of ten.
    """
    tables = list(tables)
    found = {}
    for censuses in in_date_order(tables):
        for before, table in combinations(censuses, 2):
            gap = (table.date or 0) - (before.date or 0)
            for years in YEARS_APART:
                if abs(gap - years) <= LEEWAY:
                    found[table] = Earlier(years, before.counts)
    for table in tables:
        if table.counts.born_earlier is not None:
            found[table] = Earlier(5, None)
    return found


def require_distinct(tables: Iterable[Table], source: str) -> None:
    """Refuse one table under two dates, which would show no change with a narrow interval."""
    for censuses in in_date_order(tables):
        for earlier, later in pairwise(censuses):
            dead = earlier.counts.children_dead
            if dead.sum() >= FEWEST_DEATHS and np.array_equal(dead, later.counts.children_dead):
                cause = Text(
                    "{first} and {second} have the same counts",
                    first=earlier.date_text,
                    second=later.date_text,
                )
                remedy = Text("Check the data")
                if offered("earlier_sheet"):
                    remedy = Text(
                        "Check the data, and {first} and {second}",
                        first=setting("sheet"),
                        second=setting("earlier_sheet"),
                    )
                raise InputError(source, cause, remedy)
