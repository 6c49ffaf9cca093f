"""The output columns of a study, whose rows are the years of its trends."""

from ..rows import Record, number
from .points import Rate, SourceResult
from .trend import Trend


def year_row(indicator: str, trend: Trend, year: float, rate: Rate, source: SourceResult) -> Record:
    """The row of one rate in one year. If the first source has no date, nor has the row."""
    return {
        "indicator": indicator,
        "date": year if source.dated else None,
        "years_before": None if source.dated else source.found.date - year,
        "q": rate.value,
        "lower": number(rate.lower),
        "upper": number(rate.upper),
        "flags": "extrapolated" if year > trend.last else "",
    }
