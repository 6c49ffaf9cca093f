"""Runs the direct methods on every group, once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import DirectEstimates, Flag
from ...inputs import BirthData, InputError
from ...inputs.births.data import AgeCounts, Histories
from ...inputs.births.traits import TRAITS, trait_named
from ...inputs.errors import listed, quoted
from ...inputs.parsing.headers import header_key
from ...inputs.surfaces import column, setting
from ..cautions import direct_cautions
from .settings import DirectSettings, period_names


@dataclass(frozen=True, eq=False)
class DirectRun:
    method: str
    periods: Sequence[str]
    estimates: DirectEstimates
    flags: Flag
    """Those that every estimate carries besides its own."""


@dataclass(frozen=True, eq=False)
class DirectAnalysis:
    """The direct estimates that every output shows."""

    data: BirthData
    settings: DirectSettings
    runs: tuple[DirectRun, ...]
    references: Sequence[int | None]
    """For each group, the one that it is compared with. Empty if none was asked for."""
    errors: str
    """How the sampling errors were found."""
    notes: tuple[str, ...]

    @property
    def warnings(self) -> list[str]:
        """What reading assumed, then the meaning of each flag on the five rates."""
        return self.warnings_of(life_table=False)

    def warnings_of(self, *, life_table: bool) -> list[str]:
        shown = [
            r.estimates.life_table if life_table else r.estimates.indicators for r in self.runs
        ]
        flags = np.bitwise_or.reduce(np.concatenate([rates.flags.ravel() for rates in shown]))
        flagged = [caution.warning() for caution in direct_cautions(Flag(int(flags)))]
        return [*self.data.warnings, *self.notes, *flagged]


def analyse_births(data: BirthData, settings: DirectSettings | None = None) -> DirectAnalysis:
    """Estimate mortality directly, for every group of the data.

    >>> from childmort.analysis import records
    >>> from childmort.inputs import read_births_example
    >>> rows = records(analyse_births(read_births_example("colombia", by=["sex"])))
    >>> [(row["sex"], round(row["q"], 3)) for row in rows if row["indicator"] == "imr"]
    [('male', 0.087), ('female', 0.074)]
    """
    settings = settings or DirectSettings()
    references = _references(data, settings.references)
    if isinstance(data, AgeCounts):
        runs, notes = [_from_counts(data, settings, references)], []
        errors = "a simple random sample of children"
    else:
        assert isinstance(data, Histories)
        notes = _notes(data, settings)
        runs = [_from_histories(data, settings, m, references) for m in settings.methods or ["dhs"]]
        errors = f"a jackknife over {_units(data):,} {data.sampled}"
        errors += ", within strata" * settings.stratified
    if settings.design_effect != 1:
        errors += f", with a design effect of {settings.design_effect:g}"
    return DirectAnalysis(data, settings, tuple(runs), references, errors, tuple(notes))


def _units(data: Histories) -> int:
    return int(np.count_nonzero(np.bincount(data.births.cluster[~data.births.unplaced])))


def _from_histories(
    data: Histories, settings: DirectSettings, method: str, references: Sequence[int | None]
) -> DirectRun:
    windows = settings.windows(data, method)
    estimates = calc.direct_rates(
        data.births,
        windows,
        method=method,
        groups=data.groups,
        references=references,
        stratified=settings.stratified,
        mothers_under=settings.mothers_under,
        design_effect=settings.design_effect,
    )
    flags = Flag.NO_DATE if data.shift is None else Flag(0)
    return DirectRun(method, period_names(windows), estimates, flags)


def _notes(data: Histories, settings: DirectSettings) -> list[str]:
    """Refuses the settings that these histories cannot meet, and says how the others are met."""
    notes = []
    if settings.design_effect != 1 and data.sampled == "clusters":
        cause = "the jackknife over the file's clusters already allows for the design"
        raise InputError(setting("design_effect"), cause, "Leave it out")
    if settings.stratified:
        if not data.has_strata:
            remedy = f"Give {column('stratum')} and {column('cluster')}, or leave it out"
            raise InputError(
                setting("stratified"), f"{data.source} has no strata of clusters", remedy
            )
        if lone := (np.bincount(data.births.cluster_strata) == 1).sum():
            notes.append(f"Strata with a single cluster ({lone}) were each joined to a neighbour.")
    if settings.mothers_under is not None:
        if "mother_age" not in data.traits:
            cause = f"{data.source} does not tell the mothers' ages"
            raise InputError(setting("mothers_under"), cause, f"Give {TRAITS['mother_age'].needs}")
        if unknown := np.isnan(data.births.mother_age).sum():
            notes.append(
                f"{setting('mothers_under')} left out {unknown:,} births to mothers of unknown age."
            )
    return notes


def _from_counts(
    data: AgeCounts, settings: DirectSettings, references: Sequence[int | None]
) -> DirectRun:
    needs_records = {
        "method": set(settings.methods) - {"cohort"},
        "periods": settings.has_periods,
        "mothers_under": settings.mothers_under is not None,
        "stratified": settings.stratified,
    }
    for name, given in needs_records.items():
        if given:
            cause = "counts by age have no dates or clusters, and allow only the cohort method"
            raise InputError(
                setting(name), cause, "Leave it out, or give a file with a row for each birth"
            )
    counts = data.counts
    estimates = calc.cohort_rates(
        counts.ages,
        counts.dead,
        counts.alive,
        references=references,
        design_effect=settings.design_effect,
    )
    return DirectRun("cohort", ["all"], estimates, Flag(0))


def _references(data: BirthData, requests: Sequence[str]) -> list[int | None]:
    """Each group's reference has the values asked for, and the group's own in other columns."""
    if requests and not data.by:
        raise InputError(
            setting("reference"), "there are no groups to compare", f"Give {setting('by')} too"
        )
    fixed: dict[int, str] = {}
    for request in requests:
        position, label = _reference(data, request)
        if fixed.setdefault(position, label) != label:
            cause = f"{quoted(data.by[position])} is given two"
            raise InputError(
                setting("reference"), cause, f"Give at most one for each column of {setting('by')}"
            )
    place = {labels: group for group, labels in enumerate(data.labels)}
    wanted = (tuple(fixed.get(i, own) for i, own in enumerate(labels)) for labels in data.labels)
    return [place.get(labels) for labels in wanted] if fixed else []


def _reference(data: BirthData, request: str) -> tuple[int, str]:
    values = list(dict.fromkeys(pair for labels in data.labels for pair in enumerate(labels)))
    name, _, value = (part.strip() for part in request.partition("="))
    names = {header_key(name), trait_named(name)}
    found = [
        (position, label)
        for position, label in values
        if label.casefold() == request.strip().casefold()
        or (header_key(data.by[position]) in names and label.casefold() == value.casefold())
    ]
    found = [pair for pair in found if pair[1] in (request, value)] or found
    if len(found) != 1:
        cause = f"{quoted(request)} names {'several groups' if found else 'no group'}"
        choices = [
            quoted(f"{data.by[position]}={label}") for position, label in sorted(found or values)
        ]
        raise InputError(setting("reference"), cause, f"Give {listed(choices, 'or')}")
    return found[0]
