"""The checks of birth histories, and of counts of children by age."""

import numpy as np

from ... import calc
from ...calc.dates import century_month, year_and_month
from ...calc.direct.rates import MOST_MISSING, USUAL_MOTHERS
from ...calc.quality.dating import AROUND_12_MONTHS, displacement, heaping
from ...calc.quality.figures import Figure
from ...calc.quality.patterns import model_child_mortality
from ...inputs.births.data import Histories
from ..text import Text, joined
from .catalogue import FEWEST_EXPOSED, Outcome, Part, judged, sex_ratio
from .cohorts import Children, Cohort

LEAST_NEONATAL_SHARE = 0.25
MOST_HEAPING = 2
FEWEST_HEAPED = 20
LEAST_AFTER_BOUNDARY = (0.9, 0.8)
"""Of all births, and of the dead. Fewer of those are expected after any date: they are younger, and
mortality falls."""


def history_checks(children: Children) -> dict[str, Outcome | None]:
    girls, boys = children.parted(sex=[1]).values()
    young, prime, _ = children.parted(mother_age=[20, 30]).values()
    _, younger, _, older = children.parted(mother_current_age=[20, 35, 40]).values()
    ratio = sex_ratio(boys.births, girls.births)
    outcomes = {
        "age-pattern": _age_pattern(children.parted()[()]),
        "older-mothers": _higher(
            older, Text("for women aged 40 and over"), younger, _aged("20-34")
        ),
        "education": _education(children),
        "age-at-birth": _higher(young, Text("for mothers under 20"), prime, _aged("20-29")),
        "trend": _trend(children),
        "sex-ratio": judged([ratio], Text("{boys:1} boys for 100 girls.", boys=ratio.figure.value)),
        "sex-differential": _higher(boys, Text("for boys"), girls, Text("for girls")),
    }
    if isinstance(data := children.data, Histories):
        own = data.groups == children.group
        outcomes["heaping"] = _heaping(data.births, own)
        outcomes["displacement"] = _displacement(data, own)
        outcomes["records"] = _records(data, own)
    return outcomes


def _aged(ages: str) -> Text:
    return Text("at {ages}", ages=ages)


def _higher(high: Cohort, who: Text, low: Cohort, against: Text) -> Outcome | None:
    a, b = high["imr"], low["imr"]
    values = {"a": a.value, "who": who, "b": b.value, "against": against}
    figure = Text("Infant mortality is {a:k1} {who}, and {b:k1} {against}.", **values)
    return judged([Part(a / b, 1)], figure)


def _age_pattern(cohort: Cohort) -> Outcome | None:
    infant, child = cohort["imr"], cohort["cmr"]
    parts, sentences = [], []
    lowest, highest = model_child_mortality(infant.value)
    if child.exists and lowest > 0:
        # The range moves with the infant rate, which has an error of its own.
        parts.append(Part(Figure(child.value, (child / infant).relative_se), lowest, highest))
        sentences.append(
            Text(
                "Child mortality is {child:k1}; with infant mortality of {infant:k1}, the model "
                "life tables have {lowest:k1} to {highest:k1}.",
                child=child.value,
                infant=infant.value,
                lowest=lowest,
                highest=highest,
            )
        )
    early, later = cohort["nnmr"], cohort["pnnmr"]
    if early.exists and later.exists:
        share = early.value / infant.value
        parts.append(
            Part(Figure(share, (1 - share) * (early / later).relative_se), LEAST_NEONATAL_SHARE)
        )
        sentences.append(Text("{share:%0} of infant deaths are in the first month.", share=share))
    return judged(parts, joined(sentences))


