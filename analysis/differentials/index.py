"""The mortality index of each group of women, from their records or from tables."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Floats, Ints, members, padded
from ...calc.differentials.index import MortalityIndex
from ...calc.flags import any_of, raised
from ...calc.indirect.estimates import FEWEST_DEATHS, table_flags
from ...calc.indirect.intervals import few_clusters
from ...calc.indirect.survivorship import as_sums, from_sums
from ...inputs import Dataset, InputError, Table, Women
from ...inputs.parsing.sexes import CHILDREN
from ...inputs.summary.totals import parts_alone, total_doubts
from ...inputs.surfaces import offered, setting
from ...words.text import Text, joined, listed
from ..cautions import flag_warnings
from ..rows import Listing, Section
from .columns import converted_row, index_row
from .mothers import design_notes, mothers_of
from .settings import IndexSettings, stored_index_settings
from .standard import Yardstick, yardstick


@dataclass(frozen=True, eq=False, kw_only=True)
class _Group:
    """One group of women. An array has an element for each woman, or for each row of a table."""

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
    """Give each group's mortality index: its dead children over those that a standard expects.

    Each sex, and each census, has a standard of its own.

    Parameters
    ----------
    data
        Women's records from ``read_women``, or tables from ``read_table``. The groups are those
        by which they were read.
    settings
        The standard, and the women who count. By default, those of a filled workbook are used if
        the data were read from one, and otherwise ``IndexSettings()``.

    Returns
    -------
    Listing
        A result with ``warnings``. :func:`records` gives its rows, which are those of the command
        ``index``.

    Examples
    --------
    >>> from childmort.analysis import IndexSettings, analyse_index, records
    >>> from childmort.inputs import read_example
    >>> (row,) = records(analyse_index(read_example("panama"), IndexSettings(level=13)))
    >>> row["standard_level"], row["index"] < 1
    (13, True)
    """
    settings = settings or stored_index_settings(data)
    groups = _of_women(data, settings) if isinstance(data, Women) else _of_tables(data, settings)
    sections, flagged, levels = [], [], set()
    for group in groups:
        standard = group.yardstick.standard
        index = _index(group, settings.design_effect)
        flags = _flags(group, index)
        sections.append(
            Section(group.labels, [index_row(index, group.yardstick, group.date, flags)])
        )
        flagged.append((", ".join(group.labels.values()) or CHILDREN[standard.sex], flags))
        levels.add(standard.level)
    warnings = [*data.warnings, *design_notes(data, settings)]
    if len(levels) > 1:
        warnings.append(_several_standards())
    if isinstance(data, Dataset):
        warnings += total_doubts(data)
    return Listing(data.title or data.source, sections, [*warnings, *flag_warnings(flagged)])


def _several_standards() -> str:
    warning = Text(
        "Each sex and census has its own fitted standard, so compare them by q(5), and "
        "not by the index."
    )
    if offered("level"):
        return joined([warning, Text("Give {setting} for one standard.", setting=setting("level"))])
    return warning


def convert_index(
    values: Sequence[float], settings: IndexSettings, sex: str, base: float
) -> Listing:
    """The life table that each of these values of the index stands for."""
    if settings.level is None:
        remedy = Text("Give {setting}, which in the book is 13", setting=setting("level"))
        raise InputError(setting("value"), Text("it needs the standard"), remedy)
    if not all(0 < value < np.inf for value in (*values, base)):
        place = listed([setting("value"), setting("base")])
        raise InputError(place, Text("an index must be above zero"), Text("Correct it"))
    life_tables = calc.index_life_table(
        values, settings.level, family=settings.family, sex=sex, base=base
    )
    flags = raised({Flag.OUTSIDE_LIFE_TABLE: np.isnan(life_tables.level)})
    rows = [
        converted_row(value, life_tables, position, any_of(flags[position]))
        for position, value in enumerate(values)
    ]
    title = f"{settings.family.title()}, level {settings.level:g}"
    return Listing(title, [Section({}, rows)], flag_warnings([("", any_of(flags))]))


def _of_women(women: Women, settings: IndexSettings) -> Iterator[_Group]:
    for sex in women.children:
        mothers = mothers_of(women, sex, settings)
        cluster = None if women.cluster is None else women.cluster[mothers.place]
        frequency = women.frequencies[mothers.place]
        groups = members(women.group[mothers.place], len(women.labels))
        for of_group, labels, date in zip(groups, women.labels, women.dates, strict=True):
            yield _Group(
                labels=dict(zip(women.by, labels, strict=True)),
                date=date.year if date else None,
                yardstick=mothers.yardstick,
                row=mothers.row[of_group],
                born=mothers.born[of_group],
                dead=mothers.dead[of_group],
                weight=mothers.weight[of_group],
                cluster=None if cluster is None else cluster[of_group],
                frequency=frequency[of_group],
            )


def _of_tables(dataset: Dataset, settings: IndexSettings) -> Iterator[_Group]:
    dataset.require_sizes()
    parts = set(parts_alone(dataset))
    censuses: dict[tuple[float | None, str, str], list[Table]] = defaultdict(list)
    for table in dataset.tables:
        if table.by_cluster:
            cause = Text("these tables were made from records, and each is weighted by itself")
            raise InputError(dataset.source, cause, Text("Give the records, from read_women"))
        censuses[table.date, table.sex, table.counts.grouped_by].append(table)
    for (date, sex, way), tables in censuses.items():
        width = max(len(table.counts.age_groups) for table in tables)
        sums = np.nan_to_num([padded(as_sums(table.counts), width) for table in tables])
        # A table of totals is left out of the standard, which would count its women twice.
        pooled = sums[[table in parts for table in tables]].sum(axis=0)
        standard = yardstick(dataset.source, from_sums(pooled, way), sex, settings)
        rows = np.flatnonzero(standard.counted)
        for table, (_, born, dead) in zip(tables, sums, strict=True):
            present = rows[rows < len(table.counts.women)]
            flags = any_of(table_flags(table.counts, np.array(np.nan))[present])
            yield _Group(
                labels=table.labels,
                date=date,
                yardstick=standard,
                row=rows,
                born=born[rows],
                dead=dead[rows],
                out_of_line=Flag.OUT_OF_LINE in flags,
            )


def _index(group: _Group, design_effect: float) -> MortalityIndex:
    return calc.mortality_index(
        group.yardstick.standard,
        group.row,
        group.born,
        group.dead,
        weight=group.weight,
        cluster=group.cluster,
        frequency=group.frequency,
        design_effect=design_effect,
    )


def _flags(group: _Group, index: MortalityIndex) -> Flag:
    any_born = index.children_born > 0
    if group.frequency is None:
        women, deaths = 0, group.dead.sum()
    else:
        women, deaths = group.frequency.sum(), (group.dead * group.frequency).sum()
    clusters = women if group.cluster is None else len(np.unique(group.cluster))
    conditions = {
        Flag.NO_BIRTHS: not any_born,
        Flag.FEW_DEATHS: any_born and deaths < FEWEST_DEATHS,
        Flag.OUT_OF_LINE: group.out_of_line,
        Flag.OUTSIDE_LIFE_TABLE: any_born and np.isnan(index.life_table.level[0]),
        Flag.NO_DATE: group.date is None,
    }
    return group.yardstick.flags | any_of(raised(conditions) | few_clusters(clusters))
