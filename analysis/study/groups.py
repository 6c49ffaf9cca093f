"""The groups of one breakdown, each set against its reference."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from ...calc.arrays import Floats, floats
from ...calc.differentials.ratios import independent_ratio
from ...inputs import InputError
from ...inputs.births.traits import FIRST_BIRTH_LABEL
from ...inputs.errors import quoted
from ...inputs.parsing import vocabulary
from ...inputs.parsing.words import plain
from ...inputs.records.groups import NOT_STATED
from ...inputs.study.keys import Names
from ...inputs.study.surface import part_of_setting
from ...words.text import Text, listed
from .points import Rate, Size, SourceResult, rate_from

MOST_GROUPS = 15
"""A breakdown with more groups than this is ranked, as areas are."""
_USUAL_REFERENCES = {
    "sex": vocabulary.FEMALE,
    "residence": frozenset(("urban", "urbain", "urbaine", "urbano", "urbana")),
    "education": frozenset(("secondary", "secondaire", "secundaria", "secundario")),
    "wealth": frozenset(("richest", "highest")),
    "mother_age": frozenset(("20-29", "20-24")),
    "birth_order": frozenset(("2-3",)),
    "birth_interval": frozenset(("48+ months",)),
}
Labels = tuple[str, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Group:
    labels: Labels
    rates: Mapping[str, Rate]
    ratio: Rate
    """Its rate over that of its reference group, or else of the whole population."""
    is_reference: bool = False
    doubtful: bool = False
    """Whether its counts look wrong."""
    table: Mapping[int, Rate] = field(default_factory=dict)
    """The values of q(x) by the age in months, if its children are followed from birth."""

    @property
    def standing(self) -> Literal["above", "below", "unclear"] | None:
        """How it compares with its reference. It is None if nothing may be said."""
        if self.is_reference or self.doubtful or not self.ratio.shown or NOT_STATED in self.labels:
            return None
        if self.ratio.lower > 1:
            return "above"
        return "below" if self.ratio.upper < 1 else "unclear"


@dataclass(frozen=True, eq=False, kw_only=True)
class Breakdown:
    names: Names
    """Its topics or columns."""
    source: SourceResult
    measure: str
    """The rate that is compared. For family size it is "risk", and there is only the ratio."""
    groups: Sequence[Group]
    reference: str | None = None
    """A label of the first of ``names``. None compares with the whole population."""
    overall: Rate = Rate()  # noqa: RUF009
    date: float = math.nan
    ages: str = ""
    """The ages of the mothers, if the estimates are indirect."""


def reference_of(
    source: SourceResult, name: str, sizes: Mapping[str, float], as_areas: bool
) -> str | None:
    """The label of the reference group, or None to compare with the whole population.

    It is the group that the study names, or else the usual one, or else the largest. The group with
    the lowest rate is never chosen, because it may be lowest by chance.
    """
    if as_areas:
        return None
    opened = source.opened
    named = {opened.columns.topic(key): label for key, label in opened.keys.references.items()}
    if name in named:
        for label in sizes:
            if plain(label) == plain(named[name]):
                return label
        cause = Text("no group is {label}", label=quoted(named[name]))
        remedy = Text("Give {choices}", choices=listed([*map(quoted, sizes)], "or"))
        raise InputError(part_of_setting("reference", name), cause, remedy)
    if name == "region" or len(sizes) > MOST_GROUPS:
        return None

    def merit(label: str) -> tuple[bool, bool, float]:
        is_usual = plain(label) in _USUAL_REFERENCES.get(name, ())
        is_a_real_group = label not in (NOT_STATED, FIRST_BIRTH_LABEL)
        return is_usual, is_a_real_group, sizes[label]

    return max(sizes, key=merit)


def sizes_of(groups: Sequence[Labels], children: Sequence[float]) -> dict[str, float]:
    """The number of children for each value of the groups' first label."""
    sizes: dict[str, float] = {}
    for labels, count in zip(groups, children, strict=True):
        sizes[labels[0]] = sizes.get(labels[0], 0.0) + count
    return sizes


def compared(
    found: Breakdown,
    rates: Mapping[Labels, Mapping[str, Rate]],
    *,
    contrasts: Sequence[Sequence[float]] = (),
    doubtful: Collection[Labels] = (),
) -> Breakdown:
    """The breakdown with its groups, each compared with its reference.

    ``contrasts`` are the groups' ratios to their references, with limits, if a jackknife gave them.
    Otherwise the two rates are taken to be independent. The rate of the whole population counts as
    exact. That is cautious, because each group is part of it.
    """
    groups = []
    for index, (labels, of_group) in enumerate(rates.items()):
        rate = of_group[found.measure]
        if found.reference is None:
            base_labels = None
            whole = found.overall.value
            base = Rate(whole, whole, whole)
        else:
            base_labels = (found.reference, *labels[1:])
            base = rates[base_labels][found.measure] if base_labels in rates else Rate()

        size = _smaller(rate.size, base.size)
        if base_labels == labels or base_labels in doubtful:
            ratio = Rate()
        elif contrasts and base_labels:
            ratio = rate_from(contrasts[index], size=size)
        else:
            ratio = rate_from(independent_ratio(_as_array(rate), _as_array(base)), size=size)
        groups.append(
            Group(
                labels=labels,
                rates=of_group,
                ratio=ratio,
                is_reference=base_labels == labels,
                doubtful=labels in doubtful,
            )
        )
    return replace(found, groups=groups)


def _smaller(one: Size, other: Size) -> Size:
    if "withheld" in (one, other):
        return "withheld"
    return "small" if "small" in (one, other) else "ample"


def _as_array(rate: Rate) -> Floats:
    return floats([rate.value, rate.lower, rate.upper])
