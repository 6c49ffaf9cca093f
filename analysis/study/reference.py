"""IGME's published estimates, beside the trend."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...inputs import InputError
from ...inputs.errors import printable
from ...inputs.files.sheets import read_grids
from ...inputs.rates.igme.estimates import Published, Reference, read_reference
from ...inputs.study.keys import Study
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from ...words.text import Text, joined
from .neonatal import Curve
from .points import Rate, SourceResult, rate_from


@dataclass(frozen=True)
class Beside:
    """The two figures of one year."""

    date: float
    ours: Rate
    theirs: Rate
    """Its limits are IGME's 90% bounds."""

    @property
    def gap(self) -> float:
        """The share by which ours is higher."""
        return self.ours.value / self.theirs.value - 1

    @property
    def in_band(self) -> bool:
        return self.ours.lower <= self.theirs.value <= self.ours.upper


def side_by_side(trend: Curve, published: Published) -> list[Beside]:
    """The two figures of each year that both cover, the earliest first."""
    common = (trend.first <= published.date) & (published.date <= trend.last)
    dates = published.date[common].tolist()
    if not dates:
        return []
    figures = np.transpose([published.median, published.lower, published.upper])[common]
    return [
        Beside(date, ours, rate_from(theirs))
        for date, ours, theirs in zip(dates, trend.levels(dates), figures, strict=True)
    ]


def reference_of(study: Study, sources: Sequence[SourceResult]) -> Reference | None:
    """The published estimates for the country that the study names, or else the database's."""
    if not (keys := study.keys.reference):
        return None
    path = study.path(keys.file)
    known = next((source.opened.country for source in sources if source.opened.country), None)
    with in_study(joined([study.place, "reference"], ", ")):
        if sources[0].found.sex != "both":
            cause = Text("it is for both sexes, and the study for one")
            raise InputError(path.name, cause, Text("Remove [reference]"))
        if not sources[0].dated:
            raise InputError(
                path.name, Text("the source has no date"), Text("Give it the key date")
            )
        wanted = keys.country
        if known and not wanted:
            wanted = known.code or known.name
        found = read_reference(printable(path.name), read_grids(path), wanted)
        if known and known.code and known.code != found.country.code:
            cause = Text(
                "it is {country}, and the database's is {other}",
                country=str(found.country),
                other=str(known),
            )
            raise InputError(setting("country"), cause, Text("Make them alike"))
    return found
