"""One source of a study, read: its whole population, and a way to part it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...words.text import Text, listed
from ..births.counts import grouped, summed, with_columns
from ..births.data import AgeCounts, BirthData, Histories
from ..births.histories import regrouped
from ..dataset import Dataset, Women
from ..errors import InputError, quoted
from ..parsing.headers import header_key
from ..rates.igme.series import Series
from ..rates.table import Rates
from ..reading import Reading
from ..source import Source
from ..summary.totals import added_up, all_children, censuses, without_subtotals
from ..women.reader import read_women_from
from ..women.tabulate import tabulate
from .keys import Names
from .surface import breakdowns_setting
from .topics import DEMOGRAPHIC, FAMILY_SIZE, Columns

Parted = BirthData | Women | Dataset


@dataclass(frozen=True, eq=False)
class Evidence:
    data: Dataset | BirthData | Rates | Series
    """The whole population at one date. A ``Dataset`` may have a table for each sex."""
    topics: Sequence[str] = ()
    """The topics by which it can be parted."""
    parted: Callable[[Names], Parted] | None = None
    """Gives the data parted by these topics or columns."""
    as_read: Dataset | None = None
    """A census's tables with their subtotals, which tell the regions that hold its areas."""


def of_histories(data: Histories, source: Source, columns: Columns, reading: Reading) -> Evidence:
    def parted(names: Names) -> Histories:
        return regrouped(data, source, columns.named(names), reading.decimal)

    if data.implausible:  # Its differentials are shown only if the study names them.
        return Evidence(data, (), parted)
    traits = [name for name in ("sex", *DEMOGRAPHIC) if name in data.traits]
    return Evidence(data, [*traits, *columns.of_topic], parted)


def of_counts(data: AgeCounts, columns: Columns) -> Evidence:
    def parted(names: Names) -> AgeCounts:
        return grouped(data.panels, Reading(by=columns.named(names)), data.source)

    if data.by:  # A workbook of several life tables is always read in its parts.
        data = replace(parted(()), warnings=data.warnings, title=data.title)
    traits = [name for name in ("sex", *DEMOGRAPHIC) if with_columns(data.panels, [name])]
    return Evidence(data, [*traits, *columns.of_topic], parted)


def counts_within(data: AgeCounts, name: str, label: str) -> AgeCounts:
    panels = []
    for panel in data.panels:
        if found := with_columns([panel], [name]):
            _, (column,) = found
            rows = [row for row, labels in enumerate(panel.labels) if labels[column] == label]
            labels = [panel.labels[row] for row in rows]
            part = replace(panel, labels=labels, dead=panel.dead[rows], alive=panel.alive[rows])
            panels.append(summed(part, labels))
    return replace(grouped(panels, Reading(), data.source), title=data.title)


def of_women(source: Source, columns: Columns, reading: Reading) -> Evidence:
    try:
        women = read_women_from(source, replace(reading, each_sex=True))
    except InputError:
        # The report can do without boys and girls. Any other fault is raised again here.
        women = read_women_from(source, reading)

    def parted(names: Names) -> Women:
        if names in (("sex",), (FAMILY_SIZE,)):
            return _of_sexes(women, apart=names == ("sex",))
        by_age = replace(reading, by=columns.named(names), grouped_by=())
        return read_women_from(source, by_age)

    return Evidence(tabulate(women), [*_topics_of_children(women), *columns.of_topic], parted)


def _topics_of_children(women: Women) -> list[str]:
    sexes = women.children.keys()
    topics = []
    if "male" in sexes and "female" in sexes:
        topics.append("sex")
    if "both" in sexes:
        topics.append(FAMILY_SIZE)
    return topics


def _of_sexes(women: Women, apart: bool) -> Women:
    """The women with their boys and girls counted apart, or else together."""
    wanted = ("male", "female") if apart else ("both",)
    children = {sex: counts for sex, counts in women.children.items() if sex in wanted}
    if len(children) < len(wanted):
        if apart:
            cause = Text("{source} does not count boys and girls apart", source=women.source)
        else:
            cause = Text("{source} does not count boys and girls together", source=women.source)
        raise InputError(breakdowns_setting(), cause, Text("Leave it out"))
    return replace(women, children=children)


