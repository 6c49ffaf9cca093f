"""Runs the direct methods on every group, once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Floats
from ...calc.direct.births import early_deaths
from ...calc.flags import any_of
from ...inputs import BirthData, InputError
from ...inputs.births.data import AgeCounts, Histories
from ...inputs.births.traits import TRAITS
from ...inputs.surfaces import column, setting
from ...words.text import Text
from ..cautions import direct_cautions
from ..rows import Record, short_repr
from .columns import life_table_rows, rate_rows
from .estimates import DirectRun
from .references import reference_groups
from .settings import DirectSettings, period_names

_FEWEST_TO_VARY = 20


@dataclass(frozen=True, eq=False)
class DirectAnalysis:
    """The direct estimates, as :func:`analyse_births` returns them.

    Every output shows this one result. :func:`records` and :func:`life_table_records` give its
    rows.

    Attributes
    ----------
    data : BirthData
        The birth histories or the counts that were analysed.
    settings : DirectSettings
        The settings that were used.
    warnings : list of str
        What was assumed in reading the data, and what the flags of the five rates mean.

    Examples
    --------
    >>> from childmort.analysis import analyse_births
    >>> from childmort.inputs import read_births_example
    >>> analyse_births(read_births_example("colombia", by=["sex"])).data.labels[0]
    ('male',)
    """

    data: BirthData
    settings: DirectSettings
    runs: tuple[DirectRun, ...]
    references: Sequence[int | None]
    """For each group, the one that it is compared with. It is empty if none was asked for."""
    errors: str
    """How the sampling errors were found."""
    notes: tuple[str, ...]

    @property
    def warnings(self) -> list[str]:
        return self.warnings_of(life_table=False)

    def warnings_of(self, *, life_table: bool) -> list[str]:
        """The warnings for the life table, or else for the five rates."""
        flags = Flag(0)
        for run in self.runs:
            rates = run.estimates.life_table if life_table else run.estimates.indicators
            flags |= any_of(rates.flags) | (run.flags & Flag.IMPLAUSIBLE_HISTORY)
            if run.early and not life_table:
                flags |= any_of(run.early.indicators.flags[..., 0])
        flagged = [caution.warning() for caution in direct_cautions(flags)]
        return [*self.data.warnings, *self.notes, *flagged]

    def records(self) -> list[Record]:
        return rate_rows(self.data, self.runs, compared=bool(self.references))

    def __repr__(self) -> str:
        return short_repr(self, self.data.title or self.data.source)


def analyse_births(data: BirthData, settings: DirectSettings | None = None) -> DirectAnalysis:
    """Estimate mortality directly, for every group of the data.

    Parameters
    ----------
    data
        Birth histories, or counts of children by age, as ``read_births`` returns them.
    settings
        The methods and the periods. The default is ``DirectSettings()``.

    Returns
    -------
    DirectAnalysis
        The estimates. :func:`records` gives their rows, which are those of the command ``direct``.

    Raises
    ------
    InputError
        If the data do not allow a setting.

    Examples
    --------
    >>> from childmort.analysis import analyse_births, records
    >>> from childmort.inputs import read_births_example
    >>> rows = records(analyse_births(read_births_example("colombia", by=["sex"])))
    >>> [(row["sex"], round(row["q"], 3)) for row in rows if row["indicator"] == "imr"]
    [('male', 0.087), ('female', 0.074)]
    """
    settings = settings or DirectSettings()
    references = reference_groups(data, settings.references)
    if isinstance(data, AgeCounts):
        _require_fit_for_counts(settings)
        notes = []
        runs = [_from_counts(data, settings, references)]
        errors = Text("a simple random sample of children")
    else:
        assert isinstance(data, Histories)
        _require_fit_for_histories(data, settings)
        notes = _notes(data, settings)
        methods = settings.methods or ["dhs"]
        runs = [_from_histories(data, settings, method, references) for method in methods]
        errors = _jackknife_words(data)
        if settings.stratified:
            errors = Text("{errors}, within strata", errors=errors)
    if settings.design_effect != 1:
        errors = Text(
            "{errors}, with a design effect of {design_effect:g}",
            errors=errors,
            design_effect=settings.design_effect,
        )
    return DirectAnalysis(
        data=data,
        settings=settings,
        runs=tuple(runs),
        references=references,
        errors=errors,
        notes=tuple(notes),
    )


def life_table_records(analysis: DirectAnalysis) -> list[Record]:
    """Give the life tables behind direct estimates, as rows.

    Parameters
    ----------
    analysis
        The result of :func:`analyse_births`.

    Returns
    -------
    list of dict
        One row for each group, method, period and age segment. The ages are in months. None
        stands for a value that does not exist.

    Examples
    --------
    >>> from childmort.analysis import analyse_births, life_table_records
    >>> from childmort.inputs import read_births_example
    >>> row = life_table_records(analyse_births(read_births_example("colombia")))[-1]
    >>> row["age_to"], row["years_lived"], round(row["q"], 3)
    (120, 39597.5, 0.133)
    """
    return life_table_rows(analysis.data, analysis.runs)


def _jackknife_words(data: Histories) -> Text:
    count = _sampled_units(data)
    if data.sampled == "clusters":
        return Text("a jackknife over {count:n} clusters", count=count)
    if data.sampled == "mothers":
        return Text("a jackknife over {count:n} mothers", count=count)
    return Text("a jackknife over {count:n} children", count=count)


def _sampled_units(data: Histories) -> int:
    return int(np.count_nonzero(np.bincount(data.births.cluster[~data.births.unplaced])))


def _from_histories(
    data: Histories, settings: DirectSettings, method: str, references: Sequence[int | None]
) -> DirectRun:
    windows = settings.windows(data, method)
    rates_of = partial(
        calc.direct_rates,
        windows=windows,
        method=method,
        groups=data.groups,
        references=references,
        stratified=settings.stratified,
        mothers_under=settings.mothers_under,
        design_effect=settings.design_effect,
    )
    flags = Flag.NO_DATE if data.shift is None else Flag(0)
    if data.implausible:
        flags |= Flag.IMPLAUSIBLE_HISTORY
    early = None
    if settings.early_neonatal:
        early = rates_of(early_deaths(data.births, _days(data)))
    return DirectRun(method, period_names(windows), rates_of(data.births), flags, early)


def _days(data: Histories) -> Floats:
    """The ages at death in days, if most deaths of the first month have them."""
    days, neonatal = data.days_at_death, data.births.age_at_death == 0
    if days is not None:
        told = days[neonatal & ~np.isnan(days)]
        # Months that were turned into days put every death of the first month on one day.
        varies = len(told) < _FEWEST_TO_VARY or np.ptp(told) > 0
        if varies and 2 * len(told) >= neonatal.sum():
            return days
    cause = Text(
        "{source} does not tell on which day of the first month the children died",
        source=data.source,
    )
    remedy = Text(
        "Give {column}, or {other} and {third}; or leave it out",
        column=column("age_at_death_days"),
        other=column("age_at_death_number"),
        third=column("age_at_death_unit"),
    )
    raise InputError(setting("early_neonatal"), cause, remedy)


def require_fit_design(data: BirthData, settings: DirectSettings) -> None:
    if settings.design_effect != 1 and isinstance(data, Histories) and data.sampled == "clusters":
        cause = Text("the jackknife over the file's clusters already allows for the design")
        raise InputError(setting("design_effect"), cause, Text("Leave it out"))


def _require_fit_for_histories(data: Histories, settings: DirectSettings) -> None:
    require_fit_design(data, settings)
    if settings.stratified and not data.has_strata:
        cause = Text("{source} has no strata of clusters", source=data.source)
        remedy = Text(
            "Give {column} and {other}, or leave it out",
            column=column("stratum"),
            other=column("cluster"),
        )
        raise InputError(setting("stratified"), cause, remedy)
    if settings.mothers_under is not None and "mother_age" not in data.traits:
        cause = Text("{source} does not tell the mothers' ages", source=data.source)
        raise InputError(
            setting("mothers_under"),
            cause,
            Text("Give {setting}", setting=TRAITS["mother_age"].needs),
        )


def _notes(data: Histories, settings: DirectSettings) -> list[str]:
    """Warnings on what had to be done to meet the settings."""
    notes = []
    if settings.stratified and (lone := (np.bincount(data.births.cluster_strata) == 1).sum()):
        notes.append(
            Text(
                "Strata with a single cluster ({lone}) were each joined to a neighbour.", lone=lone
            )
        )
    if settings.mothers_under is not None and (unknown := np.isnan(data.births.mother_age).sum()):
        notes.append(
            Text(
                "{setting} left out {unknown:n} births to mothers of unknown age.",
                setting=setting("mothers_under"),
                unknown=unknown,
            )
        )
    if settings.early_neonatal and (
        unknown := np.isnan(_days(data)[data.births.age_at_death == 0]).sum()
    ):
        notes.append(
            Text(
                "Early neonatal mortality leaves out {unknown:n} deaths of the first month "
                "whose day is not known, and so may be too low.",
                unknown=unknown,
            )
        )
    return notes


def _require_fit_for_counts(settings: DirectSettings) -> None:
    if set(settings.methods) - {"cohort"}:
        unfit = "method"
    elif settings.has_periods:
        unfit = "periods"
    elif settings.mothers_under is not None:
        unfit = "mothers_under"
    elif settings.stratified:
        unfit = "stratified"
    elif settings.early_neonatal:
        unfit = "early_neonatal"
    else:
        return
    cause = Text("counts by age have no dates or clusters, and allow only the cohort method")
    remedy = Text("Leave it out, or give a file with a row for each birth")
    raise InputError(setting(unfit), cause, remedy)


def _from_counts(
    data: AgeCounts, settings: DirectSettings, references: Sequence[int | None]
) -> DirectRun:
    counts = data.counts
    estimates = calc.cohort_rates(
        counts.ages,
        counts.dead,
        counts.alive,
        references=references,
        design_effect=settings.design_effect,
    )
    return DirectRun("cohort", ["all"], estimates, Flag(0))
