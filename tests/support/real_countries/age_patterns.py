"""How well each age pattern gives IGME's infant and neonatal rates from its under-five rate."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from childmort.calc.lifetables import log_quadratic as model
from childmort.calc.lifetables.conversion import infant_and_under_five
from childmort.calc.lifetables.models import FAMILIES, model_tables
from support.commands import command_rows
from support.comparison import markdown_table, percent
from support.needs import shared

EDITIONS = {"infant": ("2020", "imr"), "neonatal": ("2024", "nmr")}
FIRST_YEAR = 1990
AFRICA, SOUTH_ASIA = "Sub-Saharan Africa", "South Asia"
LATIN_AMERICA, EUROPE = "Latin America and the Caribbean", "Northern America and Europe"
REGIONS = (AFRICA, SOUTH_ASIA, LATIN_AMERICA, EUROPE, "Other regions")
# IGME's file has no finer regions than sub-Saharan Africa, and joins South Asia to Central Asia.
MEMBERS = {
    "eastern-africa": "COM MWI RWA SOM",
    "middle-africa": "AGO CAF CMR COG STP TCD",
    "western-africa": "BEN BFA CIV CPV GHA GNB NER NGA SEN",
    "south-asia": "AFG BTN IND LKA MDV NPL",
}
AFRICAN_PARTS = ("eastern-africa", "middle-africa", "western-africa")
_CREDIT = """\
# The errors of the log-quadratic model. Written by: python3 tasks.py errors
# Each is the root mean square of the logarithm of the model's rate over the estimate of the UN
# Inter-agency Group for Child Mortality Estimation (UN IGME). See docs/methods/log-quadratic.md.
"""


@dataclass(frozen=True, eq=False)
class Rates:
    """One country's years from FIRST_YEAR, in which q(5) is not below the model's range."""

    code: str
    region: str
    q5: np.ndarray
    rate: np.ndarray

    @property
    def part(self):
        """The authors' region. Southern Africa is in none of them."""
        return next((name for name, codes in MEMBERS.items() if self.code in codes.split()), None)

    @property
    def advised(self):
        """The pattern that the manual advises."""
        return {AFRICA: "sub-saharan-africa", SOUTH_ASIA: "south-asia"}.get(self.region, "a")


@cache
def _rows():
    with shared("countries/igme-estimates.csv").open(encoding="utf-8") as stream:
        return [row for row in csv.DictReader(stream) if int(row["year"]) >= FIRST_YEAR]


def _region(row):
    if row["iso3"] in MEMBERS["south-asia"].split():
        return SOUTH_ASIA
    return row["region"] if row["region"] in REGIONS else REGIONS[-1]


@cache
def countries(rate):
    """Both of a country's rates are from one edition."""
    edition, indicator = EDITIONS[rate]
    rows = [row for row in _rows() if row["edition"] == edition]
    q5 = {(r["iso3"], r["year"]): float(r["median"]) for r in rows if r["indicator"] == "u5mr"}
    pairs = defaultdict(list)
    for row in rows:
        under_five = q5[row["iso3"], row["year"]] / 1000
        if row["indicator"] == indicator and under_five >= model.LOWEST_Q5:
            pairs[row["iso3"], _region(row)].append((under_five, float(row["median"]) / 1000))
    return [Rates(*key, *np.transpose(years)) for key, years in sorted(pairs.items())]


def misses(country, rate, pattern):
    """The logarithm of the pattern's rate over IGME's. The pattern may be a family."""
    if pattern in FAMILIES:
        found, _ = infant_and_under_five(country.q5, 5, model_tables(pattern, "both"))
    else:
        found = model.modelled_rate(country.q5, rate, pattern)
    return np.log(found / country.rate)


def error(pattern, rate, without=()):
    """In the countries for which the pattern is meant, each of which counts once.

    The parts of Africa have too few countries each, so they take the error of the whole.
    """
    if pattern in AFRICAN_PARTS:
        pattern = "sub-saharan-africa"
    regions = ("sub-saharan-africa", "south-asia") if pattern == "b" else (pattern,)
    squares = [
        np.mean(misses(country, rate, pattern) ** 2)
        for country in countries(rate)
        if country.advised in regions and country.code not in without
    ]
    return float(np.sqrt(np.mean(squares)))


def data_file():
    lines = ["pattern,neonatal,infant"]
    for pattern in model.PATTERNS:
        lines.append(f"{pattern},{error(pattern, 'neonatal'):.3f},{error(pattern, 'infant'):.3f}")
    return _CREDIT + "\n".join(lines) + "\n"


def _cell(every):
    if not every:
        return ""
    years = np.concatenate(every)
    return f"{100 * np.median(np.abs(years)):.1f} ({percent(np.median(years))})"


def _table(rate, title, every, families=()):
    by_region = [[c for c in every if c.region == region] for region in REGIONS]
    rows = [["Countries", *map(len, by_region)]]
    names = {family: family.replace("-", " ").title() for family in families}
    for pattern, name in (names | {"a": "`a`", "b": "`b`"}).items():
        rows.append([name, *(_cell([misses(c, rate, pattern) for c in of]) for of in by_region)])
    for pattern in ("sub-saharan-africa", "south-asia"):
        meant = [[misses(c, rate, pattern) for c in of if c.advised == pattern] for of in by_region]
        if any(meant):
            rows.append([f"`{pattern}`", *map(_cell, meant)])
    in_part = [misses(c, rate, c.part) for c in every if c.part in AFRICAN_PARTS]
    rows.append(["The country's part of Africa", _cell(in_part), *[""] * (len(REGIONS) - 1)])
    return markdown_table([title, *REGIONS], rows)


def _follows_a_family(country):
    """Whether one family gives IGME's infant rate within 1%, in half of the years or more."""
    return any(np.median(np.abs(misses(country, "infant", f))) < 0.01 for f in FAMILIES)


def scores_tables():
    others = [country for country in countries("infant") if not _follows_a_family(country)]
    tables = [
        _table("infant", "Infant: all countries", countries("infant"), FAMILIES),
        _table("infant", "Infant: those that follow no family", others, ("west", "north")),
        _table("neonatal", "Neonatal", countries("neonatal")),
    ]
    return "\n\n".join(tables)


def errors_table():
    """Of the data file as it stands."""
    rows = [
        [rate.title(), *(f"{100 * model.model_error(rate, name):.1f}" for name in model.PATTERNS)]
        for rate in model.AGE_IN_DAYS
    ]
    return markdown_table(["Error, per cent", *(f"`{name}`" for name in model.PATTERNS)], rows)


def measured_table():
    """Beside the direct rates of Colombia's survey, which no model has touched."""
    rates = defaultdict(dict)
    for row in command_rows("direct", "--example", "colombia", "--by", "birth_cohort"):
        rates[row["birth_cohort"]][row["indicator"]] = row["q"]
    rows = []
    for cohort, found in rates.items():
        q5 = np.array(found["u5mr"])
        west, _ = infant_and_under_five(q5, 5, model_tables("west", "both"))
        infant = [found["imr"], west, *(model.modelled_rate(q5, "infant", p) for p in "ab")]
        neonatal = [found["nnmr"], *(model.modelled_rate(q5, "neonatal", p) for p in "ab")]
        rows.append([cohort, *(f"{1000 * q:.1f}" for q in (q5, *infant, *neonatal))])
    header = ["Born", "Under five", "Infant", "West", "`a`", "`b`", "Neonatal", "`a`", "`b`"]
    return markdown_table(header, rows)
