"""The checks of summary tables. Ages 15 to 49 are judged."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from ... import calc
from ...calc import Survivorship
from ...calc.indirect.estimates import USUAL_PARITY_RATIOS
from ...calc.indirect.intervals import Z
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS, both_sexes
from ...calc.quality.figures import Figure, counted, measured, proportion
from ...calc.quality.patterns import against_steady_growth
from ...words.text import Text
from .verdicts import FEWEST_EXPOSED, Outcome, Part, judged, sex_ratio

USUAL_AGE_GROUP = (0.8, 1.2)
"""The usual range of an age group's women, over those of a smooth curve."""
_HALVES = {"15-34": slice(4), "35-49": slice(4, CHILDBEARING_GROUPS)}


def table_checks(by_sex: Mapping[str, Survivorship]) -> dict[str, Outcome | None]:
    """The outcome of each check, from one population's table for each sex."""
    boys, girls = by_sex.get("male"), by_sex.get("female")
    if "both" in by_sex:
        sex, table = "both", by_sex["both"]
    elif boys and girls and (together := both_sexes(boys, girls)):
        sex, table = "both", together
    else:
        sex, table = next(iter(by_sex.items()))
    groups = range(min(len(table.age_groups), CHILDBEARING_GROUPS))
    if table.children_born[:CHILDBEARING_GROUPS].sum() < FEWEST_EXPOSED:
        return {}
    parities = [counted(table.mean_parity[group], table.children_born[group]) for group in groups]
    dead = [proportion(table.children_dead[group], table.children_born[group]) for group in groups]
    outcomes = {
        "older-mothers": _older_mothers(table, sex),
        "womens-ages": _womens_ages(table),
        "parities": _rising(parities, first=0, places=2),
        "proportions-dead": _rising(dead, first=1, places=4),
        "parity-ratios": _parity_ratios(parities),
    }
    if boys and girls:
        outcomes |= {
            "sex-ratio": _sex_ratio(boys, girls),
            "sex-differential": _differential(boys, girls),
        }
    return outcomes


def _rising(figures: Sequence[Figure], first: int, places: int) -> Outcome | None:
    """Check that the figures rise with age from the first group. They are shown to these places."""
    steps = list(pairwise(range(first, len(figures))))
    shown = [Text(f"{{value:{places}}}", value=figure.value) for figure in figures]
    falls = [
        Text(
            "from {a} at {first} to {b} at {then}",
            a=shown[younger],
            first=AGE_GROUPS[younger],
            b=shown[older],
            then=AGE_GROUPS[older],
        )
        for younger, older in steps
        if figures[older].value < figures[younger].value
    ]
    figure = Text("It never falls: {every:, }.", every=shown[first:])
    if falls:
        figure = Text("It falls {falls:, and }.", falls=falls)
    return judged(
        [Part(figures[older] / figures[younger], lowest=1) for younger, older in steps], figure
    )


def _parity_ratios(parities: Sequence[Figure]) -> Outcome | None:
    parts = [
        Part(parities[i] / parities[i + 1], *usual) for i, usual in enumerate(USUAL_PARITY_RATIOS)
    ]
    figures = [
        Text(
            "{name} is {value:3} (usually {lowest:g} to {highest:g})",
            name=f"P{i}/P{i + 1}",
            value=part.figure.value,
            lowest=part.lowest,
            highest=part.highest,
        )
        for i, part in enumerate(parts, 1)
    ]
    if (first := parities[0].value) >= 1:
        figure = Text("P1 is {value:2}, as if only mothers were counted.", value=first)
        return Outcome(first, figure, "doubtful")
    return judged(parts, Text("{figures:; }.", figures=figures))


def _older_mothers(table: Survivorship, sex: str) -> Outcome | None:
    """Somoza's indirect form of the check, with Trussell's estimates in place of Feeney's."""
    if len(table.age_groups) < CHILDBEARING_GROUPS:
        return None

    def estimator(counts: Survivorship) -> calc.Estimates:
        return calc.trussell(counts, sex=sex)

    q5 = estimator(table).q5
    lower, upper = calc.q5_interval(estimator, table)
    error = (upper - lower) / (2 * Z)
    older, younger = (
        measured(q5[group], error[group]) for group in map(AGE_GROUPS.index, ("45-49", "25-29"))
    )
    figure = Text(
        "Under-five mortality by Trussell's method (West) is {older:k1} from women aged 45-49, and "
        "{younger:k1} from those aged 25-29.",
        older=older.value,
        younger=younger.value,
    )
    return judged([Part(older / younger, lowest=1)], figure)


def _womens_ages(table: Survivorship) -> Outcome | None:
    women = table.women[:CHILDBEARING_GROUPS]
    if not (women > 0).all():
        return None
    parts = [Part(figure, *USUAL_AGE_GROUP) for figure in against_steady_growth(women)]
    group = max(range(len(parts)), key=lambda group: parts[group].rank)
    gap = parts[group].figure.value - 1
    values = {"ages": AGE_GROUPS[group], "gap": abs(gap)}
    figure = Text("The group furthest from the curve, {ages}, has {gap:%0} fewer women.", **values)
    if gap > 0:
        figure = Text(
            "The group furthest from the curve, {ages}, has {gap:%0} more women.", **values
        )
    return judged(parts, figure)


def _sex_ratio(boys: Survivorship, girls: Survivorship) -> Outcome | None:
    parts = {
        ages: sex_ratio(
            counted(boys.children_born[groups].sum()), counted(girls.children_born[groups].sum())
        )
        for ages, groups in _HALVES.items()
    }
    figures = [
        Text("{boys:1} to women aged {ages}", boys=part.figure.value, ages=ages)
        for ages, part in parts.items()
    ]
    return judged(list(parts.values()), Text("Boys for 100 girls: {each:, and }.", each=figures))


def _differential(boys: Survivorship, girls: Survivorship) -> Outcome | None:
    ages = slice(CHILDBEARING_GROUPS)
    of_boys = proportion(boys.children_dead[ages].sum(), boys.children_born[ages].sum())
    of_girls = proportion(girls.children_dead[ages].sum(), girls.children_born[ages].sum())
    figure = Text(
        "Of 1,000 boys born, {a:k1} have died; of girls, {b:k1}.", a=of_boys.value, b=of_girls.value
    )
    return judged([Part(of_boys / of_girls, lowest=1)], figure)
