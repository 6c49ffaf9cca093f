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
from ...words.text import Text
from ..cautions import cautions
from ..checks.run import checks_made
from ..indirect.methods import CHANGING, METHODS, USUAL_METHODS
from ..indirect.run import analyse
from ..indirect.series import Series
from ..indirect.settings import Correction, Settings
from ..indirect.stored import stored_settings
from .points import UNDATED, Estimated, Point, Rate, Run, rate_from, size_of, unless_deathless

RIVALS = ("trussell", "palloni-heligman", "feeney", "feeney-worksheet", "brass")
"""The methods in the order of preference, which counts if the user names none."""
HARMLESS = (
    Flag.NO_DATE
    | Flag.MEAN_AGE_FROM_PARITIES
    | Flag.FEW_DEATHS
    | Flag.FEW_CLUSTERS
    | Flag.DERIVED_MULTIPLIERS
)
"""These flags do not keep an estimate out of the trend."""
_SHORTEST, _LONGEST = 2.0, 10.0


def years_averaged(years_before: float) -> float:
    """An estimate averages about as many years as it lies before the census, within limits."""
    return float(np.clip(years_before, _SHORTEST, _LONGEST))


def settings_of(study: Study, keys: SourceKeys, dataset: Dataset) -> Settings:
    correction = None
    if keys.correct or keys.marriage_age or keys.tfr:
        correction = Correction(marriage_age=keys.marriage_age, tfr=keys.tfr)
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
        correction=correction,
    )


def from_tables(
    dataset: Dataset, earlier: Sequence[Dataset], settings: Settings, keys: SourceKeys
) -> Estimated:
    """The estimates of one census or survey. ``earlier`` are the same file's other censuses."""
    whole = all_children(dataset)
    tables = [_with_earlier(table, keys.earlier_parity) for table in whole.tables]
    before = []
    if CHANGING in settings.methods:
        before = [table for census in earlier for table in all_children(census).tables]
    analysis = analyse(replace(whole, tables=(*before, *tables)), settings)
    every = [series for of_table in analysis.series[len(before) :] for series in of_table]
    by_run = {_run(series): _points(series) for series in every}
    run = _leading_run(by_run, settings, named=bool(keys.methods))
    table = next(series.table for series in every if _run(series) == run)

    by_age = tuple(table for table in dataset.tables if table.counts.grouped_by == "age")
    with_women = bool(by_age) and not np.isnan(by_age[0].counts.women).all()
    women, born = np.nansum(table.counts.women), np.nansum(table.counts.children_born)
    basis = Text("Children born and surviving: {born:n} births", born=born)
    checks, rivals = {}, {}
    if with_women:
        basis = Text(
            "Children born and surviving: {women:n} women, {born:n} births", women=women, born=born
        )
        checks = checks_made(replace(dataset, tables=by_age)).get((), {})
        if table.counts.grouped_by == "age":
            rivals = _rivals(table, settings)
    return Estimated(
        kind="indirect",
        basis=basis,
        heading=heading_of(table),
        run=run,
        date=table.date or UNDATED,
        points=by_run[run],
        by_run=by_run,
        rivals=rivals,
        tables=tables,
        settings=settings,
        checks=checks,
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
    """The table with the parities that its women had five years before, if the study gives any."""
    counts = table.counts
    if not parities or counts.grouped_by != "age":
        return table
    earlier = padded([0, *parities], len(counts.women))
    if (earlier >= counts.mean_parity).any() or (earlier < 0).any():
        cause = Text("each must lie between 0 and the parity of the next age group now")
        remedy = Text("Give those of five years before, from 15-19")
        raise InputError(setting("earlier_parity"), cause, remedy)
    sums = counts.women, counts.children_born, counts.children_dead, earlier * counts.women
    return replace(table, counts=Survivorship(*sums), by_cluster=None)


def _run(series: Series) -> Run:
    return series.method, series.estimates.family


def _leading_run(by_run: dict[Run, list[Point]], settings: Settings, named: bool) -> Run:
    """The run that goes into the trend.

    It is the user's first method that gives anything. If she names none, it is the first of ours
    that gives the most points.
    """
    usable = {run: sum(point.has("u5mr") for point in points) for run, points in by_run.items()}
    if (named or settings.methods != USUAL_METHODS) and not settings.takes_all:
        # A table by duration runs its own method, even where the usual four are named.
        places = {method: place for place, method in enumerate(settings.methods)}
        in_order = sorted(usable, key=lambda run: places.get(run[0], len(places)))
        return next((run for run in in_order if usable[run]), in_order[0])
    preferred = [run for method in RIVALS for run in usable if run[0] == method]
    return max([*preferred, *usable], key=lambda run: usable[run])


def _rivals(table: Table, settings: Settings) -> dict[Run, list[Point]]:
    """The points by every method and family, for the report's test of sensitivity."""
    settings = replace(settings, methods=RIVALS, families=["all"], decline=None, coefficients=None)
    without_clusters = Dataset(tables=(replace(table, by_cluster=None),))
    (every,) = analyse(without_clusters, settings).series
    return {_run(series): _points(series) for series in every}


def _points(series: Series) -> list[Point]:
    return unless_deathless([_point(series, group) for group in series.groups])


def _point(series: Series, group: int) -> Point:
    """The estimate of one group, which is the corrected one if there is one."""
    used = series
    if series.corrected and not math.isnan(series.corrected.estimates.q5[group]):
        used = series.corrected
    estimates = used.estimates
    counts = series.table.counts
    flags = series.flags(group)
    size = size_of(counts.children_born[group] / series.design_effect, Flag.FEW_DEATHS in flags)

    def rate(name: str, modelled: bool = False) -> Rate:
        values = [getattr(estimates, name)[group], *getattr(used.limits, name)[:, group]]
        return rate_from(values, size=size, modelled=modelled)

    years_before = float(estimates.years_before[group])
    age = float(estimates.x[group])
    point = Point(
        label=estimates.age_groups[group],
        date=(series.table.date or UNDATED) - years_before,
        years=years_averaged(years_before),
        rates={"u5mr": rate("q5"), "imr": rate("q1", modelled=True)},
        flags=flags,
        table={} if math.isnan(age) else {round(12 * age): rate("qx")},
    )
    reason = _reason_against_group(series.method, group, corrected=used is not series)
    return replace(point, left_out=reason or _reason_against_estimate(point))


def _reason_against_group(method: str, group: int, corrected: bool) -> Text | None:
    grouped_by = METHODS[method].grouped_by
    if grouped_by == "age" and group == 0:
        return Text("Mothers under 20")
    if METHODS[method].allows_for_young_mothers and group == 1:
        return Text("Mothers under 25")
    if grouped_by == "age" and group == 1 and not corrected:
        return Text("Mothers under 25, not corrected")
    if group == 0:
        return Text("Mostly first births")
    if group >= CHILDBEARING_GROUPS:
        return Text("Mothers aged 50 and over")
    return None


def _reason_against_estimate(point: Point) -> Text | None:
    rate = point.rate("u5mr")
    if rate.size == "withheld":
        return Text("Too few children")
    if doubts := cautions(point.flags & ~HARMLESS):
        return doubts[0].heading
    if math.isnan(point.date) or math.isnan(rate.value):
        return Text("No estimate")
    return None
