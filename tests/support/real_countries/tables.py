"""The fitted errors as calc's data file, and they and the scores as tables of the manual."""

import numpy as np

from childmort.calc.trends.source_errors import source_errors
from support.comparison import markdown_table
from support.real_countries.cases import ALL, ALONE, AS_OPENED, CENSUSES
from support.real_countries.scores import summary

INPUTS = (ALL, AS_OPENED, *ALONE.values(), CENSUSES)
_KINDS = {
    "dhs": "DHS",
    "mics": "MICS",
    "other-histories": "Other birth history",
    "survey-indirect": "Survey, indirect",
    "census": "Census",
    "accepted-register": "Register that IGME uses",
    "register": "Other register",
}
_CREDIT = """\
# The errors of each kind of source. Written by: python3 tasks.py errors
# Fitted to the 2023 database of observations and the 2024 estimates of the UN Inter-agency Group
# for Child Mortality Estimation (UN IGME), for {count} countries.
# See docs/methods/combined-trend.md.
"""


def data_file(by_kind, countries):
    names = list(vars(by_kind["census"]))
    lines = [",".join(["kind", *names])]
    for kind, error in by_kind.items():
        method, *figures = vars(error).values()
        lines.append(",".join([kind, method, *(f"{round(float(f), 4) + 0:g}" for f in figures)]))
    return _CREDIT.format(count=len(countries)) + "\n".join(lines) + "\n"


def _percent(value, places=1):
    return f"{100 * value:z.{places}f}".replace("-", "−")


def errors_table():
    """Of the data file as it stands, with a column for each kind."""
    halving = np.log(0.5)
    figures = {
        "Bias": lambda error: error.bias,
        "Its change for each year further back": lambda error: error.bias_per_year,
        "Its change where mortality is half": lambda error: error.bias_by_level * halving,
        "Error of level": lambda error: error.level,
        "Error for each year further back": lambda error: error.per_year,
        "Error of each estimate by itself": lambda error: error.scatter,
        "Growth of those three where mortality is half": lambda e: np.expm1(e.power * halving),
        "Correlation with another of its method": lambda error: error.correlation,
        "Its fall for each year between them": lambda error: error.fading,
    }
    rows = [
        [name, *(_percent(figure(source_errors()[kind])) for kind in _KINDS)]
        for name, figure in figures.items()
    ]
    return markdown_table(["Per cent", *_KINDS.values()], rows)


def scores_table(title, tried, inputs=INPUTS):
    header = [title, "Cases", "Error", "Of the headline", "Band holds", "The headline"]
    header += ["Half-width", "Rate of reduction", "Falls told", "Of them false"]
    rows = []
    for name in inputs:
        found = summary([trial for trial in tried if trial.input == name])
        rows.append(
            [
                name,
                str(found["cases"]),
                *(_percent(found[key]) for key in ("error", "headline error")),
                *(_percent(found[key], 0) for key in ("held", "headline held", "half-width")),
                _percent(found["reduction held"], 0),
                *(str(found[key]) for key in ("falls told", "false falls")),
            ]
        )
    return markdown_table(header, rows)


def predictions_table(by_fold):
    """``by_fold`` has the rows of ``predictions`` for each part of the countries."""
    surveys = sum(len({row[0] for row in rows}) for rows in by_fold)
    every = [row for rows in by_fold for row in rows]
    _, from_igme, miss, in_band, in_interval = np.transpose(every)
    figures = {
        "Surveys": str(surveys),
        "Periods": str(len(miss)),
        "Error": _percent(np.median(np.abs(miss))),
        "Bias": _percent(np.median(miss)),
        "In the interval": _percent(in_interval.mean(), 0),
        "In the band alone": _percent(in_band.mean(), 0),
        "Survey beside IGME": _percent(np.median(from_igme)),
    }
    return markdown_table(list(figures), [list(figures.values())])
