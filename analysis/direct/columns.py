"""The output columns of the command direct: the five rates, or the life table.

Each column is one line of a dictionary here, and the lines are in the order of the output.
"""

from collections.abc import Iterator, Sequence

from ...calc import Flag
from ...calc.direct.results import INDICATORS, Contrasts, Rates
from ...inputs import BirthData
from ..rows import Record, flag_codes, labelled, number
from .estimates import DirectRun

_Cell = tuple[int, int, int]
"""A group, a period, and an indicator or an age segment."""


def rate_rows(data: BirthData, runs: Sequence[DirectRun], compared: bool) -> list[Record]:
    """One row for each group, method, period and indicator."""
    rows = []
    for labels, run, group, window in _periods(data, runs):
        shown = [(name, run.estimates, index) for index, name in enumerate(INDICATORS)]
        if run.early:
            shown.insert(0, ("enmr", run.early, list(INDICATORS).index("nnmr")))
        for indicator, estimates, index in shown:
            cell = group, window, index
            row = {
                **_period_columns(run, group, window),
                "indicator": indicator,
                **_rate_columns(run, estimates.indicators, cell),
            }
            if compared:
                row |= _contrast_columns(estimates.contrasts, cell)
            rows.append(labelled(labels, row))
    return rows


def life_table_rows(data: BirthData, runs: Sequence[DirectRun]) -> list[Record]:
    """One row for each group, method, period and age segment."""
    rows = []
    for labels, run, group, window in _periods(data, runs):
        table, ages = run.estimates.life_table, run.estimates.ages
        for segment in range(len(ages) - 1):
            cell = group, window, segment
            row = {
                **_period_columns(run, group, window),
                "age_from": int(ages[segment]),
                "age_to": int(ages[segment + 1]),
                "deaths": number(table.deaths[cell]),
                "exposure": number(table.exposure[cell]),
                "years_lived": number(table.years_lived[cell]),
                "rate": number(table.rate[cell]),
                "survival": number(table.survival[cell]),
                "lx": number(1 - table.q[cell]),
                **_rate_columns(run, table, cell),
            }
            rows.append(labelled(labels, row))
    return rows


def _period_columns(run: DirectRun, group: int, window: int) -> Record:
    return {
        "period": run.periods[window],
        "date": None if Flag.NO_DATE in run.flags else number(run.estimates.date[group, window]),
    }


def _rate_columns(run: DirectRun, rates: Rates, cell: _Cell) -> Record:
    group, window, _ = cell
    return {
        "q": number(rates.q[cell]),
        "se": number(rates.se[cell]),
        "lower": number(rates.lower[cell]),
        "upper": number(rates.upper[cell]),
        "exposed": int(rates.exposed[cell]),
        "flags": flag_codes(Flag(int(rates.flags[cell])) | run.flags),
        "method": run.method,
        "years_before": number(run.estimates.years_before[group, window]),
    }


def _contrast_columns(contrasts: Contrasts, cell: _Cell) -> Record:
    return {
        "ratio": number(contrasts.ratio[cell]),
        "ratio_lower": number(contrasts.ratio_lower[cell]),
        "ratio_upper": number(contrasts.ratio_upper[cell]),
        "difference": number(contrasts.difference[cell]),
        "difference_lower": number(contrasts.difference_lower[cell]),
        "difference_upper": number(contrasts.difference_upper[cell]),
    }


def _periods(
    data: BirthData, runs: Sequence[DirectRun]
) -> Iterator[tuple[dict[str, str], DirectRun, int, int]]:
    """The labels, the run, the group and the window of each period, in the order of the output."""
    for group, values in enumerate(data.labels):
        labels = dict(zip(data.by, values, strict=True))
        if data.sex != "both":
            labels.setdefault("sex", data.sex)
        for run in runs:
            for window in range(len(run.periods)):
                yield labels, run, group, window
