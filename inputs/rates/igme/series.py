"""One series of IGME's database: a census's, a survey's or a register's under-five mortality."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from ....words.text import Text, listed
from ...errors import InputError, quoted
from ...parsing.ages import Span
from ...parsing.words import plain

Form = Literal["direct", "by age", "by first birth", "registered"]


@dataclass(frozen=True, kw_only=True)
class Observation:
    date: float
    q: float
    error: float
    """The standard error, as a share of ``q``. NaN is not given."""
    years: float
    """The length of its period. NaN is not given."""
    group: Span | None
    """The mothers' ages, the years since their first birth, or the years before the survey."""
    accepted: bool
    """Whether IGME uses it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Series:
    name: str
    years: str
    """The years of the fieldwork, as the database writes them. Empty if it does not."""
    fieldwork: tuple[float, float]
    """The start of the first of those years, and the end of the last."""
    form: Form
    category: str
    """In lower case: census, dhs, mics and so on."""
    catalogue: str
    """The number that the series of one survey share. Empty if the database gives none."""
    adjustment: str
    """IGME's: MM for mothers missing through HIV, NN for neonatal deaths. Usually empty."""
    observations: Sequence[Observation]
    """The latest first."""
    sex: str
    warnings: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        """How a study file names it."""
        return self.name if self.form == "registered" else f"{self.name} {self.years}".strip()

    @property
    def accepted(self) -> bool:
        return any(observation.accepted for observation in self.observations)

    def is_called(self, title: str) -> bool:
        """Whatever the case, the accents and the kind of dash."""
        return plain(title.replace("–", "-")) == plain(self.title.replace("–", "-"))

    def is_of_same_survey(self, other: "Series") -> bool:
        if (self.name, self.years) == (other.name, other.years):
            return True
        apart = self.fieldwork[1] <= other.fieldwork[0] or other.fieldwork[1] <= self.fieldwork[0]
        if apart and (self.name, self.form) == (other.name, other.form):
            return False  # Two rounds of one survey, which can share a number.
        return bool(self.catalogue) and self.catalogue == other.catalogue


def named_series(place: str, title: str, every: Sequence[Series]) -> list[Series]:
    """The series that a study file names so. A survey can have several."""
    found = [series for series in every if series.is_called(title)]
    if not found:
        titles = dict.fromkeys(series.title for series in every)
        nearest = [f'"{near}"' for near in get_close_matches(title, titles, 3, cutoff=0)]
        cause = Text("the database has no series {title} for this country", title=quoted(title))
        raise InputError(place, cause, Text("The nearest are {names}", names=listed(nearest)))
    return found
