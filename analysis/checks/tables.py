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
from ..display import fixed, per_1000
from .catalogue import FEWEST_EXPOSED, Outcome, Part, judged, sex_ratio

USUAL_AGE_GROUP = (0.8, 1.2)
"""An age group's women, over those of a smooth curve."""
_HALVES = {"15-34": slice(4), "35-49": slice(4, CHILDBEARING_GROUPS)}


def table_checks(by_sex: Mapping[str, Survivorship]) -> dict[str, Outcome | None]:
    """``by_sex`` holds one population's tables."""
    boys, girls = by_sex.get("male"), by_sex.get("female")
    sex, table = ("both", by_sex["both"]) if "both" in by_sex else next(iter(by_sex.items()))
    if sex != "both" and boys and girls and (together := both_sexes(boys, girls)):
        sex, table = "both", together
    groups = range(min(len(table.age_groups), CHILDBEARING_GROUPS))
    if table.children_born[:CHILDBEARING_GROUPS].sum() < FEWEST_EXPOSED:
        return {}
    parities = [counted(table.mean_parity[g], table.children_born[g]) for g in groups]
    dead = [proportion(table.children_dead[g], table.children_born[g]) for g in groups]
    outcomes = {
        "older-mothers": _older_mothers(table, sex),
        "womens-ages": _womens_ages(table),
        "parities": _rising(parities, 0, 2),
        "proportions-dead": _rising(dead, 1, 4),
        "parity-ratios": _parity_ratios(parities),
    }
    if boys and girls:
        outcomes |= {
            "sex-ratio": _sex_ratio(boys, girls),
            "sex-differential": _differential(boys, girls),
        }
    return outcomes


def _rising(figures: Sequence[Figure], first: int, places: int) -> Outcome | None:
    steps = list(pairwise(range(first, len(figures))))
    falls = [
        f"from {fixed(figures[a].value, places)} at {AGE_GROUPS[a]} to "
        f"{fixed(figures[b].value, places)} at {AGE_GROUPS[b]}"
        for a, b in steps
        if figures[b].value < figures[a].value
    ]
    every = ", ".join(fixed(figure.value, places) for figure in figures[first:])
    figure = f"It falls {', and '.join(falls)}." if falls else f"It never falls: {every}."
    return judged([Part(figures[b] / figures[a], 1) for a, b in steps], figure)


def _parity_ratios(parities: Sequence[Figure]) -> Outcome | None:
    parts = [
        Part(parities[i] / parities[i + 1], *usual) for i, usual in enumerate(USUAL_PARITY_RATIOS)
    ]
    figures = [
        f"P{i}/P{i + 1} is {fixed(part.figure.value, 3)} (usually {part.lowest} to {part.highest})"
        for i, part in enumerate(parts, 1)
    ]
    if parities[0].value >= 1:
        return Outcome(
            parities[0].value,
            f"P1 is {fixed(parities[0].value, 2)}, as if only mothers were counted.",
            "doubtful",
        )
    return judged(parts, f"{'; '.join(figures)}.")


def _older_mothers(table: Survivorship, sex: str) -> Outcome | None:
    """Somoza's indirect form of the check, with Trussell's estimates in place of Feeney's."""
    if len(table.age_groups) < CHILDBEARING_GROUPS:
        return None

    def estimator(counts: Survivorship) -> calc.Estimates:
        return calc.trussell(counts, sex=sex)

    q5, (lower, upper) = estimator(table).q5, calc.q5_interval(estimator, table)
    older, younger = (measured(q5[g], (upper[g] - lower[g]) / (2 * Z)) for g in (6, 2))
    figure = (
        f"Under-five mortality by Trussell's method (West) is {per_1000(older.value)} from women "
        f"aged 45-49, and {per_1000(younger.value)} from those aged 25-29."
    )
    return judged([Part(older / younger, 1)], figure)


def _womens_ages(table: Survivorship) -> Outcome | None:
    women = table.women[:CHILDBEARING_GROUPS]
    if not (women > 0).all():
        return None
    parts = [Part(figure, *USUAL_AGE_GROUP) for figure in against_steady_growth(women)]
    group = max(range(len(parts)), key=lambda group: parts[group].rank)
    gap = parts[group].figure.value - 1
    size = f"{abs(gap):.0%} {'more' if gap > 0 else 'fewer'}"
    figure = f"The group furthest from the curve, {AGE_GROUPS[group]}, has {size} women."
    return judged(parts, figure)


def _sex_ratio(boys: Survivorship, girls: Survivorship) -> Outcome | None:
    parts = {
        ages: sex_ratio(*(counted(own.children_born[groups].sum()) for own in (boys, girls)))
        for ages, groups in _HALVES.items()
    }
    figures = [f"{fixed(part.figure.value)} to women aged {ages}" for ages, part in parts.items()]
    return judged(list(parts.values()), f"Boys for 100 girls: {', and '.join(figures)}.")


def _differential(boys: Survivorship, girls: Survivorship) -> Outcome | None:
    ages = slice(CHILDBEARING_GROUPS)
    a, b = (
        proportion(t.children_dead[ages].sum(), t.children_born[ages].sum()) for t in (boys, girls)
    )
    figure = f"Of 1,000 boys born, {per_1000(a.value)} have died; of girls, {per_1000(b.value)}."
    return judged([Part(a / b, 1)], figure)
