"""A report's areas: smoothed, scaled to the combined trend, and followed from census to census."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...calc import Flag
from ...calc.areas.joining import change_over, joined_ratio
from ...calc.areas.rates import area_changes, scaled_rates
from ...calc.arrays import Floats, floats
from ...calc.differentials.ratios import independent_ratio
from ...inputs.maps import Outlines
from ...inputs.parsing.words import name_key
from ...inputs.study.keys import Names
from ...inputs.summary.totals import SAME_CENSUS
from ...words.text import Text
from ..areas.counts import AreaCounts
from ..areas.smoothing import smoothed
from .groups import Breakdown, Group
from .points import Rate, SourceResult, rate_from, size_of
from .trend import Trend

MEASURE = "u5mr"


@dataclass(frozen=True, eq=False, kw_only=True)
class Area(Group):
    """One area. Its ``ratio`` is smoothed, and is to the national rate. All limits are 95%.

    No area is withheld. The ``size`` of its rates is "small" if it has few children or deaths.
    """

    raw: Rate
    """Its under-five mortality before smoothing, on the same scale as ``rate``, without limits."""
    raw_ratio: float
    """Its deaths over its expected deaths. It is NaN if it has no children."""
    with_national_error: Rate
    """The same as ``rate``, with limits that always carry the error of the national rate."""
    rank: int
    """1 is the highest mortality. Doubtful areas have a rank too."""
    rank_lower: int
    rank_upper: int
    chance_above: float
    """The chance that its mortality is above the national rate."""
    deaths: float
    expected: float
    """The deaths that it would have had at the national mortality."""
    change: Rate = Rate()  # noqa: RUF009
    """Its rate over that in ``Areas.earlier``. The limits carry the national change's error."""
    relative_change: Rate = Rate()  # noqa: RUF009
    """Its change over the national change. Below 1, it did better than the nation."""
    earlier: "Area | None" = None
    """The same area in ``Areas.earlier``."""

    @property
    def rate(self) -> Rate:
        """Its smoothed under-five mortality, which is also in ``rates``."""
        return self.rates[MEASURE]


@dataclass(frozen=True, eq=False, kw_only=True)
class Areas(Breakdown):
    """The areas of one source, in the order of its data.

    ``overall`` is the national rate at ``date``, with its limits. The areas' rates average to it,
    weighted by their expected deaths.
    """

    groups: Sequence[Area]
    on_trend: bool
    """Whether ``overall`` is the combined trend's. Without a trend or a date it is the source's."""
    source_rate: Rate
    """The source's own rate for all the areas together."""
    limits_carry_error: bool
    """Whether the limits of each ``Area.rate`` carry the error of ``overall``.

    They never carry the trend's, which is common to all the areas and would hide their gaps.
    """
    towards_regions: bool
    """Whether the areas were also smoothed towards the larger regions that hold them."""
    towards_neighbours: bool
    """Whether they were also smoothed towards their neighbours on the map."""
    shared_rates: Mapping[str, float] = field(default_factory=dict)
    """For each key of ``Outlines.shared``, the rate of the areas in that outline together."""
    earlier: "Areas | None" = None
    """The same areas in the census or survey before, if the study has them."""
    national_change: Rate = Rate()  # noqa: RUF009
    """``overall`` over that of ``earlier``."""


@dataclass(frozen=True, eq=False)
class CountedAreas:
    """The areas of one source, before they are smoothed."""

    source: SourceResult
    names: Names
    counts: AreaCounts


