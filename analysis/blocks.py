"""Rows held column by column, so that very many of them can be written without a dict for each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .rows import Record

Column = NDArray[Any]
"""Floats, where NaN stands for a value that does not exist; or objects, which are the cells."""
Block = Mapping[str, Column]
"""Successive rows, by the names of their columns."""


def objects(values: Sequence[object]) -> Column:
    """A column that keeps each value as it is."""
    return np.fromiter(values, dtype=object, count=len(values))


def holds_floats(column: Column) -> bool:
    return column.dtype != object


def row_count(block: Block) -> int:
    return len(next(iter(block.values())))


def joined(columns: Sequence[Column]) -> Column:
    """The columns one below the other."""
    if all(map(holds_floats, columns)):
        return np.concatenate(columns)
    return np.concatenate([_as_objects(column) for column in columns])


def one_block(blocks: Sequence[Block]) -> Block:
    """The blocks one below the other. A column is empty where a block lacks it."""
    names = dict.fromkeys(name for block in blocks for name in block)
    empty = [np.full(row_count(block), np.nan) for block in blocks]
    return {
        name: joined([block.get(name, gap) for block, gap in zip(blocks, empty, strict=True)])
        for name in names
    }


def as_records(block: Block) -> list[Record]:
    cells = [_as_objects(column).tolist() for column in block.values()]
    return [dict(zip(block, row, strict=True)) for row in zip(*cells, strict=True)]


def as_blocks(rows: Iterable[Record]) -> Iterator[Block]:
    """A block for each stretch of rows that have the same columns."""
    for names, stretch in groupby(rows, key=tuple):
        columns = zip(*(row.values() for row in stretch), strict=True)
        yield dict(zip(names, map(objects, columns), strict=True))


def _as_objects(column: Column) -> Column:
    if not holds_floats(column):
        return column
    cells = column.astype(object)
    cells[np.isnan(column)] = None
    return cells
