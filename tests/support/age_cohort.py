"""The maternal age cohort method beside Trussell's: by level of mortality, and its dates."""

import csv
from functools import cache

import numpy as np

from childmort import calc
from childmort.calc import Scenario
from childmort.calc.indirect.maternal_age_cohort import DEAD_PER
from childmort.calc.indirect.survivorship import AGE_GROUPS
from childmort.inputs import read_example
from support.comparison import markdown_table, percent
from support.needs import shared

WOMEN = 50_000
ESTIMATORS = {"`trussell`": calc.trussell, "`maternal-age-cohort`": calc.maternal_age_cohort}
SCENARIOS = {
    "q(5) 25, equal risks": Scenario(q5=0.025),
    "q(5) 25, maternal risks": Scenario(q5=0.025, maternal_risks=True),
    "q(5) 50, maternal risks": Scenario(q5=0.05, maternal_risks=True),
    "q(5) 100, equal risks": Scenario(),
    "q(5) 100, maternal risks": Scenario(maternal_risks=True),
    "q(5) 200, equal risks": Scenario(q5=0.2),
    "q(5) 200, maternal risks": Scenario(q5=0.2, maternal_risks=True),
    "Marriage at 17, maternal risks": Scenario(marriage_age=17, maternal_risks=True),
    "Marriage at 25, maternal risks": Scenario(marriage_age=25, maternal_risks=True),
}
CENSUSES = {"costa-rica": "CRI", "malawi": "MWI", "panama": "PAN"}


@cache
def population(name):
    """The table, free of the luck of deaths; the mean years since its births; and the truth."""
    survey = calc.simulate(SCENARIOS[name], women=WOMEN, clusters=WOMEN)
    group = (survey.age // 5 - 3).astype(int)
    born, dead, years = (
        np.bincount(group[survey.mother], survey.weight[survey.mother] * values)
        for values in (1, survey.chance_dead, survey.years_ago)
    )
    table = calc.Survivorship(np.bincount(group, survey.weight), born, dead)
    return table, years / born, calc.Truth(survey.scenario)


def bias(name, estimator):
    table, _, truth = population(name)
    found = estimator(table)
    return found.q5 / truth.period(5, found.years_before) - 1


def by_level():
    rows = [
        [name, method, *map(percent, bias(name, estimator))]
        for name in SCENARIOS
        for method, estimator in ESTIMATORS.items()
    ]
    return markdown_table(["Population", "Method", *AGE_GROUPS[:7]], rows)


def misses(per):
    """Of the dates in years, and of q(5), if the equation of time takes the dead per so many."""
    slope = calc.data.numbers("maternal-age-cohort", ["t_dead"])[:, 0]
    of_dates, of_rates = [], []
    for name in SCENARIOS:
        table, since_births, truth = population(name)
        found = calc.maternal_age_cohort(table)
        years = found.years_before + slope * (per - DEAD_PER) * table.proportion_dead
        of_dates.append(years - since_births)
        of_rates.append(found.q5 / truth.period(5, years) - 1)
    return np.abs(of_dates).mean(), np.abs(of_rates).mean()


def dates():
    rows = []
    for unit, per in (("Per 1,000, as in childmort", 1000), ("A proportion, as in u5mr", 1)):
        years, share = misses(per)
        rows.append([unit, f"{years:.2f}", f"{100 * share:.1f}"])
    header = ["The dead are", "Years from the mean date of the births", "Error of q(5), per cent"]
    return markdown_table(header, rows)


def real_censuses():
    """The bundled tables of whole countries, against UN IGME's estimates at the same dates."""
    with shared("countries/igme-estimates.csv").open(encoding="utf-8") as file:
        igme = [
            r for r in csv.DictReader(file) if (r["edition"], r["indicator"]) == ("2024", "u5mr")
        ]
    rows = []
    for example, code in CENSUSES.items():
        known = [(float(r["year"]) + 0.5, float(r["median"])) for r in igme if r["iso3"] == code]
        table = read_example(example).tables[0]
        name = f"{example.replace('-', ' ').title()}, {int(table.date)}"
        for method, estimator in ESTIMATORS.items():
            found = estimator(table.counts, date=table.date)
            true = np.interp(found.date, *np.transpose(sorted(known)), left=np.nan) / 1000
            rows.append([name, method, *map(percent, found.q5 / true - 1)])
    return markdown_table(["Data", "Method", *AGE_GROUPS[:7]], rows)
