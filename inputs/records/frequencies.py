"""Records that carry a frequency: each stands for so many alike."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...words.text import Text
from .. import surfaces
from ..errors import InputError, quoted
from ..formats.column import Column
from ..formats.record_file import RecordFile
from ..parsing.headers import header_key
from ..parsing.vocabulary import FREQUENCY_HEADERS
from ..parsing.words import plain


def with_frequencies(
    file: RecordFile,
    columns: Mapping[int, Column],
    place: int,
    decimal: str | None,
    *,
    one_by_one: bool,
) -> dict[int, Column]:
    """The columns with the frequency that is at ``place``; or with each record repeated."""
    column = columns[place]
    numbers = column.numbers(decimal)
    if len(wrong := np.flatnonzero(~((numbers >= 0) & (numbers % 1 == 0)))):
        cause = Text("{value} is not a number of records", value=column.shown(wrong[0]))
        remedy = Text(
            "Give a whole number; for a sampling weight, give {column}",
            column=surfaces.column("weight"),
        )
        raise InputError(column.place(wrong[0]), cause, remedy)
    numbers = numbers * column.frequencies
    if one_by_one:
        file.require_few(int(numbers.sum()))
        records = np.repeat(np.arange(len(numbers)), numbers.astype(np.intp))
        return {index: other.of(records) for index, other in columns.items()}
    records = np.flatnonzero(numbers)
    return {i: replace(other, frequency=numbers).of(records) for i, other in columns.items()}


def unused_frequency(source: str, names: Sequence[str]) -> list[str]:
    for name in names:
        if plain(header_key(name)) in FREQUENCY_HEADERS:
            return [
                Text(
                    "{source}: each row was taken for one person. If {name} says how many it "
                    "stands for, give {column}.",
                    source=source,
                    name=quoted(name),
                    column=surfaces.column("frequency", name),
                )
            ]
    return []
