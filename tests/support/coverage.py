"""How often the 95% intervals hold the simulated truth."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from childmort import calc
from childmort.analysis import (
    Correction,
    Settings,
    analyse,
    analyse_index,
    analyse_trend,
    records,
    regress_index,
)
from childmort.analysis.indirect.methods import METHODS
from childmort.calc.arrays import padded, ratio
from childmort.calc.indirect.survivorship import AGE_GROUPS
from childmort.inputs.women.tabulate import tabulate
from support.comparison import markdown_table
from support.simulated import women_of

SURVEYS = 1000
CLUSTERED = calc.Scenario(decline=0, cluster_spread=0.3, mother_spread=0.3)
FALLING = replace(CLUSTERED, decline=0.02)
_BRASS = replace(FALLING, pattern="brass-general")


@dataclass(frozen=True)
class Case:
    method: str
    scenario: calc.Scenario
    clusters: bool = True
    corrected: bool = False
    against_population: bool = False
    """Whether the target is what the method gives for the whole population, bias and all."""


def _each_method(scenario):
    cases = {}
    for method, declared in METHODS.items():
        pattern = declared.families[0] if declared.families else "brass-general"
        cases[f"`{method}`"] = Case(method, replace(scenario, pattern=pattern))
    return cases


_PLAIN, _RISKS = calc.Scenario(decline=0), replace(CLUSTERED, maternal_risks=True)
TABLES = {
    "Constant mortality": _each_method(CLUSTERED)
    | {
        "`trussell`, binomial, no clustering": Case("trussell", _PLAIN, clusters=False),
        "`trussell`, binomial, clustered": Case("trussell", CLUSTERED, clusters=False),
        "`trussell`, maternal risks": Case("trussell", _RISKS),
        "The same, corrected": Case("trussell", _RISKS, corrected=True),
    },
    "Falling 2% a year": _each_method(FALLING)
    | {"`trussell`, of its own value": Case("trussell", FALLING, against_population=True)},
}


@cache
def true_rate(scenario, age, cohort=False):
    """As a function of the years before the survey."""
    truth, years = calc.Truth(scenario), np.arange(0, 30, 0.5)
    values = (truth.cohort if cohort else truth.period)(age, years)
    return lambda before: np.interp(before, years, values)


def _series(case, women):
    # A hazard that falls 2% a year moves these logits by 0.0105.
    decline = 0.525 * case.scenario.decline if case.method == "brass-decline" else None
    correction = Correction() if case.corrected else None
    settings = Settings(methods=[case.method], decline=decline, correction=correction)
    (series,) = (one for of_table in analyse(tabulate(women), settings).series for one in of_table)
    return series.corrected or series


@cache
def _population_estimate(case):
    everyone = calc.simulate(case.scenario, women=300_000, clusters=300_000, seed=0)
    return _series(case, women_of(everyone, expected=True, clusters=False)).estimates.q5


def covers(case, seed):
    """For each group: 1 or 0, and NaN where there is no estimate. One without limits misses."""
    series = _series(
        case, women_of(calc.simulate(case.scenario, seed=seed), clusters=case.clusters)
    )
    truth = true_rate(case.scenario, 5, case.method == "brass-decline")
    true = (
        _population_estimate(case)
        if case.against_population
        else truth(series.estimates.years_before)
    )
    held = (series.q5_lower <= true) & (true <= series.q5_upper)
    return padded(np.where(np.isnan(series.estimates.q5), np.nan, held), 7)


def others(seed):
    """The index's q(5), a regression's effect that is truly nil, and two rates of decline."""
    women = women_of(calc.simulate(CLUSTERED, seed=seed), ["age"])
    (index,) = records(analyse_index(women))
    effect = records(regress_index(women, categories=["rural"]))[-1]
    earlier = replace(
        _BRASS, q5=1 - (1 - _BRASS.q5) ** np.exp(10 * _BRASS.decline), date=_BRASS.date - 10
    )
    both = [
        tabulate(women_of(calc.simulate(scenario, seed=seed + offset), ["age"]))
        for scenario, offset in ((earlier, SURVEYS), (_BRASS, 0))
    ]
    dataset = replace(both[1], tables=both[0].tables + both[1].tables)
    rows = records(analyse_trend(dataset, Settings(methods=["brass"])))
    held = [
        index["q5_lower"] <= true_rate(CLUSTERED, 5)(index["years_before"]) <= index["q5_upper"],
        effect["lower"] <= 0 <= effect["upper"],
    ]
    for ages in ("20-49", "25-49"):
        row = [r for r in rows if (r["measure"], r["age_group"]) == ("decline", ages)][-1]
        first, last = true_rate(_BRASS, 1)(_BRASS.date - np.array([row["start"], row["end"]]))
        held.append(
            row["q1_lower"] <= (first - last) / (row["end"] - row["start"]) <= row["q1_upper"]
        )
    return held


OTHERS = (
    "q(5) from the index, under constant mortality",
    "A nil effect in the regression",
    "The decline in q(1) between two surveys, by `brass`",
    "The decline in q(1) of a fitted line",
)


def shares(held):
    held = np.array(held, dtype=float)
    return ratio(np.nansum(held, axis=0), np.sum(~np.isnan(held), axis=0))


def markdown():
    def shown(values):
        return ["" if np.isnan(value) else f"{100 * value:.1f}" for value in values]

    seeds, parts = range(1, SURVEYS + 1), []
    with ProcessPoolExecutor() as pool:
        for title, cases in TABLES.items():
            rows = [
                [name, *shown(shares([*pool.map(covers, [case] * SURVEYS, seeds, chunksize=50)]))]
                for name, case in cases.items()
            ]
            parts.append(markdown_table([title, *AGE_GROUPS[:7]], rows))
        rest = zip(OTHERS, shown(shares([*pool.map(others, seeds, chunksize=50)])), strict=True)
    return "\n\n".join([*parts, markdown_table(["Other intervals", "Covered"], rest)])
