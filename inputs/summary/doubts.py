"""Tables that are possible, but probably not what was meant."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import Floats, ratio
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS, as_sums
from ...calc.lifetables.models import SEXES
from ...words.text import Text, listed
from ..dataset import Dataset, Table
from ..errors import InputError, quoted, remark
from ..grid import with_remark
from ..layouts.layout import Layout
from ..parsing.ages import span_of
from ..parsing.dates import is_date
from ..parsing.phrases import is_age_header
from ..parsing.sexes import sexes_named
from ..parsing.words import is_total
from ..surfaces import column, offered, setting

_MANY_WOMEN, _MANY_CHILDREN, _MANY_DEATHS = 100, 2000, 50
_HIGHEST_PARITY = 12

MOST_ARE_DEAD = Text(
    "most children are dead. Check that the surviving and the dead are not swapped"
)


def count_doubts(
    source: str, dataset: Dataset, *, with_women: bool = True, derived: bool = False
) -> list[str]:
    """Without women, the tables are only parts of one, and may be short or weighted.

    Counts that are ``derived`` from means need not be whole.
    """
    warnings, named = [], list(zip(dataset.names(), dataset.tables, strict=True))

    def doubt(holds: Callable[[Survivorship], object], words: str) -> None:
        if names := [name for name, table in named if holds(table.counts)]:
            place = with_remark(source, listed([*map(quoted, names)])) if any(names) else source
            warnings.append(remark(place, words))

    if not dataset.tables[0].sized:
        warnings.append(
            Text(
                "{source}: without numbers of women, the estimates have no intervals.",
                source=source,
            )
        )
    if with_women:
        doubt(
            _is_short,
            Text("the table ends before ages 45-49, so the estimates reach less far back"),
        )
    doubt(
        lambda counts: counts.children_dead.sum() > counts.children_born.sum() / 2,
        MOST_ARE_DEAD,
    )
    if with_women and not derived:
        doubt(
            _has_shares_for_counts,
            Text(
                "children born are whole numbers and the dead are not. Check that these are "
                "counts, not percentages"
            ),
        )
    return warnings


def shape_doubts(source: str, dataset: Dataset) -> list[str]:
    """Patterns by age that no population has. The largest table shows them, free of chance."""
    counts = max((table.counts for table in dataset.tables), key=lambda c: c.children_born.sum())
    if counts.grouped_by != "age" or len(counts.age_groups) < CHILDBEARING_GROUPS:
        return []
    women, born, dead = as_sums(counts)[:3, :CHILDBEARING_GROUPS]
    parity, share_dead = ratio(born, women), ratio(dead, born)
    young, old = slice(1, 4), slice(5, 7)
    doubts = []
    if born.sum() >= _MANY_CHILDREN and not dead.any():
        doubts.append(
            Text("no child has died. Check that the survivors are not the children born again")
        )
    if (women >= _MANY_WOMEN).all():
        if parity[old].max() < 0.6 * parity[young].max():
            doubts.append(
                Text(
                    "women over 40 have far fewer children than younger women. Check that these "
                    "are all the children ever born, and not those at home or born lately"
                )
            )
        if parity.max() > _HIGHEST_PARITY:
            doubts.append(
                Text(
                    "an age group has {parity:1} children per woman. Check that the women and the "
                    "children are of the same population, and in the same unit",
                    parity=parity.max(),
                )
            )
        if women[0] < women[2] / 2 and 0.4 < parity[0] < 1:
            doubts.append(
                Text(
                    "there are few women aged 15-19, and they have many children. Check that "
                    "single women are counted, as the methods by age need"
                )
            )
    if dead[young].sum() >= _MANY_DEATHS and share_dead[old].max() < share_dead[young].min() / 2:
        doubts.append(
            Text(
                "far fewer of older women's children have died than of younger women's. Check that "
                "these are all the deaths, and not those of the last year"
            )
        )
    return [remark(source, doubt) for doubt in doubts]


def _is_short(counts: Survivorship) -> bool:
    return counts.grouped_by == "age" and len(counts.women) < CHILDBEARING_GROUPS


def _has_shares_for_counts(counts: Survivorship) -> bool:
    return bool(
        np.count_nonzero(counts.children_dead % 1) and (counts.children_born % 1 == 0).all()
    )


def recent_births(source: str, dataset: Dataset, exact: bool) -> list[str]:
    """The births of the last year are often published under much the same headers.

    They are refused, unless the headers are ``exact``.
    """
    full = [t.counts for t in dataset.tables if len(t.counts.women) >= CHILDBEARING_GROUPS]
    women, born = (
        sum(getattr(counts, name)[:CHILDBEARING_GROUPS] for counts in full)
        for name in ("women", "children_born")
    )
    parity = ratio(born, women)
    if full and (parity < 0.5).all():
        cause = Text("no age group has half a child per woman, so these are not children ever born")
        if exact:
            return [remark(source, cause)]
        remedy = Text("Give the table of all their children")
        if offered("decimal"):
            remedy = Text(
                "{remedy}; or {setting}, if the women were misread",
                remedy=remedy,
                setting=setting("decimal"),
            )
        raise InputError(source, cause, remedy)
    return []


def refuse_small_totals(source: str, dataset: Dataset, parts: Sequence[str]) -> None:
    """A block whose name was taken for a footnote would pass for the total, by its first row."""
    for name in parts:
        sizes: dict[object, dict[str, float]] = defaultdict(dict)
        for table in (table for table in dataset.tables if name in table.labels):
            others = tuple(label for header, label in table.labels.items() if header != name)
            women = table.counts.women[:CHILDBEARING_GROUPS].sum()
            sizes[others, table.date, table.sex][table.labels[name]] = women
        for blocks in sizes.values():
            largest = max(blocks, key=blocks.__getitem__)
            for label, size in blocks.items():
                if is_total(label) and size < blocks[largest]:
                    cause = Text(
                        "the block {label} has fewer women than {largest}",
                        label=quoted(label),
                        largest=quoted(largest),
                    )
                    raise InputError(
                        source, cause, Text("Put its own name alone in a row above it")
                    )


def sex_doubts(source: str, tables: Sequence[Table]) -> list[str]:
    """Boys and girls must add up to both, or the headers were not over their own columns."""
    populations: dict[object, dict[str, Floats]] = defaultdict(dict)
    for table in tables:
        populations[tuple(table.labels.values()), table.date][table.sex] = as_sums(table.counts)[1:]
    whole = [sexes for sexes in populations.values() if len(sexes) == len(SEXES)]
    if not whole:
        return []
    both = sum(sexes["both"].sum(axis=1) for sexes in whole)
    apart = sum((sexes["male"] + sexes["female"]).sum(axis=1) for sexes in whole)
    share = ratio(apart, both)
    if (np.abs(apart - both) > 10 + 0.02 * both).any():
        born, dead = share
        cause = Text(
            "boys and girls make {born:%0} of those born, and {dead:%0} of the dead",
            born=born,
            dead=dead,
        )
        if (share > 1).any():
            remedy = Text("Put each header over the first of its columns")
            if offered("column"):
                remedy = Text(
                    "{remedy}, or name them with {setting}",
                    remedy=remedy,
                    setting=setting("column"),
                )
            raise InputError(source, cause, remedy)
        return [
            Text(
                "{source}: {cause}. Check that each header is over its own columns.",
                source=source,
                cause=cause,
            )
        ]
    return []


def label_doubts(source: str, dataset: Dataset, layout: Layout) -> list[str]:
    warnings, tables = [], dataset.tables
    for header in tables[0].labels:
        if layout.column_named(header) in layout.columns.values():
            continue
        values = [table.labels[header] for table in tables]
        if (advice := role_setting(header, values)) or _have_years(values):
            remedy = (
                Text("You may mean {advice}", advice=advice)
                if advice
                else Text("If they are censuses, write each date")
            )
            warnings.append(
                Text(
                    "{source}: {setting} takes {header} as mere labels, which change no date or "
                    "life table. {remedy}.",
                    source=source,
                    setting=setting("by"),
                    header=quoted(header),
                    remedy=remedy,
                )
            )
    return warnings


def _have_years(values: Sequence[str]) -> bool:
    return all(re.search(r"\b(19|20)\d\d\b", value) for value in values)


def role_setting(header: str, values: Sequence[str]) -> str:
    """The setting to give if a column's values look like census dates, sexes or ages."""
    if _have_years(values) and all(map(is_date, values)):
        return column("date", header)
    are_sexes = all(sexes_named([value])[value] for value in dict.fromkeys(values))
    if are_sexes and not all(map(is_total, values)):
        return column("sex", header)
    if is_age_header(header) and all(map(span_of, values)):
        return column("age_group", header)
    return ""
