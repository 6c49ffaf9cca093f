"""From a source's keys to its file or example, whatever that holds."""

import hashlib
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from pathlib import Path

from ..births.counts import with_columns
from ..births.data import AgeCounts, Histories
from ..dataset import Dataset
from ..errors import InputError, listed, printable, quoted
from ..examples import example_for_study, kind_of_example
from ..files.opening import opened, parts_of
from ..kinds import counts_women
from ..layouts.layout import Layout
from ..parsing.ages import span_of
from ..parsing.dates import years_of
from ..parsing.headers import header_key
from ..parsing.programmes import DHS
from ..parsing.sexes import read_sex
from ..parsing.vocabulary import TOTAL
from ..parsing.words import is_place, plain
from ..rates.igme.countries import Country
from ..rates.igme.database import is_database, read_database
from ..rates.igme.estimates import holds_estimates
from ..rates.table import rates_layout, read_rates
from ..readers import main_kind, read_birth_data, read_dataset_from
from ..reading import Reading
from ..records.groups import NOT_STATED
from ..source import Source, source_of
from ..stored.grids import GROUP, POPULATION
from ..surfaces import column, setting
from . import evidence
from .evidence import Evidence
from .keys import Names, SourceKeys, SourceKind, Study
from .topics import BACKGROUND, asked_for, topic_columns

_MOST_GROUPS = 8
"""More blocks than this, with no name to say what they are, are areas."""


@dataclass(frozen=True)
class Stamp:
    """What tells one input from any other."""

    name: str
    checksum: str = ""
    """SHA-256, if it was read from a file here."""
    bundled: bool = False
    """Whether it is an example, whose name is its publication."""


def stamp(path: Path, name: str = "") -> Stamp:
    """A folder's checksum is that of its parts, end to end."""
    digest = hashlib.sha256()
    for part in parts_of(path) if path.is_dir() else [path]:
        with opened(part) as stream:
            hashlib.file_digest(stream, lambda: digest)  # pyright: ignore
    return Stamp(name or printable(path.name), digest.hexdigest())


