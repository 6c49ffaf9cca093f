"""From a source's keys to its file or example, whatever that holds."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

from ...calc.direct.methods import METHODS
from ...words.text import Text, listed
from ..births.counts import with_columns
from ..births.data import AgeCounts, Histories
from ..births.wide import as_births
from ..dataset import Dataset
from ..errors import InputError, quoted
from ..examples import example_for_study, kind_of_example
from ..kinds import counts_women
from ..layouts.layout import Layout
from ..parsing.ages import span_of
from ..parsing.dates import years_of
from ..parsing.headers import header_key
from ..parsing.programmes import Programme
from ..parsing.sexes import read_sex
from ..parsing.vocabulary import TOTAL
from ..parsing.words import is_place, plain
from ..rates.igme.countries import Country
from ..rates.igme.database import is_database, read_database
from ..rates.igme.estimates import holds_estimates
from ..rates.table import rates_layout, read_rates
from ..readers import births_unless_women, main_kind, read_birth_data, read_dataset_from
from ..reading import Reading
from ..records.groups import NOT_STATED
from ..source import Source, source_of
from ..stored.grids import GROUP, POPULATION
from ..surfaces import column, setting
from . import evidence
from .evidence import Evidence
from .keys import Names, SourceKeys, SourceKind, Study
from .stamps import Stamp
from .topics import BACKGROUND, asked_for, topic_columns, with_education

_MOST_GROUPS = 8
"""A table with more blocks than this is taken to be by areas, whatever their column's name."""


