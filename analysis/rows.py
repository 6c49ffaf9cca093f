"""Results as flat rows: the form of CSV and JSON output, and of worksheet functions."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from ..calc import Flag

Record = dict[str, str | float | int | None]
"""One row, by the names of its columns. None stands for a value that does not exist."""
_Value = TypeVar("_Value")


class Result(Protocol):
    def records(self) -> list[Record]: ...


def records(analysis: Result) -> list[Record]:
    """Give a result as the rows that its command writes to CSV or JSON.

    Parameters
    ----------
    analysis
        The result of :func:`analyse`, :func:`analyse_births` or :func:`analyse_study`, or of
        another function here that returns a ``Listing``.

    Returns
    -------
    list of dict
        Indirect estimates have a row for each table, method, family and age group. Direct
        estimates have one for each group, method, period and indicator. A study has one for each
        rate and year of its trend. None stands for a value that does not exist.

        The ``by`` columns come first. If one has the name of an output column, it gets the
        prefix ``by_``.

    Examples
    --------
    >>> from childmort.analysis import analyse, records
    >>> from childmort.inputs import read_example
    >>> row = records(analyse(read_example("panama")))[0]
    >>> row["method"], row["age_group"], row["q1"], row["flags"]
    ('feeney-worksheet', '15-19', None, 'young-mothers')
    """
    return analysis.records()


def short_repr(result: Result, title: str) -> str:
    """A dataclass would print every array that it holds."""
    name = f"{type(result).__name__} {title[:60]}".strip()
    return f"<{name}: records() gives its rows>"


def number(value: float) -> float | None:
    """The value as a cell: None if it is NaN or infinite."""
    return float(value) if math.isfinite(value) else None


def flag_codes(flags: Flag | int) -> str:
    """The cell of the column ``flags``."""
    return ";".join(Flag(flags).codes)


def with_limits(name: str, values: Iterable[float]) -> Record:
    """Three columns, from an estimate, its lower limit and its upper limit."""
    estimate, lower, upper = map(number, values)
    return {name: estimate, f"{name}_lower": lower, f"{name}_upper": upper}


def labelled(labels: Mapping[str, _Value], row: dict[str, _Value]) -> dict[str, _Value]:
    """The labels, then the row. A label that shares a name with a column gets the prefix by_."""
    front: dict[str, _Value] = {}
    for name, label in labels.items():
        while name in row or name in front:
            name = f"by_{name}"
        front[name] = label
    return front | row


@dataclass(frozen=True, eq=False)
class Section:
    """The rows of one population."""

    labels: Mapping[str, str]
    rows: Sequence[Record]


@dataclass(frozen=True, eq=False)
class Listing:
    """A result that is nothing but its rows. Of its fields, only ``warnings`` is public."""

    title: str
    sections: Sequence[Section]
    warnings: Sequence[str]

    def records(self) -> list[Record]:
        return [labelled(section.labels, row) for section in self.sections for row in section.rows]

    def __repr__(self) -> str:
        return short_repr(self, self.title)


def in_english(rows: Iterable[Record]) -> list[Record]:
    """Programs read rows, so a sentence in one becomes plain text, which nothing translates."""
    return [
        {name: str(cell) if isinstance(cell, str) else cell for name, cell in row.items()}
        for row in rows
    ]
