"""Which children have died, and at what age."""

from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Floats, floats, only
from ...words.text import Text
from .. import surfaces
from ..errors import InputError, quoted
from ..formats.column import Column
from ..parsing import vocabulary
from ..records.by_role import Records
from ..records.months import Dates, read_dates
from .ages import stated_ages

_NOT_ASKED = frozenset(["niu", "niu (not in universe)"])
_SURE = 0.9


@dataclass(frozen=True, eq=False)
class Survival:
    dead: Floats
    """1, 0, or NaN if it is not known."""
    age_at_death: Floats
    """Completed months. Negative if the death is dated before the birth."""
    days: Floats
    """The age at death in days, where the file tells it."""
    after_interview: Bools
    notes: list[str]


def read_survival(
    records: Records, born: Dates, interviewed: Dates, *, calendar: str | None, decimal: str | None
) -> Survival:
    notes: list[str] = []
    if died := read_dates(records, "death", calendar):
        age = died.month - born.month - np.where(died.day < born.day, 1, 0)
        same_month = died.month == interviewed.month
        late = (died.month > interviewed.month) | (same_month & (died.day > interviewed.day))
        given, days = ~np.isnan(died.month), _days_between(born, died)
        if 2 * np.isnan(died.day + born.day)[given].sum() > given.sum():
            notes.append(
                Text(
                    "{source}: without the days of birth and death, a death in the next calendar "
                    "month counts as a month old. Neonatal mortality is too low; infant mortality "
                    "is little affected.",
                    source=records.source,
                )
            )
    else:
        age, days = stated_ages(records, decimal, notes)
        late, given = born.month + age > interviewed.month, ~np.isnan(age)

    if "alive" in records or "dead" in records:
        dead = _status(records, given, notes)
    else:
        dead = _dead_by_age(records, given, notes)
    contradicted = (dead == 0) & given
    # A filler such as 0 stands beside nearly all the living, and contradicts nothing.
    if 0 < contradicted.sum() < _SURE * (dead == 0).sum():
        place = records.first.where(int(np.flatnonzero(contradicted)[0]))
        notes.append(
            Text(
                "{place}: a living child has an age at death ({count:n} in all). They were taken "
                "to be alive.",
                place=place,
                count=contradicted.sum(),
            )
        )
    return Survival(dead, only(dead == 1, age), only(dead == 1, days), late & (dead == 1), notes)


def _days_between(born: Dates, died: Dates) -> Floats:
    """Right within the first month of life, which is all that days are needed for."""
    month = np.nan_to_num(born.month).astype(np.int64) - 1 + np.datetime64("1900-01")
    length = ((month + 1).astype("datetime64[D]") - month.astype("datetime64[D]")).astype(int)
    return (died.month - born.month) * np.maximum(length, born.day) + died.day - born.day


def _dead_by_age(records: Records, has_age: Bools, notes: list[str]) -> Floats:
    """Without a column of survival, the living have a blank, or one code that is not an age."""
    role = next(r for r in records.roles if r.startswith(("age_at_death", "death_")))
    column = records[role]
    living = column.among(vocabulary.BLANK | _NOT_ASKED)
    assumed = Text(
        "no column says who is alive, so every child with nothing in {name} was taken to be",
        name=quoted(column.name),
    )
    commonest = column.codes == np.bincount(column.codes).argmax()
    if commonest.mean() > 0.5 and not (has_age | living)[commonest].any():
        living, mark = living | commonest, column.shown(int(commonest.argmax()))
        assumed = Text(
            "no column says who is alive, so every child with {mark} in {name} was taken to be",
            mark=mark,
            name=quoted(column.name),
        )
    dead = floats(has_age | ~living)
    if dead.mean() > 0.5:
        remedy = Text(
            "Name the column of survival with {column}, or leave this one empty for the living. "
            "The file must hold the living as well as the dead",
            column=surfaces.column("alive"),
        )
        raise InputError(
            records.source, Text("most children have a value in {role}", role=role), remedy
        )
    notes.append(
        Text(
            "{source}: {assumed}. If one does, give {column}.",
            source=records.source,
            assumed=assumed,
            column=surfaces.column("alive"),
        )
    )
    return dead


def _status(records: Records, has_age: Bools, notes: list[str]) -> Floats:
    """Who is dead, by known words or codes. For other values, the ages at death show it."""
    role = "alive" if "alive" in records else "dead"
    column = records[role]
    codes = column.numbers()
    # No is 0 in DHS and 2 in MICS. In either, the other is no answer.
    no = 2 if (codes == 2).sum() > (codes == 0).sum() else 0
    yes = np.select(
        [column.among(vocabulary.YES), column.among(vocabulary.NO), codes == 1, codes == no],
        [1.0, 0.0, 1.0, 0.0],
        np.nan,
    )
    dead = np.select(
        [column.among(vocabulary.DEAD), column.among(vocabulary.LIVING)],
        [1.0, 0.0],
        1 - yes if role == "alive" else yes,
    )
    if np.isnan(dead).mean() > 0.5 or (has_age.any() and np.isnan(dead[has_age]).mean() > 0.5):
        dead = _learnt(records.source, column, has_age, notes)
    if has_age[dead == 0].sum() > has_age[dead == 1].sum() and (
        has_age[dead == 1].sum() < (dead == 1).sum() / 2
    ):
        other = "dead" if role == "alive" else "alive"
        cause = Text("by {name}, it is the living who have ages at death", name=column.name)
        raise InputError(
            records.source, cause, Text("Give {what}", what=surfaces.column(other, column.name))
        )
    return dead


def _learnt(source: str, column: Column, has_age: Bools, notes: list[str]) -> Floats:
    _, kind = np.unique(column.words, return_inverse=True)
    kind, stated = kind[column.codes], ~column.among(vocabulary.NOT_STATED)
    count, aged = np.bincount(kind, stated), np.bincount(kind, stated & has_age)
    dead, alive = kind == aged.argmax(), kind == (count - aged).argmax()
    if not stated.any() or has_age[dead].mean() < _SURE or has_age[alive].mean() > 1 - _SURE:
        cause = Text("it is not clear whether {value} means alive or dead", value=column.shown(0))
        raise InputError(column.place(0), cause, Text("Use yes and no, 1 and 0, or 1 and 2"))
    of_dead, of_living = [column.shown(int(children.argmax())) for children in (dead, alive)]
    notes.append(
        Text(
            "{source}: in {name}, {of_dead} was read as dead and {of_living} as alive, because "
            "only the first have ages at death.",
            source=source,
            name=column.name,
            of_dead=of_dead,
            of_living=of_living,
        )
    )
    return np.select([dead, alive], [1.0, 0.0], np.nan)
