"""A file with one record for each birth."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...calc import Births
from ...calc.arrays import Bools, Floats, Ints
from ...calc.dates import century_month, month_of
from ...words.text import Text
from ..errors import InputError, quoted, remark
from ..formats.column import Column
from ..parsing.dates import read_date
from ..parsing.roles import BIRTH, BIRTH_FACTS, DEATH, INTERVIEW
from ..parsing.sexes import read_sex
from ..reading import Reading
from ..records.by_role import Records
from ..records.calendars import (
    calendar_name,
    settle_calendar,
    several_surveys,
    spans_surveys,
    this_month,
)
from ..records.faults import unweighted
from ..records.frequencies import with_frequencies
from ..records.groups import Grouping, by_band, by_value, crossed, split_cuts
from ..records.months import Dates, read_dates
from ..records.sampling import read_sampling
from ..records.surveys import Surveys, read_surveys
from ..source import Source
from ..surfaces import offered, setting
from .coverage import recorded_from
from .data import Histories
from .doubts import doubts, impossibilities
from .screening import screen
from .survival import read_survival
from .traits import TRAITS, by_trait, read_traits, trait_named
from .units import with_units


def read_histories(source: Source, reading: Reading) -> Histories:
    source.require(BIRTH, Text("the date of birth"))
    source, unit_notes = with_units(source)
    source.require(DEATH, Text("the age at death"))
    if reading.date is None:
        source.require(INTERVIEW, Text("the date of interview"), setting("date"))
    requests = [(name, ()) if source.has(name) else split_cuts(name) for name in reading.by]
    # A column of the file comes before a trait of the same name, unless it is to be changed.
    changed = "birth_order" if reading.twins_share_order else None
    in_file = {
        name: source.find(name, "by", list(TRAITS))
        for name, cuts in requests
        if not trait_named(name) or (source.has(name) and not cuts and trait_named(name) != changed)
    }
    records = source.read(BIRTH_FACTS, list(in_file.values()), reading.decimal)
    given_calendar, decimal = calendar_name(reading.calendar), reading.decimal
    born = read_dates(records, "birth", given_calendar)
    assert born is not None
    interviewed, notes = _interviews(records, reading, given_calendar)
    calendar = settle_calendar(records, interviewed.month, given_calendar)
    survival = read_survival(records, born, interviewed, calendar=given_calendar, decimal=decimal)
    surveys = read_surveys(records, interviewed.month)
    mother = None if records.mothers is None else surveys.apart(records.mothers)
    traits = read_traits(
        records,
        born.month,
        interviewed.month,
        mother=mother,
        twins_share_order=reading.twins_share_order,
        calendar=given_calendar,
        decimal=decimal,
    )
    shift = calendar.shift or 0
    if calendar.shift is not None:
        traits["birth_cohort"] = 1900 + (born.month + shift - 1) // 12

    sex = "both" if reading.sex is None else read_sex(setting("sex"), reading.sex)
    of_sex = np.ones(len(born.month))
    if sex != "both":
        is_boy = _trait(traits, "sex", setting("sex"))
        of_sex = is_boy if sex == "male" else 1 - is_boy
    latest = np.inf if calendar.notes and not shift else this_month() - shift
    found = screen(
        records, born, interviewed, survival, latest=latest, of_sex=of_sex, decimal=decimal
    )
    kept, sound = found.kept, found.sound[found.kept]
    sampling = read_sampling(records, kept, surveys=surveys)
    traits = {name: values[kept] for name, values in traits.items()}
    usual_interview = np.median(interviewed.month[found.sound]) // 1
    birth_month = found.born[kept] + shift
    interview_month = (
        np.where(np.isnan(found.born), usual_interview, interviewed.month)[kept] + shift
    )
    births = Births(
        birth_month,
        interview_month,
        found.age_at_death[kept],
        dead=found.dead[kept],
        weight=found.weight[kept],
        cluster=sampling.cluster,
        stratum=0 if sampling.stratum is None else sampling.stratum,
        mother_age=traits.get("mother_age", np.nan),
        recorded_from=recorded_from(birth_month, interview_month, surveys.number[kept]),
    )
    by = _groupings(requests, in_file, records.columns, traits=traits, kept=kept, decimal=decimal)
    groups, labels = crossed(list(by.values()), sound)
    notes += [
        *calendar.notes,
        *unit_notes,
        *survival.notes,
        *found.notes,
        *sampling.notes,
        *unweighted(records, source.file.names),
    ]
    notes += _pooling(surveys, kept, births, np.where(sound, groups, -1))
    mother = None if mother is None else mother[kept]
    impossible = impossibilities(records.source, births, mother, survival.after_interview[kept])
    notes += [*impossible, *doubts(records.source, births, mother)]

    return Histories(
        source=records.source,
        warnings=(*source.file.notes, *notes),
        by=list(by),
        labels=labels,
        sex=sex,
        births=births,
        groups=groups,
        kept=kept,
        traits=traits,
        shift=calendar.shift,
        likely_calendar=calendar.likely,
        days_at_death=survival.days[kept],
        implausible=bool(impossible),
        description=_description(source, records, int(sound.sum())),
        sampled=sampling.unit,
        has_strata=sampling.stratum is not None,
        read=found.read,
        unusable=found.read - int(sound.sum()),
    )


def _description(source: Source, records: Records, count: int) -> Text:
    births = Text("Births: {count:n}", count=count)
    if source.programme:
        births = Text("{programme} births: {count:n}", programme=source.programme.name, count=count)
    if "weight" in records:
        return Text("{births}, weighted by {name}", births=births, name=records.name("weight"))
    return Text("{births}, unweighted", births=births)


def regrouped(data: Histories, source: Source, by: Sequence[str], decimal: str | None) -> Histories:
    """The same children in other groups. Here a trait comes before a column of the same name."""
    requests = [(name, ()) if source.has(name) else split_cuts(name) for name in by]
    in_file = {name: source.find(name, "by") for name, _ in requests if not trait_named(name)}
    places = [index for choice in in_file.values() for index in choice]
    frequency = source.find(source.named["frequency"])[:1] if "frequency" in source.named else ()
    columns = source.columns([*places, *frequency])
    for place in frequency:
        columns = with_frequencies(source.file, columns, place, decimal, one_by_one=True)
    found = _groupings(
        requests, in_file, columns, traits=data.traits, kept=data.kept, decimal=decimal
    )
    groups, labels = crossed(list(found.values()), ~data.births.unplaced)
    return replace(data, by=list(found), labels=labels, groups=groups)


def _interviews(
    records: Records, reading: Reading, calendar: str | None
) -> tuple[Dates, list[str]]:
    dates = read_dates(records, "interview", calendar)
    if dates and reading.date is not None:
        cause = Text("{source} dates each interview itself", source=records.source)
        remedy = Text("Leave it out")
        if offered("period_end"):
            remedy = Text(
                "Leave it out; to move the periods, give {setting}", setting=setting("period_end")
            )
        raise InputError(setting("date"), cause, remedy)
    if dates:
        return dates, []
    date, every = read_date(setting("date"), reading.date), np.ones(len(records.first.codes))
    month = century_month(date.day.year, date.day.month) if date.day else month_of(date.year)
    return Dates(month * every, np.nan * every), [date.note] if date.note else []


def _pooling(surveys: Surveys, kept: Bools, births: Births, groups: Ints) -> list[str]:
    notes = replace(surveys, number=surveys.number[kept]).pooled(groups)
    if not notes and spans_surveys(births.interviewed, groups):
        return [remark(surveys.source, several_surveys())]
    return notes


def _trait(traits: Mapping[str, Floats], name: str, place: str) -> Floats:
    if name not in traits:
        raise InputError(
            place,
            Text("the file does not tell {name}", name=name),
            Text("Give {what}", what=TRAITS[name].needs),
        )
    return traits[name]


def _groupings(
    requests: Sequence[tuple[str, tuple[float, ...]]],
    in_file: Mapping[str, tuple[int, ...]],
    columns: Mapping[int, Column],
    *,
    traits: Mapping[str, Floats],
    kept: Bools,
    decimal: str | None,
) -> dict[str, Grouping]:
    by = {}
    for name, cuts in requests:
        if name not in in_file and (trait := trait_named(name)):
            by[trait] = by_trait(trait, _trait(traits, trait, setting("by")), cuts)
            continue
        for column in map(columns.__getitem__, in_file[name]):
            grouping = by_value(column)
            if cuts:
                remedy = Text("Write {setting} without bands", setting=setting("by", quoted(name)))
                numbers = column.refuse_unreadable(
                    column.numbers(decimal), Text("a number"), remedy
                )
                grouping = by_band(numbers, cuts)
            by[column.name] = grouping.of(kept)
    return by
