"""Birth histories that are possible, but probably not what was meant."""

from ...calc import Births

_ENOUGH = 200
"""Among fewer records, any of these doubts could be chance."""


def doubts(source: str, births: Births) -> list[str]:
    age = (births.interviewed - births.born)[~births.unplaced]
    at_death = births.age_at_death[births.dead & ~births.unplaced]
    many = len(age) >= _ENOUGH
    found = {
        "no birth lies more than six years before the interview, as in a DHS children's file "
        "(KR). Rates after the first year need older children too: use the births file (BR)": (
            many and age.max() <= 72
        ),
        "no child was born in the two years before the interview. Check that the dates of birth "
        "and of interview are in the same form and calendar": many and age.min() > 24,
        "no child has died. Check that the file holds the dead as well as the living": (
            many and not births.dead.any()
        ),
        "hardly any death comes after the age of 11. Check that ages at death are in months, not "
        "in years": len(at_death) >= _ENOUGH and age.max() > 72 and (at_death >= 12).mean() < 0.06,
    }
    return [f"{source}: {doubt}." for doubt, holds in found.items() if holds]
