"""One source's mortality by group: directly, by the mortality index, or by family size."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from ...calc import Flag
from ...calc.areas.deaths import USUAL_AGES, USUAL_MONTHS
from ...calc.arrays import ratio
from ...calc.differentials.family_size import pooled_risks
from ...calc.direct.results import INDICATORS
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.indirect.survivorship import (
    AGE_GROUPS,
    CHILDBEARING_GROUPS,
    group_labels,
    usual_groups,
)
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES
from ...inputs import BirthData, Dataset, InputError, Women
from ...inputs.births.data import AgeCounts, Histories
from ...inputs.study.evidence import Parted
from ...inputs.study.keys import Names
from ...inputs.study.surface import breakdowns_setting
from ...inputs.study.topics import FAMILY_SIZE
from ...inputs.surfaces import setting
from ...words.text import Text
from ..areas.counts import OneAreaError, counts_of_births, counts_of_tables, counts_of_women
from ..choices import groups_within
from ..differentials.family_size import populations_of_women
from ..differentials.index import analyse_index
from ..differentials.settings import IndexSettings
from ..direct.run import analyse_births
from .areas import CountedAreas
from .from_births import by_age, direct_settings, five_rates
from .groups import Breakdown, Group, Labels, compared, reference_of, sizes_of
from .points import Rate, SourceResult, size_of

RECALLED_MONTHS = USUAL_MONTHS
"""Direct differentials are measured over so many months before the survey."""
_NO_DIFFERENTIALS = Text("Give breakdowns = [], and no areas")
_SIZES = {"1-2": 2, "3-4": 2, "5-6": 2, "7+": 4}
"""The bands of family size, with the number of sizes in each."""


def breakdown(source: SourceResult, names: Names, as_areas: bool) -> Breakdown | None:
    """The source's mortality by these topics or columns, or None if there is only one group.

    With ``as_areas``, each group is compared with all the children.
    """
    data = _parted(source, names)
    if isinstance(data, BirthData):
        found = _direct(source, names, data, as_areas)
    elif names == (FAMILY_SIZE,) and isinstance(data, Women):
        found = _family_size(source, data)
    else:
        found = _indirect(source, names, data, as_areas)
    _require_distinct(source, names, [group.labels for group in found.groups])
    return found if len(found.groups) > 1 else None


def counted_areas(source: SourceResult, names: Names) -> CountedAreas | None:
    """The deaths of the source's areas, or None if there is only one area."""
    data = _parted(source, names)
    try:
        if isinstance(data, BirthData):
            _require_no_excluded_years(source, data)
            counts = counts_of_births(data, direct_settings(source.opened.keys))
        elif isinstance(data, Women):
            counts = counts_of_women(data, _index_settings(source, data))
        else:
            counts = counts_of_tables(data, source.evidence.as_read, _index_settings(source, data))
    except OneAreaError:
        return None
    _require_distinct(source, names, counts.labels)
    return CountedAreas(source, names, counts)


def _parted(source: SourceResult, names: Names) -> Parted:
    if not source.evidence.parted:
        raise InputError(
            breakdowns_setting(), Text("rates cannot be broken down"), Text("Leave it out")
        )
    return source.evidence.parted(names)


def _require_distinct(source: SourceResult, names: Names, groups: Sequence[Labels]) -> None:
    renamed = source.opened.renamed
    shown = {tuple(renamed.get(label, label) for label in labels) for labels in groups}
    if len(shown) < len(groups):
        cause = Text("the labels give two groups of {names:and} one name", names=names)
        raise InputError(
            setting("labels"), cause, Text("Give each its own: labels cannot join groups")
        )


def _direct(source: SourceResult, names: Names, data: BirthData, as_areas: bool) -> Breakdown:
    settings = replace(direct_settings(source.opened.keys), periods=None, period_months=None)
    _require_no_excluded_years(source, data)
    if isinstance(data, Histories) and "birth_cohort" not in data.by:
        settings = replace(settings, periods=1, period_months=RECALLED_MONTHS)
    reference = reference_of(source, names[0], sizes_of(data.labels, _children(data)), as_areas)
    references = [] if reference is None else [f"{data.by[0]}={reference}"]
    by_group = analyse_births(data, replace(settings, references=references)).runs[0].estimates
    assert isinstance(source.evidence.data, BirthData)
    whole = analyse_births(source.evidence.data, settings).runs[0].estimates

    rates = {
        labels: five_rates(by_group.indicators, group, 0)
        for group, labels in enumerate(data.labels)
    }
    measure = "u5mr" if any(of_group["u5mr"].shown for of_group in rates.values()) else "imr"
    cells = np.s_[:, 0, list(INDICATORS).index(measure)]
    contrasts = by_group.contrasts
    ratios = [contrasts.ratio[cells], contrasts.ratio_lower[cells], contrasts.ratio_upper[cells]]
    found = Breakdown(
        names=names,
        source=source,
        measure=measure,
        groups=[],
        reference=reference,
        overall=five_rates(whole.indicators, 0, 0)[measure],
        date=source.found.date - float(whole.years_before[0, 0]) if settings.periods else math.nan,
    )
    doubtful = rates.keys() if isinstance(data, Histories) and data.implausible else ()
    found = compared(found, rates, contrasts=np.transpose(ratios).tolist(), doubtful=doubtful)
    if isinstance(data, Histories):
        return found
    with_tables = [
        replace(group, table=by_age(by_group, index, 0)) for index, group in enumerate(found.groups)
    ]
    return replace(found, groups=with_tables)


