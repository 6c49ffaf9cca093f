"""Relative risks by family size, from women's records or from tables by family size."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Floats, members, padded
from ...calc.flags import any_of, raised
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.indirect.intervals import few_clusters
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS, as_sums
from ...inputs import Dataset, InputError, Women
from ...inputs.errors import quoted
from ...inputs.parsing.headers import header_key
from ...inputs.surfaces import setting
from ...inputs.women.tabulate import jackknife_groups, summed
from ...words.text import Text
from ..cautions import flag_warnings
from ..choices import design_effect_notes, require_design_effect
from ..rows import Listing, Record, Section
from .columns import SIZE_COLUMN, family_size_row

LARGEST = 10
"""Larger families are counted with this one."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _Population:
    labels: Mapping[str, str]
    date: float | None
    sizes: list[str]
    born: Floats
    dead: Floats
    """The axes of both are the cluster, if there are clusters, then the size and the age group."""


def analyse_family_size(data: Women | Dataset, *, design_effect: float = 1.0) -> Listing:
    """Give the risk of death in families of each size, relative to all the children.

    The risks are found within each age group of mothers.

    Parameters
    ----------
    data
        Women's records from ``read_women``, or tables that were read with ``by=["family_size"]``.
    design_effect
        The factor by which the sample's design raises the variances. A value other than 1 takes
        the place of the jackknife over the file's clusters.

    Returns
    -------
    Listing
        A result with ``warnings``. :func:`records` gives its rows, which are those of the command
        ``family-size``.

    Examples
    --------
    >>> from childmort.analysis import analyse_family_size, records
    >>> from childmort.inputs import read_women
    >>> columns = {
    ...     "age": [17, 19, 22, 24, 27, 29, 32, 34],
    ...     "children_born": [0, 1, 1, 2, 2, 4, 4, 5],
    ...     "children_dead": [0, 0, 0, 0, 0, 1, 1, 0],
    ... }
    >>> women = read_women(columns)
    >>> row = records(analyse_family_size(women))[-2]
    >>> row["age_group"], row["family_size"], row["proportion_dead"], round(row["relative_risk"], 2)
    ('30-34', '4', 0.25, 2.25)
    """
    require_design_effect(design_effect)
    if isinstance(data, Women):
        populations = populations_of_women(data, design_effect)
    else:
        populations = _populations_of_tables(data)
    sections, flagged = [], []
    for population in populations:
        rows, flags = _rows(population, design_effect)
        sections.append(Section(population.labels, rows))
        flagged.append((", ".join(population.labels.values()), flags))
    if not any(section.rows for section in sections):
        raise InputError(
            data.source, Text("these women have no children"), Text("Check the columns")
        )
    clustered = isinstance(data, Women) and data.cluster is not None
    warnings = [
        *data.warnings,
        *design_effect_notes(clustered, design_effect),
        *flag_warnings(flagged),
    ]
    return Listing(data.title or data.source, sections, warnings)


def _rows(population: _Population, design_effect: float) -> tuple[list[Record], Flag]:
    """A row for each age group and size that has births, and all the flags of those rows."""
    born, dead = population.born, population.dead
    risks = calc.family_size_risks(born, dead, design_effect=design_effect)
    clusters = 0
    if born.ndim == 3:
        clusters = np.count_nonzero(born, axis=0)
        born, dead = born.sum(axis=0), dead.sum(axis=0)
    young = np.arange(CHILDBEARING_GROUPS) == 0
    flags = raised({Flag.YOUNG_MOTHERS: young, Flag.FEW_DEATHS: dead < FEWEST_DEATHS})
    flags |= few_clusters(clusters)
    rows = [
        family_size_row(
            size_label=population.sizes[size],
            born=born[size, age],
            dead=dead[size, age],
            risks=risks,
            cell=(size, age),
            census_date=population.date,
            flags=any_of(flags[size, age]),
        )
        for age, size in np.argwhere(born.T > 0).tolist()
    ]
    return rows, any_of(flags[born > 0])


def populations_of_women(women: Women, design_effect: float) -> Iterator[_Population]:
    """The children of each group of women, summed by family size and age group."""
    if list(women.children) != ["both"] or "age" not in women.rows:
        cause = Text("a family's size counts boys and girls together, by the mother's age")
        raise InputError(
            women.source, cause, Text("Leave out {setting}", setting=setting("by", "sex"))
        )
    born, dead = women.children["both"]
    size = np.clip(born - 1, 0, LARGEST - 1).astype(np.intp)
    sizes = [*map(str, range(1, LARGEST)), f"{LARGEST}+"]
    groups = members(women.group, len(women.labels))
    for of_group, labels, date in zip(groups, women.labels, women.dates, strict=True):
        cluster = jackknife_groups(women, of_group)
        weight = women.scaled(of_group)
        cluster_and_size = cluster * LARGEST + size[of_group]
        sums = np.zeros((2, (cluster.max() + 1) * LARGEST, CHILDBEARING_GROUPS))
        for total, values in zip(sums, (born, dead), strict=True):
            by_age = summed(women, "age", of_group, weight * values[of_group], cluster_and_size)
            total[: len(by_age)] = by_age[:, :CHILDBEARING_GROUPS]
        sums = sums.reshape(2, -1, LARGEST, CHILDBEARING_GROUPS)
        if women.cluster is None or design_effect != 1:
            sums = sums.sum(axis=1)
        yield _Population(
            labels=dict(zip(women.by, labels, strict=True)),
            date=date.year if date else None,
            sizes=sizes,
            born=sums[0],
            dead=sums[1],
        )


def _populations_of_tables(dataset: Dataset) -> Iterator[_Population]:
    dataset.require_sizes()
    populations = defaultdict(dict)
    for table in dataset.tables:
        labels = dict(table.labels)
        header = next((name for name in labels if header_key(name) == SIZE_COLUMN), None)
        if header is None or table.sex != "both" or table.counts.grouped_by != "age":
            cause = Text(
                "it needs both sexes' children, by age group and {size_column}",
                size_column=SIZE_COLUMN,
            )
            raise InputError(dataset.source, cause, Text("Give such a table, or a file of women"))
        size = labels.pop(header)
        if not re.fullmatch(r"[12]?\d( ?[-–] ?\d+|\+| (or|and) (more|over))?", size):
            remedy = Text("Write 1, 2, ... 10+, and leave out totals and codes")
            raise InputError(
                dataset.source, Text("{value} is not a family size", value=quoted(size)), remedy
            )
        sums = np.nan_to_num(padded(as_sums(table.counts), CHILDBEARING_GROUPS))
        born_and_dead = sums[1:3]
        populations[tuple(labels.items()), table.date][size] = born_and_dead
    for (labels, date), by_size in populations.items():
        born, dead = np.stack(list(by_size.values()), axis=1)
        yield _Population(labels=dict(labels), date=date, sizes=list(by_size), born=born, dead=dead)
