"""A simulated survey as the files that a real one would give."""

import csv
import io
from collections.abc import Mapping

import numpy as np

from ...calc import Scenario, SimulatedSurvey, simulate
from ...calc.dates import month_of
from ...words.text import Text
from ..source import Source, source_of_text

EXAMPLE = Scenario(
    fertility_decline=0.03,
    maternal_risks=True,
    mother_spread=0.4,
    cluster_spread=0.25,
    rural_risk=1.3,
    unschooled_risk=1.5,
    boys_risk=1.15,
)
_REGIONS = ("north", "east", "south", "west")

Columns = Mapping[str, np.ndarray]


def women_columns(survey: SimulatedSurvey) -> Columns:
    count, first = len(survey.age), survey.order == 1
    first_birth = np.full(count, np.nan)
    first_birth[survey.mother[first]] = survey.years_ago[first]
    return _traits(survey) | {
        "age": np.floor(survey.age),
        "children_born": np.bincount(survey.mother, minlength=count),
        "children_dead": np.bincount(survey.mother, ~np.isnan(survey.age_at_death), count),
        "first_birth_date": _month(survey, first_birth),
        "marriage_date": _month(survey, survey.years_married),
    }


def birth_columns(survey: SimulatedSurvey) -> Columns:
    return {name: values[survey.mother] for name, values in _traits(survey).items()} | {
        "mother_birth_date": _month(survey, survey.age)[survey.mother],
        "birth_order": survey.order,
        "birth_date": _month(survey, survey.years_ago),
        "sex": np.where(survey.boy, "male", "female"),
        "alive": np.where(np.isnan(survey.age_at_death), "yes", "no"),
        "age_at_death": np.floor(12 * survey.age_at_death),
    }


def as_rows(columns: Columns) -> list[dict[str, str | float | int | None]]:
    """Whole numbers have no decimals, and NaN is None."""
    cells = [
        [None if v != v else int(v) if isinstance(v, float) and v % 1 == 0 else v for v in column]
        for column in (values.tolist() for values in columns.values())
    ]
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]


def example_place(name: str) -> Text:
    """How messages name an example."""
    return Text("example {name}", name=name)


def simulated_source(*, births: bool) -> Source:
    columns, stream = (birth_columns if births else women_columns)(simulate(EXAMPLE)), io.StringIO()
    csv.writer(stream).writerows([columns, *(row.values() for row in as_rows(columns))])
    return source_of_text(example_place("simulated"), stream.getvalue().encode())


def _traits(survey: SimulatedSurvey) -> dict[str, np.ndarray]:
    region = survey.cluster * len(_REGIONS) // (survey.cluster.max() + 1)
    return {
        "mother": np.arange(len(survey.age)) + 1,
        "cluster": survey.cluster + 1,
        "weight": survey.weight.round(6),
        "region": np.array(_REGIONS)[region],
        "residence": np.where(survey.rural, "rural", "urban"),
        "education": np.where(survey.unschooled, "no schooling", "some schooling"),
        "interview_date": _month(survey, 0 * survey.age),
    }


def _month(survey: SimulatedSurvey, years_ago: np.ndarray) -> np.ndarray:
    """As a century month. Every interview is at the middle of its month."""
    return np.floor(month_of(survey.scenario.date) + 0.5 - 12 * years_ago)
