"""A census's or a survey's children born and surviving, as dated points."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...calc import Flag, Survivorship
from ...calc.arrays import padded
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS
from ...inputs import Dataset, InputError, Table, read_standard
from ...inputs.study.keys import SourceKeys, Study
from ...inputs.summary.totals import all_children
from ...inputs.surfaces import setting
from ..cautions import cautions
from ..checks.run import checks_made
from ..indirect.methods import CHANGING, USUAL_METHODS
from ..indirect.run import analyse
from ..indirect.series import Series
from ..indirect.settings import Correction, Settings
from ..indirect.stored import stored_settings
from ..text import Text
from .points import UNDATED, Estimated, Point, Rate, Run, size_of, unless_deathless

RIVALS = ("trussell", "palloni-heligman", "feeney", "feeney-worksheet", "brass")
"""In the order of preference, where the user gives none."""
HARMLESS = (
    Flag.NO_DATE
    | Flag.MEAN_AGE_FROM_PARITIES
    | Flag.FEW_DEATHS
    | Flag.FEW_CLUSTERS
    | Flag.DERIVED_MULTIPLIERS
)
_SHORTEST, _LONGEST = 2.0, 10.0


def years_averaged(years_before: float) -> float:
    """An estimate averages about as many years as it lies before the census, within limits."""
    return float(np.clip(years_before, _SHORTEST, _LONGEST))


def settings_of(study: Study, keys: SourceKeys, dataset: Dataset) -> Settings:
    known = {"marriage_age": keys.marriage_age, "tfr": keys.tfr}
    return stored_settings(
        dataset,
        methods=keys.methods or None,
        families=keys.families or None,
        convert=keys.convert,
        mean_age=keys.mean_age,
        form_rounding=keys.form_rounding or None,
        standard=read_standard(study.data(keys.standard)) if keys.standard else None,
        design_effect=keys.design_effect,
        decline=keys.decline,
        correction=Correction(**known) if keys.correct or any(known.values()) else None,  # pyright: ignore
    )


def from_tables(
    dataset: Dataset, earlier: Sequence[Dataset], settings: Settings, keys: SourceKeys
) -> Estimated:
    """``earlier`` are the same file's other censuses."""
    whole = all_children(dataset)
    tables = [_with_earlier(table, keys.earlier_parity) for table in whole.tables]
    before = [t for own in earlier for t in all_children(own).tables] * (
        CHANGING in settings.methods
    )
    analysis = analyse(replace(whole, tables=(*before, *tables)), settings)
    every = [series for own in analysis.series[len(before) :] for series in own]
    by_run = {_run(series): _points(series) for series in every}
    run = _lead(by_run, settings, bool(keys.methods))
    table = next(series.table for series in every if _run(series) == run)
    counts, by_age = table.counts, [t for t in dataset.tables if t.counts.grouped_by == "age"]
    with_women = bool(by_age) and not np.isnan(by_age[0].counts.women).all()
    sizes = {"women": np.nansum(counts.women), "born": np.nansum(counts.children_born)}
    basis = Text("Children born and surviving: {born:n} births", **sizes)
    if with_women:
        basis = Text("Children born and surviving: {women:n} women, {born:n} births", **sizes)
    checks = checks_made(replace(dataset, tables=tuple(by_age))) if with_women else {}
    return Estimated(
        kind="indirect",
        basis=basis,
        heading=heading_of(table),
        run=run,
        date=table.date or UNDATED,
        points=by_run[run],
        by_run=by_run,
        rivals=_rivals(table, settings) if with_women and counts.grouped_by == "age" else {},
        tables=tables,
        settings=settings,
        checks=checks.get((), {}),
        clustered=any(series.jackknifed.any() for series in every),
        warnings=analysis.warnings,
        sex=table.sex,
    )


def heading_of(table: Table) -> Text:
    return {
        "age": Text("Age of mothers"),
        "first-birth": Text("Years since the first birth"),
        "marriage": Text("Years since marriage"),
    }[table.counts.grouped_by]


def _with_earlier(table: Table, parities: Sequence[float]) -> Table:
    counts = table.counts
    if not parities or counts.grouped_by != "age":
        return table
    earlier = padded([0, *parities], len(counts.women))
    if (earlier >= counts.mean_parity).any() or (earlier < 0).any():
        cause = "each must lie between 0 and the parity of the next age group now"
        raise InputError(
            setting("earlier_parity"), cause, "Give those of five years before, from 15-19"
        )
    sums = counts.women, counts.children_born, counts.children_dead, earlier * counts.women
    return replace(table, counts=Survivorship(*sums), by_cluster=None)


def _run(series: Series) -> Run:
    return series.method, series.estimates.family


def _lead(by_run: dict[Run, list[Point]], settings: Settings, named: bool) -> Run:
    """The user's first method that gives anything; or of ours, the first that gives the most."""
    usable = {run: sum(point.has("u5mr") for point in own) for run, own in by_run.items()}
    if (named or settings.methods != USUAL_METHODS) and not settings.takes_all:
        # A table by duration runs its own method, even where the usual four are named.
        places = {method: place for place, method in enumerate(settings.methods)}
        return max(usable, key=lambda run: (usable[run] > 0, -places.get(run[0], len(places))))
    preferred = [run for method in RIVALS for run in usable if run[0] == method]
    return max([*preferred, *usable], key=usable.__getitem__)


def _rivals(table: Table, settings: Settings) -> dict[Run, list[Point]]:
    every = {"methods": RIVALS, "families": ["all"], "decline": None, "coefficients": None}
    plain = Dataset(tables=(replace(table, by_cluster=None),))
    return {_run(s): _points(s) for s in analyse(plain, replace(settings, **every)).series[0]}


def _points(series: Series) -> list[Point]:
    return unless_deathless([_point(series, group) for group in series.groups])


def _point(series: Series, group: int) -> Point:
    flags, counts = series.flags(group), series.table.counts
    corrected = series.corrected and not math.isnan(series.corrected.estimates.q5[group])
    own = series.corrected if series.corrected and corrected else series
    e, births = own.estimates, counts.children_born[group] / series.design_effect
    size = size_of(births, Flag.FEW_DEATHS in flags)

    def rate(name: str, modelled: bool = False) -> Rate:
        limits = getattr(own.limits, name)[:, group].tolist()
        return Rate(float(getattr(e, name)[group]), *limits, size=size, modelled=modelled)  # pyright: ignore

    rates, years_before = (
        {"u5mr": rate("q5"), "imr": rate("q1", True)},
        float(e.years_before[group]),
    )
    by_age, doubts = counts.grouped_by == "age", cautions(flags & ~HARMLESS)
    reasons = [
        (by_age and group == 0, Text("Mothers under 20")),
        (by_age and group == 1 and not corrected, Text("Mothers under 25, not corrected")),
        (not by_age and group == 0, Text("Mostly first births")),
        (group >= CHILDBEARING_GROUPS, Text("Mothers aged 50 and over")),
        (size == "withheld", Text("Too few children")),
        *((True, Text(doubt.heading)) for doubt in doubts),
        (math.isnan(years_before + rates["u5mr"].value), Text("No estimate")),
    ]
    x = float(e.x[group])
    return Point(
        label=e.age_groups[group],
        date=(series.table.date or UNDATED) - years_before,
        years=years_averaged(years_before),
        rates=rates,
        flags=flags,
        left_out=next((reason for holds, reason in reasons if holds), None),
        table={} if math.isnan(x) else {round(12 * x): rate("qx")},
    )
