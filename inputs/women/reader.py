"""A file with one record for each woman."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ...calc.arrays import Floats, Ints
from ...calc.dates import month_of
from ...calc.indirect.survivorship import GROUPINGS
from ...calc.jackknife import within_strata
from ...words.text import Text
from ..dataset import Women
from ..errors import InputError
from ..parsing.dates import CensusDate
from ..parsing.headers import header_key
from ..parsing.programmes import IPUMS, names_in
from ..parsing.roles import AGE, CHILDREN_LOST, DURATION_FACTS, WOMEN_EXTRAS, WOMEN_FACTS, roles_of
from ..parsing.sexes import read_sex
from ..reading import Detail, Reading
from ..records.by_role import Records
from ..records.calendars import calendar_name
from ..records.faults import unweighted
from ..records.frequencies import unused_frequency
from ..records.groups import by_value, crossed
from ..records.months import read_dates
from ..records.sampling import read_sampling
from ..records.surveys import Surveys, read_surveys
from ..source import Choice, Source
from ..surfaces import offered, setting
from .answers import Answers, read_answers
from .coding import read_coding
from .coverage import all_women_factors, coverage_notes, factor_columns
from .dates import group_dates
from .doubts import answer_doubts
from .durations import EVENTS, read_durations
from .merging import request_for


def read_women_from(
    source: Source, reading: Reading, detail: Detail = "answers", columns: Sequence[str] = ()
) -> Women:
    """``columns`` are kept too, which needs each woman."""
    source.require(AGE, Text("the women's ages"))
    source.require(CHILDREN_LOST, Text("the children dead or surviving"))
    groupings = _groupings(source, reading)
    by = [name for name in reading.by if header_key(name) != "sex"]
    sexes = _sexes(source, reading, by_sex=len(by) < len(reading.by))
    by_sex = {} if sexes == ["both"] else _columns_by_sex(source)
    parting = [index for name in by for index in source.find(name, "by")]
    further = [index for name in columns for index in source.find(name, "regress")]
    factor = factor_columns(source, [source.part[0], *by] if source.part else by)
    others = [
        (*parting, *further),
        factor.fitting,
        factor.other,
        factor.married,
        *(c for choices in by_sex.values() for c in choices.values()),
    ]
    durations = [
        forms
        for way, forms in DURATION_FACTS.items()
        if way in groupings or source.named.keys() & roles_of((forms,))
    ]
    facts = (*WOMEN_FACTS, *filter(source.is_clear, WOMEN_EXTRAS), *durations)
    merging = partial(request_for, source, mean_weights=detail == "sums")
    apart = detail == "each woman" or bool(columns)
    records = source.read(facts, others, reading.decimal, None if apart else merging)

    coding, skips = read_coding(records, source.programme, reading.decimal)
    counted = {
        sex: {role: [records.columns[i] for i in choice] for role, choice in choices.items()}
        for sex, choices in by_sex.items()
    }
    answers = read_answers(
        records, coding, reading.not_stated, counted, needs_sexes="both" not in sexes
    )
    notes = [*source.file.notes, *skips, *answers.notes, *_frequency_notes(source, records)]
    factors = np.ones(len(answers.age))
    parts = [records.columns[index] for index in parting]
    group, labels = crossed([by_value(column) for column in parts], answers.used)
    months = _interview_months(records, reading)
    surveys = read_surveys(records, months)
    notes += answer_doubts(records, answers, surveys)
    dates = group_dates(
        records,
        reading,
        answers,
        interviews=months,
        surveys=surveys,
        group=group[answers.used],
        notes=notes,
    )
    notes += surveys.pooled(np.where(answers.used, group, -1))
    if months is None and calendar_name(reading.calendar) in (None, "gregorian"):
        months = _census_months(dates, group)
    rows, refusals = {}, []
    for way in groupings:
        try:
            if way == "age":  # The durations need no single women.
                factors = all_women_factors(records, factor, answers, reading.decimal)
                notes += coverage_notes(records, factor, answers, factors)
            rows[way] = _rows(records, reading, answers, grouped_by=way, months=months, notes=notes)
        except InputError as refusal:
            refusals.append(refusal)
            notes.append(
                Text(
                    "{place}: no estimates by {grouping}, as {cause}.",
                    place=refusal.place,
                    grouping=GROUPINGS[way],
                    cause=refusal.cause,
                )
            )
    if refusals and not (rows and "all" in reading.grouped_by):
        raise refusals[0]
    cluster = _clusters(records, answers, surveys, notes)
    return Women(
        source=source.name,
        warnings=source.short([*notes, *unweighted(records, source.file.names)]),
        by=[column.name for column in parts],
        labels=labels,
        dates=dates,
        group=group[answers.used],
        rows=rows,
        weight=answers.weight,
        factors=factors,
        children=_children(answers, sexes, counted_apart=bool(by_sex)),
        cluster=cluster,
        record=np.flatnonzero(answers.used),
        columns={records.columns[index].name: records.columns[index] for index in further},
        identifiers=records.roles.get("mother", ()),
        frequency=answers.frequency,
        mean_weights=records.request is not None and records.request.weights is not None,
    )


def _groupings(source: Source, reading: Reading) -> list[str]:
    if "all" in reading.grouped_by:
        return ["age", *(way for way, forms in DURATION_FACTS.items() if source.form(forms))]
    wanted = ["age" if way == "cohort" else way for way in reading.grouped_by or ["age"]]
    for way in set(wanted) - {"age"}:
        source.require(DURATION_FACTS[way], EVENTS[way].years)
    return [way for way in GROUPINGS if way in wanted]


def _rows(
    records: Records,
    reading: Reading,
    answers: Answers,
    *,
    grouped_by: str,
    months: Floats | None,
    notes: list[str],
) -> Ints:
    if grouped_by == "age":
        return answers.age
    calendar = calendar_name(reading.calendar)
    rows, found = read_durations(
        records, answers, grouped_by, interviews=months, calendar=calendar, decimal=reading.decimal
    )
    notes += found
    return rows


def _interview_months(records: Records, reading: Reading) -> Floats | None:
    try:
        interviews = read_dates(records, "interview", calendar_name(reading.calendar))
    except InputError:
        if reading.date is None:
            raise
        return None  # The user's date stands in for those that cannot be read.
    return interviews.month if interviews else None


def _census_months(dates: Sequence[CensusDate | None], group: Ints) -> Floats | None:
    """Each record's century month, from the date of its group."""
    if not all(dates):
        return None
    return np.array([month_of(date.year) for date in dates if date], dtype=np.float64)[group]


