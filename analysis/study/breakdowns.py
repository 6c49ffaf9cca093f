"""One source's mortality by group: directly, by the mortality index, or by family size."""

import math
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from ...calc import Flag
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
from ...inputs.births.data import Histories
from ...inputs.study.keys import Names
from ...inputs.study.surface import breakdowns_setting
from ...inputs.study.topics import FAMILY_SIZE
from ...inputs.surfaces import setting
from ..choices import groups_within
from ..differentials.family_size import populations_of_women
from ..differentials.index import analyse_index
from ..differentials.settings import IndexSettings
from ..direct.run import analyse_births
from .direct import by_age, direct_settings, five_rates
from .groups import Breakdown, Group, Labels, compared, reference_of, sizes_of
from .points import Rate, SourceResult, size_of

RECALLED_MONTHS = 120
_USUAL_AGES = slice(2, 5)
"""25-39, for the index. Younger ones are biased, and older ones tell of long ago."""
_NO_DIFFERENTIALS = "In the study file, give breakdowns = [], and no areas"
_SIZES = {"1-2": 2, "3-4": 2, "5-6": 2, "7+": 4}


def breakdown(source: SourceResult, names: Names, as_areas: bool) -> Breakdown | None:
    """None where there is only one group. Areas are always set against all children."""
    if not source.evidence.parted:
        raise InputError(breakdowns_setting(), "rates cannot be broken down", "Leave it out")
    data = source.evidence.parted(names)
    if isinstance(data, BirthData):
        found = _direct(source, names, data, as_areas)
    elif names == (FAMILY_SIZE,) and isinstance(data, Women):
        found = _family_size(source, data)
    else:
        found = _indirect(source, names, data, as_areas)
    renamed = source.opened.renamed
    if len({tuple(renamed.get(own, own) for own in g.labels) for g in found.groups}) < len(
        found.groups
    ):
        cause = f"the labels give two groups of {' and '.join(names)} one name"
        raise InputError(setting("labels"), cause, "Give each its own: labels cannot join groups")
    return found if len(found.groups) > 1 else None


def _direct(source: SourceResult, names: Names, data: BirthData, as_areas: bool) -> Breakdown:
    settings = replace(direct_settings(source.opened.keys), periods=None, period_months=None)
    earliest = (
        source.found.date - RECALLED_MONTHS / 12 if isinstance(data, Histories) else -math.inf
    )
    if any(p.excluded and not p.date + p.years / 2 < earliest + 0.5 for p in source.found.points):
        cause = "the differentials would rest on years that are excluded"
        raise InputError(setting("exclude"), cause, _NO_DIFFERENTIALS)
    if isinstance(data, Histories):
        children = np.bincount(data.groups[data.groups >= 0], minlength=len(data.labels))
        if "birth_cohort" not in data.by:
            settings = replace(settings, periods=1, period_months=RECALLED_MONTHS)
    else:
        children = (data.counts.dead + data.counts.alive).sum(axis=1)  # pyright: ignore
    reference = reference_of(source, names[0], sizes_of(data.labels, children.tolist()), as_areas)
    if reference is not None:
        settings = replace(settings, references=[f"{data.by[0]}={reference}"])
    run = analyse_births(data, settings).runs[0].estimates
    rates = [five_rates(run.indicators, group, 0) for group in range(len(data.labels))]
    measure = "u5mr" if any(own["u5mr"].shown for own in rates) else "imr"
    assert isinstance(source.evidence.data, BirthData)
    whole = analyse_births(source.evidence.data, replace(settings, references=())).runs[0].estimates
    overall, c = five_rates(whole.indicators, 0, 0)[measure], run.contrasts
    cell = np.s_[:, 0, list(INDICATORS).index(measure)]
    contrasts = np.transpose([c.ratio[cell], c.ratio_lower[cell], c.ratio_upper[cell]]).tolist()
    date = source.found.date - float(whole.years_before[0, 0]) if settings.periods else math.nan
    found = Breakdown(
        names=names,
        source=source,
        measure=measure,
        groups=[],
        reference=reference,
        overall=overall,
        date=date,
    )
    found = compared(found, dict(zip(data.labels, rates, strict=True)), contrasts, set())
    if isinstance(data, Histories):
        return found
    tabled = [replace(own, table=by_age(run, i, 0)) for i, own in enumerate(found.groups)]
    return replace(found, groups=tabled)


