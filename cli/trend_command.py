"""The command trend."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from typer import Option

from ..analysis import analyse_trend
from ..analysis.display import fixed
from ..analysis.indirect.methods import METHODS
from ..analysis.indirect.stored import stored_settings
from ..analysis.rows import Listing, Record
from ..inputs import InputError
from ..inputs.errors import quoted
from ..inputs.parsing.dates import read_date
from . import listing_text as text
from . import options as opt
from .loading import Given, given_settings, protect
from .output import table_output


def trend(
    file: opt.File = None,
    example: opt.Example = None,
    output_format: opt.Format = None,
    output: opt.Output = None,
    earlier: opt.Earlier = None,
    earlier_date: opt.EarlierDate = None,
    earlier_sheet: opt.EarlierSheet = None,
    at: Annotated[
        list[str] | None, Option(metavar="DATE", help="The level at this date. Repeatable.")
    ] = None,
    over: Annotated[
        list[str] | None,
        Option(metavar="YEARS", help="The mean level over whole years: 1965-1969. Repeatable."),
    ] = None,
    ages: Annotated[
        str | None, Option(metavar="SPAN", help="To which each census's line is fitted: 25-49.")
    ] = None,
    method: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="The estimates to compare: feeney (default), feeney-worksheet, trussell, "
            "palloni-heligman or brass. Repeatable.",
        ),
    ] = None,
    date: opt.Date = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    design_effect: opt.DesignEffect = None,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """The level and rate of decline, from one census or from successive ones."""
    protect(output, file, standard, earlier)
    out = table_output("trend", output, output_format)
    chosen = given_settings(
        method, family, convert, mean_age, form_rounding, standard, design_effect
    )
    dates, periods = [read_date("--at", own) for own in at or ()], [*map(_period, over or ())]
    given = Given(
        file, example, by, date, sex, decimal, calendar, column, sheet, encoding, not_stated
    )
    dataset = given.with_earlier(earlier, earlier_date, earlier_sheet)
    settings = stored_settings(dataset, trend=True, **chosen)
    found = analyse_trend(dataset, settings, at=[d.year for d in dates], over=periods, ages=ages)
    found = replace(found, warnings=[*found.warnings, *(d.note for d in dates if d.note)])
    out.write(found.records, lambda: _trend_text(found), found.warnings)


def _period(given: str) -> tuple[float, float]:
    match = re.fullmatch(r"\s*(\d{4})(?:\s*[-–]\s*(\d{4}|\d\d))?\s*", given)
    start, end = (match[1], match[2] or match[1]) if match else ("1", "0")
    first, last = int(start), int(start[: 4 - len(end)] + end) if match else 0
    if last < first:
        raise InputError("--over", f"{quoted(given)} is not a run of years", "Write 1965-1969")
    return first, last + 1


_MEASURES = {
    "decline": "Decline a year",
    "level": "Level",
    "level-at": "Level",
    "level-over": "Mean level",
    "overlap-earlier": "Overlap: earlier census",
    "overlap-later": "Overlap: later census",
    "overlap-difference": "Overlap: later less earlier",
}


def _trend_text(listing: Listing) -> str:
    def when(row: Record) -> str:
        return " to ".join(dict.fromkeys(fixed(text.value(row, end)) for end in ("start", "end")))

    def body(rows: Sequence[Record]) -> list[str]:
        lines = []
        for own in text.runs(rows, "approach", "method", "family", "census_date"):
            first, later = own[0], fixed(text.value(own[0], "census_date"))
            name = f"{METHODS[str(first['method'])].name}, {first['family']}"
            if (earlier := text.value(first, "earlier_date")) is None:
                lines.append(f"A line fitted to the census of {later} alone ({name})")
            else:
                lines.append(f"The censuses of {fixed(earlier)} and {later} compared ({name})")
            columns = [
                ("", lambda row: _MEASURES[str(row["measure"])]),
                ("Mothers", text.words("age_group")),
                ("When", when),
                *text.with_limits("q(1)", text.rate, "q1"),
                *text.with_limits("q(5)", text.rate, "q5"),
                ("Flags", text.words("flags")),
            ]
            lines += text.table(own, columns, left=3)
        return lines

    footnote = f"Deaths per 1,000; a negative decline is a rise. {text.CHANCE_ONLY}"
    return text.page(listing, body, footnote, dated=False)