def _education(children: Children) -> Outcome | None:
    within = children.parted(mother_current_age=[20, 30, 40], education=[1])
    pairs = {
        ages: (within[band, 0]["imr"], within[band, 1]["imr"])
        for band, ages in enumerate((_aged("20-29"), _aged("30-39"), Text("at 40 and over")), 1)
    }
    pairs = {ages: pair for ages, pair in pairs.items() if (pair[0] / pair[1]).exists}
    if not pairs:
        least, rest = children.parted(education=[1]).values()
        against = Text("for the rest (women of all ages)")
        return _higher(least, Text("for the least schooled"), rest, against)
    figures = [
        Text("{a:k1} and {b:k1} {at}", a=a.value, b=b.value, at=at) for at, (a, b) in pairs.items()
    ]
    figure = Text(
        "Infant mortality for the least schooled women and the rest: {figures:; }.", figures=figures
    )
    return judged([Part(a / b, 1) for a, b in pairs.values()], figure)


def _trend(children: Children) -> Outcome | None:
    if isinstance(data := children.data, Histories):
        under = USUAL_MOTHERS if "mother_age" in data.traits else None
        own = np.where(data.groups == children.group, 0, -1)
        rates = calc.direct_rates(data.births, groups=own, mothers_under=under).indicators
        latest, earliest = Cohort(rates=rates, index=(0, 0)), Cohort(rates=rates, index=(0, 2))
        against = Text("at 0-4")
        if under:
            against = Text("at 0-4 (mothers under {age:0})", age=under)
        return _higher(earliest, Text("at 10-14 years before the survey"), latest, against)
    if not (found := children.panel(["birth_cohort"])):
        return None
    years = found[1]["birth_cohort"]
    cuts = np.unique(years[found[2] & ~np.isnan(years)])[1:].tolist()
    earliest, *later = children.parted(birth_cohort=cuts).values()
    if not later:
        return None
    return _higher(earliest, Text("in the earliest cohort"), later[-1], Text("in the latest"))


def _heaping(births: calc.Births, own: np.ndarray) -> Outcome | None:
    ages = births.age_at_death[own]
    if np.isin(ages, (12, *AROUND_12_MONTHS)).sum() < FEWEST_HEAPED:
        return None
    index, rise = heaping(ages, births.weight[own])
    effect = [
        Text("If half the excess died under one, infant mortality is {rise:%1} higher.", rise=rise)
    ] * int(rise > 0)
    if not index.exists:
        figure = Text("All deaths at 10 to 14 months are put at 12.")
        return Outcome(np.nan, joined([figure, *effect]), "doubtful")
    figure = Text(
        "Deaths at 12 months are {times:1} times the mean at 10, 11, 13 and 14.", times=index.value
    )
    return judged([Part(index, highest=MOST_HEAPING)], joined([figure, *effect]))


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
        Text("January {year:0}", year=year): century_month(year, 1),
        Text("60 months before the interview"): interviewed - 59,
    }
    weights = births.weight[own], births.weight[own] * births.dead[own]
    parts, figures = [], []
    for when, boundary in boundaries.items():
        for least, weight in zip(LEAST_AFTER_BOUNDARY, weights, strict=True):
            parts.append(Part(displacement(born, weight, boundary), least))
        every, dead = (100 * part.figure.value for part in parts[-2:])
        values = {"when": when, "every": every, "dead": dead}
        figures.append(
            Text("around {when}, {every:0} (all births) and {dead:0} (dead children)", **values)
        )
    figure = Text("Births in the year after, for 100 in the year before: {each:; }.", each=figures)
    return judged(parts, figure)


def _records(data: Histories, own: np.ndarray) -> Outcome | None:
    lost = int((data.births.unplaced & data.births.dead)[own].sum())
    dead = int(data.births.dead[own].sum())
    shares = (data.unusable / data.read, lost / max(dead, 1))
    figure = Text(
        "{unusable:n} of the file's {read:n} births cannot be used, and {lost:n} of these {dead:n} "
        "children who are or may be dead.",
        unusable=data.unusable,
        read=data.read,
        lost=lost,
        dead=dead,
    )
    return judged([Part(Figure(share, 0), highest=MOST_MISSING) for share in shares], figure)
