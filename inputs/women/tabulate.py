"""From one record for each woman to tables by age group."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import Floats, Ints, ratio
from ...calc.dates import month_start
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS
from ..dataset import Dataset, Table
from ..dates import CensusDate, read_date
from ..errors import InputError, listed, quoted
from ..headers import header_key
from ..records.calendars import SEVERAL_SURVEYS, calendar_name, settle_calendar, spans_surveys
from ..records.faults import unweighted
from ..records.groups import by_value, crossed
from ..records.months import read_dates
from ..records.programmes import AGE, CHILDREN_LOST, DHS, DHS_CHILDREN, DHS_FACTORS, WOMEN_FACTS
from ..records.roles import Records, Source
from ..rows import read_sex
from ..tables import Reading
from .answers import Answers, read_answers
from .counts import children
from .coverage import all_women_factors, coverage_notes


def read_women(source: Source, reading: Reading, *, each_sex: bool = False) -> Dataset:
    """``each_sex`` adds tables for boys and for girls, where the file counts them apart."""
    source.require(AGE, "the women's ages")
    source.require(CHILDREN_LOST, "the children dead or surviving")
    by = [name for name in reading.by if header_key(name) != "sex"]
    sexes = _sexes(source, reading, len(by) < len(reading.by), each_sex)
    by_sex = {
        sex: {role: source.find(name) for role, name in DHS_CHILDREN[sex].items()}
        for sex in sexes
        if sex != "both" and _counts_by_sex(source)
    }
    parting = [index for name in by for index in source.find(name, "--by")]
    factor_name = DHS_FACTORS.get(tuple(map(header_key, by)), "")
    factor = source.find(factor_name) if factor_name and source.has(factor_name) else ()
    others = [tuple(parting), factor, *(c for own in by_sex.values() for c in own.values())]
    records = source.read(WOMEN_FACTS, others)

    answers = read_answers(records, reading.decimal)
    factors = all_women_factors(records, factor, answers, by, reading.decimal)
    notes = [*source.file.notes, *answers.notes, *coverage_notes(records, answers, factors)]
    columns = [records.columns[index] for index in parting]
    group, labels = crossed([by_value(column) for column in columns], answers.used)
    group = group[answers.used]
    dates = _dates(records, reading, answers, group, notes)

    tables: dict[str, list[Survivorship]] = {}
    for sex in sexes:
        born, dead = answers.born, answers.dead
        if sex in by_sex:
            born, dead = (
                children([records.columns[i] for i in own], reading.decimal)[answers.used]
                for own in by_sex[sex].values()
            )
            if np.isnan(born + dead).any():
                cause = "some women do not state their sons and daughters apart"
                raise InputError(records.source, cause, "Leave out --sex and --by sex")
        tables[sex] = _tables(group, answers, factors, born, dead)
    if "weight" in records or "cluster" in records:
        notes.append(
            f"{records.source}: the intervals allow for a cluster sample only through the "
            "design effect, if one is given."
        )
    notes += unweighted(records)
    names = [column.name for column in columns]
    return Dataset(
        tables=tuple(
            Table(
                counts=tables[sex][i],
                labels=dict(zip(names, own, strict=True)),
                sex=sex,
                date=date and date.year,
                day=date and date.day,
            )
            for i, (own, date) in enumerate(zip(labels, dates, strict=True))
            for sex in sexes
        ),
        warnings=tuple(notes),
    )


def _counts_by_sex(source: Source) -> bool:
    names = [name for own in DHS_CHILDREN.values() for name in own.values()]
    return (
        source.programme is DHS
        and "children_born" not in source.named
        and all(map(source.has, names))
    )


def _sexes(source: Source, reading: Reading, by_sex: bool, each_sex: bool) -> list[str]:
    """Whose births each table counts. With the user's own columns, --sex only says so."""
    sex = "both" if reading.sex is None else read_sex("--sex", reading.sex)
    if _counts_by_sex(source):
        if sex == "both" and (by_sex or each_sex):
            return ["both"] * each_sex + ["male", "female"]
    elif by_sex or (sex != "both" and source.programme and "children_born" not in source.named):
        remedy = "Name the columns of one sex's children with --column, and give --sex"
        raise InputError(
            source.file.source, "no columns are known to count boys and girls apart", remedy
        )
    return [sex]


def _tables(
    group: Ints, answers: Answers, factors: Floats, born: Floats, dead: Floats
) -> list[Survivorship]:
    """Each table's weights are scaled to its number of records, on which its intervals rest."""
    ages = max(CHILDBEARING_GROUPS, answers.age.max() + 1)
    weight = answers.weight * (np.bincount(group) / np.bincount(group, answers.weight))[group]
    sums = [
        np.bincount(group * ages + answers.age, weight * values, (group.max() + 1) * ages)
        for values in (factors, born, dead)
    ]
    return [Survivorship(*own) for own in np.reshape(sums, (3, -1, ages)).swapaxes(0, 1)]


def _dates(
    records: Records, reading: Reading, answers: Answers, group: Ints, notes: list[str]
) -> Sequence[CensusDate | None]:
    """For each group. The mean date of its interviews, or of all if they are of one survey."""
    count, name = group.max() + 1, calendar_name(reading.calendar)
    if reading.date is not None:
        date = read_date("--date", reading.date)
        notes += [date.note] * bool(date.note)
        return [date] * count
    if "date" in records:
        column = records["date"]
        found = [column.values[code] for code in np.unique(column.codes[answers.used])]
        if len(found) > 1:
            shown = listed([*map(quoted, found)], most=3)
            cause = f"{quoted(column.name)} holds several dates: {shown}"
            remedy = f"Give --date, or --column interview_date={column.name}"
            raise InputError(records.source, cause, remedy)
        return _dates(records, replace(reading, date=found[0]), answers, group, notes)
    if not (interviews := read_dates(records, "interview", name)):
        return [None] * count
    months = interviews.month[answers.used]
    calendar = settle_calendar(records, months, name)
    notes += calendar.notes
    dated = ~np.isnan(months)
    if calendar.shift is None or not dated.any():
        return [None] * count
    years, weight = month_start(months + calendar.shift + 0.5), answers.weight * dated
    if not spans_surveys(months[dated], 0 * group[dated]):
        return [CensusDate(float(np.nansum(years * weight) / weight.sum()))] * count
    if spans_surveys(months[dated], group[dated]):
        notes.append(f"{records.source}: {SEVERAL_SURVEYS}.")
    means = ratio(np.bincount(group, np.nan_to_num(years) * weight), np.bincount(group, weight))
    return [None if np.isnan(mean) else CensusDate(float(mean)) for mean in means]
