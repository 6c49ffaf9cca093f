"""The women who did not state their children: left out, or taken to be childless."""

import numpy as np

from ...calc.arrays import Floats, ratio
from ...calc.quality.unstated import WORTH_CORRECTING, el_badry
from ...words.text import Text
from ..errors import InputError
from ..surfaces import offered, setting


def childless_advice() -> str:
    """What to do if the women who did not state their children are really childless."""
    if not offered("not_stated"):
        return Text("correct the counts")
    some, every = setting("not_stated", "el-badry"), setting("not_stated", "childless")
    return Text("give {some}, or {every} if all of them are", some=some, every=every)


def taken_for_childless(
    place: str, rule: str | None, *, women: Floats, childless: Floats, not_stated: Floats
) -> tuple[Floats, str]:
    """How many of the not stated in each age group count as childless, and a note on it."""
    if rule == "childless":
        return not_stated, Text(
            "the women who did not state their children were taken to be childless"
        )
    if rule != "el-badry" or not not_stated.any():
        nobody = np.zeros_like(not_stated)
        if rule is not None or not (ratio(not_stated, women) > WORTH_CORRECTING).any():
            return nobody, ""
        return nobody, (
            Text(
                "over 2% of an age group did not state their children, and were left out. If "
                "enumerators left the childless blank, that biases the estimates: {advice}",
                advice=childless_advice(),
            )
        )
    found = el_badry(women, childless, not_stated)
    if not found.fits:
        cause = Text(
            "el-Badry's correction does not apply, as the share not stated does not rise in line "
            "with the share childless"
        )
        raise InputError(
            place, cause, Text("Give {what}", what=setting("not_stated", "omit", "childless"))
        )
    return found.childless, (
        Text(
            "by el-Badry's correction, {share:%1} of the women truly did not state their children "
            "and were left out, and the rest of those not stated were taken to be childless",
            share=found.truly_unknown,
        )
    )