def _frequency_notes(source: Source, records: Records) -> list[str]:
    if "frequency" in records or source.is_dhs:
        return []
    names = [name for name in source.file.names if name not in source.named.values()]
    if source.programme is IPUMS:  # There, PERSONS is the size of the household.
        names = [name for name in names if header_key(name) != "persons"]
    return unused_frequency(records.source, names)


def _children(
    answers: Answers, sexes: Sequence[str], *, counted_apart: bool
) -> dict[str, list[Floats]]:
    """For each sex, each woman's children born and her children dead."""
    if not counted_apart:
        return {sexes[0]: [answers.born, answers.dead]}
    found = {"both": [answers.born, answers.dead], **answers.of_sex}
    return {sex: found[sex] for sex in sexes if sex in found}


def _clusters(
    records: Records, answers: Answers, surveys: Surveys, notes: list[str]
) -> Ints | None:
    sampling = read_sampling(records, answers.used, "women", surveys)
    if sampling.unit != "clusters":
        return None
    notes += sampling.notes
    return within_strata(sampling.cluster, 0 if sampling.stratum is None else sampling.stratum)


def _columns_by_sex(source: Source) -> Mapping[str, Mapping[str, Choice]]:
    """The programme's columns for boys and for girls, unless the user names the children."""
    if source.programme is None or "children_born" in source.named:
        return {}
    for way in source.programme.by_sex:
        if all(map(source.has, names_in(way))):
            return {
                sex: {role: source.find(names) for role, names in roles.items()}
                for sex, roles in way.items()
            }
    return {}


def _sexes(source: Source, reading: Reading, by_sex: bool) -> list[str]:
    """Whose births each table counts. With the user's own columns, ``sex`` only says so."""
    sex = "both" if reading.sex is None else read_sex(setting("sex"), reading.sex)
    if _columns_by_sex(source):
        if sex == "both" and (by_sex or reading.each_sex):
            return ["both", "male", "female"] if reading.each_sex else ["male", "female"]
    elif by_sex or (sex != "both" and source.programme and "children_born" not in source.named):
        remedy = Text(
            "Name the columns of one sex's children with the usual headers, and give {setting}",
            setting=setting("sex"),
        )
        if offered("column"):
            remedy = Text(
                "Name the columns of one sex's children with {setting}, and give {other}",
                setting=setting("column"),
                other=setting("sex"),
            )
        raise InputError(
            source.file.source, Text("no columns are known to count boys and girls apart"), remedy
        )
    return [sex]
