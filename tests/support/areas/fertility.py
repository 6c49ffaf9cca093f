"""Areas that differ in fertility or in their past, with deaths that are free of chance."""

from dataclasses import replace
from functools import cache

import numpy as np

from childmort.calc import Scenario, Survivorship, simulate
from childmort.calc.areas.deaths import deaths_in_tables

USUAL = Scenario(q5=0.08, decline=0.03)
CASES = {
    "Marriage at 23, and not 19.5": (USUAL, {"marriage_age": 23}),
    "Marriage at 17": (USUAL, {"marriage_age": 17}),
    "Families of 3, and not 8": (USUAL, {"family_size": 3}),
    "Marriage at 23, where mortality is constant": (
        replace(USUAL, decline=0),
        {"marriage_age": 23},
    ),
    "Mortality has fallen by 5% a year, and not 3%": (USUAL, {"decline": 0.05}),
}
AGES = {"15-49": (0, 7), "20-34": (1, 4), "25-39": (2, 5), "25-49": (2, 7)}


def counted(ages):
    return np.isin(np.arange(7), range(*AGES[ages]))


@cache
def _table(scenario):
    survey = simulate(scenario, women=60_000, clusters=1)
    group = (survey.age // 5 - 3).astype(int)
    born, dead = (np.bincount(group[survey.mother], w) for w in (None, survey.chance_dead))
    return np.array([np.bincount(group), born, dead], dtype=float)


def ratios(case, ages):
    """A small area's ratio to a large one's, with its own multipliers and with the whole's.

    Both have the same mortality at the census.
    """
    usual, changes = CASES[case]
    counts = np.stack([_table(replace(usual, **changes)), 100 * _table(usual)], axis=1)
    found = deaths_in_tables(Survivorship(*counts), counted=counted(ages))
    born, dead = counts[1:, :, counted(ages)]
    pooled = born @ (dead.sum(axis=0) / born.sum(axis=0))
    return [np.divide(*(found.deaths / expected)) for expected in (found.expected, pooled)]
