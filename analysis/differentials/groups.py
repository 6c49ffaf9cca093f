"""The index of each group of women, from their records or from tables."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Floats, Ints, members, padded
from ...calc.differentials.index import IndexLifeTable
from ...calc.flags import any_of, raised
from ...calc.indirect.estimates import FEWEST_DEATHS, table_flags
from ...calc.indirect.intervals import few_clusters
from ...calc.indirect.survivorship import as_sums, from_sums
from ...inputs import Dataset, InputError, Table, Women
from ...inputs.parsing.sexes import CHILDREN
from ...inputs.summary.totals import parts_alone, total_doubts
from ...inputs.surfaces import offered, setting
from ..cautions import flag_warnings
from ..rows import Listing, Record, Section, number, with_limits
from .standard import IndexSettings, Yardstick, stored_index_settings, yardstick
from .women import design_notes, mothers


@dataclass(frozen=True, eq=False)
class _Group:
    """Arrays have an element for each woman, or for each row of a table."""

    labels: Mapping[str, str]
    date: float | None
    yardstick: Yardstick
    row: Ints
    born: Floats
    dead: Floats
    weight: Floats | float = 1.0
    cluster: Ints | None = None
    frequency: Floats | None = None
    out_of_line: bool = False


def analyse_index(data: Women | Dataset, settings: IndexSettings | None = None) -> Listing:
    """The rows of ``childmort index``. Each sex, and each census, has its own standard.

    >>> from childmort.analysis import records
    >>> from childmort.inputs import read_example
    >>> (row,) = records(analyse_index(read_example("panama"), IndexSettings(level=13)))
    >>> row["standard_level"], row["index"] < 1
    (13, True)
    """
    settings, sections, flagged = settings or stored_index_settings(data), [], []
    groups = _of_women(data, settings) if isinstance(data, Women) else _of_tables(data, settings)
    for group in groups:
        row, flags = _row(group, settings.design_effect)
        sections.append(Section(group.labels, [row]))
        flagged.append((", ".join(group.labels.values()) or CHILDREN[str(row["sex"])], flags))
    several = len({own.rows[0]["standard_level"] for own in sections}) > 1
    notes = design_notes(data, settings)
    if several:
        note = (
            "Each sex and census has its own fitted standard, so compare them by q(5), and not by "
            "the index."
        )
        if offered("level"):
            note += f" Give {setting('level')} for one standard."
        notes.append(note)
    notes += total_doubts(data) if isinstance(data, Dataset) else []
    warnings = [*data.warnings, *notes, *flag_warnings(flagged)]
    return Listing(data.title or data.source, sections, warnings)


def convert_index(
    values: Sequence[float], settings: IndexSettings, sex: str, base: float
) -> Listing:
    """The rows of ``childmort index --value``."""
    if settings.level is None:
        raise InputError(
            setting("value"),
            "it needs the standard",
            f"Give {setting('level')}, which in the book is 13",
        )
    if not all(0 < value < np.inf for value in (*values, base)):
        raise InputError(
            f"{setting('value')} and {setting('base')}", "an index must be above zero", "Correct it"
        )
    found = calc.index_life_table(
        values, settings.level, family=settings.family, sex=sex, base=base
    )
    flags = raised({Flag.OUTSIDE_LIFE_TABLE: np.isnan(found.level)})
    rows = [
        {"index": value, **_life_table(found, i), "flags": ";".join(Flag(int(flags[i])).codes)}
        for i, value in enumerate(values)
    ]
    title = f"{settings.family.title()}, level {settings.level:g}"
    return Listing(title, [Section({}, rows)], flag_warnings([("", any_of(flags))]))


def _of_women(women: Women, settings: IndexSettings) -> Iterator[_Group]:
    for sex in women.children:
        own = mothers(women, sex, settings)
        cluster = None if women.cluster is None else women.cluster[own.place]
        frequency = women.frequencies[own.place]
        parts = members(women.group[own.place], len(women.labels))
        for i, labels, date in zip(parts, women.labels, women.dates, strict=True):
            names = dict(zip(women.by, labels, strict=True))
            arrays = own.row[i], own.born[i], own.dead[i], own.weight[i]
            clusters = None if cluster is None else cluster[i]
            yield _Group(names, date and date.year, own.yardstick, *arrays, clusters, frequency[i])


def _of_tables(dataset: Dataset, settings: IndexSettings) -> Iterator[_Group]:
    dataset.require_sizes()
    parts = set(parts_alone(dataset))
    censuses: dict[tuple[float | None, str, str], list[Table]] = defaultdict(list)
    for table in dataset.tables:
        if table.by_cluster:
            cause = "these tables were made from records, and each is weighted by itself"
            raise InputError(dataset.source, cause, "Give the records, from read_women")
        censuses[table.date, table.sex, table.counts.grouped_by].append(table)
    for (date, sex, way), tables in censuses.items():
        width = max(len(table.counts.age_groups) for table in tables)
        sums = np.nan_to_num([padded(as_sums(table.counts), width) for table in tables])
        pooled = sums[[table in parts for table in tables]].sum(axis=0)
        own = yardstick(dataset.source, from_sums(pooled, way), sex, settings)
        row = np.flatnonzero(own.counted)
        for table, (_, born, dead) in zip(tables, sums, strict=True):
            marks = table_flags(table.counts, np.array(np.nan))[row[row < len(table.counts.women)]]
            slip = Flag.OUT_OF_LINE in any_of(marks)
            yield _Group(table.labels, date, own, row, born[row], dead[row], out_of_line=slip)


def _row(group: _Group, design_effect: float) -> tuple[Record, Flag]:
    standard = group.yardstick.standard
    found = calc.mortality_index(
        standard,
        group.row,
        group.born,
        group.dead,
        weight=group.weight,
        cluster=group.cluster,
        frequency=group.frequency,
        design_effect=design_effect,
    )
    any_born = found.children_born > 0
    women = 0 if group.frequency is None else group.frequency.sum()
    clusters = women if group.cluster is None else len(np.unique(group.cluster))
    deaths = np.sum(group.dead * (1 if group.frequency is None else group.frequency))
    conditions = {
        Flag.NO_BIRTHS: not any_born,
        Flag.FEW_DEATHS: any_born and deaths < FEWEST_DEATHS,
        Flag.OUT_OF_LINE: group.out_of_line,
        Flag.OUTSIDE_LIFE_TABLE: any_born and np.isnan(found.life_table.level[0]),
        Flag.NO_DATE: group.date is None,
    }
    flags = group.yardstick.flags | any_of(raised(conditions) | few_clusters(clusters))
    sums = ("children_born", "children_dead", "expected_dead", "index", "lower", "upper")
    row: Record = {"sex": standard.sex, "grouped_by": group.yardstick.grouped_by}
    row |= {name: number(getattr(found, name)) for name in sums}
    row |= with_limits("q5", found.life_table.q5) | _life_table(found.life_table, 0)
    return row | {
        "years_before": number(found.years_before),
        "date": None if group.date is None else number(group.date - found.years_before),
        "census_date": group.date,
        "family": standard.family,
        "standard_level": standard.level,
        "flags": ";".join(flags.codes),
    }, flags


def _life_table(found: IndexLifeTable, place: int) -> Record:
    return {name: number(getattr(found, name)[place]) for name in ("q5", "q1", "e0", "level")}