def smoothed_areas(
    counted: CountedAreas, trend: Trend | None, outlines: Outlines | None, shown: Sequence[str]
) -> Areas:
    """``shown`` has each area's name in the report, by which ``outlines`` knows it."""
    source, counts = counted.source, counted.counts
    found, model = counts.found, smoothed(counts, outlines, shown)
    date = source.found.date - found.years_before
    source_rate = rate_from(found.q5)
    if math.isnan(date):
        trend = None
    overall = trend.at(date) if trend else source_rate
    whole = _as_array(overall)
    carried = trend is None and not math.isnan(overall.lower)
    rates = scaled_rates(model.with_limits, whole, with_its_error=carried).T.tolist()
    in_full = scaled_rates(model.with_limits, whole, with_its_error=True).T.tolist()
    raw = scaled_rates(model.ratio_raw[None], whole, with_its_error=False)[0]
    ratios = model.with_limits.T.tolist()
    groups = []
    for index, (labels, flags) in enumerate(zip(counts.labels, counts.flags.tolist(), strict=True)):
        children = found.children[index] / found.design_effect[index]
        is_ample = size_of(children, Flag.FEW_DEATHS in Flag(flags)) == "ample"
        size = "ample" if is_ample else "small"
        groups.append(
            Area(
                labels=labels,
                rates={MEASURE: rate_from(rates[index], size=size)},
                ratio=rate_from(ratios[index], size=size),
                doubtful=bool(Flag(flags) & (Flag.OUT_OF_LINE | Flag.IMPLAUSIBLE_HISTORY)),
                raw=Rate(float(raw[index]), size=size),
                raw_ratio=float(model.ratio_raw[index]),
                with_national_error=rate_from(in_full[index], size=size),
                rank=int(model.rank[index]),
                rank_lower=int(model.rank_lower[index]),
                rank_upper=int(model.rank_upper[index]),
                chance_above=float(model.chance_above[index]),
                deaths=float(found.deaths[index]),
                expected=float(found.expected[index]),
            )
        )
    place = {name: index for index, name in enumerate(shown)}
    shared_rates = {}
    for outline, members in outlines.shared.items() if outlines else ():
        rows = [place[name] for name in members]
        together = joined_ratio(model.ratio[rows], model.share[rows])
        shared_rates[outline] = overall.scaled(together).value
    return Areas(
        names=counted.names,
        source=source,
        measure=MEASURE,
        groups=groups,
        overall=overall,
        date=date,
        ages=counts.ages if counts.grouped_by == "age" else "",
        on_trend=trend is not None,
        source_rate=source_rate,
        limits_carry_error=carried,
        towards_regions=any(name.startswith("parents") for name in model.spreads),
        towards_neighbours="map" in model.spreads,
        shared_rates=shared_rates,
    )


def with_changes(every: Sequence[Areas], trend: Trend | None) -> tuple[list[Areas], list[str]]:
    """Each set of areas with its change since the latest earlier one, and any warnings.

    The two must have the same areas, since a district that was split may keep its name.
    """
    found, warnings = [], []
    for later in every:
        before = [
            areas
            for areas in every
            if areas.date <= later.date - SAME_CENSUS
            and areas.source.found.date <= later.source.found.date - SAME_CENSUS
        ]
        keys = set(_by_name(later))
        same = [areas for areas in before if set(_by_name(areas)) == keys]
        if same and len(keys) == len(later.groups):
            later = _changed(later, max(same, key=lambda areas: areas.date), trend)
        elif any(areas.names == later.names for areas in before):
            warnings.append(
                Text(
                    "no change is given by {names:and}, because the sources do not have the "
                    "same areas. If only their names differ, rename them under [labels].",
                    names=later.names,
                )
            )
        found.append(later)
    return found, warnings


def _by_name(areas: Areas) -> dict[tuple[str, ...], Area]:
    renamed = areas.source.opened.renamed
    return {
        tuple(name_key(renamed.get(label, label)) for label in area.labels): area
        for area in areas.groups
    }


def _changed(later: Areas, earlier: Areas, trend: Trend | None) -> Areas:
    by_name = _by_name(earlier)
    before = [by_name[name] for name in _by_name(later)]
    whole = independent_ratio(_as_array(later.overall), _as_array(earlier.overall))
    if trend:
        reduction = trend.change(earlier.date, later.date).reduction
        whole[1:] = change_over(later.date - earlier.date, _as_array(reduction))[1:]
    ratios = [
        np.transpose([_as_array(area.ratio) for area in areas]) for areas in (before, later.groups)
    ]
    changes = area_changes(ratios[0], ratios[1], whole).T.tolist()
    relative = area_changes(ratios[0], ratios[1]).T.tolist()
    groups = [
        replace(
            area,
            earlier=before[index],
            change=rate_from(changes[index]),
            relative_change=rate_from(relative[index]),
        )
        for index, area in enumerate(later.groups)
    ]
    return replace(later, groups=groups, earlier=earlier, national_change=rate_from(whole))


def _as_array(rate: Rate) -> Floats:
    return floats([rate.value, rate.lower, rate.upper])
