"""A file with one record for each woman."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...calc.arrays import Floats, Ints, ratio
from ...calc.dates import month_of, month_start
from ...calc.indirect.survivorship import GROUPINGS
from ...calc.jackknife import within_strata
from .. import surfaces
from ..dataset import Women
from ..errors import InputError, listed, quoted
from ..parsing.dates import CensusDate, read_date
from ..parsing.headers import header_key
from ..parsing.programmes import DHS, DHS_CHILDREN, DHS_FACTORS
from ..parsing.roles import AGE, CHILDREN_LOST, DURATION_FACTS, WOMEN_EXTRAS, WOMEN_FACTS, roles_of
from ..parsing.sexes import read_sex
from ..reading import Detail, Reading
from ..records.by_role import Records
from ..records.calendars import calendar_name, settle_calendar, several_surveys, spans_surveys
from ..records.faults import unweighted
from ..records.frequencies import unused_frequency
from ..records.groups import by_value, crossed
from ..records.months import read_dates
from ..records.sampling import read_sampling
from ..source import Choice, Source
from ..surfaces import offered, setting
from .answers import Answers, read_answers
from .counts import children
from .coverage import all_women_factors, coverage_notes
from .durations import read_durations
from .merging import request_for


def read_women_from(
    source: Source, reading: Reading, detail: Detail = "answers", columns: Sequence[str] = ()
) -> Women:
    """``columns`` are kept too, which needs each woman."""
    source.require(AGE, "the women's ages")
    source.require(CHILDREN_LOST, "the children dead or surviving")
    groupings = _groupings(source, reading)
    by = [name for name in reading.by if header_key(name) != "sex"]
    sexes = _sexes(source, reading, by_sex=len(by) < len(reading.by))
    by_sex = {
        sex: {role: source.find(name) for role, name in DHS_CHILDREN[sex].items()}
        for sex in sexes
        if sex != "both" and _counts_by_sex(source)
    }
    parting = [index for name in by for index in source.find(name, "by")]
    further = [index for name in columns for index in source.find(name, "regress")]
    parted_by = [source.part[0], *by] if source.part else by
    factor_name = DHS_FACTORS.get(tuple(map(header_key, parted_by)), "")
    factor = source.find(factor_name) if factor_name and source.has(factor_name) else ()
    others = [
        (*parting, *further),
        factor,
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

    answers = read_answers(records, reading.decimal, reading.not_stated)
    notes, factors = [*source.file.notes, *answers.notes], np.ones(len(answers.age))
    if "frequency" not in records and source.programme is not DHS:
        notes += unused_frequency(
            records.source, [n for n in source.file.names if n not in source.named.values()]
        )
    parts = [records.columns[index] for index in parting]
    group, labels = crossed([by_value(column) for column in parts], answers.used)
    dates = _dates(records, reading, answers, group=group[answers.used], notes=notes)
    rows, refusals = {}, []
    for way in groupings:
        try:
            if way == "age":  # The durations need no single women.
                factors = all_women_factors(
                    records, factor, answers, by=parted_by, decimal=reading.decimal
                )
                notes += coverage_notes(records, answers, factors)
            rows[way] = _rows(records, reading, answers, grouped_by=way, date=dates[0], notes=notes)
        except InputError as refusal:
            refusals.append(refusal)
            notes.append(f"{refusal.place}: no estimates by {GROUPINGS[way]}, as {refusal.cause}.")
    if refusals and not (rows and "all" in reading.grouped_by):
        raise refusals[0]
    cluster = _clusters(records, answers, notes)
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
        children={sex: _children(records, reading, answers, by_sex.get(sex)) for sex in sexes},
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
        source.require(DURATION_FACTS[way], f"the {GROUPINGS[way]}")
    return [way for way in GROUPINGS if way in wanted]


def _rows(
    records: Records,
    reading: Reading,
    answers: Answers,
    *,
    grouped_by: str,
    date: CensusDate | None,
    notes: list[str],
) -> Ints:
    if grouped_by == "age":
        return answers.age
    calendar = calendar_name(reading.calendar)
    interviews, months = read_dates(records, "interview", calendar), None
    if interviews:
        months = interviews.month
    elif date and calendar in (None, "gregorian"):
        months = np.full(len(answers.used), month_of(date.year))
    rows, found = read_durations(
        records, answers, grouped_by, interviews=months, calendar=calendar, decimal=reading.decimal
    )
    notes += found
    return rows


def _children(
    records: Records, reading: Reading, answers: Answers, of_sex: Mapping[str, Choice] | None
) -> list[Floats]:
    """Each woman's children born, and her children dead."""
    if of_sex is None:
        return [answers.born, answers.dead]
    counts = [
        children([records.columns[i] for i in choice], reading.decimal)[answers.used]
        for choice in of_sex.values()
    ]
    if np.isnan(counts).any():
        cause = "some women do not state their sons and daughters apart"
        raise InputError(
            records.source, cause, f"Leave out {setting('sex')} and {setting('by', 'sex')}"
        )
    return counts


