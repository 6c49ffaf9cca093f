"""Direct estimates as flat rows: the five rates, or the life table."""

from collections.abc import Iterator
from dataclasses import fields

from ...calc import Flag
from ...calc.direct.results import INDICATORS, Rates
from ..rows import Record, labelled, number
from .run import DirectAnalysis, DirectRun


def direct_records(analysis: DirectAnalysis) -> list[Record]:
    rows = []
    for labels, run, group, window in _cells(analysis):
        estimates = run.estimates
        for i, indicator in enumerate(INDICATORS):
            cell = group, window, i
            row = _when(run, group, window) | {"indicator": indicator}
            row |= _rate(estimates.indicators, cell, run.flags) | _how(run, group, window)
            if analysis.references:
                contrasts = estimates.contrasts
                row |= {f.name: number(getattr(contrasts, f.name)[cell]) for f in fields(contrasts)}
            rows.append(labelled(labels, row))
    return rows


def life_table_records(analysis: DirectAnalysis) -> list[Record]:
    """One row for each group, method, period and age segment. None does not exist.

    >>> from childmort.analysis import analyse_births
    >>> from childmort.inputs import read_births_example
    >>> row = life_table_records(analyse_births(read_births_example("colombia")))[-1]
    >>> row["age_to"], row["years_lived"], round(row["q"], 3)
    (120, 39597.5, 0.133)
    """
    rows = []
    for labels, run, group, window in _cells(analysis):
        table, ages = run.estimates.life_table, run.estimates.ages
        for i in range(len(ages) - 1):
            cell = group, window, i
            row = _when(run, group, window) | {"age_from": int(ages[i]), "age_to": int(ages[i + 1])}
            for name in ("deaths", "exposure", "years_lived", "rate", "survival"):
                row[name] = number(getattr(table, name)[cell])
            row["lx"] = number(1 - table.q[cell])
            row |= _rate(table, cell, run.flags) | _how(run, group, window)
            rows.append(labelled(labels, row))
    return rows


def _cells(analysis: DirectAnalysis) -> Iterator[tuple[dict[str, str], DirectRun, int, int]]:
    data = analysis.data
    for group, values in enumerate(data.labels):
        labels = dict(zip(data.by, values, strict=True))
        if data.sex != "both":
            labels.setdefault("sex", data.sex)
        for run in analysis.runs:
            for window in range(len(run.periods)):
                yield labels, run, group, window


def _when(run: DirectRun, group: int, window: int) -> Record:
    date = None if Flag.NO_DATE in run.flags else number(run.estimates.date[group, window])
    return {"period": run.periods[window], "date": date}


def _rate(rates: Rates, cell: tuple[int, int, int], flags: Flag) -> Record:
    row: Record = {
        name: number(getattr(rates, name)[cell]) for name in ("q", "se", "lower", "upper")
    }
    codes = (Flag(int(rates.flags[cell])) | flags).codes
    return row | {"exposed": int(rates.exposed[cell]), "flags": ";".join(codes)}


def _how(run: DirectRun, group: int, window: int) -> Record:
    return {"method": run.method, "years_before": number(run.estimates.years_before[group, window])}
