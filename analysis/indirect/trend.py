"""Level and rate of decline: from successive censuses, and from a line fitted to each one."""

from collections.abc import Sequence
from itertools import pairwise

from ...calc.flags import any_of
from ...calc.indirect.survivorship import AGE_GROUPS
from ...calc.trends.least_squares import USUAL_GROUPS
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import listed, quoted
from ...inputs.surfaces import offered, setting
from ..cautions import flag_warnings
from ..choices import design_effect_notes, groups_within
from ..rows import Listing, Record, Section, number, with_limits
from .censuses import in_date_order, require_distinct
from .methods import USUAL_METHODS
from .settings import Settings
from .stored import stored_settings
from .trend_measures import Period, Trend, least_squares, successive

TREND_METHODS = (*USUAL_METHODS, "brass")
SHORTEST_GAP = 2
"""Years between censuses. Over less, a rate of decline is all noise."""


def analyse_trend(
    dataset: Dataset,
    settings: Settings | None = None,
    *,
    at: Sequence[float] = (),
    over: Sequence[Period] = (),
    ages: str | None = None,
) -> Listing:
    """The rows of ``childmort trend``. ``at`` and ``over`` ask for levels, in decimal years.

    ``settings`` choose the estimates that successive censuses compare; the default is Feeney's of
    1980. ``ages``, such as "20-49", are those to which each census's own line is fitted.
    """
    settings = settings or stored_settings(dataset, trend=True)
    dataset.require_sizes()
    _require_fit(dataset, settings)
    require_distinct(dataset.tables, dataset.source)
    groups = groups_within(setting("ages"), ages, AGE_GROUPS) if ages else USUAL_GROUPS
    if len(groups) < 2:
        raise InputError(
            setting("ages"), "a line needs two age groups or more", "Give 25-49, for one"
        )
    at = at or [float(dataset.choices[name]) for name in ["level_year"] if name in dataset.choices]
    periods = [*((date, date) for date in at), *over]
    names, sections, flagged = dict(zip(dataset.tables, dataset.names(), strict=True)), [], []
    for own in in_date_order(dataset.tables):
        trends: list[tuple[Table | None, Table, str, Trend]] = []
        for earlier, later in pairwise(own):
            if (later.date or 0) - (earlier.date or 0) < SHORTEST_GAP:
                cause = f"two censuses lie less than {SHORTEST_GAP} years apart ({later.date_text})"
                raise InputError(dataset.source, cause, "Check their dates, or give each by itself")
            trends += [
                (earlier, later, run[0], successive((earlier, later), settings, run, periods))
                for run in settings.runs()
            ]
        trends += [(None, t, "feeney", least_squares(t, settings, groups, periods)) for t in own]
        sections.append(Section(own[0].labels, [row for one in trends for row in _rows(*one)]))
        flagged.append((names[own[-1]], any_of([m.flags for t in trends for m in t[3].measures])))
    notes = _unpaired(dataset, settings) + design_effect_notes(
        dataset.clustered, settings.design_effect
    )
    warnings = [*dataset.warnings, *notes, *flag_warnings(flagged)]
    return Listing(dataset.title or dataset.source, sections, warnings)


def _require_fit(dataset: Dataset, settings: Settings) -> None:
    if set(settings.methods) - set(TREND_METHODS) or settings.correction:
        cause = "successive censuses are compared by the uncorrected methods for all ages"
        raise InputError(setting("method"), cause, f"Use {listed(TREND_METHODS, 'or')}")
    if any(table.counts.grouped_by != "age" for table in dataset.tables):
        raise InputError(dataset.source, "a trend needs women by age", "Give the column age_group")
    if any(table.date is None for table in dataset.tables):
        remedy = f"Give {setting('date')}"
        if offered("earlier_date"):
            remedy += f", and with {setting('earlier')} also {setting('earlier_date')}"
        raise InputError(dataset.source, "a trend needs the date of each census", remedy)


def _unpaired(dataset: Dataset, settings: Settings) -> list[str]:
    populations = in_date_order(dataset.tables)
    lone = [own[0] for own in populations if len(own) == 1]
    if len(lone) == len(populations) and settings.methods != ("feeney",):
        return [
            f"{setting('method')} chooses how two censuses are compared. "
            "A line for one is always Feeney's."
        ]
    names = [quoted(", ".join(table.labels.values()) or table.sex) for table in lone]
    note = f"{listed(names)}: in one census only, so there is nothing to compare."
    return [note] * (bool(lone) and len({round(t.date or 0) for t in dataset.tables}) > 1)


def _rows(earlier: Table | None, table: Table, method: str, trend: Trend) -> list[Record]:
    rows = []
    for measure in trend.measures:
        row: Record = {
            "sex": table.sex,
            "approach": "successive" if earlier else "least-squares",
            "method": method,
            "family": trend.family,
            "earlier_date": earlier.date if earlier else None,
            "census_date": table.date,
            "measure": measure.name,
            "age_group": measure.ages,
            "start": number(measure.start),
            "end": number(measure.end),
        }
        for rate, values in zip(("q1", "q5"), trend.limits(measure).T, strict=True):
            row |= with_limits(rate, values)
        rows.append(row | {"flags": ";".join(measure.flags.codes)})
    return rows
