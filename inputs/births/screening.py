"""Which births can be used, and what the loss of the others does to the rates."""

from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Floats, only
from ...words.text import Text, joined
from ..errors import InputError
from ..records.by_role import Records
from ..records.faults import Faults
from ..records.months import Dates
from ..surfaces import column, setting
from .survival import Survival

_LONGEST_HISTORY = 70 * 12
_CHECK_ROLES = Text(
    "Check that each column has the right role, and that ages at death are in months"
)
_NOTICEABLE = 0.001


@dataclass(frozen=True, eq=False)
class Screened:
    """One element for each record. A birth that cannot be used lacks its date or age at death."""

    sound: Bools
    kept: Bools
    """The sound births and the unusable ones, which tell how far the rates may be off."""
    born: Floats
    dead: Bools
    """True also for a child of unknown survival."""
    age_at_death: Floats
    weight: Floats
    read: int
    notes: list[str]


def screen(
    records: Records,
    born: Dates,
    interviewed: Dates,
    survival: Survival,
    *,
    latest: float,
    of_sex: Floats,
    decimal: str | None,
) -> Screened:
    """``latest`` is the last possible month of interview. ``of_sex`` is 1 for the children asked
    for, 0 for the others, and NaN for those who may be either."""
    faults, dead = Faults(records, of_sex != 0), survival.dead == 1
    weight = faults.weights(decimal)
    age = interviewed.month - born.month
    undated = {
        Text("with no date of interview"): np.isnan(interviewed.month),
        Text("with an interview in the future"): interviewed.month > latest,
        Text("with no date of birth"): np.isnan(born.month),
        Text("with a birth after the interview"): (age < 0)
        | ((age == 0) & (born.day > interviewed.day)),
        Text("with a birth 70 years before the interview"): age > _LONGEST_HISTORY,
    }
    others = {
        Text("with unknown sex"): np.isnan(of_sex),
        Text("with unknown survival"): np.isnan(survival.dead),
        Text("with a death before the birth"): survival.age_at_death < 0,
        Text("with a death after the interview"): survival.after_interview,
        Text("with a death but no age at death"): dead & np.isnan(survival.age_at_death),
    }
    for fault, has_it in (undated | others).items():
        faults.add(fault, has_it)
    notes, sound = faults.notes(Text("births"), _CHECK_ROLES), faults.sound

    # A row with neither a date of birth nor a survival is a footnote, not a child.
    kept = (of_sex != 0) & (weight != 0) & ~(np.isnan(born.month) & np.isnan(survival.dead))
    if 2 * (kept & dead & ~sound).sum() > (kept & dead).sum():
        summary = faults.summary(Text("births"))
        cause = Text("most deaths cannot be used ({summary})", summary=summary)
        remedy = Text(
            "{remedy}. For days, give {column}",
            remedy=_CHECK_ROLES,
            column=column("age_at_death_days"),
        )
        raise InputError(records.source, cause, remedy)
    if not sound.any():
        raise InputError(
            records.source,
            Text("it has no births of that sex"),
            Text("Leave out {setting}", setting=setting("sex")),
        )
    dead = survival.dead != 0
    dated = sound | (dead & ~np.any(list(undated.values()), axis=0))
    usual = weight[sound].mean()
    return Screened(
        sound=sound,
        kept=kept,
        born=only(dated, born.month),
        dead=dead,
        age_at_death=only(sound, survival.age_at_death),
        # DHS stores its weights as millionths.
        weight=np.where(weight > 0, weight, usual) / (1e6 if usual > 1e5 else 1),
        read=faults.total,
        notes=notes + _bias(records.source, sound[kept], dead[kept]),
    )


def _bias(source: str, sound: Bools, dead: Bools) -> list[str]:
    """Losing the same share of the dead and of the living changes no rate."""
    if sound.all() or not (sound & dead).any():
        return []
    change = dead[sound].mean() / dead.mean() - 1
    if abs(change) < _NOTICEABLE:
        effect = Text("Over the whole history, the rates hardly change.")
    elif change > 0:
        effect = Text(
            "Over the whole history, the rates may be up to {share:%1} too high.", share=change
        )
    else:
        effect = Text(
            "Over the whole history, the rates may be up to {share:%1} too low.", share=-change
        )
    losses = Text(
        "{source}: {lost_dead:n} of the {dead:n} children who are or may be dead are left out, "
        "and {lost_living:n} of the {living:n} living.",
        source=source,
        lost_dead=(dead & ~sound).sum(),
        dead=dead.sum(),
        lost_living=(~dead & ~sound).sum(),
        living=(~dead).sum(),
    )
    return [joined([losses, effect])]
