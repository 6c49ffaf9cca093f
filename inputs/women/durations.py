"""Each woman's years since her first birth, or since her first marriage."""

import re
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Floats, Ints, only
from ...calc.indirect.survivorship import DURATIONS, GROUPINGS
from ...words.text import Text
from .. import surfaces
from ..errors import InputError, quoted
from ..formats.column import Column
from ..parsing.ages import duration_index, is_other_duration
from ..records.by_role import Records
from ..records.faults import Faults
from ..records.months import read_dates
from ..surfaces import setting
from .answers import Answers

_YOUNGEST = 5
"""The age before which nobody marries or gives birth."""
_MOST_UNSTATED = 0.2
_FEWEST_CHILDLESS, _ENOUGH = 0.05, 50


@dataclass(frozen=True)
class Event:
    name: str
    """As in the role NAME_date."""
    years_role: str
    years: Text
    """What messages call the durations."""
    undated: Text
    """The fault of a mother who lacks the date."""


EVENTS = {
    "first-birth": Event(
        "first_birth",
        "years_since_first_birth",
        Text("the years since the first birth"),
        Text("with children but no first birth date"),
    ),
    "marriage": Event(
        "marriage",
        "years_married",
        Text("the years since the first marriage"),
        Text("with children but no marriage date"),
    ),
}


def read_durations(
    records: Records,
    answers: Answers,
    grouped_by: str,
    *,
    interviews: Floats | None,
    calendar: str | None,
    decimal: str | None,
) -> tuple[Ints, list[str]]:
    """0 for 0-4 years, and -1 for none that the methods use. ``interviews`` are century months."""
    event = EVENTS[grouped_by]
    if (dates := read_dates(records, event.name, calendar)) is None:
        years = _years(records[event.years_role], decimal)
    elif interviews is None:
        cause = Text("without the date of the interview, {years} are not known", years=event.years)
        remedy = Text(
            "Give {setting}, or {column}",
            setting=setting("date"),
            column=surfaces.column("interview_date"),
        )
        raise InputError(records.source, cause, remedy)
    else:
        years = (interviews - dates.month) / 12
    born, oldest = np.zeros((2, len(years)))
    born[answers.used], oldest[answers.used] = answers.born, 20 + 5 * answers.age

    concerned = born > 0 if grouped_by == "first-birth" else (born > 0) | ~np.isnan(years)
    faults = Faults(records, answers.used & concerned)
    faults.add(event.undated, np.isnan(years))
    faults.add(Text("with an impossible duration"), (years < 0) | (years > oldest - _YOUNGEST))
    women = Text("women, by {grouping}", grouping=GROUPINGS[grouped_by])
    notes = faults.notes(women, Text("Check that each column has the right role"))
    if faults.count > _MOST_UNSTATED * faults.total:
        notes.append(
            Text(
                "{source}: so many are left out that the rest may not stand for all.",
                source=records.source,
            )
        )
    newly_wed = faults.sound & (years < 5) & (grouped_by == "marriage")
    wives, childless = records.count(newly_wed), records.count(newly_wed & (born == 0))
    if wives >= _ENOUGH and childless < _FEWEST_CHILDLESS * wives:
        cause = Text(
            "{share:%0} of the women married under five years have children, so childless wives "
            "are lacking and the estimates would be biased",
            share=1 - childless / wives,
        )
        raise InputError(
            records.source, cause, Text("Give every wife's duration, with 0 children for none")
        )
    inside = faults.sound & (years < 5 * len(DURATIONS))
    return np.where(inside, years // 5, -1).astype(np.intp)[answers.used], notes


def _years(column: Column, decimal: str | None) -> Floats:
    """The durations, from completed years or from groups labelled 0-4 and so on."""
    if any(re.search(r"\d\D+\d", text) and duration_index(text) == 0 for text in column.texts):
        groups = [len(DURATIONS) if _is_later(t) else duration_index(t) for t in column.texts]
        return 5 * column.each(groups)
    remedy = Text("Give completed years, or groups labelled 0-4, 5-9 and so on")
    years = column.numbers(decimal)
    words = column.each(
        v in column.labels and not re.search(r"\d", column.labels[v]) for v in column.values
    )
    years = only(words == 0, years)
    stated = years[years < 90]
    if not len(stated) or stated.max() < 10:
        cause = Text(
            "{name} never reaches 10, so it does not seem to hold years", name=quoted(column.name)
        )
        raise InputError(column.place(0), cause, remedy)
    if column.count(years == 0) > 20 + 2.5 * column.count((years >= 1) & (years < 2)):
        cause = Text("so many women have 0 years that it seems to stand for never")
        raise InputError(
            column.place(int((years == 0).argmax())), cause, Text("Leave those cells empty")
        )
    return years


def _is_later(label: str) -> bool:
    return is_other_duration(label) and bool(re.search(r"\d", label))
