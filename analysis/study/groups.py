"""One source's mortality by the groups of one breakdown, each set against a reference."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from ...calc import Flag
from ...calc.arrays import floats, ratio
from ...calc.differentials.family_size import pooled_risks
from ...calc.differentials.ratios import independent_ratio
from ...calc.direct.results import INDICATORS
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES
from ...inputs import BirthData, Dataset, InputError, Women
from ...inputs.births.data import Histories
from ...inputs.births.traits import FIRST_BIRTH_LABEL
from ...inputs.errors import listed, quoted
from ...inputs.records import words
from ...inputs.records.groups import NOT_STATED
from ...inputs.study.keys import Names
from ...inputs.study.topics import FAMILY_SIZE
from ..direct_run import analyse_births
from ..family_size import populations_of_women
from ..index.groups import analyse_index
from ..index.standard import IndexSettings
from .direct import by_age, direct_settings, five_rates
from .points import UNDATED, Rate, SourceResult, size_of

MOST_GROUPS = 15
"""A breakdown with more is ranked, as areas are."""
RECALLED_MONTHS = 120
USUAL_AGES = "25-39"
"""Of the mothers, for the index. Younger ones are biased, and older ones tell of long ago."""
_SIZES = {"1-2": 2, "3-4": 2, "5-6": 2, "7+": 4}
_USUAL_REFERENCES = {
    "sex": words.FEMALE,
    "residence": frozenset(("urban", "urbain", "urbaine", "urbano", "urbana")),
    "education": frozenset(("secondary", "secondaire", "secundaria", "secundario")),
    "wealth": frozenset(("richest", "highest")),
    "mother_age": frozenset(("20-29", "20-24")),
    "birth_order": frozenset(("2-3",)),
    "birth_interval": frozenset(("48+ months",)),
}
Labels = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Group:
    labels: Labels
    rates: Mapping[str, Rate]
    ratio: Rate
    """To its reference group, or else to the whole population."""
    is_reference: bool = False
    doubtful: bool = False
    """Whether its counts look wrong."""
    table: Mapping[int, Rate] = field(default_factory=dict)
    """q(x) by the age in months, where its children are followed from birth."""

    @property
    def standing(self) -> Literal["above", "below", "unclear"] | None:
        """None where nothing may be said."""
        if self.is_reference or self.doubtful or not self.ratio.shown or NOT_STATED in self.labels:
            return None
        return "above" if self.ratio.lower > 1 else "below" if self.ratio.upper < 1 else "unclear"


@dataclass(frozen=True, eq=False, kw_only=True)
class Breakdown:
    names: Names
    """Its topics or columns."""
    source: SourceResult
    measure: str
    """The rate that is compared. For family size, "risk": there is only the ratio."""
    groups: Sequence[Group]
    reference: str | None = None
    """A label of the first of ``names``. None compares with the whole population."""
    overall: Rate = Rate()  # noqa: RUF009
    date: float = math.nan
    ages: str = ""
    """Of the mothers, where it is indirect."""


def breakdown(source: SourceResult, names: Names, against_all: bool) -> Breakdown | None:
    """None where there is only one group."""
    if not source.evidence.parted:
        raise InputError("--breakdowns", "rates cannot be broken down", "Leave it out")
    data = source.evidence.parted(names)
    if isinstance(data, BirthData):
        found = _direct(source, names, data, against_all)
    elif names == (FAMILY_SIZE,) and isinstance(data, Women):
        found = _family_size(source, data)
    else:
        found = _indirect(source, names, data, against_all)
    return found if len(found.groups) > 1 else None


def _reference(
    source: SourceResult, name: str, sizes: Mapping[str, float], against_all: bool
) -> str | None:
    """The study's own, the usual one, or the largest. Never the lowest, which chance picks."""
    own = {source.opened.columns.topic(k): v for k, v in source.opened.keys.references.items()}
    if name in own:
        found = [label for label in sizes if words.plain(label) == words.plain(own[name])]
        if not found:
            remedy = f"Give {listed([*map(quoted, sizes)], 'or')}"
            raise InputError(f"--reference, {name}", f"no group is {quoted(own[name])}", remedy)
        return found[0]
    if against_all or len(sizes) > MOST_GROUPS:
        return None
    usual = _USUAL_REFERENCES.get(name, ())
    return max(
        sizes,
        key=lambda label: (
            words.plain(label) in usual,
            label not in (NOT_STATED, FIRST_BIRTH_LABEL),
            sizes[label],
        ),
    )


def _sizes(labels: Sequence[Labels], children: Sequence[float]) -> dict[str, float]:
    sizes = dict.fromkeys((own[0] for own in labels), 0.0)
    for own, count in zip(labels, children, strict=True):
        sizes[own[0]] += count
    return sizes