def of_tables(dataset: Dataset, columns: Columns) -> list[Evidence]:
    """The evidence of each census. Tables that were made from records are parted by the records."""
    dataset.require_sizes()
    every, women = censuses(dataset), dataset.women
    labels = [{tuple(table.labels.values()) for table in census.tables} for census in every]
    if len(every) > 1 and not set.intersection(*labels):
        note = Text(
            "{source}: the tables of each date have other labels. They were taken for one "
            "population at several dates; if they are not, write a report for each.",
            source=dataset.source,
        )
        every = [replace(census, warnings=(*census.warnings, note)) for census in every]
    if women and len(every) == 1 and labels[0] == set(women.labels):
        return [_of_tabulated(women, dataset, columns)]
    return [_of_census(replace(census, women=None), columns) for census in every]


def _of_tabulated(women: Women, dataset: Dataset, columns: Columns) -> Evidence:
    whole = replace(
        women, by=[], labels=[()], dates=women.dates[:1], group=np.zeros_like(women.group)
    )
    if women.children.keys() == {"male", "female"}:
        both = list(np.sum(list(women.children.values()), axis=0))
        whole = replace(whole, children={"both": both, **women.children})
        women = replace(women, children={"both": both})

    def parted(names: Names) -> Women:
        if names in (("sex",), (FAMILY_SIZE,)):
            return _of_sexes(whole, apart=names == ("sex",))
        return women

    data = replace(dataset, tables=tabulate(whole).tables)
    return Evidence(data, _topics_of_children(whole), parted)


def _of_census(dataset: Dataset, columns: Columns) -> Evidence:
    headers = {header_key(name): name for name in dataset.tables[0].labels}
    as_read, dataset = dataset, without_subtotals(dataset)
    whole = added_up(dataset)
    has_each_sex = {"male", "female"} <= {table.sex for table in whole.tables}

    def parted(names: Names) -> Dataset:
        wanted = columns.named([name for name in names if name != "sex"])
        if unknown := [quoted(name) for name in wanted if header_key(name) not in headers]:
            cause = Text(
                "{source} is not parted by {names}", source=dataset.source, names=listed(unknown)
            )
            raise InputError(breakdowns_setting(), cause, Text("Name one of its columns"))
        keep = [headers[header_key(name)] for name in wanted]
        keep = [*_regions_of_namesakes(dataset, keep, headers, columns), *keep]
        tables = tuple(replace(table, by_cluster=None) for table in dataset.tables)
        parts = added_up(replace(dataset, tables=tables), keep)
        if "sex" not in names:
            return all_children(parts)
        if not has_each_sex:
            cause = Text("{source} does not count boys and girls apart", source=dataset.source)
            raise InputError(
                breakdowns_setting(), cause, Text("Leave out {setting}", setting="sex")
            )
        return replace(parts, tables=tuple(table for table in parts.tables if table.sex != "both"))

    topics = [topic for topic, name in columns.of_topic.items() if header_key(name) in headers]
    if has_each_sex:
        topics.insert(0, "sex")
    return Evidence(whole, topics, parted, as_read)


def _regions_of_namesakes(
    dataset: Dataset, keep: Sequence[str], headers: dict[str, str], columns: Columns
) -> list[str]:
    """The column of regions, if districts lie within them and two districts share a name."""
    region = headers.get(header_key(columns.of_topic.get("region", "")))
    if not region or region in keep:
        return []
    pairs = {
        (table.labels[region], tuple(table.labels[name] for name in keep))
        for table in dataset.tables
    }
    regions = {region for region, _ in pairs}
    districts = {district for _, district in pairs}
    has_namesakes = len(districts) < len(pairs)
    # Groups such as urban and rural occur in nearly every region. Districts do not.
    lie_within_regions = len(pairs) < 0.75 * len(regions) * len(districts)
    return [region] if has_namesakes and lie_within_regions else []
