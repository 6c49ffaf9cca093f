"""A simulated survey as the estimators' input, without going through a file."""

import numpy as np

from childmort.inputs import Women
from childmort.inputs.formats.column import Column
from childmort.inputs.parsing.dates import CensusDate


def women_of(survey, ways=("age", "first-birth", "marriage"), *, expected=False, clusters=True):
    """``expected`` counts each child's chance of having died, in place of its fate."""
    count, eldest = len(survey.age), survey.order == 1
    first_birth = np.full(count, np.nan)
    first_birth[survey.mother[eldest]] = survey.years_ago[eldest]
    years = {"first-birth": first_birth, "marriage": survey.years_married}
    rows = {way: np.where(since < 25, since // 5, -1) for way, since in years.items()}
    rows["age"] = survey.age // 5 - 3
    dead = survey.chance_dead if expected else ~np.isnan(survey.age_at_death)
    children = [np.ones(len(dead)), dead]
    if len(ways) > 1:
        children.append(survey.years_ago >= 5)
    return Women(
        source="simulation",
        by=[],
        labels=[()],
        dates=[CensusDate(survey.scenario.date)],
        group=np.zeros(count, dtype=int),
        rows={way: rows[way].astype(int) for way in ways},
        weight=survey.weight,
        factors=np.ones(count),
        children={"both": [np.bincount(survey.mother, values, count) for values in children]},
        cluster=survey.cluster if clusters else None,
        record=np.arange(count),
        columns={"rural": Column("rural", ["no", "yes"], survey.rural.astype(int), str)},
    )
