"""The checks of birth histories, and of counts of children by age."""

import numpy as np

from ... import calc
from ...calc.dates import century_month, year_and_month
from ...calc.direct.rates import MOST_MISSING, USUAL_MOTHERS
from ...calc.quality.dating import AROUND_12_MONTHS, displacement, heaping
from ...calc.quality.figures import Figure
from ...calc.quality.patterns import model_child_mortality
from ...inputs.births.data import Histories
from ..display import fixed, per_1000
from .catalogue import FEWEST_EXPOSED, Outcome, Part, judged, sex_ratio
from .cohorts import Children, Cohort

LEAST_NEONATAL_SHARE = 0.25
MOST_HEAPING = 2
FEWEST_HEAPED = 20
LEAST_AFTER_BOUNDARY = {"all births": 0.9, "dead children": 0.8}
"""Fewer of the dead are expected after any date: they are younger, and mortality falls."""


def history_checks(children: Children) -> dict[str, Outcome | None]:
    girls, boys = children.parted(sex=[1]).values()
    young, prime, _ = children.parted(mother_age=[20, 30]).values()
    _, younger, _, older = children.parted(mother_current_age=[20, 35, 40]).values()
    ratio = sex_ratio(boys.births, girls.births)
    outcomes = {
        "age-pattern": _age_pattern(children.parted()[()]),
        "older-mothers": _higher(older, "for women aged 40 and over", younger, "at 20-34"),
        "education": _education(children),
        "age-at-birth": _higher(young, "for mothers under 20", prime, "at 20-29"),
        "trend": _trend(children),
        "sex-ratio": judged([ratio], f"{fixed(ratio.figure.value)} boys for 100 girls."),
        "sex-differential": _higher(boys, "for boys", girls, "for girls"),
    }
    if isinstance(data := children.data, Histories):
        own = data.groups == children.group
        outcomes["heaping"] = _heaping(data.births, own)
        outcomes["displacement"] = _displacement(data, own)
        outcomes["records"] = _records(data, own)
    return outcomes


def _higher(high: Cohort, who: str, low: Cohort, against: str) -> Outcome | None:
    a, b = high["imr"], low["imr"]
    figure = f"Infant mortality is {per_1000(a.value)} {who}, and {per_1000(b.value)} {against}."
    return judged([Part(a / b, 1)], figure)


def _age_pattern(cohort: Cohort) -> Outcome | None:
    infant, child = cohort["imr"], cohort["cmr"]
    parts, sentences = [], []
    lowest, highest = model_child_mortality(infant.value)
    if child.exists and lowest > 0:
        # The range moves with the infant rate, which has an error of its own.
        parts.append(Part(Figure(child.value, (child / infant).relative_se), lowest, highest))
        sentences.append(
            f"Child mortality is {per_1000(child.value)}; with infant mortality of "
            f"{per_1000(infant.value)}, the model life tables have {per_1000(lowest)} to "
            f"{per_1000(highest)}."
        )
    early, later = cohort["nnmr"], cohort["pnnmr"]
    if early.exists and later.exists:
        share = early.value / infant.value
        parts.append(
            Part(Figure(share, (1 - share) * (early / later).relative_se), LEAST_NEONATAL_SHARE)
        )
        sentences.append(f"{share:.0%} of infant deaths are in the first month.")
    return judged(parts, " ".join(sentences))


def _education(children: Children) -> Outcome | None:
    within = children.parted(mother_current_age=[20, 30, 40], education=[1])
    pairs = {
        ages: (within[band, 0]["imr"], within[band, 1]["imr"])
        for band, ages in enumerate(("20-29", "30-39", "40 and over"), 1)
    }
    pairs = {ages: pair for ages, pair in pairs.items() if (pair[0] / pair[1]).exists}
    if not pairs:
        least, rest = children.parted(education=[1]).values()
        return _higher(least, "for the least schooled", rest, "for the rest (women of all ages)")
    figures = [
        f"{per_1000(a.value)} and {per_1000(b.value)} at {at}" for at, (a, b) in pairs.items()
    ]
    figure = f"Infant mortality for the least schooled women and the rest: {'; '.join(figures)}."
    return judged([Part(a / b, 1) for a, b in pairs.values()], figure)


