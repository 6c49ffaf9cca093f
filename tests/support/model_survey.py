"""The indirect estimates of the DHS model survey, against its direct rates at the same dates."""

from functools import cache

import numpy as np

from childmort import calc
from childmort.analysis import Correction, Settings, analyse
from childmort.calc.arrays import padded
from childmort.calc.indirect.survivorship import AGE_GROUPS
from childmort.inputs import read_births, read_table
from support.comparison import markdown_table, percent
from support.needs import shared

_INTERVIEW = 1387


def direct_rate(births, years_before):
    """q(5) by person-time, over up to five years centred so long before the interviews."""
    if np.isnan(years_before):
        return np.nan
    centre = round(12 * years_before)
    half = min(30, centre)
    end = _INTERVIEW - centre + half
    windows = calc.Windows(months=2 * half, count=1, end=end)
    return calc.direct_rates(births, windows, method="person-time").indicators.q[0, 0, -1]


@cache
def differences():
    """By name, each group's q(5) over the direct rate, less 1."""
    women, children = shared("samples/dhs-model-women.sav"), shared("samples/dhs-model-births.dta")
    methods = ["trussell", "feeney", "brass", "maternal-age-cohort", "first-birth"]
    settings = Settings(methods=methods, correction=Correction(under=40))
    by_age, by_duration = analyse(read_table(women, grouped_by="all"), settings).series
    cohorts = read_table(children, grouped_by="cohort").tables[0].counts
    changing = calc.trussell_changing(cohorts)
    found = {
        "`trussell`": by_age[0].estimates,
        "`trussell`, corrected": by_age[0].corrected.estimates,
        "`trussell-changing`": changing,
        **{f"`{series.method}`": series.estimates for series in (*by_age[1:], *by_duration)},
    }
    read = read_births(children).births
    # With all the interviews moved to one month, a window lies equally long before each.
    born = read.born - read.interviewed + _INTERVIEW
    births = calc.Births(
        born, _INTERVIEW, read.age_at_death, weight=read.weight, cluster=read.cluster
    )
    return {
        name: padded(
            estimates.q5 / [direct_rate(births, years) for years in estimates.years_before] - 1, 7
        )
        for name, estimates in found.items()
    }


def markdown():
    rows = [[name, *map(percent, by_group)] for name, by_group in differences().items()]
    return markdown_table(["Per cent", *AGE_GROUPS[:7]], rows)
