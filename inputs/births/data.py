"""What reading gives to the direct methods."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...calc import Births
from ...calc.arrays import Bools, Floats, Ints
from ...words.text import Text
from ..errors import InputError
from ..surfaces import setting


@dataclass(frozen=True, eq=False, kw_only=True)
class BirthData:
    """Children and their ages at death, parted into groups.

    Attributes
    ----------
    by : list of str
        The names of what parts the children into groups.
    labels : list of tuple
        For each group, its value for each name in `by`.
    warnings : tuple of str
        What was assumed or left out in reading, and what looks doubtful.

    Examples
    --------
    >>> from childmort.inputs import read_births_example
    >>> children = read_births_example("colombia", by=["residence"])
    >>> children.by, children.labels
    (['residence'], [('urban',), ('rural',)])
    """

    source: str
    title: str = ""
    warnings: tuple[str, ...] = ()
    by: Sequence[str]
    labels: Sequence[tuple[str, ...]]
    sex: str = "both"


@dataclass(frozen=True, eq=False, kw_only=True)
class Histories(BirthData):
    """One record for each child."""

    births: Births
    groups: Ints
    kept: Bools
    """Which of the file's records ``births`` holds."""
    traits: Mapping[str, Floats]
    """Each child's value of the traits in traits.TRAITS that the file tells."""
    shift: int | None
    """The months added to the file's dates to make them Gregorian; None if that is not known."""
    likely_calendar: str | None = None
    """The calendar that the dates seem to be in, if it is not known."""
    days_at_death: Floats | None = None
    """Each child's age at death in days, where the file tells it."""
    implausible: bool = False
    """Whether no population could have given these records. A warning says why."""
    description: str
    """The kind of file, and its weights."""
    sampled: str
    """What ``births.cluster`` holds: clusters, mothers or children."""
    has_strata: bool
    read: int
    unusable: int
    """How many of the records read could not be used."""

    def require_calendar(self, place: str) -> None:
        if self.shift is None:
            remedy = Text(
                "Give {setting}",
                setting=setting("calendar", "nepali", "ethiopian", "afghan", "gregorian"),
            )
            raise InputError(
                place, Text("the calendar of {source} is not known", source=self.source), remedy
            )


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel:
    """One published table of counts: a row for each kind of child, and a column for each age."""

    columns: Sequence[str]
    labels: Sequence[tuple[str, ...]]
    ages: tuple[float, ...]
    """The first month of each age group. The last is open."""
    dead: Floats
    alive: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class AgeCounts(BirthData):
    """The dead by age at death, and the living by age at the survey."""

    counts: Panel
    """A row for each group."""
    panels: Sequence[Panel]
    """The panels as they were read. Each counts the same children in another way."""
