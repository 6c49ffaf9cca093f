"""The checks of birth histories, and of counts of children by age."""

import numpy as np

from ... import calc
from ...calc.arrays import Bools
from ...calc.dates import century_month, year_and_month
from ...calc.direct.rates import MOST_MISSING, USUAL_MOTHERS
from ...calc.quality.dating import AROUND_12_MONTHS, displacement, heaping
from ...calc.quality.figures import Figure
from ...calc.quality.patterns import model_child_mortality
from ...inputs.births.data import Histories
from ...words.text import Text, joined
from .cohorts import Children, Cohort
from .verdicts import FEWEST_EXPOSED, Outcome, Part, judged, sex_ratio

LEAST_NEONATAL_SHARE = 0.25
MOST_HEAPING = 2
FEWEST_HEAPED = 20
LEAST_AFTER_BOUNDARY = (0.9, 0.8)
"""The least ratio of the year after a cut-off to the year before, for all births and for the dead.

Fewer dead are expected after any date, because the children are younger and mortality falls.
"""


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
        in_group = data.groups == children.group
        outcomes["heaping"] = _heaping(data.births, in_group)
        outcomes["displacement"] = _displacement(data, in_group)
        outcomes["records"] = _records(data, in_group)
    return outcomes


def _aged(ages: str) -> Text:
    return Text("at {ages}", ages=ages)


def _higher(high: Cohort, who: Text, low: Cohort, against: Text) -> Outcome | None:
    """Check that the first cohort's infant mortality is above the second's."""
    figure = Text(
        "Infant mortality is {a:k1} {who}, and {b:k1} {against}.",
        a=high["imr"].value,
        who=who,
        b=low["imr"].value,
        against=against,
    )
    return judged([Part(high["imr"] / low["imr"], lowest=1)], figure)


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
        relative_se = (1 - share) * (early / later).relative_se
        parts.append(Part(Figure(share, relative_se), lowest=LEAST_NEONATAL_SHARE))
        sentences.append(Text("{share:%0} of infant deaths are in the first month.", share=share))
    return judged(parts, joined(sentences))


def _education(children: Children) -> Outcome | None:
    within = children.parted(mother_current_age=[20, 30, 40], education=[1])
    parts, figures = [], []
    for band, ages in enumerate((_aged("20-29"), _aged("30-39"), Text("at 40 and over")), 1):
        least, rest = within[band, 0]["imr"], within[band, 1]["imr"]
        if (least / rest).exists:
            parts.append(Part(least / rest, lowest=1))
            figures.append(Text("{a:k1} and {b:k1} {at}", a=least.value, b=rest.value, at=ages))
    if not parts:
        least, rest = children.parted(education=[1]).values()
        against = Text("for the rest (women of all ages)")
        return _higher(least, Text("for the least schooled"), rest, against)
    figure = Text(
        "Infant mortality for the least schooled women and the rest: {figures:; }.", figures=figures
    )
    return judged(parts, figure)


def _trend(children: Children) -> Outcome | None:
    if isinstance(data := children.data, Histories):
        under = USUAL_MOTHERS if "mother_age" in data.traits else None
        groups = np.where(data.groups == children.group, 0, -1)
        rates = calc.direct_rates(data.births, groups=groups, mothers_under=under).indicators
        latest = Cohort(rates=rates, index=(0, 0))
        earliest = Cohort(rates=rates, index=(0, 2))
        against = Text("at 0-4")
        if under:
            against = Text("at 0-4 (mothers under {age:0})", age=under)
        return _higher(earliest, Text("at 10-14 years before the survey"), latest, against)
    if not (counts := children.counts_by(["birth_cohort"])):
        return None
    years = counts.traits["birth_cohort"]
    cuts = np.unique(years[counts.in_group & ~np.isnan(years)])[1:].tolist()
    earliest, *later = children.parted(birth_cohort=cuts).values()
    if not later:
        return None
    return _higher(earliest, Text("in the earliest cohort"), later[-1], Text("in the latest"))


def _heaping(births: calc.Births, in_group: Bools) -> Outcome | None:
    ages = births.age_at_death[in_group]
    if np.isin(ages, (12, *AROUND_12_MONTHS)).sum() < FEWEST_HEAPED:
        return None
    index, rise = heaping(ages, births.weight[in_group])
    effect = []
    if rise > 0:
        effect.append(
            Text(
                "If half the excess died under one, infant mortality is {rise:%1} higher.",
                rise=rise,
            )
        )
    if not index.exists:
        figure = Text("All deaths at 10 to 14 months are put at 12.")
        return Outcome(np.nan, joined([figure, *effect]), "doubtful")
    figure = Text(
        "Deaths at 12 months are {times:1} times the mean at 10, 11, 13 and 14.", times=index.value
    )
    return judged([Part(index, highest=MOST_HEAPING)], joined([figure, *effect]))


def _displacement(data: Histories, in_group: Bools) -> Outcome | None:
    """Surveys ask more about children under five, or born since a January five years back."""
    births = data.births
    shift = data.shift or 0
    born = births.born[in_group] - shift
    interviewed = births.interviewed[in_group] - shift
    age = (interviewed - born) // 12
    # A group such as a birth cohort may lack one side of the cut-offs by its very definition.
    has_both_sides = (age == 2).any() and (age == 7).any()
    if (age == 6).sum() < FEWEST_EXPOSED or not has_both_sides:
        return None
    year = year_and_month(np.quantile(interviewed, 0.01))[0] - 5
    boundaries = [
        (Text("January {year:0}", year=year), century_month(year, 1)),
        (Text("60 months before the interview"), interviewed - 59),
    ]
    weight = births.weight[in_group]
    least_of_all, least_of_dead = LEAST_AFTER_BOUNDARY
    parts, figures = [], []
    for when, boundary in boundaries:
        of_all = displacement(born, weight, boundary)
        of_dead = displacement(born, weight * births.dead[in_group], boundary)
        parts += [Part(of_all, lowest=least_of_all), Part(of_dead, lowest=least_of_dead)]
        figures.append(
            Text(
                "around {when}, {every:0} (all births) and {dead:0} (dead children)",
                when=when,
                every=100 * of_all.value,
                dead=100 * of_dead.value,
            )
        )
    figure = Text("Births in the year after, for 100 in the year before: {each:; }.", each=figures)
    return judged(parts, figure)


def _records(data: Histories, in_group: Bools) -> Outcome | None:
    if data.implausible:
        figure = Text("No population could have given these records. A warning says why.")
        return Outcome(np.nan, figure, "doubtful")
    lost = int((data.births.unplaced & data.births.dead)[in_group].sum())
    dead = int(data.births.dead[in_group].sum())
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
