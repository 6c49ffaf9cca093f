"""IGME's published estimates, beside the trend."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...inputs import InputError
from ...inputs.errors import printable
from ...inputs.files.sheets import read_grids
from ...inputs.rates.igme.estimates import Published, Reference, read_reference
from ...inputs.study.keys import Study
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from .points import Rate, SourceResult
from .trend import Trend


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


def side_by_side(trend: Trend, published: Published) -> list[Beside]:
    """For each year that both cover, the earliest first."""
    common = (trend.first <= published.date) & (published.date <= trend.last)
    dates = published.date[common].tolist()
    if not dates:
        return []
    figures = (q[common].tolist() for q in (published.median, published.lower, published.upper))
    theirs = [Rate(*year) for year in zip(*figures, strict=True)]  # pyright: ignore
    return [Beside(*year) for year in zip(dates, trend.levels(dates), theirs, strict=True)]


def reference_of(study: Study, sources: Sequence[SourceResult]) -> Reference | None:
    """Its country is the database's, unless the study names one."""
    if not (keys := study.keys.reference):
        return None
    path = study.path(keys.file)
    known = next((source.opened.country for source in sources if source.opened.country), None)
    with in_study(f"{study.place}, reference"):
        if sources[0].found.sex != "both":
            cause = "it is for both sexes, and the study for one"
            raise InputError(path.name, cause, "Remove [reference]")
        if not sources[0].dated:
            raise InputError(path.name, "the source has no date", "Give it the key date")
        wanted = keys.country or (known and (known.code or known.name))
        found = read_reference(printable(path.name), read_grids(path), wanted)
        if known and known.code and known.code != found.country.code:
            cause = f"it is {found.country}, and the database's is {known}"
            raise InputError(setting("country"), cause, "Make them alike")
    return found
