"""Tables that are possible, but probably not what was meant."""

import re
from collections.abc import Callable, Sequence

from ..calc import Survivorship
from ..calc.indirect.survivorship import CHILDBEARING_GROUPS
from .dataset import Dataset
from .errors import listed, quoted
from .rows import SEX_WORDS


def _shares_for_counts(c: Survivorship) -> bool:
    return bool((c.children_born % 1 == 0).all() and (c.children_dead % 1 != 0).any())


_SWAPPED = "most children are dead. Check that the surviving and the dead are not swapped"
_DOUBTS: dict[str, Callable[[Survivorship], object]] = {
    "the table ends before ages 45-49, so the estimates reach less far back": (
        lambda c: c.grouped_by == "age" and len(c.age_groups) < CHILDBEARING_GROUPS
    ),
    _SWAPPED: lambda c: c.children_dead.sum() > c.children_born.sum() / 2,
    "children born are whole numbers and the dead are not. Check that these are counts, "
    "not percentages": _shares_for_counts,
}


def count_doubts(source: str, dataset: Dataset, with_women: bool = True) -> list[str]:
    """Without women, the tables are only parts of one, and may be short or weighted."""
    warnings, tables = [], dataset.tables
    for doubt, holds in _DOUBTS.items():
        names = [name for name, t in zip(dataset.names(), tables, strict=True) if holds(t.counts)]
        if names and (with_women or doubt == _SWAPPED):
            where = f" ({listed([quoted(name) for name in names])})" if any(names) else ""
            warnings.append(f"{source}{where}: {doubt}.")
    return warnings


def label_doubts(source: str, dataset: Dataset) -> list[str]:
    warnings, tables = [], dataset.tables
    for header in tables[0].labels:
        if option := role_option(header, [table.labels[header] for table in tables]):
            warnings.append(
                f"{source}: --by takes {quoted(header)} as mere labels, which change no date or "
                f"life table. You may mean {option}."
            )
    return warnings


def role_option(header: str, values: Sequence[str]) -> str:
    """The option to give if a column's values look like census dates, or like sexes."""
    if all(re.search(r"\b(19|20)\d\d\b", value) for value in values):
        return f"--column {quoted(f'date={header}')}"
    if all(value.casefold() in SEX_WORDS for value in values):
        return f"--column {quoted(f'sex={header}')}"
    return ""
