"""The women who did not state their children: left out, or taken to be childless."""

from ...calc.arrays import Floats, ratio
from ...calc.quality.unstated import WORTH_CORRECTING, el_badry
from ..errors import InputError

OPTIONS = "give --not-stated el-badry, or --not-stated childless if all of them are"


def taken_for_childless(
    place: str, rule: str | None, women: Floats, childless: Floats, not_stated: Floats
) -> tuple[Floats, str]:
    """Of those not stated in each age group; and what the user should know of it."""
    if rule == "childless":
        return not_stated, "the women who did not state their children were taken to be childless"
    if rule != "el-badry" or not not_stated.any():
        shares = ratio(not_stated, women)
        doubt = (
            "over 2% of an age group did not state their children, and were left out. If "
            f"enumerators left the childless blank, that biases the estimates: {OPTIONS}"
        )
        return 0 * not_stated, doubt * bool(rule is None and (shares > WORTH_CORRECTING).any())
    found = el_badry(women, childless, not_stated)
    if not found.fits:
        cause = (
            "el-Badry's correction does not apply, as the share not stated does not rise in line "
            "with the share childless"
        )
        raise InputError(place, cause, "Give --not-stated omit, or --not-stated childless")
    return found.childless, (
        f"by el-Badry's correction, {found.truly_unknown:.1%} of the women truly did not state "
        "their children and were left out, and the rest of those not stated were taken to be "
        "childless"
    )
