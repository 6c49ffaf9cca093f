"""A file with one record for each birth."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...calc import Births
from ...calc.arrays import Bools, Floats, Ints, only
from ...calc.dates import century_month
from ..dates import read_date
from ..errors import InputError, listed, quoted
from ..records.calendars import calendar_name, settle_calendar, this_month
from ..records.faults import Faults
from ..records.groups import Grouping, by_band, by_value, crossed, identities, split_cuts
from ..records.months import Dates, read_dates
from ..records.programmes import BIRTH, BIRTH_FACTS, DEATH, INTERVIEW
from ..records.roles import Records, Source
from ..rows import read_sex
from ..tables import Reading
from .data import Histories
from .doubts import doubts
from .survival import read_survival
from .traits import TRAITS, by_trait, read_traits, trait_named

_LONGEST_HISTORY = 70 * 12
_CHECK_ROLES = "Check that each column has the right role, and that ages at death are in months"


def read_histories(source: Source, reading: Reading) -> Histories:
    source.require(BIRTH, "the date of birth")
    source.require(DEATH, "the age at death")
    if reading.date is None:
        source.require(INTERVIEW, "the date of interview", ", or --date")
    requests = [(name, ()) if source.has(name) else split_cuts(name) for name in reading.by]
    # A column of the file comes before a trait of the same name, unless it is to be banded.
    own = {
        name: source.find(name, f"--by {listed(list(TRAITS), 'or')}, or")
        for name, cuts in requests
        if not trait_named(name) or (source.has(name) and not cuts)
    }
    records = source.read(BIRTH_FACTS, own.values())
    name, decimal = calendar_name(reading.calendar), reading.decimal
    born = read_dates(records, "birth", name)
    assert born is not None
    interviewed, notes = _interviews(records, reading, name)
    calendar = settle_calendar(records, interviewed.month, name)
    survival = read_survival(records, born, interviewed, name, decimal)
    traits = read_traits(records, born.month, interviewed.month, name, decimal)
    shift = calendar.shift or 0
    if calendar.shift is not None:
        traits["birth_cohort"] = 1900 + (born.month + shift - 1) // 12

    sex = "both" if reading.sex is None else read_sex("--sex", reading.sex)
    chosen = sex == "both" or _trait(traits, "sex", "--sex") == (sex == "male")
    faults, dead = Faults(records, chosen), survival.dead == 1
    weight = faults.weights(decimal)
    faults.add("no date of interview", np.isnan(interviewed.month))
    if calendar.shift is not None and not calendar.notes:
        faults.add("an interview in the future", interviewed.month + shift > this_month())
    faults.add("unknown survival", np.isnan(survival.dead))
    counted = faults.sound.copy()
    age = interviewed.month - born.month
    misdated = (age < 0) | ((age == 0) & (born.day > interviewed.day))
    faults.add("no date of birth", np.isnan(born.month))
    faults.add("a birth after the interview", misdated)
    faults.add("a birth 70 years before the interview", age > _LONGEST_HISTORY)
    dated = faults.sound.copy()
    faults.add("a death before the birth", survival.age_at_death < 0)
    faults.add("a death after the interview", survival.after_interview)
    faults.add("a death but no age at death", dead & np.isnan(survival.age_at_death))
    notes += faults.notes("births", _CHECK_ROLES) + _deaths_lost(records, faults, counted & dead)

    # The dead who cannot be placed stay in, so that the rates which lack them can say so.
    kept = faults.sound | (counted & dead)
    if not faults.sound.any():
        raise InputError(records.source, f"there are no births of sex {sex}", "Leave out --sex")
    sampled, cluster = _sampled(records, len(kept), notes)
    has_strata = sampled == "clusters" and _varies(records, "stratum")
    births = Births(
        only(dated, born.month + shift)[kept],
        interviewed.month[kept] + shift,
        only(faults.sound, survival.age_at_death)[kept],
        dead=dead[kept],
        weight=(weight / _unit(weight[kept]))[kept],
        cluster=cluster[kept],
        stratum=identities(records.roles["stratum"])[kept] if has_strata else 0,
        mother_age=traits["mother_age"][kept] if "mother_age" in traits else np.nan,
    )
    traits = {name: values[kept] for name, values in traits.items()}
    by = _groupings(records, requests, own, traits, kept, decimal)
    groups, labels = crossed(list(by.values()), int(kept.sum()))
    if "weight" not in records:
        notes.append(
            f"{records.source}: no weights were found. If it has some, give --column weight=NAME."
        )
    kind = f"{source.programme.name} births" if source.programme else "Births"
    weights = f"weighted by {records.name('weight')}" if "weight" in records else "unweighted"
    every = [*source.file.notes, *calendar.notes, *survival.notes, *notes]
    return Histories(
        source=records.source,
        warnings=(*every, *doubts(records.source, births)),
        by=list(by),
        labels=labels,
        sex=sex,
        births=births,
        groups=groups,
        traits=traits,
        shift=calendar.shift,
        description=f"{kind}: {faults.sound.sum():,}, {weights}",
        sampled=sampled,
        has_strata=has_strata,
        read=faults.total,
        unusable=faults.count,
    )


def _interviews(
    records: Records, reading: Reading, calendar: str | None
) -> tuple[Dates, list[str]]:
    own = read_dates(records, "interview", calendar)
    if own and reading.date is not None:
        cause = f"{records.source} dates each interview itself"
        raise InputError("--date", cause, "Leave it out; to move the periods, give --period-end")
    if own:
        return own, []
    date = read_date("--date", reading.date)
    month = (
        century_month(date.day.year, date.day.month)
        if date.day
        else (date.year - 1900) * 12 // 1 + 1
    )
    count = len(records.first.codes)
    return Dates(np.full(count, float(month)), np.full(count, np.nan)), [date.note] * bool(
        date.note
    )


def _deaths_lost(records: Records, faults: Faults, dead: Bools) -> list[str]:
    lost = int((dead & ~faults.sound).sum())
    if 2 * lost > dead.sum():
        cause = f"most deaths cannot be used ({faults.summary('births')})"
        raise InputError(records.source, cause, _CHECK_ROLES)
    if not lost:
        return []
    return [
        f"{records.source}: {lost:,} of the {dead.sum():,} deaths ({lost / dead.sum():.1%}) are "
        "among the records left out, which makes the rates too low by about as much."
    ]


def _unit(weight: Floats) -> float:
    """DHS stores its weights as millionths."""
    return 1e6 if weight.mean() > 1e5 else 1.0


def _varies(records: Records, role: str) -> bool:
    return role in records and any(len(column.values) > 1 for column in records.roles[role])


def _sampled(records: Records, count: int, notes: list[str]) -> tuple[str, Ints]:
    """The largest units of the sample that the file names, and each record's."""
    if _varies(records, "cluster"):
        return "clusters", identities(records.roles["cluster"])
    unit = "mothers" if _varies(records, "mother") else "children"
    notes.append(
        f"{records.source}: no clusters were found, so the errors are those of a simple random "
        f"sample of {unit}. For a cluster sample they are too small: give --column cluster=NAME, "
        "or --design-effect."
    )
    return unit, identities(records.roles["mother"]) if unit == "mothers" else np.arange(count)


def _trait(traits: Mapping[str, Floats], name: str, option: str) -> Floats:
    if name not in traits:
        raise InputError(option, f"the file does not tell {name}", f"Give {TRAITS[name].needs}")
    return traits[name]


def _groupings(
    records: Records,
    requests: Sequence[tuple[str, tuple[float, ...]]],
    own: Mapping[str, tuple[int, ...]],
    traits: Mapping[str, Floats],
    kept: Bools,
    decimal: str | None,
) -> dict[str, Grouping]:
    by = {}
    for name, cuts in requests:
        if name not in own and (trait := trait_named(name)):
            by[trait] = by_trait(trait, _trait(traits, trait, "--by"), cuts)
            continue
        for column in map(records.columns.__getitem__, own[name]):
            grouping = by_value(column)
            if cuts:
                remedy = f"Write --by {quoted(name)} without bands"
                numbers = column.refuse_unreadable(column.numbers(decimal), "a number", remedy)
                grouping = by_band(numbers, cuts)
            by[column.name] = grouping.of(kept)
    return by
