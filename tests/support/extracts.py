"""Women with known children, written in the names and codes of each programme."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

COUNTS = ["No children", "1 child", "2 children", *map(str, range(3, 30))]
INTERNATIONAL = dict(enumerate(COUNTS)) | {30: "30+", 98: "Unknown", 99: "NIU (not in universe)"}
USA = {0: "N/A"} | dict(enumerate(COUNTS, 1)) | {13: "12 (12+ 1960-1990)"}


def true_women(seed, count=600, risk=0.12):
    """Each child is a son or a daughter, and is at home, away or dead."""
    random = np.random.default_rng(seed)
    age = random.integers(15, 50, count)
    single = random.random(count) < np.interp(age, [15, 20, 30], [0.9, 0.35, 0.04])
    born = np.where(single, 0, random.binomial(age - 13, 0.16))
    shares = np.outer([0.512, 0.488], [0.7 * (1 - risk), 0.3 * (1 - risk), risk]).ravel()
    names = [f"{who}_{where}" for who in ("sons", "girls") for where in ("home", "away", "dead")]
    women = pd.DataFrame(random.multinomial(born, shares), columns=names)
    women = women.assign(age=age, single=single, weight=random.integers(2, 9, count), born=born)
    for who in ("sons", "girls"):
        women[who] = women[f"{who}_home"] + women[f"{who}_away"] + women[f"{who}_dead"]
    return women.assign(dead=women.sons_dead + women.girls_dead)


def true_means(women, sex="both"):
    """The mean parities and the proportions dead."""
    who = {"male": "sons", "female": "girls"}.get(sex)
    born, dead = (women[who], women[f"{who}_dead"]) if who else (women.born, women.dead)
    values = pd.DataFrame({"women": 1, "born": born, "dead": dead})
    sums = values.mul(women.weight, axis=0).groupby(women.age // 5).sum()
    return sums.born / sums.women, sums.dead / sums.born


def assert_true(table, women, sex="both"):
    parity, dead = true_means(women, sex)
    np.testing.assert_allclose(table.counts.mean_parity, parity)
    np.testing.assert_allclose(table.counts.proportion_dead, dead)


@dataclass
class Extract:
    frame: pd.DataFrame
    labels: dict | None = None

    def in_words(self):
        """As a program exports the labels in place of the codes."""
        return self.frame.assign(**{n: self.frame[n].map(v) for n, v in self.labels.items()})


def _pairs(women, names):
    """A pair of questions is skipped where a woman has no such child."""
    columns = {}
    for where, pair in zip(("home", "away", "dead"), names.split(), strict=True):
        sons, girls = women[f"sons_{where}"], women[f"girls_{where}"]
        for name, count in zip(pair.split("/"), (sons, girls), strict=True):
            columns[name] = count.where(sons + girls > 0)
    return columns


def _mics(women, names, **columns):
    common = {"WAGE": women.age // 5 - 2, "wmweight": women.weight}
    return Extract(pd.DataFrame(common | columns | _pairs(women, names)))


def mics3(women):
    columns = {"cmcdoiw": 1275, "ceb": women.born, "deadkids": women.dead, "CM9": women.born}
    return _mics(women, "CM4A/CM4B CM6A/CM6B CM8A/CM8B", CM3=1, CM7=2, **columns)


def mics5(women):
    """CM3, CM4, CM6 and CM10 are here too, but are not what they are in MICS6."""
    columns = {"WDOI": 1370, "CEB": women.born, "CSURV": women.born - women.dead}
    others = {"CM3": 7, "CM4": 1, "CM6": 2, "CM10": women.born}
    return _mics(women, "CM5A/CM5B CM7A/CM7B CM9A/CM9B", **columns, **others)


def mics6(women):
    return _mics(women, "CM3/CM4 CM6/CM7 CM9/CM10", WDOI=1430, CEB=women.born, CDEAD=women.dead)


def mics6_without_totals(women):
    return Extract(mics6(women).frame.drop(columns=["CEB", "CDEAD"]))


def ipums_dhs(women):
    columns = {"SAMPLE": 40406, "PERWEIGHT": women.weight, "AGE": women.age, "CHEB": women.born}
    for prefix, who in (("SONS", "sons"), ("DAUS", "girls")):
        for suffix, where in (("ATHOME", "home"), ("AWAYHOME", "away"), ("DIED", "dead")):
            columns[prefix + suffix] = women[f"{who}_{where}"]
    return Extract(pd.DataFrame(columns | {"INTDATECMC": 1375, "AWFACTT": 1.0}))


def _persons(women, counts, not_asked, year):
    """The single women and the men were not asked."""
    asked = {name: count.mask(women.single, not_asked) for name, count in counts.items()}
    columns = {"YEAR": year, "SAMPLE": 100 * year + 1, "PERSONS": 4, "PERWT": women.weight}
    frame = pd.DataFrame(columns | {"AGE": women.age, "SEX": 2} | asked)
    men = frame.assign(SEX=1, **dict.fromkeys(counts, not_asked))
    return pd.concat([frame, men], ignore_index=True)


def ipums_international(women, year=2009):
    counts = {"CHBORN": women.born, "CHSURV": women.born - women.dead}
    for letter, who in (("M", "sons"), ("F", "girls")):
        counts[f"CHBORN{letter}"] = women[who]
        counts[f"CHSURV{letter}"] = (women[who] - women[f"{who}_dead"]).mask(women.born == 0, 99)
    return Extract(_persons(women, counts, 99, year), dict.fromkeys(counts, INTERNATIONAL))


def ipums_usa(women):
    counts = {"CHBORN": women.born + 1, "CHSURV": women.born - women.dead + 1}
    return Extract(_persons(women, counts, 0, 1910), dict.fromkeys(counts, USA))


WITH_SEXES = (mics3, mics5, mics6, mics6_without_totals, ipums_dhs, ipums_international)
