"""Birth histories that can be read, but that no population could have given."""

import math

import numpy as np

from ...calc import Births
from ...calc.arrays import Bools, Floats, Ints
from ...words.text import Text
from ..errors import remark
from ..surfaces import column
from .coverage import has_latest_only, months_since_sibling

_ENOUGH = 200
"""Among fewer records, any of these doubts could be chance."""
_USUAL_PERIODS = 180
"""The months that three periods of five years cover."""


def impossibilities(source: str, births: Births, mother: Ints | None, too_old: Bools) -> list[str]:
    """What makes every rate wrong. ``too_old`` marks the deaths that lie after the interview."""
    placed = ~births.unplaced
    age = (births.interviewed - births.born)[placed]
    dead = births.dead[placed]
    found = []
    if len(age) >= _ENOUGH and not births.dead.any():
        found.append(
            Text("no child has died. Check that the file holds the dead as well as the living")
        )
    if len(age) >= _ENOUGH / 4 and dead.mean() > 0.75:
        found.append(
            Text(
                "{share:%0} of the children are dead. Check that the file holds the living as "
                "well as the dead",
                share=dead.mean(),
            )
        )
    elif (
        len(age) >= _ENOUGH
        and not _has_young_mothers(births)
        and has_latest_only(
            age, None if mother is None else mother[placed], births.born[placed], _reach(births)
        )
    ):
        found.append(
            Text(
                "the births thin out so fast before the last two years that the file seems to "
                "hold only each mother's latest births, or only young mothers. A child's death "
                "brings the next birth sooner, so rates from latest births are biased. Give all "
                "the births"
            )
        )
    if doubt := _wrong_unit(births.age_at_death[placed][dead], age[dead], int(too_old.sum())):
        found.append(doubt)
    return [remark(source, doubt) for doubt in found]


def _has_young_mothers(births: Births) -> bool:
    """Whether nearly all are known to be under 30 at the interview. Their births thin out too."""
    now = births.mother_age + (births.interviewed - births.born) / 12
    return bool((now < 30).mean() > 0.95)


def _wrong_unit(at_death: Floats, age: Floats, too_old: int) -> str | None:
    """``age`` is the months from each dead child's birth to the interview."""
    late = too_old + (at_death >= 120).sum()
    if too_old >= 5 and late > 0.15 * (len(at_death) + too_old) + 5:
        return Text(
            "{too_old:n} deaths would lie after the interview. Check that ages at death are in "
            "months, not in days or weeks. For days, give {column}",
            too_old=too_old,
            column=column("age_at_death_days"),
        )
    # Only a child born long enough ago could have died at any age under five.
    followed = at_death[age >= 60]
    if _too_few(followed >= 12, usual=0.15, least=0.06):
        return Text(
            "hardly any death comes after the age of 11. Check that ages at death are in months, "
            "not in years, and that the deaths after infancy are in the file"
        )
    if _too_few(followed >= 36, usual=0.06, least=0.005):
        return Text(
            "hardly any death comes after the age of 35. Check that ages at death are in months. "
            "If another column says days, months or years, give {column} and {other}",
            column=column("age_at_death_number"),
            other=column("age_at_death_unit"),
        )
    if _too_few(at_death[at_death < 12] == 0, usual=0.25, least=0.1):
        return Text(
            "hardly any infant death is in the first month, where a third or more usually are. "
            "Check that such a death has the age 0, not 1 or a blank, and that it is in the file"
        )
    return None


def _too_few(has_it: Bools, *, usual: float, least: float) -> bool:
    """Whether the share is under ``least``, and three standard errors under a low ``usual`` one."""
    count = len(has_it)
    by_chance = usual * count - 3 * math.sqrt(usual * (1 - usual) * count)
    return bool(has_it.sum() < min(least * count, by_chance))


def doubts(source: str, births: Births, mother: Ints | None) -> list[str]:
    """What leaves some of the results right."""
    age = (births.interviewed - births.born)[~births.unplaced]
    found = []
    if (reach := _reach(births)) < _USUAL_PERIODS:
        found.append(
            Text(
                "the births start only {years:1} years before the interviews, as in a truncated "
                "history or a DHS children's file (KR). Earlier periods, and rates after the "
                "first year, need older children too. If the survey has a births file (BR), use it",
                years=reach / 12,
            )
        )
    if len(age) < _ENOUGH:
        return [remark(source, doubt) for doubt in found]
    if age.min() > 24:
        found.append(
            Text(
                "no child was born in the two years before the interview. Check that the dates of "
                "birth and of interview are in the same form and calendar"
            )
        )
    if mother is not None:
        months = months_since_sibling(mother, births.born)
        if (months == 0).mean() > 0.2 or ((months > 0) & (months < 7)).mean() > 0.03:
            found.append(
                Text(
                    "{count:n} births come within six months of another to the same mother. "
                    "Records may be repeated, or several women may share a number, which makes "
                    "birth orders and errors wrong. If surveys are pooled, give {column}; or else "
                    "check {other}",
                    count=(months < 7).sum(),
                    column=column("survey"),
                    other=column("mother"),
                )
            )
    return [remark(source, doubt) for doubt in found]


def _reach(births: Births) -> float:
    """The months before the interview that the shortest histories cover."""
    months = births.interviewed - births.recorded_from + 1
    if np.isnan(months).all():
        return math.inf
    return float(np.nanquantile(months, 0.1, method="lower"))
