"""A simulated survey with known mortality, and its files in the layouts of DHS and MICS.

Births, deaths and interviews fall at any instant, and are only then cut down to months.
"""

from functools import cache

import numpy as np
import pandas as pd
import pyreadstat

from childmort.calc import Births

AGES = np.array([0, 1, 3, 6, 12, 24, 60, 600])
HAZARD = np.array([0.04, 0.02, 0.015, 0.025, 0.025, 0.035, 0.04])
"""Cumulated over each segment of AGES, within which it is even."""
CUMULATED = np.append(0, np.cumsum(HAZARD))
NN, INFANT, UNDER_FIVE = 1 - np.exp(-CUMULATED[[1, 4, 6]])
TRUTH = np.array([NN, INFANT - NN, INFANT, 1 - (1 - UNDER_FIVE) / (1 - INFANT), UNDER_FIVE])
JUNE_2015 = 1386


def simulate(seed, clusters=40, size=30, *, start=JUNE_2015, fall=0.0, cluster_spread=0.0):
    """The women and the births, in DHS codes. Mortality falls by ``fall`` a year of birth."""
    random = np.random.default_rng(seed)
    count = clusters * size
    cluster = np.repeat(np.arange(clusters), size)
    interview = start + random.uniform(0, 3, clusters)[cluster]
    age = 15 + np.minimum(random.exponential(30, count) % 35, 34.999)
    born = interview - 12 * age
    women = pd.DataFrame(
        {
            "caseid": [f"{c + 1:4} {i % size + 1:3}" for i, c in enumerate(cluster)],
            "v005": random.integers(500_000, 1_500_000, clusters)[cluster],
            "v008": interview.astype(int),
            "v011": born.astype(int),
            "v021": cluster + 1,
            "v022": cluster % 5 + 1,
            "v025": np.where(cluster % 3 > 0, 2, 1),
            "v106": random.integers(0, 3, count),
        }
    )
    women["v012"] = (women.v008 - women.v011) // 12

    at = 12 * (
        random.uniform(14.5, 23, (count, 1)) + np.cumsum(random.gamma(4, 1, (count, 9)), 1) - 2
    )
    mother, order = np.nonzero((at < 12 * age[:, None]) & (at < 12 * 44))
    birth = born[mother] + at[mother, order]
    risk = np.exp(fall * (interview[mother] - birth) / 12)
    risk *= random.uniform(1 - cluster_spread, 1 + cluster_spread, clusters)[cluster[mother]]
    death = np.interp(random.exponential(size=len(birth)) / risk, CUMULATED, AGES, right=np.inf)
    dead = birth + death < interview[mother]
    births = women.iloc[mother].reset_index(drop=True)
    births = births.assign(
        bord=order + 1,
        b3=birth.astype(int),
        b4=np.where(random.random(len(birth)) > 0.512, 2, 1),
        b5=1 - dead,
        b7=np.where(dead, np.floor(death), np.nan),
    )
    births["b11"] = births.groupby("caseid").b3.diff()
    for name, sex, alive in (("v202", 1, 1), ("v203", 2, 1), ("v206", 1, 0), ("v207", 2, 0)):
        women[name] = np.bincount(mother, (births.b4 == sex) & (births.b5 == alive), count)
    return women.assign(v201=np.bincount(mother, minlength=count), v204=0, v205=0, v020=0), births


@cache
def _usual():
    return simulate(1)


def dhs_women():
    return _usual()[0].copy()


def dhs_births():
    return _usual()[1].copy()


def as_births(frame, **changes):
    given = {"weight": frame.v005, "cluster": frame.v021, "stratum": frame.v022}
    given["mother_age"] = (frame.b3 - frame.v011) // 12
    return Births(frame.b3, frame.v008, frame.b7, **given | changes)


def mics_births():
    b = dhs_births()
    columns = {"HH1": b.v021, "HH2": b.caseid.str[-3:].astype(int), "LN": 2, "BH3": b.b4}
    columns |= {"BH4C": b.b3, "BH5": 2 - b.b5, "BH9C": b.b7, "WDOI": b.v008, "WDOB": b.v011}
    return pd.DataFrame(columns | {"wmweight": b.v005 / 1e6, "stratum": b.v022, "HH6": b.v025})


def saved(frame, path, labels=None, **options):
    if path.suffix == ".dta":
        pyreadstat.write_dta(frame, path, variable_value_labels=labels, **options)
    elif path.suffix == ".sav":
        pyreadstat.write_sav(frame, path, variable_value_labels=labels, **options)
    elif path.suffix == ".xlsx":
        frame.to_excel(path, index=False, **options)
    elif path.suffix == ".parquet":
        import duckdb

        text = saved(frame, path.with_suffix(".csv"))
        duckdb.read_csv(str(text)).write_parquet(str(path))
    else:
        frame.to_csv(path, index=False, **options)
    return path


def plain_dhs_rates(frame, start, stop, weight=None, whole=True):
    """The DHS method as its guide states it, one segment at a time, for comparison."""
    born, died = frame.b3.to_numpy(), frame.b7.fillna(np.inf).to_numpy()
    weight = np.asarray(frame.v005 if weight is None else weight, dtype=float)
    start, stop, survival = np.asarray(start), np.asarray(stop), []
    for a, b in ((0, 1), (1, 3), (3, 6), (6, 12), (12, 24), (24, 36), (36, 48), (48, 60)):
        first = (born >= start - b) & (born < start - a)
        middle = (born >= start - a) & (born < stop - b)
        last = (born >= stop - b) & (born < stop - a)
        exposed = weight * (died >= a) * (first / 2 + middle + last / 2)
        of_last = last if whole else last / 2
        deaths = weight * (died >= a) * (died < b) * (first / 2 + middle + of_last)
        survival.append(1 - deaths.sum() / exposed.sum())
    month, year, five = 1 - np.cumprod(survival)[[0, 3, 7]]
    return np.array([month, year - month, year, 1 - np.prod(survival[4:]), five])
