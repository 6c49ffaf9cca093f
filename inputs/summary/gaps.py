"""How far each table's ages reach, and which of its missing rows may be taken to have no women."""

from collections.abc import Hashable, Iterable

import numpy as np

from ...calc.arrays import Bools, Ints
from ...calc.indirect.survivorship import (
    CHILDBEARING_GROUPS,
    FEWEST_DURATIONS,
    FEWEST_GROUPS,
    group_labels,
)
from ...words.text import Text, listed
from ..errors import quoted
from ..layouts.layout import Layout
from ..reading import Reading
from .age_rows import Groups


def table_widths(layout: Layout, groups: Groups, reading: Reading) -> tuple[Ints, Bools, list[str]]:
    """Each table's number of groups, whether it lacks one that it needs, and a note on the gaps."""
    given, populations = groups.given, groups.populations
    ages = np.arange(given.shape[1])
    last = (given * (ages + 1)).max(axis=1)
    at_census = _highest_among(last, (population.year for population in populations))
    # All the tables of one census should reach 45-49, or stop at the same age before it.
    fewest = FEWEST_GROUPS if layout.grouped_by == "age" else FEWEST_DURATIONS
    reach = np.clip(at_census, fewest, CHILDBEARING_GROUPS)
    widths = np.maximum(reach, at_census if reading.sparse else last)
    if reading.sparse:
        return widths, np.full(len(widths), False), []

    # Offices leave out the rows without women, such as those of graduates aged 15-19.
    complete = (given | (ages >= reach[:, None])).all(axis=1)
    alike = ((population.year, population.sex) for population in populations)
    may_have_gaps = (_highest_among(complete.astype(int), alike) > 0) & (last > 0)
    if reading.has_every_row or (not layout.parts and _seems_damaged(given[last > 0])):
        may_have_gaps[:] = False
    lacking = ~given & (ages < widths[:, None])
    has_gaps = lacking.any(axis=1)

    gaps, labels = [], group_labels(layout.grouped_by)
    for table in np.flatnonzero(has_gaps & may_have_gaps).tolist():
        names = listed([labels[age] for age in np.flatnonzero(lacking[table]).tolist()])
        gaps.append(
            Text(
                "{ages} in {table}", ages=names, table=quoted(", ".join(populations[table].labels))
            )
        )
    note = Text(
        "{source}: some rows are missing, and were taken to have no women: {gaps}.",
        source=layout.grid.source,
        gaps=listed(list(dict.fromkeys(gaps)), most=4),
    )
    return widths, has_gaps & ~may_have_gaps, [note] if gaps else []


def _highest_among(values: Ints, keys: Iterable[Hashable]) -> Ints:
    """For each value, the highest of those that have its key."""
    places: dict[Hashable, int] = {}
    numbers = np.array([places.setdefault(key, len(places)) for key in keys])
    highest = np.zeros(len(places), dtype=np.int64)
    np.maximum.at(highest, numbers, values)
    return highest[numbers]


def _seems_damaged(given: Bools) -> bool:
    """A file that was cut off stops short. A mistyped label has the ages that another lacks."""
    young = given[:, :CHILDBEARING_GROUPS]
    usual = frozenset(np.flatnonzero(young.any(axis=0)).tolist())
    patterns = {frozenset(np.flatnonzero(ages).tolist()) for ages in np.unique(young, axis=0)}
    partial = patterns - {usual, frozenset()}
    stops_short = bool(usual) and not young[-1, max(usual)]
    return stops_short or any(usual - some in partial for some in partial)
