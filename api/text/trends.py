"""Levels and declines as tables to read."""

from collections.abc import Sequence

from ...analysis.indirect.methods import METHODS
from ...analysis.rows import Listing, Record
from ...words.numbers import fixed
from ...words.text import Text, joined
from . import tables as text

_MEASURES = {
    "decline": "Decline a year",
    "level": "Level",
    "level-at": "Level",
    "level-over": "Mean level",
    "overlap-earlier": "Overlap: earlier census",
    "overlap-later": "Overlap: later census",
    "overlap-difference": "Overlap: later less earlier",
}


def trend_text(listing: Listing) -> str:
    footnote = joined([Text("Deaths per 1,000; a negative decline is a rise."), text.CHANCE_ONLY])
    return text.page(listing, _body, footnote, dated=False)


def _body(rows: Sequence[Record]) -> list[str]:
    columns = [
        ("", lambda row: _MEASURES[str(row["measure"])]),
        ("Mothers", text.words("age_group")),
        ("When", _when),
        *text.with_limits("q(1)", text.rate, "q1"),
        *text.with_limits("q(5)", text.rate, "q5"),
        ("Flags", text.words("flags")),
    ]
    lines = []
    for comparison in text.runs(rows, "approach", "method", "family", "census_date"):
        lines += [_title(comparison[0]), *text.table(comparison, columns, left=3)]
    return lines


def _title(row: Record) -> str:
    method = f"{METHODS[str(row['method'])].name}, {row['family']}"
    earlier, later = text.value(row, "earlier_date"), text.value(row, "census_date")
    if earlier is None:
        return f"A line fitted to the census of {fixed(later)} alone ({method})"
    return f"The censuses of {fixed(earlier)} and {fixed(later)} compared ({method})"


def _when(row: Record) -> str:
    start, end = fixed(text.value(row, "start")), fixed(text.value(row, "end"))
    return start if start == end else f"{start} to {end}"
