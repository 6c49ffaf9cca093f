"""Each area's deaths and expected deaths, from tables, women's records or births."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc import Flag, Survivorship
from ...calc.areas.cohorts import deaths_in_cohorts
from ...calc.areas.deaths import (
    USUAL_AGES,
    AreaDeaths,
    Mothers,
    deaths_in_histories,
    deaths_in_tables,
)
from ...calc.arrays import Bools, Ints, floats, padded
from ...calc.dates import month_start
from ...calc.flags import Flags, raised
from ...calc.indirect.estimates import FEWEST_DEATHS, table_flags
from ...calc.indirect.survivorship import GROUPINGS, as_sums, from_sums
from ...inputs import BirthData, Dataset, InputError, Women
from ...inputs.births.data import AgeCounts, Histories
from ...inputs.errors import quoted
from ...inputs.records.groups import NOT_STATED
from ...inputs.summary.totals import without_subtotals
from ...inputs.surfaces import setting
from ...inputs.women.tabulate import EVERYONE, counted, summed
from ...words.text import Text, listed
from ..differentials.settings import IndexSettings
from ..differentials.standard import yardstick
from ..direct.settings import DirectSettings
from .nesting import Labels, are_crossed, distinct_levels, parents_in_labels, parents_in_tables


class OneAreaError(InputError):
    """The data hold fewer than two areas, so there is nothing to compare."""


@dataclass(frozen=True, eq=False, kw_only=True)
class AreaCounts:
    """The areas of one census or survey, for one sex of children."""

    by: Sequence[str]
    labels: Sequence[Labels]
    found: AreaDeaths
    parents: Sequence[Ints]
    """For each level of larger regions, the number of each area's region."""
    flags: Flags
    sex: str
    collected: float
    """The date of the census or survey. It is NaN if that is not known."""
    ages: str = ""
    """The ages or the durations of the mothers who count, if the estimates are indirect."""
    grouped_by: str = ""
    warnings: Sequence[str] = ()

    @property
    def children(self) -> str:
        """Which children count, in words."""
        if self.grouped_by:
            return f"Mothers by {GROUPINGS[self.grouped_by]}, {self.ages}"
        return "All the children" if math.isnan(self.found.years_before) else "The last ten years"


def counts_of_tables(
    areas: Dataset, as_read: Dataset | None, settings: IndexSettings
) -> AreaCounts:
    """``areas`` has one table for each area. ``as_read`` also has the totals and other columns."""
    areas.require_sizes()
    notes = ()
    if as_read and len(as_read.tables[0].labels) > len(areas.tables[0].labels):
        # A subtotal that has parts which its areas lack shows itself only when they are added up.
        areas = without_subtotals(replace(areas, warnings=()))
        notes = areas.warnings
    first = areas.tables[0]
    every = [tuple(table.labels.values()) for table in areas.tables]
    is_named = _named(areas.source, list(first.labels), every)
    way = first.counts.grouped_by
    if any(table.counts.grouped_by != way for table in areas.tables):
        cause = Text("its tables group the women in several ways")
        raise InputError(areas.source, cause, Text("Keep the tables of one way"))
    width = max(len(table.counts.women) for table in areas.tables)
    sums = floats([padded(as_sums(table.counts)[:3], width) for table in areas.tables])
    found, flags, ages = _indirect(
        areas.source, from_sums(sums[is_named], way), first.sex, settings
    )
    parents = parents_in_tables(areas.tables, as_read) if as_read else []
    counts = _counts(areas.source, list(first.labels), every, is_named, found, flags, parents)
    counts = replace(counts, warnings=[*notes, *counts.warnings])
    return replace(
        counts, sex=first.sex, collected=first.date or math.nan, ages=ages, grouped_by=way
    )


def counts_of_women(women: Women, settings: IndexSettings) -> AreaCounts:
    is_named = _named(women.source, women.by, women.labels)
    ((way, rows),) = women.rows.items()
    if len(women.children) > 1 and "both" not in women.children:
        women = replace(women, children={"both": list(np.sum([*women.children.values()], axis=0))})
    sex = "both" if "both" in women.children else next(iter(women.children))
    weight = women.weight / women.mean_weight()
    sums = [
        summed(women, way, EVERYONE, weight * women.frequencies * values, women.group)[is_named]
        for values in counted(women, way, sex)[:3]
    ]
    born, dead = women.children[sex][:2]
    mothers = Mothers(
        area=_renumbered(women.group, is_named),
        group=rows,
        children_born=born,
        children_dead=dead,
        weight=weight,
        frequency=women.frequencies,
        cluster=women.cluster,
    )
    tables = Survivorship(*sums, grouped_by=way)
    found, flags, ages = _indirect(women.source, tables, sex, settings, mothers)
    counts = _counts(women.source, women.by, women.labels, is_named, found, flags)
    dates = [date.year if date else math.nan for date in women.dates]
    collected = float(np.average(floats(dates)[women.group], weights=weight * women.frequencies))
    return replace(counts, sex=sex, collected=collected, ages=ages, grouped_by=way)


