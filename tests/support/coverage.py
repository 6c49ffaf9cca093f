"""How often the 95% intervals hold the simulated truth."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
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
from childmort.calc.arrays import padded, ratio
from childmort.calc.indirect.survivorship import AGE_GROUPS
from childmort.inputs.women.tabulate import tabulate
from support.comparison import markdown_table
from support.simulated import women_of

SURVEYS = 1000
PLAIN = calc.Scenario(decline=0.01)
CLUSTERED = replace(PLAIN, cluster_spread=0.3, mother_spread=0.3)
_BRASS, _GENERAL = (replace(CLUSTERED, pattern=own) for own in ("brass-general", "general"))
_RISKS = replace(CLUSTERED, maternal_risks=True)
CASES = {
    "`feeney-worksheet`": (_BRASS, "feeney-worksheet", {}),
    "`feeney`": (_BRASS, "feeney", {}),
    "`brass`": (_BRASS, "brass", {}),
    "`brass-decline`": (_BRASS, "brass-decline", {"decline": 0.0053}),
    "`trussell`": (CLUSTERED, "trussell", {}),
    "`palloni-heligman`": (_GENERAL, "palloni-heligman", {}),
    "`trussell-changing`": (CLUSTERED, "trussell-changing", {}),
    "`first-birth`": (CLUSTERED, "first-birth", {}),
    "`marriage`": (CLUSTERED, "marriage", {}),
    "`trussell`, binomial, no clustering": (PLAIN, "trussell", {"clusters": False}),
    "`trussell`, binomial, clustered": (CLUSTERED, "trussell", {"clusters": False}),
    "`trussell`, maternal risks": (_RISKS, "trussell", {}),
    "The same, corrected": (_RISKS, "trussell", {"correction": Correction()}),
}


@cache
def true_rate(scenario, age, cohort=False):
    """As a function of the years before the survey."""
    truth, years = calc.Truth(scenario), np.arange(0, 30, 0.5)
    values = (truth.cohort if cohort else truth.period)(age, years)
    return lambda before: np.interp(before, years, values)


def covers(case, seed):
    """For each group: 1 or 0, and NaN where there is no estimate. One without limits misses."""
    scenario, method, options = CASES[case]
    settings = {name: value for name, value in options.items() if name != "clusters"}
    women = women_of(calc.simulate(scenario, seed=seed), clusters=options.get("clusters", True))
    analysis = analyse(tabulate(women), Settings(methods=[method], **settings))
    (series,) = (one.corrected or one for own in analysis.series for one in own)
    true = true_rate(scenario, 5, method == "brass-decline")(series.estimates.years_before)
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
        tabulate(women_of(calc.simulate(own, seed=seed + offset), ["age"]))
        for own, offset in ((earlier, SURVEYS), (_BRASS, 0))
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
    "q(5) from the index",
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

    seeds = range(1, SURVEYS + 1)
    with ProcessPoolExecutor() as pool:
        rows = [
            [case, *shown(shares([*pool.map(covers, [case] * SURVEYS, seeds, chunksize=50)]))]
            for case in CASES
        ]
        rest = shown(shares([*pool.map(others, seeds, chunksize=50)]))
    by_group = markdown_table(["Per cent covered", *AGE_GROUPS[:7]], rows)
    return f"{by_group}\n\n{markdown_table(['Other intervals', 'Covered'], zip(OTHERS, rest, strict=True))}"
