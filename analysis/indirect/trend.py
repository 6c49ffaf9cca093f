"""Level and rate of decline: from successive censuses, and from a line fitted to each one."""

from collections.abc import Sequence
from itertools import pairwise

from ...calc.flags import any_of
from ...calc.indirect.survivorship import AGE_GROUPS
from ...calc.trends.least_squares import USUAL_GROUPS
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import quoted
from ...inputs.surfaces import offered, setting
from ...words.text import Text, listed
from ..cautions import flag_warnings
from ..choices import design_effect_notes, groups_within
from ..rows import Listing, Section
from .censuses import in_date_order, require_distinct
from .columns import trend_row
from .methods import AGE_COHORT, USUAL_METHODS
from .settings import Settings
from .stored import stored_settings
from .trend_measures import Period, Trend, least_squares, successive

TREND_METHODS = (*USUAL_METHODS, "brass", AGE_COHORT)
SHORTEST_GAP = 2
"""The fewest years between two censuses. Over a shorter time, a decline is all noise."""


def analyse_trend(
    dataset: Dataset,
    settings: Settings | None = None,
    *,
    at: Sequence[float] = (),
    over: Sequence[Period] = (),
    ages: str | None = None,
) -> Listing:
    """Estimate the level of mortality and its rate of decline.

    Each census gets a line that is fitted to its age groups. Each pair of successive censuses of
    one population is also compared.

    Parameters
    ----------
    dataset
        The dated tables of one census or of several.
    settings
        These choose the estimates by which successive censuses are compared. The default is
        Feeney's method of 1980.
    at
        The dates at which the level is wanted, as decimal years.
    over
        The periods over which the mean level is wanted. Each is a start and an end, as decimal
        years.
    ages
        The ages to which the line of each census is fitted, such as ``"20-49"``.

    Returns
    -------
    Listing
        A result with ``warnings``. :func:`records` gives its rows, which are those of the command
        ``trend``.

    Examples
    --------
    >>> from childmort.analysis import Settings, analyse_trend, records
    >>> from childmort.inputs import read_example
    >>> as_printed = Settings(methods=["feeney-worksheet"], form_rounding=True)
    >>> row = records(analyse_trend(read_example("gilbert-ellice"), as_printed))[6]
    >>> row["measure"], row["age_group"], round(1000 * row["q1"], 1)
    ('decline', '20-49', 3.7)
    """
    settings = settings or stored_settings(dataset, trend=True)
    dataset.require_sizes()
    _require_fit(dataset, settings)
    require_distinct(dataset.tables, dataset.source)
    groups = _groups_of_line(ages)
    if not at and "level_year" in dataset.choices:
        at = [float(dataset.choices["level_year"])]
    periods = [*((date, date) for date in at), *over]

    names = dict(zip(dataset.tables, dataset.names(), strict=True))
    sections, flagged = [], []
    for censuses in in_date_order(dataset.tables):
        trends: list[Trend] = []
        for earlier, later in pairwise(censuses):
            _require_apart(earlier, later, dataset.source)
            trends += [
                successive(earlier, later, settings, run, periods) for run in settings.runs()
            ]
        trends += [least_squares(table, settings, groups, periods) for table in censuses]
        rows = [trend_row(trend, measure) for trend in trends for measure in trend.measures]
        sections.append(Section(censuses[0].labels, rows))
        flags = any_of([measure.flags for trend in trends for measure in trend.measures])
        flagged.append((names[censuses[-1]], flags))
    warnings = [
        *dataset.warnings,
        *_unpaired_notes(dataset, settings),
        *design_effect_notes(dataset.clustered, settings.design_effect),
        *flag_warnings(flagged),
    ]
    return Listing(dataset.title or dataset.source, sections, warnings)


def _groups_of_line(ages: str | None) -> Sequence[str]:
    groups = groups_within(setting("ages"), ages, AGE_GROUPS) if ages else USUAL_GROUPS
    if len(groups) < 2:
        cause = Text("a line needs two age groups or more")
        raise InputError(setting("ages"), cause, Text("Give a wider range, such as 25-49"))
    return groups


def _require_fit(dataset: Dataset, settings: Settings) -> None:
    if set(settings.methods) - set(TREND_METHODS) or settings.correction:
        cause = Text("successive censuses are compared by the uncorrected methods for all ages")
        raise InputError(
            setting("method"), cause, Text("Use {choices}", choices=listed(TREND_METHODS, "or"))
        )
    if any(table.counts.grouped_by != "age" for table in dataset.tables):
        raise InputError(
            dataset.source,
            Text("a trend needs women by age"),
            Text("Give the column {name}", name="age_group"),
        )
    if any(table.date is None for table in dataset.tables):
        remedy = Text("Give {setting}", setting=setting("date"))
        if offered("earlier_date"):
            remedy = Text(
                "Give {date}, and with {earlier} also {earlier_date}",
                date=setting("date"),
                earlier=setting("earlier"),
                earlier_date=setting("earlier_date"),
            )
        raise InputError(dataset.source, Text("a trend needs the date of each census"), remedy)


def _require_apart(earlier: Table, later: Table, source: str) -> None:
    if (later.date or 0) - (earlier.date or 0) < SHORTEST_GAP:
        cause = Text(
            "two censuses lie less than {years} years apart ({date})",
            years=SHORTEST_GAP,
            date=later.date_text,
        )
        raise InputError(source, cause, Text("Check their dates, or give each by itself"))


def _unpaired_notes(dataset: Dataset, settings: Settings) -> list[str]:
    """A warning about the populations that are in one census only."""
    populations = in_date_order(dataset.tables)
    lone = [censuses[0] for censuses in populations if len(censuses) == 1]
    if len(lone) == len(populations) and settings.methods != ("feeney",):
        note = Text(
            "{method} chooses how two censuses are compared. A line for one is always Feeney's.",
            method=setting("method"),
        )
        return [note]
    years = {round(table.date or 0) for table in dataset.tables}
    if lone and len(years) > 1:
        names = [quoted(", ".join(table.labels.values()) or table.sex) for table in lone]
        return [
            Text(
                "{names}: in one census only, so there is nothing to compare.", names=listed(names)
            )
        ]
    return []