def _direct(source: SourceResult, names: Names, data: BirthData, against_all: bool) -> Breakdown:
    settings = replace(direct_settings(source.opened.keys), periods=None, period_months=None)
    if isinstance(data, Histories):
        children = np.bincount(data.groups[data.groups >= 0], minlength=len(data.labels))
        if "birth_cohort" not in data.by:
            settings = replace(settings, periods=1, period_months=RECALLED_MONTHS)
    else:
        children = (data.counts.dead + data.counts.alive).sum(axis=1)  # pyright: ignore
    reference = _reference(source, names[0], _sizes(data.labels, children.tolist()), against_all)
    if reference is not None:
        settings = replace(settings, references=[f"{data.by[0]}={reference}"])
    run = analyse_births(data, settings).runs[0].estimates
    rates = [five_rates(run.indicators, group, 0) for group in range(len(data.labels))]
    measure = "u5mr" if any(own["u5mr"].shown for own in rates) else "imr"
    assert isinstance(source.evidence.data, BirthData)
    whole = analyse_births(source.evidence.data, replace(settings, references=())).runs[0].estimates
    overall, c = five_rates(whole.indicators, 0, 0)[measure], run.contrasts
    cell = np.s_[:, 0, list(INDICATORS).index(measure)]
    contrasts = np.transpose([c.ratio[cell], c.ratio_lower[cell], c.ratio_upper[cell]]).tolist()
    date = source.found.date - float(whole.years_before[0, 0]) if settings.periods else math.nan
    found = Breakdown(
        names=names,
        source=source,
        measure=measure,
        groups=[],
        reference=reference,
        overall=overall,
        date=date,
    )
    found = _compared(found, dict(zip(data.labels, rates, strict=True)), contrasts, set())
    if isinstance(data, Histories):
        return found
    tabled = [replace(own, table=by_age(run, i, 0)) for i, own in enumerate(found.groups)]
    return replace(found, groups=tabled)


def _indirect(
    source: SourceResult, names: Names, data: Women | Dataset, against_all: bool
) -> Breakdown:
    given, method_family = source.found.settings, source.found.run[1]
    ages = source.opened.keys.ages or _usual_ages(data)
    settings = IndexSettings(
        family=method_family if method_family in COALE_DEMENY_FAMILIES else "west",
        ages=ages,
        design_effect=given.design_effect,
    )
    rows: dict[Labels, Any] = {}
    for section in analyse_index(data, settings).sections:
        labels = list(section.labels.values())
        if "sex" in names:
            labels.insert(names.index("sex"), str(section.rows[0]["sex"]))
        rows[tuple(labels)] = {k: math.nan if v is None else v for k, v in section.rows[0].items()}
    rates = {}
    for labels, row in rows.items():
        size = size_of(row["children_born"] / given.design_effect, "few-deaths" in row["flags"])
        under_five = Rate(row["q5"], row["q5_lower"], row["q5_upper"], size)
        rates[labels] = {"u5mr": under_five, "imr": Rate(row["q1"], size=size, modelled=True)}
    sizes = _sizes(list(rows), [row["children_born"] for row in rows.values()])
    largest = max(rows.values(), key=lambda row: row["children_dead"])
    found = Breakdown(
        names=names,
        source=source,
        measure="u5mr",
        groups=[],
        reference=_reference(source, names[0], sizes, against_all),
        # The index of all the women is 1.
        overall=Rate(float(ratio(largest["q5"], largest["index"]))),
        date=(source.found.date or UNDATED) - largest["years_before"],
        ages=ages or "",
    )
    doubtful = {k for k, row in rows.items() if Flag.OUT_OF_LINE.codes[0] in row["flags"]}
    return _compared(found, rates, None, doubtful)


def _usual_ages(data: Women | Dataset) -> str | None:
    if isinstance(data, Women):
        return USUAL_AGES if "age" in data.rows else None
    counts = min((table.counts for table in data.tables), key=lambda own: len(own.age_groups))
    return None if counts.grouped_by != "age" else USUAL_AGES if len(counts.women) > 4 else "25-34"


def _compared(
    found: Breakdown,
    rates: Mapping[Labels, Mapping[str, Rate]],
    contrasts: Sequence[Sequence[float]] | None,
    doubtful: set[Labels],
) -> Breakdown:
    """The whole population's rate counts as exact. As a group is part of it, that is cautious."""
    groups, whole = [], found.overall.value
    for place, (labels, own) in enumerate(rates.items()):
        rate, other, base = own[found.measure], Rate(whole, whole, whole), None
        if found.reference is not None:
            base = (found.reference, *labels[1:])
            other = rates[base][found.measure] if base in rates else Rate()
        if contrasts and base:
            values = contrasts[place]
        else:
            a, b = (floats([r.value, r.lower, r.upper]) for r in (rate, other))
            values = independent_ratio(a, b).tolist()
        size = max(rate.size, other.size, key=("ample", "small", "withheld").index)
        quotient = Rate() if base == labels or base in doubtful else Rate(*values, size=size)  # pyright: ignore
        groups.append(Group(labels, own, quotient, base == labels, labels in doubtful))
    return replace(found, groups=groups)


def _family_size(source: SourceResult, women: Women) -> Breakdown:
    effect = source.found.settings.design_effect
    (own,) = populations_of_women(women, effect)
    born, dead = own.born[..., 2:], own.dead[..., 2:]
    bands = np.repeat(np.arange(len(_SIZES)), list(_SIZES.values()))
    risks, groups = pooled_risks(born, dead, bands, effect).tolist(), []
    for band, label in enumerate(_SIZES):
        births, deaths = (counts[..., bands == band, :].sum() for counts in (born, dead))
        risk = Rate(*risks[band], size=size_of(births / effect, deaths < FEWEST_DEATHS))  # pyright: ignore
        groups.append(Group((label,), {}, risk))
    names = (FAMILY_SIZE,)
    return Breakdown(names=names, source=source, measure="risk", groups=groups, ages="25-49")
