"""The groups of one breakdown, each set against its reference."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from ...calc.arrays import floats
from ...calc.differentials.ratios import independent_ratio
from ...inputs import InputError
from ...inputs.births.traits import FIRST_BIRTH_LABEL
from ...inputs.errors import listed, quoted
from ...inputs.parsing import vocabulary
from ...inputs.parsing.words import plain
from ...inputs.records.groups import NOT_STATED
from ...inputs.study.keys import Names
from ...inputs.study.surface import part_of_setting
from .points import Rate, SourceResult

MOST_GROUPS = 15
"""A breakdown with more is ranked, as areas are."""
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


def reference_of(
    source: SourceResult, name: str, sizes: Mapping[str, float], as_areas: bool
) -> str | None:
    """The study's own, the usual one, or the largest. Never the lowest, which chance picks."""
    own = {source.opened.columns.topic(k): v for k, v in source.opened.keys.references.items()}
    if name in own and not as_areas:
        found = [label for label in sizes if plain(label) == plain(own[name])]
        if not found:
            remedy = f"Give {listed([*map(quoted, sizes)], 'or')}"
            raise InputError(
                part_of_setting("reference", name), f"no group is {quoted(own[name])}", remedy
            )
        return found[0]
    if as_areas or name == "region" or len(sizes) > MOST_GROUPS:
        return None
    usual = _USUAL_REFERENCES.get(name, ())
    return max(
        sizes,
        key=lambda label: (
            plain(label) in usual,
            label not in (NOT_STATED, FIRST_BIRTH_LABEL),
            sizes[label],
        ),
    )


def sizes_of(labels: Sequence[Labels], children: Sequence[float]) -> dict[str, float]:
    sizes = dict.fromkeys((own[0] for own in labels), 0.0)
    for own, count in zip(labels, children, strict=True):
        sizes[own[0]] += count
    return sizes


def compared(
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
