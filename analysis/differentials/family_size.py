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
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS, as_sums
from ...inputs import Dataset, InputError, Women
from ...inputs.errors import quoted
from ...inputs.parsing.headers import header_key
from ...inputs.surfaces import setting
from ...inputs.women.tabulate import jackknife_groups, summed
from ..cautions import flag_warnings
from ..choices import design_effect_notes, require_design_effect
from ..rows import Listing, Record, Section, number

SIZE_COLUMN = "family_size"
LARGEST = 10
"""Larger families are counted with this one."""


@dataclass(frozen=True, eq=False)
class _Population:
    labels: Mapping[str, str]
    date: float | None
    sizes: list[str]
    born: Floats
    dead: Floats
    """By any clusters, then by size and age group."""


def analyse_family_size(data: Women | Dataset, *, design_effect: float = 1.0) -> Listing:
    """The rows of ``childmort family-size``. Tables must have been read by ``family_size``."""
    require_design_effect(design_effect)
    populations = (
        populations_of_women(data, design_effect) if isinstance(data, Women) else _of_tables(data)
    )
    sections, flagged = [], []
    for own in populations:
        risks = calc.family_size_risks(own.born, own.dead, design_effect=design_effect)
        born, dead = (c.reshape(-1, *c.shape[-2:]).sum(axis=0) for c in (own.born, own.dead))
        young = np.arange(CHILDBEARING_GROUPS) == 0
        flags = raised({Flag.YOUNG_MOTHERS: young, Flag.FEW_DEATHS: dead < FEWEST_DEATHS})
        if own.born.ndim == 3:
            flags = flags | few_clusters(np.count_nonzero(own.born, axis=0))
        columns = {"children_born": born, "children_dead": dead, **vars(risks)}
        rows: list[Record] = [
            {"age_group": AGE_GROUPS[age], SIZE_COLUMN: own.sizes[size]}
            | {name: number(values[size, age]) for name, values in columns.items()}
            | {"census_date": own.date, "flags": ";".join(Flag(int(flags[size, age])).codes)}
            for age, size in np.argwhere(born.T > 0).tolist()
        ]
        sections.append(Section(own.labels, rows))
        flagged.append((", ".join(own.labels.values()), any_of(flags[born > 0])))
    if not any(section.rows for section in sections):
        raise InputError(data.source, "these women have no children", "Check the columns")
    notes = design_effect_notes(isinstance(data, Women) and data.cluster is not None, design_effect)
    warnings = [*data.warnings, *notes, *flag_warnings(flagged)]
    return Listing(data.title or data.source, sections, warnings)


def populations_of_women(women: Women, design_effect: float) -> Iterator[_Population]:
    if list(women.children) != ["both"] or "age" not in women.rows:
        cause = "a family's size counts boys and girls together, by the mother's age"
        raise InputError(women.source, cause, f"Leave out {setting('by', 'sex')}")
    born, dead = women.children["both"]
    size = np.clip(born - 1, 0, LARGEST - 1).astype(np.int64)
    sizes = [*map(str, range(1, LARGEST)), f"{LARGEST}+"]
    parts = members(women.group, len(women.labels))
    for own, labels, date in zip(parts, women.labels, women.dates, strict=True):
        cluster, weight = jackknife_groups(women, own), women.scaled(own)
        sums = np.zeros((2, (cluster.max() + 1) * LARGEST, CHILDBEARING_GROUPS))
        for total, values in zip(sums, (born, dead), strict=True):
            found = summed(women, "age", own, weight * values[own], cluster * LARGEST + size[own])
            total[: len(found)] = found[:, :CHILDBEARING_GROUPS]
        sums = sums.reshape(2, -1, LARGEST, CHILDBEARING_GROUPS)
        sums = sums.sum(axis=1) if women.cluster is None or design_effect != 1 else sums
        yield _Population(
            dict(zip(women.by, labels, strict=True)), date and date.year, sizes, *sums
        )


def _of_tables(dataset: Dataset) -> Iterator[_Population]:
    dataset.require_sizes()
    populations = defaultdict(dict)
    for table in dataset.tables:
        labels = dict(table.labels)
        size = labels.pop(next((n for n in labels if header_key(n) == SIZE_COLUMN), ""), None)
        if size is None or table.sex != "both" or table.counts.grouped_by != "age":
            cause = f"it needs both sexes' children, by age group and {SIZE_COLUMN}"
            raise InputError(dataset.source, cause, "Give such a table, or a file of women")
        if not re.fullmatch(r"[12]?\d( ?[-–] ?\d+|\+| (or|and) (more|over))?", size):
            cause = f"{quoted(size)} is not a family size"
            raise InputError(
                dataset.source, cause, "Write 1, 2, ... 10+, and leave out totals and codes"
            )
        sums = np.nan_to_num(padded(as_sums(table.counts), CHILDBEARING_GROUPS))
        populations[tuple(labels.items()), table.date][size] = sums[1:3]
    for (labels, date), sizes in populations.items():
        born, dead = np.stack(list(sizes.values()), axis=1)
        yield _Population(dict(labels), date, list(sizes), born, dead)
