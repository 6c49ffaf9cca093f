"""Records that are alike, counted together, so that a whole census fits in memory."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc.arrays import Floats, floats, numbered
from ...words.text import Text, joined
from ..errors import InputError
from ..grid import cell_text, place_in
from ..parsing.numbers import small_number
from ..surfaces import setting
from .column import Column, distinct

MOST_KINDS = 5_000_000
"""The limit on records that differ in the columns that are read."""
YOUNGEST, PAST_OLDEST, FIRST_AGE_CODE = 15, 75, 98


@dataclass(frozen=True)
class Request:
    """The places of the columns to read. The other fields let a format do less."""

    columns: tuple[int, ...]
    numbers: frozenset[int] = frozenset()
    """The columns that are never shown as labels."""
    ages: int | None = None
    """The column of ages. Those that no method uses are dropped, and a group's may be merged."""
    men: tuple[int, object] | None = None
    """The column of sex, and the value whose records are dropped."""
    weights: int | None = None
    """The column of weights, if their mean will do."""


@dataclass(frozen=True, eq=False)
class Tally:
    """One element for each kind of record."""

    columns: Mapping[int, Column]
    count: Floats
    weight: Floats | None = None
    """The sum of the weights. Their column then tells only whether each is above zero."""

    def as_columns(self, source: str, request: Request) -> dict[int, Column]:
        columns = dict(self.columns)
        if self.weight is not None and request.weights is not None:
            means, codes = np.unique(self.weight / self.count, return_inverse=True)
            values = [None if np.isnan(mean) else mean for mean in means.tolist()]
            columns[request.weights] = replace(columns[request.weights], values=values, codes=codes)

        def where(record: int) -> str:
            """Merged records have no single row, so their values name them."""
            cells = []
            for i, column in self.columns.items():
                value = cell_text(column.values[column.codes[record]]) or Text("blank")
                if i == request.ages:
                    cells.append(Text("{name} up to {value}", name=column.name, value=value))
                elif i != request.weights:
                    cells.append(joined([column.name, value], "="))
            return place_in(source, Text("the records with {values}", values=joined(cells)))

        return {
            i: replace(column, where=where, frequency=self.count) for i, column in columns.items()
        }


def tally_of(source: str, chunks: Iterable[Mapping[int, Column]], request: Request) -> Tally:
    """Count the records of a format that is read a chunk at a time."""
    return summed(source, (_of_chunk(chunk, request) for chunk in chunks))


def _of_chunk(chunk: Mapping[int, Column], request: Request) -> Tally:
    columns, kept = dict(chunk), np.full(len(next(iter(chunk.values())).codes), True)
    if request.ages is not None:
        years = columns[request.ages].numbers("point")
        kept &= ~(
            (years >= 0) & (years < YOUNGEST) | (years >= PAST_OLDEST) & (years < FIRST_AGE_CODE)
        )
    if request.men:
        column, men = columns[request.men[0]], cell_text(request.men[1])
        kept &= column.each(cell_text(value) == men for value in column.values) == 0
    weight = None
    if request.weights is not None:
        column = columns[request.weights]
        weight = column.each(map(small_number, column.values))
        signs = np.where(np.isnan(weight), 3, np.sign(weight) + 1).astype(np.int64)
        columns[request.weights] = Column(column.name, [-1, 0, 1, None], signs, column.where)
        weight = weight[kept]
    columns = {i: replace(column, codes=column.codes[kept]) for i, column in columns.items()}
    return _merged(Tally(columns, np.ones(kept.sum()), weight))


def summed(source: str, tallies: Iterable[Tally]) -> Tally:
    """Add up the tallies of chunks or files, merging whenever the new ones outweigh the rest."""
    waiting: list[Tally] = []
    for tally in tallies:
        waiting.append(tally)
        if sum(len(newer.count) for newer in waiting[1:]) > len(waiting[0].count):
            waiting = [_merged(_joined(waiting))]
            require_few(source, len(waiting[0].count))
    return waiting[0] if len(waiting) == 1 else _merged(_joined(waiting))


def require_few(source: str, kinds: int) -> None:
    if kinds > MOST_KINDS:
        cause = Text(
            "its records are of more than {limit:n} kinds in the columns that are read",
            limit=MOST_KINDS,
        )
        remedy = Text(
            "Give fewer or coarser {setting} columns, or a region at a time", setting=setting("by")
        )
        raise InputError(source, cause, remedy)


def joined_columns(parts: Sequence[Column], where: Callable[[int], str]) -> Column:
    """One column, from its pieces in several chunks or files."""
    values, places = distinct([value for part in parts for value in part.values])
    starts = np.cumsum([0, *(len(part.values) for part in parts)])
    codes = np.concatenate(
        [places[start + p.codes] for start, p in zip(starts, parts, strict=False)]
    )
    labels = {value: label for part in parts for value, label in part.labels.items()}
    return Column(parts[0].name, values, codes, where, labels=labels)


def _joined(tallies: Sequence[Tally]) -> Tally:
    first = tallies[0]
    columns = {
        i: joined_columns([tally.columns[i] for tally in tallies], column.where)
        for i, column in first.columns.items()
    }
    weights = [tally.weight for tally in tallies if tally.weight is not None]
    count = np.concatenate([tally.count for tally in tallies])
    return Tally(columns, count, np.concatenate(weights) if weights else None)


def _merged(tally: Tally) -> Tally:
    kind, size = np.zeros(len(tally.count), dtype=np.int64), 1
    for column in tally.columns.values():
        if size * len(column.values) > 2**62:
            kind, size = numbered(kind).astype(np.int64), len(kind)
        kind, size = kind * len(column.values) + column.codes, size * len(column.values)
    kind = numbered(kind)
    count = np.bincount(kind, tally.count)
    member = np.empty(len(count), dtype=np.int64)
    member[kind] = np.arange(len(kind))
    weight = None if tally.weight is None else np.bincount(kind, tally.weight)
    # Without their places, which would keep the whole chunk in memory.
    columns = {i: replace(column.of(member), where=str) for i, column in tally.columns.items()}
    return Tally(columns, floats(count), None if weight is None else floats(weight))
