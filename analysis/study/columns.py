"""The output columns of a study, whose rows are the years of its trends."""

from collections.abc import Iterator, Sequence

from ...calc import Flag
from ..rows import Record, flag_codes, number
from .neonatal import Curve, ModelledNeonatal
from .points import SourceResult


def year_rows(
    indicator: str, curve: Curve, years: Sequence[float], source: SourceResult
) -> Iterator[Record]:
    """The rows of one rate. If the first source has no date, nor have they."""
    flags = curve.flags(years) if isinstance(curve, ModelledNeonatal) else [Flag(0)] * len(years)
    for year, rate, raised in zip(years, curve.levels(years), flags, strict=True):
        if year > curve.last:
            raised |= Flag.EXTRAPOLATED
        yield {
            "indicator": indicator,
            "date": year if source.dated else None,
            "years_before": None if source.dated else source.found.date - year,
            "q": rate.value,
            "lower": number(rate.lower),
            "upper": number(rate.upper),
            "flags": flag_codes(raised),
        }