def counts_of_births(data: BirthData, settings: DirectSettings) -> AreaCounts:
    """Histories count the last ten years, and counts by age all the children."""
    is_named = _named(data.source, data.by, data.labels)
    collected, flags = math.nan, Flag(0)
    if isinstance(data, Histories):
        births, area = data.births, _renumbered(data.groups, is_named)
        if settings.mothers_under is not None:
            area = np.where(floats(births.mother_age) < settings.mothers_under, area, -1)
        found = deaths_in_histories(
            births,
            area,
            areas=int(is_named.sum()),
            method=(settings.methods or ["dhs"])[0],
            design_effect=settings.design_effect,
        )
        if data.shift is not None:
            collected = month_start(np.average(births.interviewed, weights=births.weight) + 0.5)
        if data.implausible:
            flags = Flag.IMPLAUSIBLE_HISTORY
    else:
        assert isinstance(data, AgeCounts)
        table = data.counts
        found = deaths_in_cohorts(
            table.ages,
            table.dead[is_named],
            table.alive[is_named],
            design_effect=settings.design_effect,
        )
    counts = _counts(data.source, data.by, data.labels, is_named, found, np.array(int(flags)))
    return replace(counts, sex=data.sex, collected=collected)


def _named(source: str, by: Sequence[str], labels: Sequence[Labels]) -> Bools:
    """Which groups are areas. Those whose area was not stated are not."""
    is_named = np.array([NOT_STATED not in of_area for of_area in labels])
    if is_named.sum() < 2:
        cause = Text("it has fewer than two areas by {names}", names=listed([*map(quoted, by)]))
        raise OneAreaError(
            source,
            cause,
            Text("Name the column of the areas with {setting}", setting=setting("by")),
        )
    return is_named


def _renumbered(group: Ints, is_named: Bools) -> Ints:
    """Each record's place among the named areas, or -1."""
    return np.where((group >= 0) & is_named[group], (np.cumsum(is_named) - 1)[group], -1)


def _indirect(
    source: str,
    tables: Survivorship,
    sex: str,
    settings: IndexSettings,
    mothers: Mothers | None = None,
) -> tuple[AreaDeaths, Flags, str]:
    """The deaths, the flags and the span of the groups of mothers who count."""
    way = tables.grouped_by
    if way == "age" and not settings.ages and (usual := tables.age_groups[USUAL_AGES]):
        settings = replace(settings, ages=_span(usual))
    pooled = from_sums(np.nansum(as_sums(tables), axis=0), way)
    standard = yardstick(source, pooled, sex, settings)
    rows = np.flatnonzero(standard.counted)
    found = deaths_in_tables(
        tables,
        counted=standard.counted,
        family=settings.family,
        sex=sex,
        coefficients=settings.coefficients,
        design_effect=settings.design_effect,
        mothers=mothers,
    )
    of_cells = table_flags(tables, np.array(0.0))[:, rows] & Flag.OUT_OF_LINE
    flags = np.bitwise_or.reduce(of_cells, axis=1) | standard.flags
    return found, flags, _span([tables.age_groups[row] for row in rows])


def _span(groups: Sequence[str]) -> str:
    return f"{groups[0].partition('-')[0]}-{groups[-1].rpartition('-')[2]}"


def _counts(
    source: str,
    by: Sequence[str],
    every: Sequence[Labels],
    is_named: Bools,
    found: AreaDeaths,
    flags: Flags,
    parents: Sequence[Ints] = (),
) -> AreaCounts:
    if not found.deaths.any():
        cause = Text("no child died in any area, so the areas cannot be compared")
        raise InputError(source, cause, Text("Check the columns"))
    labels = [every[index] for index in np.flatnonzero(is_named).tolist()]
    any_born = found.children > 0
    is_few = any_born & (found.deaths / found.design_effect < FEWEST_DEATHS)
    warnings = []
    if not is_named.all():
        warnings.append(
            Text(
                "{source}: the areas leave out the children whose area was not stated.",
                source=source,
            )
        )
    for end in range(1, len(by)):
        if are_crossed((of_area[:end], of_area[end]) for of_area in labels):
            warnings.append(
                Text(
                    "{source}: the same values of {value} occur in nearly every {other}. Each "
                    "pair was taken for an area of its own, so what those values have in "
                    "common is not allowed for, and their gaps may be understated.",
                    source=source,
                    value=quoted(by[end]),
                    other=quoted(by[end - 1]),
                )
            )
    return AreaCounts(
        by=by,
        labels=labels,
        found=found,
        parents=distinct_levels([*parents_in_labels(labels), *(p[is_named] for p in parents)]),
        flags=flags | raised({Flag.NO_BIRTHS: ~any_born, Flag.FEW_DEATHS: is_few}),
        sex="both",
        collected=math.nan,
        warnings=warnings,
    )