def _children(data: BirthData) -> list[float]:
    """The number of children in each group."""
    if isinstance(data, Histories):
        return np.bincount(data.groups[data.groups >= 0], minlength=len(data.labels)).tolist()
    assert isinstance(data, AgeCounts)
    return (data.counts.dead + data.counts.alive).sum(axis=1).tolist()


def _require_no_excluded_years(source: SourceResult, data: BirthData) -> None:
    earliest = -math.inf
    if isinstance(data, Histories):
        earliest = source.found.date - RECALLED_MONTHS / 12
    for point in source.found.points:
        ends_before = point.date + point.years / 2 < earliest + 0.5
        if point.excluded and not ends_before:
            cause = Text("the differentials would rest on years that are excluded")
            raise InputError(setting("exclude"), cause, _NO_DIFFERENTIALS)


def _indirect(
    source: SourceResult, names: Names, data: Women | Dataset, as_areas: bool
) -> Breakdown:
    settings = _index_settings(source, data)
    design_effect, ages = settings.design_effect, settings.ages or ""
    rows = _index_rows(data, settings, names)
    rates = {}
    for labels, row in rows.items():
        size = size_of(row["children_born"] / design_effect, "few-deaths" in row["flags"])
        rates[labels] = {
            "u5mr": Rate(row["q5"], row["q5_lower"], row["q5_upper"], size),
            "imr": Rate(row["q1"], size=size, modelled=True),
        }
    sizes = sizes_of(list(rows), [row["children_born"] for row in rows.values()])
    largest = max(rows.values(), key=lambda row: row["children_dead"])
    found = Breakdown(
        names=names,
        source=source,
        measure="u5mr",
        groups=[],
        reference=reference_of(source, names[0], sizes, as_areas),
        # The index of all the women is 1.
        overall=Rate(float(ratio(largest["q5"], largest["index"]))),
        date=source.found.date - largest["years_before"],
        ages=ages if source.found.tables[0].counts.grouped_by == "age" else "",
    )
    doubtful = {labels for labels, row in rows.items() if Flag.OUT_OF_LINE.codes[0] in row["flags"]}
    return compared(found, rates, doubtful=doubtful)


def _index_settings(source: SourceResult, data: Women | Dataset) -> IndexSettings:
    _, family = source.found.run
    return IndexSettings(
        family=family if family in COALE_DEMENY_FAMILIES else "west",
        ages=_ages(source, data),
        design_effect=source.found.settings.design_effect,
    )


def _index_rows(
    data: Women | Dataset, settings: IndexSettings, names: Names
) -> dict[Labels, dict[str, Any]]:
    """Each group's row of the command ``index``, with NaN for a value that does not exist."""
    rows = {}
    for section in analyse_index(data, settings).sections:
        (row,) = section.rows
        labels = list(section.labels.values())
        if "sex" in names:
            labels.insert(names.index("sex"), str(row["sex"]))
        rows[tuple(labels)] = {
            name: math.nan if value is None else value for name, value in row.items()
        }
    return rows


def _excluded_labels(source: SourceResult) -> set[str]:
    return {point.label for point in source.found.points if point.excluded}


def _ages(source: SourceResult, data: Women | Dataset) -> str:
    """The ages that the study names, or else the first run of usual ones that are not excluded."""
    if isinstance(data, Women):
        way = next(iter(data.rows))
        labels = group_labels(way)[: usual_groups(way)]
    else:
        shortest = min(data.tables, key=lambda table: len(table.counts.age_groups)).counts
        way = shortest.grouped_by
        labels = shortest.age_groups[: usual_groups(way)]
    excluded = _excluded_labels(source)
    if named := source.opened.keys.ages:
        if excluded & set(groups_within(setting("ages"), named, labels)):
            raise InputError(
                setting("ages"), Text("some of these are excluded"), Text("Give others")
            )
        return named

    choices = [labels[USUAL_AGES], labels[USUAL_AGES.stop :]] if way == "age" else [labels]
    for choice in choices:
        for is_excluded, run in groupby(choice, key=lambda label: label in excluded):
            if not is_excluded:
                ends = "-".join(run).split("-")
                return f"{ends[0]}-{ends[-1]}"
    cause = Text("the differentials would rest on mothers who are excluded")
    raise InputError(setting("exclude"), cause, _NO_DIFFERENTIALS)


def _family_size(source: SourceResult, women: Women) -> Breakdown:
    design_effect = source.found.settings.design_effect
    (population,) = populations_of_women(women, design_effect)
    excluded = _excluded_labels(source)
    ages = [age for age in range(2, CHILDBEARING_GROUPS) if AGE_GROUPS[age] not in excluded]
    if not ages or ages != list(range(ages[0], ages[-1] + 1)):
        cause = Text("family size needs a run of mothers aged 25 to 49 who are not excluded")
        raise InputError(setting("exclude"), cause, Text("Give breakdowns without it"))
    born, dead = population.born[..., ages], population.dead[..., ages]
    bands = np.repeat(np.arange(len(_SIZES)), list(_SIZES.values()))
    risks = pooled_risks(born, dead, bands, design_effect).tolist()
    groups = []
    for band, label in enumerate(_SIZES):
        births, deaths = born[..., bands == band, :].sum(), dead[..., bands == band, :].sum()
        size = size_of(births / design_effect, deaths < FEWEST_DEATHS)
        risk, lower, upper = risks[band]
        groups.append(Group(labels=(label,), rates={}, ratio=Rate(risk, lower, upper, size)))
    return Breakdown(
        names=(FAMILY_SIZE,),
        source=source,
        measure="risk",
        groups=groups,
        ages=f"{15 + 5 * ages[0]}-{19 + 5 * ages[-1]}",
    )
