"""Counts of the dead by age at death and of the living by age, as in Somoza's appendix IV."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import Grid, with_remark
from ..parsing.headers import header_key
from ..parsing.numbers import counts_among, possible_numbers
from ..parsing.roles import CHILD_AGE, COUNT_FACTS
from ..parsing.vocabulary import TOTAL
from ..parsing.words import plain
from ..reading import Reading
from ..source import Source
from ..surfaces import setting
from .data import AgeCounts, Panel
from .traits import trait_named

_NUMBER = r"\d{1,3}(?:/[1-9]\d?|\.\d{1,4})?"
_AGE = re.compile(rf"({_NUMBER})(?: ?(?:[-\u2010-\u2015−]|to) ?({_NUMBER})| ?\+| (?:or|and) \w+)?")


def read_age_counts(source: Source, reading: Reading) -> AgeCounts:
    form = source.form(CHILD_AGE)
    assert form is not None
    names = [i for i, name in enumerate(source.file.names) if name]
    records = source.read(COUNT_FACTS, [tuple(names)])
    roles = [records[role] for role in (*form, "dead", "alive")]
    columns = roles + [c for c in records.columns.values() if all(c is not r for r in roles)]
    cells = [column.cells for column in columns]
    grid = Grid(records.source, [[c.name for c in columns], *zip(*cells, strict=True)], "sheet")
    places = [records.first.where(row) for row in range(len(grid.rows) - 1)]
    panel, notes = read_panel(grid, places, form[0], reading.decimal)
    counts = grouped([panel], reading, records.source)
    return replace(counts, warnings=(*source.file.notes, *notes, *counts.warnings))


def read_panel(
    grid: Grid, places: Sequence[str], unit: str, decimal: str | None
) -> tuple[Panel, list[str]]:
    """The grid has a header; then the age, the dead, the living, and any labels."""
    headers = [grid.text(0, column) for column in range(len(grid.rows[0]))]
    place = dict(enumerate(places, 1))
    rows = [r for r in place if _AGE.fullmatch(grid.text(r, 0).casefold())]
    left_out = [r for r in place if r not in rows]
    for row in left_out:
        counted = all(possible_numbers(grid.value(row, column)) for column in (1, 2))
        if counted and plain(grid.text(row, 0)) not in TOTAL:
            cause = Text("{value} is not an age group", value=quoted(grid.text(row, 0)))
            raise InputError(
                place[row], cause, Text("Give its first month: 0, 1, 3, 6, 12 and so on")
            )
    if not rows:
        raise InputError(
            grid.source, Text("there are no rows of counts"), Text("Add one for each age group")
        )
    notes = [
        Text("{place}: left out ({label}).", place=place[r], label=quoted(grid.text(r, 0)))
        for r in left_out[:5]
    ]
    ages = _first_months(grid, rows, place, unit)

    def cell_place(index: int) -> str:
        return with_remark(place[rows[index // 2]], headers[1 + index % 2])

    cells = [grid.value(row, column) for row in rows for column in (1, 2)]
    numbers, assumed = counts_among(cells, cell_place, decimal)

    def labels(columns: Sequence[int]) -> list[tuple[str, ...]]:
        return [tuple(grid.text(row, column) for column in columns) for row in rows]

    def is_label(column: int) -> bool:
        """A column of numbers that vary within the groups, such as totals, is none."""
        uses = Counter(grid.text(row, column) for row in rows)
        return not all(map(possible_numbers, uses)) or min(uses.values()) >= len(starts) - 1

    starts = sorted(set(ages))
    parting = list(filter(is_label, range(3, len(headers))))
    kinds = list(dict.fromkeys(labels(parting)))
    counts = np.full((2, len(kinds), len(starts)), np.nan)
    for i, (row, kind, age) in enumerate(zip(rows, labels(parting), ages, strict=True)):
        cell = np.s_[:, kinds.index(kind), starts.index(age)]
        if not np.isnan(counts[cell]).all():
            cause = Text("the age group {value} is repeated", value=quoted(grid.text(row, 0)))
            raise InputError(
                place[row], cause, Text("Give every group each age once, with its labels")
            )
        counts[cell] = numbers[2 * i : 2 * i + 2]
    if len(gaps := np.argwhere(np.isnan(counts[0]))):
        kind, age = kinds[gaps[0][0]], starts[gaps[0][1]]
        cause = Text(
            "{labels} has no row for the age group from {age:g} months",
            labels=quoted(", ".join(kind)),
            age=age,
        )
        raise InputError(grid.source, cause, Text("Add it, with zeros if it has no children"))
    if starts[0] or len(starts) < 2:
        raise InputError(
            grid.source,
            Text("the age groups do not start at 0"),
            Text("Give two or more, from birth"),
        )
    names = [headers[column] for column in parting]
    panel = Panel(columns=names, labels=kinds, ages=tuple(starts), dead=counts[0], alive=counts[1])
    return panel, notes + assumed


def _first_months(grid: Grid, rows: list[int], place: dict[int, str], unit: str) -> list[float]:
    matches = [m for row in rows if (m := _AGE.fullmatch(grid.text(row, 0).casefold()))]
    if unit == "age_group" and not any("/" in match[0] for match in matches):
        cause = Text("it is not clear whether the ages are in months or in years")
        raise InputError(grid.source, cause, Text("Name their column age_months or age_years"))
    months = [float(Fraction(match[1])) * (1 if unit == "age_months" else 12) for match in matches]
    for row, match, month in zip(rows, matches, months, strict=True):
        if abs(month - round(month)) > 0.05:
            cause = Text("{value} does not start at a whole month", value=quoted(match[0]))
            raise InputError(place[row], cause, Text("Give ages such as 0, 1/12, 3/12, 1/2 and 1"))
        if match[2] and month == max(months):
            remedy = Text("Add an open group, such as 10+, for all who lived longer, alive or dead")
            raise InputError(
                place[row],
                Text("the oldest group, {value}, is closed", value=quoted(match[0])),
                remedy,
            )
    return [float(round(month)) for month in months]


def grouped(panels: Sequence[Panel], reading: Reading, source: str) -> AgeCounts:
    """The first panel that has the ``by`` columns, summed over its others."""
    for name in ("date", "sex", "calendar"):
        if getattr(reading, name) is not None:
            remedy = (
                Text("Give {setting}", setting=setting("by", "sex"))
                if name == "sex"
                else Text("Leave it out")
            )
            raise InputError(setting(name), Text("it does not apply to counts by age"), remedy)
    if reading.twins_share_order:
        cause = Text("it does not apply to counts by age")
        raise InputError(setting("twins_share_order"), cause, Text("Leave it out"))
    if not (found := with_columns(panels, reading.by)):
        ways = [_together(panel.columns) for panel in panels if panel.columns]
        cause = Text(
            "the counts are not given by {names}",
            names=listed([quoted(name) for name in reading.by]),
        )
        remedy = (
            Text("Give {setting} as {names}", setting=setting("by"), names=listed(ways, "or"))
            if ways
            else Text("Leave out {setting}", setting=setting("by"))
        )
        raise InputError(source, cause, remedy)
    panel, columns = found[0], list(dict.fromkeys(found[1]))
    others = [column for i, column in enumerate(panel.columns) if i not in columns]
    for column in others:
        values = {labels[panel.columns.index(column)] for labels in panel.labels}
        if len(values) > 1 and any(plain(value) in TOTAL for value in values):
            cause = Text(
                "the rows of {column} cannot be added up, because some are totals",
                column=quoted(column),
            )
            raise InputError(
                source, cause, Text("Give {setting}", setting=setting("by", quoted(column)))
            )
    counts = summed(panel, [tuple(labels[i] for i in columns) for labels in panel.labels])
    counts = replace(counts, columns=[panel.columns[i] for i in columns])
    added = len(panels) == 1 and len(counts.labels) < len(panel.labels)
    note = Text(
        "{source}: the rows were added up over {names}.",
        source=source,
        names=listed([quoted(name) for name in others]),
    )
    return AgeCounts(
        source=source,
        warnings=(note,) if added else (),
        by=counts.columns,
        labels=counts.labels,
        counts=counts,
        panels=panels,
    )


def _together(columns: Sequence[str]) -> str:
    words = quoted(columns[0])
    for column in columns[1:]:
        words = Text("{one} with {other}", one=words, other=quoted(column))
    return words


def with_columns(panels: Sequence[Panel], names: Sequence[str]) -> tuple[Panel, list[int]] | None:
    """The first panel that has all these columns, and their places in it."""
    wanted = [_key(name) for name in names]
    for panel in panels:
        keys = [_key(column) for column in panel.columns]
        if set(wanted) <= set(keys):
            return panel, [keys.index(key) for key in wanted]
    return None


def _key(name: str) -> str:
    return trait_named(name) or header_key(name)


def summed(panel: Panel, labels: Sequence[tuple[str, ...]]) -> Panel:
    """The panel with its rows added up by a new label for each."""
    kinds = list(dict.fromkeys(labels))
    member = np.array([[label == kind for label in labels] for kind in kinds], dtype=float)
    return replace(panel, labels=kinds, dead=member @ panel.dead, alive=member @ panel.alive)