def _indirect(
    source: SourceResult, names: Names, data: Women | Dataset, as_areas: bool
) -> Breakdown:
    given, method_family = source.found.settings, source.found.run[1]
    ages = _ages(source, data)
    settings = IndexSettings(
        family=method_family if method_family in COALE_DEMENY_FAMILIES else "west",
        ages=ages,
        design_effect=given.design_effect,
    )
    rows: dict[Labels, Any] = {}
    for section in analyse_index(data, settings).sections:
        labels = list(section.labels.values())
        if "sex" in names:
            labels.insert(names.index("sex"), str(section.rows[0]["sex"]))
        rows[tuple(labels)] = {k: math.nan if v is None else v for k, v in section.rows[0].items()}
    rates = {}
    for labels, row in rows.items():
        size = size_of(row["children_born"] / given.design_effect, "few-deaths" in row["flags"])
        under_five = Rate(row["q5"], row["q5_lower"], row["q5_upper"], size)
        rates[labels] = {"u5mr": under_five, "imr": Rate(row["q1"], size=size, modelled=True)}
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
    doubtful = {k for k, row in rows.items() if Flag.OUT_OF_LINE.codes[0] in row["flags"]}
    return compared(found, rates, None, doubtful)


def _ages(source: SourceResult, data: Women | Dataset) -> str:
    """The study's own; or else the first run of the usual ones that it does not exclude."""
    if isinstance(data, Women):
        way = next(iter(data.rows))
        labels = group_labels(way)[: usual_groups(way)]
    else:
        counts = min((table.counts for table in data.tables), key=lambda own: len(own.age_groups))
        way, labels = counts.grouped_by, counts.age_groups[: usual_groups(counts.grouped_by)]
    excluded = {point.label for point in source.found.points if point.excluded}
    if own := source.opened.keys.ages:
        if excluded & set(groups_within(setting("ages"), own, labels)):
            raise InputError(setting("ages"), "some of these are excluded", "Give others")
        return own
    for usual in (labels[_USUAL_AGES], labels[_USUAL_AGES.stop :]) if way == "age" else (labels,):
        for left_out, run in groupby(usual, key=excluded.__contains__):
            if not left_out:
                ends = "-".join(run).split("-")
                return f"{ends[0]}-{ends[-1]}"
    cause = "the differentials would rest on mothers who are excluded"
    raise InputError(setting("exclude"), cause, _NO_DIFFERENTIALS)


def _family_size(source: SourceResult, women: Women) -> Breakdown:
    effect = source.found.settings.design_effect
    (own,) = populations_of_women(women, effect)
    excluded = {point.label for point in source.found.points if point.excluded}
    ages = [i for i in range(2, CHILDBEARING_GROUPS) if AGE_GROUPS[i] not in excluded]
    if not ages or ages[-1] - ages[0] >= len(ages):
        cause = "family size needs a run of mothers aged 25 to 49 who are not excluded"
        raise InputError(setting("exclude"), cause, "Give breakdowns without it")
    born, dead = own.born[..., ages], own.dead[..., ages]
    bands = np.repeat(np.arange(len(_SIZES)), list(_SIZES.values()))
    risks, groups = pooled_risks(born, dead, bands, effect).tolist(), []
    for band, label in enumerate(_SIZES):
        births, deaths = (counts[..., bands == band, :].sum() for counts in (born, dead))
        risk = Rate(*risks[band], size=size_of(births / effect, deaths < FEWEST_DEATHS))  # pyright: ignore
        groups.append(Group((label,), {}, risk))
    names, span = (FAMILY_SIZE,), f"{15 + 5 * ages[0]}-{19 + 5 * ages[-1]}"
    return Breakdown(names=names, source=source, measure="risk", groups=groups, ages=span)
