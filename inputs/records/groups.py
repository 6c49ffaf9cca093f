"""Parting records into groups: by a column's values, by bands of a number, and by crossings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Floats, Ints, numbered
from ...words.text import Text
from ..errors import InputError, quoted
from ..formats.column import Column, distinct
from ..grid import cell_text
from ..parsing.numbers import as_number
from ..parsing.vocabulary import NO_VALUE
from ..surfaces import setting

NOT_STATED = "not stated"
_MOST_SORTED = 2_000


@dataclass(frozen=True, eq=False)
class Grouping:
    codes: Ints
    """For each record, its place in ``labels``."""
    labels: Sequence[str]

    def of(self, records: np.ndarray) -> "Grouping":
        return Grouping(self.codes[records], self.labels)


def by_value(column: Column) -> Grouping:
    """The groups come in the order of the codes or the alphabet. Value labels serve as names."""
    keys = [cell_text(value) for value in column.values]
    keys = ["" if key.casefold() in NO_VALUE else key for key in keys]
    names = {key: text if key else NOT_STATED for key, text in zip(keys, column.texts, strict=True)}
    in_order = names if column.ordered else sorted(names, key=_natural)
    order = {key: place for place, key in enumerate(in_order)}
    # Two districts of one name are still two districts.
    uses = Counter(names.values())
    labels = [names[k] if uses[names[k]] == 1 else f"{names[k]} ({k or 'blank'})" for k in order]
    return Grouping(np.array([order[key] for key in keys], dtype=np.intp)[column.codes], labels)


def _natural(key: str) -> tuple[bool, float, list[str], str]:
    number = as_number(key, "point")
    parts = [p.zfill(20) if p.isdecimal() else p for p in re.split(r"(\d+)", key.casefold())]
    return not key, np.inf if number is None else number, parts, key


def by_band(values: Floats, cuts: Sequence[float], unit: str = "") -> Grouping:
    """Each cut starts a band. The labels suit whole numbers: 20 and 30 give <20, 20-29 and 30+."""
    texts = [cell_text(float(cut)) for cut in cuts]
    labels = [f"<{texts[0]}"]
    for text, cut, above in zip(texts, cuts, cuts[1:], strict=False):
        if cut % 1 or above % 1:
            labels.append(f"{text} to <{cell_text(float(above))}")
        else:
            labels.append(text if above == cut + 1 else f"{text}-{int(above) - 1}")
    labels = [f"{label}{unit}" for label in (*labels, f"{texts[-1]}+")]
    codes = np.where(np.isnan(values), len(labels), np.searchsorted(cuts, values, side="right"))
    return Grouping(codes, [*labels, NOT_STATED])


def split_cuts(request: str) -> tuple[str, tuple[float, ...]]:
    """Part a request for bands, such as ``NAME=20,25,30``, into the name and its cuts.

    >>> split_cuts("mother-age=20,25"), split_cuts("region")
    (('mother-age', (20.0, 25.0)), ('region', ()))
    """
    name, equals, rest = request.partition("=")
    parts = [as_number(part.strip(), "point") for part in rest.split(",")] if equals else []
    cuts = [part for part in parts if part is not None]
    if cuts != parts or cuts != sorted(set(cuts)):
        example = setting("by", "mother_age=20,25,30")
        remedy = Text("Give the start of each band, in rising order: {example}", example=example)
        raise InputError(
            setting("by"), Text("{values} are not rising numbers", values=quoted(rest)), remedy
        )
    return name.strip(), tuple(cuts)


def crossed(groupings: Sequence[Grouping], counted: Bools) -> tuple[Ints, list[tuple[str, ...]]]:
    """Each record's group, and the labels of the combinations that ``counted`` records have.

    A record of any other combination has the group -1.
    """
    kind = _combined(groupings, len(counted))
    member = np.full(kind.max() + 1, -1)
    member[kind[counted]] = np.flatnonzero(counted)
    group = np.where(member < 0, -1, np.cumsum(member >= 0) - 1)[kind]
    records = member[member >= 0]
    return group, [tuple(g.labels[int(g.codes[record])] for g in groupings) for record in records]


def identities(columns: Sequence[Column]) -> Ints:
    """A number for each combination of values, such as a mother; -1 where one of them is blank."""
    kind = _combined([_distinguished(column) for column in columns], len(columns[0].codes))
    blank = np.any([column.among(NO_VALUE) for column in columns], axis=0)
    kind[blank], kind[~blank] = -1, numbered(kind[~blank])
    return kind


def _distinguished(column: Column) -> Grouping:
    """Strata keep their order, which tells their neighbours. Mothers are too many to sort."""
    if column.labels or len(column.values) <= _MOST_SORTED:
        return by_value(column)
    _, codes = distinct(column.texts)
    return Grouping(codes[column.codes], column.texts)


def _combined(groupings: Sequence[Grouping], count: int) -> Ints:
    kind = np.zeros(count, dtype=np.intp)
    for grouping in groupings:
        kind = numbered(kind.astype(np.int64) * len(grouping.labels) + grouping.codes)
    return kind