def _clusters(records: Records, answers: Answers, notes: list[str]) -> Ints | None:
    sampling = read_sampling(records, answers.used, "women")
    if sampling.unit != "clusters":
        return None
    notes += sampling.notes
    return within_strata(sampling.cluster, 0 if sampling.stratum is None else sampling.stratum)


def _counts_by_sex(source: Source) -> bool:
    names = [name for roles in DHS_CHILDREN.values() for name in roles.values()]
    return (
        source.programme is DHS
        and "children_born" not in source.named
        and all(map(source.has, names))
    )


def _sexes(source: Source, reading: Reading, by_sex: bool) -> list[str]:
    """Whose births each table counts. With the user's own columns, ``sex`` only says so."""
    sex = "both" if reading.sex is None else read_sex(setting("sex"), reading.sex)
    if _counts_by_sex(source):
        if sex == "both" and (by_sex or reading.each_sex):
            return ["both", "male", "female"] if reading.each_sex else ["male", "female"]
    elif by_sex or (sex != "both" and source.programme and "children_born" not in source.named):
        naming = setting("column") if offered("column") else "the usual headers"
        remedy = f"Name the columns of one sex's children with {naming}, and give {setting('sex')}"
        raise InputError(
            source.file.source, "no columns are known to count boys and girls apart", remedy
        )
    return [sex]


def _dates(
    records: Records, reading: Reading, answers: Answers, *, group: Ints, notes: list[str]
) -> Sequence[CensusDate | None]:
    """Each group's date: the mean of its interviews, or of all if they are of one survey."""
    count, name = group.max() + 1, calendar_name(reading.calendar)
    if reading.date is not None:
        date = read_date(setting("date"), reading.date)
        if date.note:
            notes.append(date.note)
        return [date] * count
    if "date" in records:
        column = records["date"]
        found = [column.values[code] for code in np.unique(column.codes[answers.used])]
        if len(found) > 1:
            shown = listed([*map(quoted, found)], most=3)
            cause = f"{quoted(column.name)} holds several dates: {shown}"
            remedy = f"Give {setting('date')}, or {surfaces.column('interview_date', column.name)}"
            raise InputError(records.source, cause, remedy)
        return _dates(records, replace(reading, date=found[0]), answers, group=group, notes=notes)
    if not (interviews := read_dates(records, "interview", name)):
        return [None] * count
    months = interviews.month[answers.used]
    calendar = settle_calendar(records, months, name)
    notes += calendar.notes
    dated = ~np.isnan(months)
    if calendar.shift is None or not dated.any():
        return [None] * count
    years = month_start(months + calendar.shift + 0.5)
    weight = np.where(dated, answers.weight * answers.frequency, 0)
    if not spans_surveys(months[dated], np.zeros_like(group[dated])):
        return [CensusDate(float(np.nansum(years * weight) / weight.sum()))] * count
    if spans_surveys(months[dated], group[dated]):
        notes.append(f"{records.source}: {several_surveys()}.")
    means = ratio(np.bincount(group, np.nan_to_num(years) * weight), np.bincount(group, weight))
    return [None if np.isnan(mean) else CensusDate(float(mean)) for mean in means]
