"""Finding the same population's table in an earlier census."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import only, padded, ratio
from ...calc.indirect.changing import YEARS_APART
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...inputs import Dataset, InputError, Table
from ...inputs.surfaces import offered, setting

LEEWAY = 1.5
"""Years by which two censuses may miss being five or ten apart, and still share their cohorts."""
_UNEQUAL, _ENOUGH_WOMEN = 1.6, 200


@dataclass(frozen=True, eq=False)
class Earlier:
    years_apart: int
    counts: Survivorship | None
    """None where the table's own births are dated."""

    def unlike(self, table: Table) -> bool:
        """Whether the young cohorts grow or shrink unequally, beyond what chance would do."""
        if self.counts is None:
            return False
        before, now = self.counts.women[:3], padded(table.counts.women[self.years_apart // 5 :], 3)
        change = ratio(now, only(np.fmin(before, now) >= _ENOUGH_WOMEN, before))
        return bool(np.fmax.reduce(change) > _UNEQUAL * np.fmin.reduce(change))


def after_earlier(later: Dataset, earlier: Dataset, place: str) -> Dataset:
    """The tables of two censuses together. ``place`` is where the user gave the earlier."""
    dates = [[table.date for table in own.tables if table.date] for own in (earlier, later)]
    if not all(dates) or max(dates[0]) >= min(dates[1]):
        cause = "both censuses need their dates, and this one must be the earlier"
        raise InputError(
            place, cause, f"Give or correct {setting('date')} and {setting('earlier_date')}"
        )
    names = list(later.tables[0].labels)
    renamed = [
        replace(table, labels=dict(zip(names, table.labels.values(), strict=False)))
        for table in earlier.tables
    ]
    return replace(
        later,
        tables=(*renamed, *later.tables),
        source=" and ".join(dict.fromkeys([earlier.source, later.source])),
        warnings=(*earlier.warnings, *later.warnings),
    )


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
                        found[table] = Earlier(years, before.counts)
    return found | {t: Earlier(5, None) for t in tables if t.counts.born_earlier is not None}


def require_distinct(tables: Iterable[Table], source: str) -> None:
    """One table under two dates would show no change, with a narrow interval."""
    for own in in_date_order(tables):
        for earlier, later in pairwise(own):
            dead = earlier.counts.children_dead
            if dead.sum() >= FEWEST_DEATHS and np.array_equal(dead, later.counts.children_dead):
                cause = f"{earlier.date_text} and {later.date_text} have the same counts"
                remedy = "Check the data"
                if offered("earlier_sheet"):
                    remedy += f", and {setting('sheet')} and {setting('earlier_sheet')}"
                raise InputError(source, cause, remedy)
