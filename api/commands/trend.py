"""The function trend."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...analysis.indirect.stored import stored_settings
from ...analysis.indirect.trend import analyse_trend
from ...calc import Standard
from ...inputs.errors import InputError, quoted
from ...inputs.parsing.dates import read_date
from ...inputs.source import Data
from ...inputs.surfaces import setting
from ...words.text import Text
from ..arguments import Date, Names, Pairs, names, several
from ..calling import public
from ..given import GivenData, given_settings
from ..results import Result, listing_result
from ..text.trends import trend_text


@public
def trend(
    data: Data | None = None,
    *,
    example: str | None = None,
    earlier: Data | None = None,
    earlier_date: Date | None = None,
    earlier_sheet: str | None = None,
    at: Date | Sequence[Date] | None = None,
    over: Names | None = None,
    ages: str | None = None,
    method: Names | None = None,
    date: Date | None = None,
    family: Names | None = None,
    sex: str | None = None,
    convert: str | None = None,
    mean_age: float | None = None,
    form_rounding: bool = False,
    standard: Data | Standard | None = None,
    design_effect: float | None = None,
    by: Names | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Names | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    not_stated: str | None = None,
    calendar: str | None = None,
) -> Result:
    """The level and rate of decline, from one census or from successive ones.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        As for `estimate`. It may hold several censuses, with a column of dates.
    at : date or list of dates, optional
        Add the level at each of these dates.
    over : str or list of str, optional
        Add the mean level over whole years, such as "1965-1969".
    ages : str, optional
        The mothers' ages to which each census's line is fitted. Default: "25-49".
    method : str or list of str, optional
        The estimates to compare: "feeney" (the default), "feeney-worksheet", "trussell",
        "palloni-heligman", "brass" or "maternal-age-cohort".
    earlier, earlier_date, earlier_sheet : optional
        An earlier census, as for `estimate`.
    family, convert, mean_age, form_rounding, standard, design_effect : optional
        The methods' settings, as for `estimate`.
    example, date, sex, by, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Result
        A row for each level and each decline.

    Examples
    --------
    Feeney (1976) found a fall of 3.7 infant deaths per 1,000 a year in these islands:

    >>> import childmort
    >>> result = childmort.trend(
    ...     example="gilbert-ellice", method="feeney-worksheet", form_rounding=True
    ... )
    >>> row = result.to_records()[6]
    >>> row["measure"], row["age_group"], round(1000 * row["q1"], 1)
    ('decline', '20-49', 3.7)
    """
    arguments = dict(locals())
    chosen = given_settings(arguments)
    dates = [read_date(setting("at"), given) for given in several(at)]
    periods = [_period(given) for given in names(over)]
    dataset = GivenData.among(arguments).dataset()
    settings = stored_settings(dataset, trend=True, **chosen)
    years = [when.year for when in dates]
    listing = analyse_trend(dataset, settings, at=years, over=periods, ages=ages)
    notes = [when.note for when in dates if when.note]
    listing = replace(listing, warnings=[*listing.warnings, *notes])
    return listing_result(
        "trend", listing, text=trend_text, chart="plot_trend", from_reading=dataset.warnings
    )


def _period(given: str) -> tuple[float, float]:
    """From the start of its first year to the end of its last. 1965-69 is 1965-1969."""
    match = re.fullmatch(r"\s*(\d{4})(?:\s*[-–]\s*(\d{4}|\d\d))?\s*", given)
    if match:
        first, last = match[1], match[2] or match[1]
        if len(last) == 2:
            last = first[:2] + last
        if int(first) <= int(last):
            return int(first), int(last) + 1
    raise InputError(
        setting("over"),
        Text("{value} is not a run of years", value=quoted(given)),
        Text("Write 1965-1969"),
    )