class Opened:
    """One source of a study, of which it is known what it holds and how it can be parted."""

    def __init__(
        self, keys: SourceKeys, origin: Source | Dataset | AgeCounts, stamp: Stamp, by: Names
    ) -> None:
        self.keys = keys
        self.origin = origin
        self.stamp = stamp
        self.title = ""
        self.is_part = False
        """Whether it has been narrowed to one region."""
        self.place = ""
        """Its place in the study file."""
        self.renamed: Mapping[str, str] = {}
        """The names that the report gives to labels of the data."""
        self.holds = _what_it_holds(origin, stamp.name)
        """One of births, counts, women, table, rates and database."""
        self.usual_kind: SourceKind | None = None
        """What its programme or its publication says that it is."""
        self.country: Country | None = None

        programme: Programme | None = None
        if isinstance(origin, Source) and self.holds == "database":
            if by:
                cause = Text("{name} is for whole countries", name=stamp.name)
                raise InputError(setting("by"), cause, Text("Leave it out"))
            self.database = read_database(origin)
            self.country = self.database.country(keys.country)
        elif isinstance(origin, Source) and origin.programme:
            programme = origin.programme
            self.usual_kind = programme.kind
        if keys.kind == "registration" and self.holds != "rates":
            cause = Text(
                "{name} has no column year beside imr, u5mr, nnmr or infant_deaths", name=stamp.name
            )
            raise InputError(
                setting("kind"),
                cause,
                Text("Rename its headers, or give {column}", column=column("imr")),
            )

        self.columns = topic_columns(keys, programme, self.has)
        if self.holds == "table" and isinstance(origin, Source):
            self.columns = with_education(self.columns, self._layout())
        self.breakdowns, self.areas = self._asked_for(by)
        if self.holds == "table" and isinstance(origin, Source):
            self._add_blocks()

    def _asked_for(self, by: Names) -> tuple[list[Names], Names]:
        """The breakdowns and the areas. A workbook of several populations is always parted."""
        book = self.origin.file.stored if isinstance(self.origin, Source) else None
        if not book:
            return asked_for(self.keys, self.columns, by)
        parts = tuple(filter(self.has, (POPULATION, GROUP)))
        if book.kind == "districts":
            return asked_for(replace(self.keys, areas=parts), self.columns, ())
        return asked_for(self.keys, self.columns, parts)

    def _add_blocks(self) -> None:
        """Where the layout parts the table, the report shows those parts without being asked."""
        asked = {name for names in (*self.breakdowns, self.areas) for name in names}
        layout = self._layout()
        parts = [name for name in layout.parts if name not in layout.ignored_parts]
        unasked = [name for name in parts if self.columns.topic(name) not in asked]
        # The areas within named places outnumber them. Fewer blocks than that are groups.
        most = max([_MOST_GROUPS, *(len(self.labels(name)) for name in parts if is_place(name))])
        places = [
            name
            for name in unasked
            if self.columns.topic(name) != "education"
            and (is_place(name) or len(self.labels(name)) > most)
        ]
        if not self.areas:
            places = [name for name in places if name != "residence"]
            if places:
                self.areas = (self.columns.topic(places[-1]),)
        if self.keys.breakdowns is None:
            shown_anyway = {*places, *self.columns.of_topic.values()}
            self.breakdowns += [(name,) for name in unasked if name not in shown_anyway]

    def has(self, name: str) -> bool:
        """Whether the source has a column of this name."""
        origin = self.origin
        if self.holds == "database":
            return False
        if isinstance(origin, Dataset):
            return header_key(name) in map(header_key, origin.tables[0].labels)
        if isinstance(origin, AgeCounts):
            return bool(with_columns(origin.panels, [name]))
        if self.holds in ("rates", "table") and not origin.file.stored:
            return header_key(name) in map(header_key, self.headers)
        return origin.has(name)

    @property
    def headers(self) -> Sequence[str]:
        """The headers of a table's file."""
        layout = self._layout()
        return [name for name in layout.headers if name not in layout.ignored_parts]

    def labels(self, name: str) -> list[str]:
        """The values of a topic or a column, without totals. A source that lacks it has none."""
        origin = self.origin
        (name,) = self.columns.named([self.columns.topic(name)])
        if isinstance(origin, Dataset) or not self.has(name):
            return []
        if isinstance(origin, AgeCounts):
            panel, (position,) = with_columns(origin.panels, [name])  # pyright: ignore
            found = [labels[position] for labels in panel.labels]
        elif self.holds in ("table", "rates"):
            layout = self._layout()
            grid, position = layout.grid, layout.column_named(name)
            first = layout.columns["year" if self.holds == "rates" else "age_group"]
            found = [
                grid.text(row, position)
                for row in range(layout.first_row, len(grid.rows))
                if _is_of_data(grid.text(row, first))
            ]
        else:
            found = origin.values_of(name)
        no_group = {*TOTAL, "", NOT_STATED}
        return [label for label in dict.fromkeys(found) if plain(label) not in no_group]

    def within(self, name: str, label: str) -> "Opened":
        """The part of the source that has this label for a topic or a column."""
        topic = self.columns.topic(name)
        (name,) = self.columns.named([topic])
        part = copy(self)
        part.is_part = True
        if isinstance(self.origin, AgeCounts):
            part.origin = evidence.counts_within(self.origin, name, label)
        elif isinstance(self.origin, Source):
            part.origin = self.origin.within(name, label)
            regions = part.labels("region")
            if len(regions) > 1 and is_place(topic) and self._is_finer_than_regions(name):
                cause = Text(
                    "areas in {names} share this name", names=listed([*map(quoted, regions)])
                )
                raise InputError(self.origin.name, cause, Text("Give each a name of its own"))
        return part

    def _is_finer_than_regions(self, name: str) -> bool:
        return len(self.labels(name)) > len(self.labels("region"))

    def read(self, grouped_by: Sequence[str] = ()) -> list[Evidence]:
        """The evidence of each date, or of each series, that the source holds."""
        origin, keys, columns = self.origin, self.keys, self.columns
        if self.country:
            sex = read_sex(setting("sex"), keys.sex or "both")
            adjusted = keys.adjusted is not False
            return [*map(Evidence, self.database.series(self.country, sex, adjusted))]
        if isinstance(origin, Dataset):
            return evidence.of_tables(origin, columns)
        if isinstance(origin, AgeCounts):
            return [evidence.of_counts(origin, columns)]
        if self.holds == "rates":
            return [Evidence(read_rates(origin, self._layout(), keys.per or 1000, keys.decimal))]
        reading = reading_of(keys)
        usual = list(columns.of_topic) if keys.breakdowns is None else []
        wanted = [name for names in (usual, *self.breakdowns, self.areas) for name in names]
        by = [name for name in dict.fromkeys(columns.named(wanted)) if name != "sex"]
        if self.holds == "table":
            dataset = read_dataset_from(
                origin, replace(reading, by=by, own_method=True, each_sex=True)
            )
            return evidence.of_tables(dataset, columns)
        origin.expect(filter(origin.has, by))
        if self.holds == "women":
            return [evidence.of_women(origin, columns, replace(reading, grouped_by=grouped_by))]
        if self.holds == "counts":
            # The date of counts by age is for dating their cohorts, not for reading them.
            reading = replace(reading, date=None)
        data = read_birth_data(origin, reading)
        if isinstance(data, Histories):
            return [evidence.of_histories(data, origin, columns, reading)]
        assert isinstance(data, AgeCounts)
        return [evidence.of_counts(data, columns)]

    def _layout(self) -> Layout:
        source = self.origin
        assert isinstance(source, Source)
        layout = rates_layout(source) if self.holds == "rates" else None
        return layout or source.layout()


