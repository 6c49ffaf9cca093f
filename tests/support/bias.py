"""Each method's bias against simulated truth."""

from functools import cache

import numpy as np

from childmort import calc
from childmort.analysis import Correction, IndexSettings, Settings, analyse, analyse_index, records
from childmort.calc import Scenario
from childmort.calc.arrays import padded
from childmort.calc.indirect.survivorship import AGE_GROUPS
from childmort.calc.lifetables.logits import logit
from childmort.inputs.examples.simulated import EXAMPLE
from childmort.inputs.women.tabulate import tabulate
from support.comparison import markdown_table, percent
from support.simulated import women_of

WOMEN = 100_000
SCENARIOS = {
    "West": Scenario(),
    "High and constant": Scenario(q5=0.25, decline=0),
    "Low and falling fast": Scenario(q5=0.025, decline=0.05),
    "Brass's pattern": Scenario(pattern="brass-general"),
    "North": Scenario(pattern="north"),
    "Weibull": Scenario(pattern="weibull"),
    "Falling fertility": Scenario(fertility_decline=0.08),
    "Maternal risks": Scenario(maternal_risks=True),
    "Maternal risks, small families": Scenario(maternal_risks=True, marriage_age=23, family_size=4),
    "Crisis": Scenario(crisis=2),
    "The example": EXAMPLE,
}


@cache
def population(name):
    survey = calc.simulate(SCENARIOS[name], women=WOMEN, clusters=WOMEN)
    return (
        survey,
        tabulate(women_of(survey, expected=True, clusters=False)),
        calc.Truth(survey.scenario),
    )


@cache
def estimates(name):
    survey, dataset, truth = population(name)
    decline = -np.diff(logit(truth.cohort(5, [15, 5])))[0] / 10
    settings = Settings(methods=["all"], decline=max(decline, 0))
    every = [one for of_table in analyse(dataset, settings).series for one in of_table]
    found = {one.method: one.estimates for one in every}
    table = dataset.tables[0].counts
    age = (survey.age // 5 - 3).astype(int)
    before = np.bincount(
        age[survey.mother], survey.weight[survey.mother] * (survey.years_ago >= 10)
    )
    found["trussell-changing, 10 years"] = calc.trussell_changing(
        table, (before / np.bincount(age, survey.weight))[2:], years_apart=10
    )
    found["trussell, logit"] = calc.trussell(table, convert="logit")
    known = {"marriage_age": survey.scenario.marriage_age, "tfr": table.mean_parity[-1]}
    for label, given in (("fitted", {}), ("known", known)):
        settings = Settings(methods=["trussell"], correction=Correction(under=40, **given))
        corrected = analyse(dataset, settings).series[0][0].corrected
        found[f"trussell, corrected, {label}"] = corrected.estimates
    return dict(sorted(found.items()))


def bias(name, method, age=5):
    """By age group or duration, as a share of the truth at the estimate's own date."""
    found, truth = estimates(name)[method], population(name)[2]
    true = truth.cohort if method == "brass-decline" else truth.period
    return padded((found.q5 if age == 5 else found.q1) / true(age, found.years_before) - 1, 7)


def by_scenario():
    return "\n\n".join(
        markdown_table(
            [name, *AGE_GROUPS[:7]],
            [[f"`{m}`", *map(percent, bias(name, m))] for m in estimates(name)],
        )
        for name in SCENARIOS
    )


def infant():
    methods = [
        "feeney",
        "brass",
        "trussell",
        "palloni-heligman",
        "maternal-age-cohort",
        "first-birth",
        "marriage",
    ]
    rows = [[name, *(percent(bias(name, m, 1)[2]) for m in methods)] for name in SCENARIOS]
    return markdown_table(["q(1), third group", *(f"`{m}`" for m in methods)], rows)


def slope_error(name, first):
    """The line's yearly fall per 1,000, less the true one from 14 years before to 4."""
    _, dataset, truth = population(name)
    line = calc.fit_line(dataset.tables[0].counts, age_groups=AGE_GROUPS[first:7]).line
    return 1000 * float(line.decline - np.diff(truth.period(1, [4, 14]))[0] / 10)


def index_bias(name, level):
    survey, _, truth = population(name)
    women = women_of(survey, ["age"], expected=True)
    (row,) = records(analyse_index(women, IndexSettings(level=level)))
    return row["q5"] / truth.period(5, row["years_before"]) - 1


def defaults():
    header = ["Scenario", "Slope, 15-49", "20-49", "25-49", "Index, level 13", "fitted"]
    return markdown_table(
        header,
        [
            [
                name,
                *(f"{slope_error(name, first):+z.1f}".replace("-", "−") for first in range(3)),
                *(percent(index_bias(name, level)) for level in (13, None)),
            ]
            for name in SCENARIOS
        ],
    )
