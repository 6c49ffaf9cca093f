"""Numbers as the cells of tables. Small samples are bracketed or withheld here, for every table."""

import math
from collections.abc import Iterable, Sequence

from ..analysis.study.points import Rate
from ..calc.direct.probabilities import SMALL_SAMPLE, VERY_SMALL_SAMPLE
from ..calc.indirect.estimates import FEWEST_DEATHS
from ..words.numbers import MISSING
from ..words.text import Text, Words
from .document import Cell, Column, Row, Table
from .terms import WITHHELD, bracketed, places_apart

WITHHELD_NOTE = Text(
    "* Withheld: it rests on fewer than {children:n} children.", children=VERY_SMALL_SAMPLE
)
INTERVAL = Column(Text("95% interval"), "interval")
_SCALES = {"k": 1000, "%": 100}


def number(value: float, form: str = "1") -> Cell:
    """``form`` is as in :class:`Text`. A share is shown without its sign, which the column has."""
    if math.isnan(value):
        return Cell(MISSING)
    if form == "n":
        return Cell(Text("{value:n}", value=value), [value], "#,##0")
    shown = _SCALES.get(form[0], 1) * value
    places = int(form[-1])
    return Cell(Text(f"{{value:{places}}}", value=shown), [shown], f"{0:.{places}f}")


def estimate(rate: Rate, form: str = "k1") -> Cell:
    if rate.size == "withheld":
        return Cell(WITHHELD)
    cell = number(rate.value, form)
    if rate.size != "small" or not isinstance(cell.text, Text):
        return cell
    return Cell(bracketed(rate, cell.text), cell.numbers, f"({cell.pattern})")


def limits(rate: Rate, form: str = "k1") -> Cell:
    if not rate.shown or (math.isnan(rate.lower) and math.isnan(rate.upper)):
        return Cell("")
    both = [number(limit, _apart(limit, form)) for limit in (rate.lower, rate.upper)]
    lower, upper = (cell.text if cell.numbers else "…" for cell in both)
    text = Text("{lower}–{upper}", lower=lower, upper=upper)
    if rate.lower < 0:
        text = Text("{lower} to {upper}", lower=lower, upper=upper)
    numbers = [cell.numbers[0] if cell.numbers else math.nan for cell in both]
    return Cell(text, numbers, max(cell.pattern for cell in both))


def _apart(limit: float, form: str) -> str:
    """A ratio's limit that is not 1 must not look like it."""
    return str(places_apart(limit, 1, 2)) if form == "2" and math.isfinite(limit) else form


def with_limits(rate: Rate, form: str = "k1") -> list[Cell]:
    return [estimate(rate, form), limits(rate, form)]


def heading(title: Words) -> Row:
    return Row([Cell(title)], "heading")


def table(
    title: Words, columns: Sequence[Column], rows: Iterable[Row], notes: Sequence[Words] = ()
) -> Table:
    """Make a table without its empty columns, and with notes on any brackets and stars."""
    rows = list(rows)
    full = [row.cells for row in rows if row.style != "heading"]
    kept = [i for i in range(len(columns)) if any(row[i].text not in ("", MISSING) for row in full)]
    rows = [
        row if row.style == "heading" else Row([row.cells[i] for i in kept], row.style)
        for row in rows
    ]
    cells = [cell for row in full for cell in row]
    marks = []
    if any(cell.pattern.startswith("(") for cell in cells):
        marks.append(
            Text(
                "Figures in brackets rest on fewer than {children:n} children, or on fewer than "
                "{deaths:n} deaths.",
                children=SMALL_SAMPLE,
                deaths=FEWEST_DEATHS,
            )
        )
    if any(cell.text == WITHHELD for cell in cells):
        marks.append(WITHHELD_NOTE)
    return Table(title, [columns[i] for i in kept], rows, [*notes, *marks])