def _trend(children: Children) -> Outcome | None:
    if isinstance(data := children.data, Histories):
        under = USUAL_MOTHERS if "mother_age" in data.traits else None
        own = np.where(data.groups == children.group, 0, -1)
        rates = calc.direct_rates(data.births, groups=own, mothers_under=under).indicators
        latest, earliest = Cohort(rates=rates, index=(0, 0)), Cohort(rates=rates, index=(0, 2))
        mothers = f" (mothers under {under})" if under else ""
        return _higher(earliest, "at 10-14 years before the survey", latest, f"at 0-4{mothers}")
    if not (found := children.panel(["birth_cohort"])):
        return None
    years = found[1]["birth_cohort"]
    cuts = np.unique(years[found[2] & ~np.isnan(years)])[1:].tolist()
    earliest, *later = children.parted(birth_cohort=cuts).values()
    return (
        _higher(earliest, "in the earliest cohort", later[-1], "in the latest") if later else None
    )


def _heaping(births: calc.Births, own: np.ndarray) -> Outcome | None:
    ages = births.age_at_death[own]
    if np.isin(ages, (12, *AROUND_12_MONTHS)).sum() < FEWEST_HEAPED:
        return None
    index, rise = heaping(ages, births.weight[own])
    effect = f" If half the excess died under one, infant mortality is {rise:.1%} higher." * (
        rise > 0
    )
    if not index.exists:
        return Outcome(np.nan, f"All deaths at 10 to 14 months are put at 12.{effect}", "doubtful")
    figure = f"Deaths at 12 months are {fixed(index.value)} times the mean at 10, 11, 13 and 14."
    return judged([Part(index, highest=MOST_HEAPING)], figure + effect)


def _displacement(data: Histories, own: np.ndarray) -> Outcome | None:
    """Surveys ask more about children under five, or born since a January five years back."""
    births, shift = data.births, data.shift or 0
    born, interviewed = births.born[own] - shift, births.interviewed[own] - shift
    age = (interviewed - born) // 12
    # A group such as a birth cohort may lack one side of the cut-offs by its very definition.
    if (age == 6).sum() < FEWEST_EXPOSED or not (age == 2).any() or not (age == 7).any():
        return None
    year = year_and_month(np.quantile(interviewed, 0.01))[0] - 5
    boundaries = {
        f"January {year}": century_month(year, 1),
        "60 months before the interview": interviewed - 59,
    }
    weights = births.weight[own], births.weight[own] * births.dead[own]
    parts, sentences = [], []
    for when, boundary in boundaries.items():
        figures = []
        for (who, least), weight in zip(LEAST_AFTER_BOUNDARY.items(), weights, strict=True):
            parts.append(Part(displacement(born, weight, boundary), least))
            figures.append(f"{fixed(100 * parts[-1].figure.value, 0)} ({who})")
        sentences.append(f"around {when}, {' and '.join(figures)}")
    return judged(
        parts, f"Births in the year after, for 100 in the year before: {'; '.join(sentences)}."
    )


def _records(data: Histories, own: np.ndarray) -> Outcome | None:
    lost = int((data.births.unplaced & data.births.dead)[own].sum())
    dead = int(data.births.dead[own].sum())
    shares = (data.unusable / data.read, lost / max(dead, 1))
    figure = (
        f"{data.unusable:,} of the file's {data.read:,} births cannot be used, and {lost:,} of "
        f"these {dead:,} children who are or may be dead."
    )
    return judged([Part(Figure(share, 0), highest=MOST_MISSING) for share in shares], figure)
