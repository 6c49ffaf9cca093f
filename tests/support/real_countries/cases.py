"""Real countries' sources, read as a study reads them, and IGME's estimates for them."""

import csv
from collections import defaultdict
from copy import copy
from dataclasses import dataclass
from functools import cache

import numpy as np

from childmort.analysis.study.matching import set_beside_database
from childmort.analysis.study.selection import counted_once
from childmort.analysis.study.sources import results_of
from childmort.inputs.study.keys import VERSION, SourceKeys, Study, StudyKeys
from childmort.inputs.study.opening import open_source
from support.needs import shared

EDITIONS = {"u5mr": "2024", "imr": "2020", "nmr": "2024"}
ALL, CENSUSES, AS_OPENED = "All sources", "Two or more censuses", "The database, by its defaults"
ALONE = {
    "dhs": "One DHS",
    "mics": "One MICS birth history",
    "other-histories": "One other birth history",
    "survey-indirect": "One survey's indirect series",
    "census": "One census",
}
FEWEST_SOURCES = 4


@dataclass(frozen=True, eq=False)
class Curve:
    """IGME's median for one country and rate."""

    date: np.ndarray
    log_q: np.ndarray

    def covers(self, dates):
        return (self.date[0] <= dates) & (dates <= self.date[-1])

    def at(self, dates):
        return np.interp(dates, self.date, self.log_q)

    def over(self, dates, years):
        """The mean logarithm over each period."""
        return self.at(dates[:, None] + years[:, None] * np.linspace(-0.4, 0.4, 5)).mean(axis=1)


@dataclass(frozen=True, eq=False)
class Country:
    code: str
    sources: list
    """Censuses and surveys, each once: unadjusted, and with those that IGME excludes."""
    as_opened: list
    """Those that count if a study names the database and nothing more."""
    igme: dict

    def inputs(self):
        """Each choice of sources on which the trend is judged, with its name."""
        if len(self.sources) >= FEWEST_SOURCES:
            yield ALL, self.sources
            if self.as_opened:
                yield AS_OPENED, self.as_opened
        for source in self.sources:
            yield ALONE[source.error_kind], [source]
        censuses = [source for source in self.sources if source.error_kind == "census"]
        if len(censuses) > 1:
            yield CENSUSES, censuses


def _curves():
    rows = defaultdict(list)
    with shared("countries/igme-estimates.csv").open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            if EDITIONS.get(row["indicator"]) == row["edition"]:
                date, q = int(row["year"]) + 0.5, float(row["median"]) / 1000
                rows[row["iso3"], row["indicator"]].append((date, np.log(q)))
    curves = defaultdict(dict)
    for (code, name), pairs in rows.items():
        curves[code][name] = Curve(*np.transpose(sorted(pairs)))
    return curves


def _counted(study, database, country, keys):
    opened = copy(database)
    opened.keys, opened.country = keys, country
    sources, _ = counted_once(set_beside_database(results_of(study, opened)))
    return [source for source in sources if source.counted()]


@cache
def countries():
    """In the order of their codes."""
    keys = SourceKeys(file=str(shared("countries/igme-observations.csv")), country="MWI")
    study = Study(StudyKeys(version=VERSION, source=(keys,)))
    database, curves, found = open_source(study, keys), _curves(), []
    every = SourceKeys(adjusted=False, use_excluded=True)
    for country in sorted(database.database.rows, key=lambda country: country.code):
        sources = _counted(study, database, country, every)
        sources = [source for source in sources if source.kind != "registration"]
        as_opened = _counted(study, database, country, SourceKeys())
        found.append(Country(country.code, sources, as_opened, curves[country.code]))
    return found
