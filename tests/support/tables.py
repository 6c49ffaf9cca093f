"""Small tables for tests. The counts are Feeney's (1976), table 1."""

import numpy as np

from childmort.calc import Survivorship
from childmort.calc.indirect.polynomial import model_parity
from childmort.inputs import Dataset, Table

HEADER = ["age_group", "women", "children_born", "children_surviving"]
ROWS = [
    ["15-19", 2980, 464, 411],
    ["20-24", 2643, 2819, 2516],
    ["25-29", 1871, 4575, 4016],
    ["30-34", 1739, 6935, 5862],
    ["35-39", 1484, 7645, 6191],
    ["40-44", 1296, 7657, 5924],
    ["45-49", 1230, 7592, 5685],
]
WOMEN, BORN, SURVIVING = np.array([row[1:] for row in ROWS], dtype=float).T
DEAD = BORN - SURVIVING
GILBERT = Survivorship(WOMEN, BORN, DEAD)


def with_proportions(dead, scale=1):
    return Survivorship(scale * WOMEN, scale * BORN, scale * BORN * np.asarray(dead))


def with_parities(parities):
    born = 10_000 * np.array(parities)
    return Survivorship(10_000, born, born * 0.15)


def swept(count, seed=1980):
    """Tables to age 74, with s from 8 to 24, and proportions dead from 0.001 to 0.5."""
    random, shape = np.random.default_rng(seed), (count, 12)
    onset = random.uniform(8, 24, (count, 1))
    parity = 6 * model_parity(15 + 5 * np.arange(12), onset) * random.lognormal(0, 0.05, shape)
    born = np.round(20_000 * parity)
    low, any_level = 10 ** random.uniform(-3, -1, shape), random.uniform(0.001, 0.5, shape)
    share = np.where(random.random((count, 1)) < 0.3, low, any_level)
    return Survivorship(20_000, born, np.floor(born * share))


def dataset(counts, **details):
    return Dataset(tables=(Table(counts=counts, **details),))


def csv_text(rows=ROWS, header=HEADER, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in [header, *rows])


def changed(row, column, value):
    rows = [list(cells) for cells in ROWS]
    rows[row][column] = value
    return rows


def column(rows, name):
    return [row[name] for row in rows]
