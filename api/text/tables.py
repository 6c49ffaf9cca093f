"""Listings as tables to read: each column shown in its own way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby

from ...analysis.display import per_1000
from ...analysis.rows import Listing, Record
from ...inputs.parsing.sexes import CHILDREN
from ...words.in_use import shown
from ...words.numbers import MISSING, fixed
from ...words.text import Text
from .formats import aligned, heading

Show = Callable[[Record], str]
CHANCE_ONLY = Text("Intervals (95%) cover sampling error only.")


def value(row: Record, name: str) -> float | None:
    found = row.get(name)
    return None if found is None else float(found)


def words(name: str) -> Show:
    return lambda row: str(row[name] if row[name] is not None else "").replace(";", ", ")


def decimals(name: str, places: int = 1) -> Show:
    return lambda row: fixed(value(row, name), places)


def rate(name: str, places: int = 1) -> Show:
    return lambda row: per_1000(value(row, name), places)


def with_limits(header: str, show: Callable[[str], Show], *names: str) -> list[tuple[str, Show]]:
    """Three columns, from the names of an estimate and its limits, or of the estimate alone."""
    names = names if len(names) == 3 else (names[0], f"{names[0]}_lower", f"{names[0]}_upper")
    return list(zip((header, "from", "to"), map(show, names), strict=True))


def table(rows: Sequence[Record], columns: Iterable[tuple[str, Show]], left: int = 1) -> list[str]:
    """The first ``left`` columns, and the flags, hold words. An empty column is left out."""
    cells = [[header, *map(show, rows)] for header, show in columns]
    kept = [(i, c) for i, c in enumerate(cells) if not set(c[1:]) <= {"", MISSING}]
    wordy = [place for place, (i, c) in enumerate(kept) if i < left or c[0] == "Flags"]
    return [*aligned(list(zip(*(c for _, c in kept), strict=True)), left=wordy), ""]


def crossed(rows: Sequence[Record], corner: str, down: str, across: str, show: Show) -> list[str]:
    """A line for each value of one column, and a column for each age or number of another."""
    cells = {(str(row[down]), str(row[across])): show(row) for row in rows}
    lines, tops = (list(dict.fromkeys(key[i] for key in cells)) for i in (0, 1))
    tops.sort(key=lambda top: (len(top), top))
    body = [[line, *(cells.get((line, top), MISSING) for top in tops)] for line in lines]
    return [*aligned([[corner, *tops], *body], left=(0,)), ""]


def runs(rows: Iterable[Record], *names: str) -> list[list[Record]]:
    """The stretches of rows that agree in these columns."""
    return [list(run) for _, run in groupby(rows, key=lambda row: [row[name] for name in names])]


def titled(title: str, labels: Mapping[str, str], row: Record, dated: bool = True) -> list[str]:
    date, sex = dated and value(row, "census_date"), CHILDREN.get(str(row.get("sex")))
    parts = [title, *labels.values(), fixed(date) if date else "", sex]
    return heading(", ".join(part for part in parts if part))


def page(
    listing: Listing,
    body: Callable[[Sequence[Record]], list[str]],
    footnote: str,
    dated: bool = True,
) -> str:
    lines = []
    for section in listing.sections:
        if section.rows:
            lines += [
                *titled(listing.title, section.labels, section.rows[0], dated),
                *body(section.rows),
            ]
    return "\n".join([*lines, shown(footnote)]) + "\n"