def _what_it_holds(origin: Source | Dataset | AgeCounts, name: str) -> str:
    if isinstance(origin, Dataset):
        return "table"
    if isinstance(origin, AgeCounts):
        return "counts"
    if is_database(origin):
        return "database"
    if holds_estimates(origin):
        cause = Text(
            "{name} has IGME's fitted estimates, which are not a source of data", name=name
        )
        raise InputError(setting("file"), cause, Text("Name it under [reference] in a study file"))
    kind = main_kind(origin)
    if kind == "table" and not (counts_women(origin) or origin.file.is_large):
        return "rates" if rates_layout(origin) else "table"
    return kind


def _is_of_data(label: str) -> bool:
    return bool(span_of(label) or years_of(label))


def reading_of(keys: SourceKeys) -> Reading:
    return Reading(
        date=keys.date,
        sex=keys.sex,
        decimal=keys.decimal,
        calendar=keys.calendar,
        not_stated=keys.not_stated,
        twins_share_order=keys.twins_share_order,
    )


def open_source(study: Study, keys: SourceKeys) -> Opened:
    """Open the example, the file or the data in memory that the keys name."""
    if keys.example is not None:
        origin, title, citation = example_for_study(keys.example, reading_of(keys))
        opened = Opened(keys, origin, Stamp(citation, bundled=True), study.by)
        opened.title = title
        opened.usual_kind = kind_of_example(keys.example)
        return opened
    name = keys.file or ""
    roles = {role: header for role, header in keys.columns.items() if role not in BACKGROUND}
    source = source_of(
        study.data(name),
        sheet=keys.sheet,
        columns=roles,
        encoding=keys.encoding,
        name=name,
        with_=None if keys.with_ is None else study.data(keys.with_),
        with_sheet=keys.with_sheet,
        ignore=keys.ignore,
    )
    if METHODS.keys() & set(keys.methods):  # A direct method asks for a women's file's births.
        source = as_births(source) or source
    source = births_unless_women(source)
    if "education" in keys.columns and main_kind(source) == "births":
        source.named["education"] = keys.columns["education"]
    return Opened(keys, source, Stamp(source.name, source.sha256()), study.by)


def opened_dataset(dataset: Dataset, kind: SourceKind | None = None) -> Opened:
    """Tables that a program has already read, as a source."""
    by = tuple(dataset.tables[0].labels)
    return Opened(SourceKeys(kind=kind), dataset, Stamp(dataset.source), by)
