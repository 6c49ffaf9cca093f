"""What reading gives: checked tables, and what the user should know about them."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..calc import Survivorship
from ..calc.arrays import Floats, Ints
from ..calc.indirect.survivorship import CHILDBEARING_GROUPS, GROUPINGS
from ..words.text import Text
from .errors import InputError
from .formats.column import Column
from .parsing.dates import CensusDate, date_text
from .parsing.sexes import CHILDREN
from .surfaces import command


@dataclass(frozen=True, eq=False, kw_only=True)
class Women:
    """The women's records that can be used, parted into groups.

    Attributes
    ----------
    by : list of str
        The names of what parts the women into groups.
    labels : list of tuple
        For each group, its value for each name in `by`.
    warnings : tuple of str
        What was assumed or left out in reading, and what looks doubtful.

    Examples
    --------
    >>> from childmort.inputs import read_women
    >>> women = {"age": [18, 31], "children_born": [0, 3], "children_dead": [0, 1]}
    >>> read_women(women | {"district": ["Hills", "Coast"]}, by="district").labels
    [('Coast',), ('Hills',)]
    """

    source: str
    title: str = ""
    warnings: tuple[str, ...] = ()
    by: Sequence[str]
    labels: Sequence[tuple[str, ...]]
    dates: Sequence[CensusDate | None]
    """The date of each group."""
    group: Ints
    """Each woman's group. This and the other arrays have an element for each usable record."""
    rows: Mapping[str, Ints]
    """For each way of grouping women, her age group or duration from 0; -1 if she has none."""
    weight: Floats
    factors: Floats
    """The women that each stands for by age, if only the ever-married were interviewed."""
    children: Mapping[str, Sequence[Floats]]
    """For each sex: those born, those dead and, if known, those born five years ago or more."""
    cluster: Ints | None
    record: Ints
    """Her place among all the file's records, from 0."""
    columns: Mapping[str, Column] = field(default_factory=dict)
    """Further columns that were asked for, with all the file's records."""
    identifiers: Sequence[Column] = ()
    frequency: Floats | None = None
    """How many women alike each record stands for, if not one."""
    mean_weights: bool = False
    """Whether those women's weights differed, so that only their sums are true."""

    @cached_property
    def frequencies(self) -> Floats:
        return np.ones(len(self.weight)) if self.frequency is None else self.frequency

    def mean_weight(self, records: Ints | slice = slice(None)) -> float:
        return float(np.average(self.weight[records], weights=self.frequencies[records]))

    def scaled(self, records: Ints) -> Floats:
        """What each of these records counts for, if they add up to their number of women."""
        return self.weight[records] * self.frequencies[records] / self.mean_weight(records)

    @cached_property
    def age_groups(self) -> int:
        """How many every table by age has."""
        return max(CHILDBEARING_GROUPS, int(self.rows["age"].max()) + 1)


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    """The counts of one population, at one census, for one sex of children.

    Attributes
    ----------
    counts : Survivorship
        The women, the children born and the children dead, by age group or duration.
    labels : mapping
        For each `by` column, this table's value in it.
    sex : str
        The sex of the children: "both", "male" or "female".
    date : float or None
        The date of the census, in decimal years.
    day : datetime.date or None
        The day of the census, if the date was given as a day.
    by_cluster : Survivorship or None
        The same counts for each cluster, if the table was made from a sample's records.
    sized : bool
        False if the data gave means alone. Then only the ratios between the counts are true.

    Examples
    --------
    >>> from childmort.inputs import read_example
    >>> table = read_example("panama").tables[0]
    >>> table.date, table.sex, int(table.counts.women[0])
    (1976.7, 'both', 2695)
    """

    counts: Survivorship
    labels: Mapping[str, str] = field(default_factory=dict)
    sex: str = "both"
    date: float | None = None
    day: datetime.date | None = None
    by_cluster: Survivorship | None = None
    sized: bool = True

    @property
    def date_text(self) -> str:
        return date_text(self.date, self.day)


@dataclass(frozen=True, eq=False, kw_only=True)
class Dataset:
    """All the tables that one file, frame or example holds.

    Attributes
    ----------
    tables : tuple of Table
        One table for each group, census and sex.
    title : str
        The name of the population, if an example or a filled workbook gives one.
    source : str
        The file's name, or an example's publication.
    warnings : tuple of str
        What was assumed or left out in reading, and what looks doubtful.

    Examples
    --------
    >>> from childmort.inputs import read_example
    >>> dataset = read_example("panama-by-sex")
    >>> dataset.title, [table.sex for table in dataset.tables]
    ('Panama', ['male', 'female'])
    """

    tables: tuple[Table, ...]
    title: str = ""
    source: str = ""
    warnings: tuple[str, ...] = ()
    choices: Mapping[str, str | float] = field(default_factory=dict)
    """The settings of the workbook that it was read from. Not public."""
    women: Women | None = None
    """The records that it was tabulated from. Not public."""

    @property
    def from_clusters(self) -> bool:
        """Whether it has clusters, or is a workbook that was filled from some. Not public."""
        return self.clustered or "clustered" in self.choices

    @property
    def clustered(self) -> bool:
        return any(table.by_cluster for table in self.tables)

    def require_sizes(self) -> None:
        if not all(table.sized for table in self.tables):
            cause = Text("it has means but no numbers of women, on which this result rests")
            remedy = Text("Add a column of women, or use {command}", command=command("estimate"))
            raise InputError(self.source, cause, remedy)

    def names(self) -> list[str]:
        """For each table, what tells it from the others: labels, then date and sex if they vary."""
        dates_vary = len({table.date for table in self.tables}) > 1
        sexes_vary = len({table.sex for table in self.tables}) > 1
        groupings_vary = len({table.counts.grouped_by for table in self.tables}) > 1
        names = []
        for table in self.tables:
            parts = list(table.labels.values())
            if dates_vary:
                parts.append(table.date_text)
            if sexes_vary:
                parts.append(CHILDREN[table.sex])
            if groupings_vary:
                parts.append(f"by {GROUPINGS[table.counts.grouped_by]}")
            names.append(", ".join(parts))
        return names