class Opened:
    """``holds`` is births, counts, women, table, rates or database."""

    def __init__(
        self, keys: SourceKeys, origin: Source | Dataset | AgeCounts, own: Stamp, by: Names
    ) -> None:
        self.origin, self.stamp, self.title, self.is_part = origin, own, "", False
        self.place = ""
        """In the study file."""
        self.renamed: Mapping[str, str] = {}
        self.holds, programme = "table" if isinstance(origin, Dataset) else "counts", None
        self.usual_kind: SourceKind | None = None
        """What its programme or its publication says that it is."""
        self.country: Country | None = None
        if isinstance(origin, Source) and is_database(origin):
            if by:
                raise InputError(
                    setting("by"), f"{own.name} is for whole countries", "Leave it out"
                )
            self.holds, self.database = "database", read_database(origin)
            self.country = self.database.country(keys.country)
        elif isinstance(origin, Source):
            if holds_estimates(origin):
                cause = f"{own.name} has IGME's fitted estimates, which are not a source of data"
                raise InputError(
                    setting("file"), cause, "Name it under [reference] in a study file"
                )
            self.holds, programme = main_kind(origin), origin.programme
            if programme:
                self.usual_kind = "dhs" if programme is DHS else "mics"
            small = not (counts_women(origin) or origin.file.is_large)
            if self.holds == "table" and small and rates_layout(origin):
                self.holds = "rates"
        if keys.kind == "registration" and self.holds != "rates":
            cause = f"{own.name} has no column year beside imr, u5mr, nnmr or infant_deaths"
            raise InputError(setting("kind"), cause, f"Rename its headers, or give {column('imr')}")
        self.keys, self.columns = keys, topic_columns(keys, programme, self.has)
        if isinstance(origin, Source) and (book := origin.file.stored):
            # A workbook of several districts or populations is always read in its parts.
            parts = tuple(filter(self.has, (POPULATION, GROUP)))
            keys, by = (
                (replace(keys, areas=parts), ()) if book.kind == "districts" else (keys, parts)
            )
        self.breakdowns, self.areas = asked_for(keys, self.columns, by)
        if self.holds == "table" and isinstance(origin, Source):
            self._add_blocks()

    def _add_blocks(self) -> None:
        """Where the layout parts the table, the report shows those parts without being asked."""
        asked = {name for names in (*self.breakdowns, self.areas) for name in names}
        own = [n for n in self._layout().parts if self.columns.topic(n) not in asked]
        places = [n for n in own if is_place(n) or len(self.labels(n)) > _MOST_GROUPS]
        if not self.areas and (places := [n for n in places if n != "residence"]):
            self.areas = tuple(map(self.columns.topic, places[-1:]))
        if self.keys.breakdowns is None:
            topics = self.columns.of_topic.values()
            self.breakdowns += [(n,) for n in own if n not in (*places, *topics)]

    def has(self, name: str) -> bool:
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
        """Of a table's file."""
        return self._layout().headers

    def labels(self, name: str) -> list[str]:
        """A topic's or a column's values, but for totals. Empty where the source lacks it."""
        origin, (name,) = self.origin, self.columns.named([self.columns.topic(name)])
        if isinstance(origin, Dataset) or not self.has(name):
            return []
        if isinstance(origin, AgeCounts):
            panel, (position,) = with_columns(origin.panels, [name])  # pyright: ignore
            found = [own[position] for own in panel.labels]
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
        return [own for own in dict.fromkeys(found) if plain(own) not in {*TOTAL, "", NOT_STATED}]

    def within(self, name: str, label: str) -> "Opened":
        own, topic = copy(self), self.columns.topic(name)
        (name,), own.is_part = self.columns.named([topic]), True
        if isinstance(self.origin, AgeCounts):
            own.origin = evidence.counts_within(self.origin, name, label)
        elif isinstance(self.origin, Source):
            own.origin = self.origin.within(name, label)
            regions = own.labels("region")
            if (
                len(regions) > 1
                and is_place(topic)
                and len(self.labels(name)) > len(self.labels("region"))
            ):
                cause = f"areas in {listed([*map(quoted, regions)])} share this name"
                raise InputError(self.origin.name, cause, "Give each a name of its own")
        return own

    def read(self, grouped_by: Sequence[str] = ()) -> list[Evidence]:
        """One for each date, or each series, that the source holds."""
        origin, keys, columns = self.origin, self.keys, self.columns
        if self.country:
            sex, adjusted = read_sex(setting("sex"), keys.sex or "both"), keys.adjusted is not False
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
        # The date of counts by age is for dating their cohorts, not for reading them.
        data = read_birth_data(
            origin, replace(reading, date=None) if self.holds == "counts" else reading
        )
        if isinstance(data, Histories):
            return [evidence.of_histories(data, origin, columns, reading)]
        assert isinstance(data, AgeCounts)
        return [evidence.of_counts(data, columns)]

    def _layout(self) -> Layout:
        source = self.origin
        assert isinstance(source, Source)
        layout = rates_layout(source) if self.holds == "rates" else None
        return layout or source.layout()


def _is_of_data(label: str) -> bool:
    return bool(span_of(label) or years_of(label))


def reading_of(keys: SourceKeys) -> Reading:
    return Reading(
        date=keys.date,
        sex=keys.sex,
        decimal=keys.decimal,
        calendar=keys.calendar,
        not_stated=keys.not_stated,
    )


def open_source(study: Study, keys: SourceKeys) -> Opened:
    if keys.example is not None:
        origin, title, citation = example_for_study(keys.example, reading_of(keys))
        found = Opened(keys, origin, Stamp(citation, bundled=True), study.by)
        found.title, found.usual_kind = title, kind_of_example(keys.example)
        return found
    path = study.path(keys.file or "")
    roles = {role: name for role, name in keys.columns.items() if role not in BACKGROUND}
    source = source_of(path, sheet=keys.sheet, columns=roles, encoding=keys.encoding)
    if "education" in keys.columns and main_kind(source) == "births":
        source.named["education"] = keys.columns["education"]
    return Opened(keys, source, stamp(path, source.name), study.by)


def opened_dataset(dataset: Dataset, kind: SourceKind | None = None) -> Opened:
    """Tables that a program has read."""
    return Opened(
        SourceKeys(kind=kind), dataset, Stamp(dataset.source), tuple(dataset.tables[0].labels)
    )
