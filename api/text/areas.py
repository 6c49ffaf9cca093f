"""Smoothed areas, as a table to read."""

from collections.abc import Sequence
from functools import partial

from ...analysis.rows import Listing, Record
from ...words.in_use import shown
from ...words.text import Text
from . import tables as text

_two = partial(text.decimals, places=2)
_whole = partial(text.decimals, places=0)
_NOTE = Text(
    "q(5) is deaths per 1,000. The ratios are to all the areas together, and 'Raw' is "
    "before smoothing.\n"
    "'Above' is the chance that an area's mortality is above that of all together.\n"
    "Intervals (95%) cover chance and the smoothing, but no errors in the data."
)


def ranked_areas(listing: Listing, basis: Sequence[str]) -> str:
    """A table for each census, with the highest mortality first."""
    rows = [area.rows[0] | {"": ", ".join(area.labels.values())} for area in listing.sections]
    columns = [
        ("", text.words("")),
        ("Dead", _whole("children_dead")),
        ("Raw", _two("ratio_raw")),
        *text.with_limits("Ratio", _two, "ratio"),
        *text.with_limits("q(5)", text.rate, "q5"),
        *text.with_limits("Rank", _whole, "rank"),
        ("Above", _chance),
        ("Flags", text.words("flags")),
    ]
    lines = []
    for areas, told in zip(text.runs(rows, "census_date"), basis, strict=True):
        areas.sort(key=lambda row: text.value(row, "rank") or 0)
        lines += [*text.titled(listing.title, {}, areas[0]), told, _together(areas[0]), ""]
        lines += text.table(areas, columns)
    return "\n".join([*lines, shown(_NOTE)]) + "\n"


def _together(row: Record) -> str:
    when = ""
    if row["date"] is not None:
        when = f" in {text.decimals('date')(row)}"
    elif row["years_before"] is not None:
        when = f", {text.decimals('years_before')(row)} years before the data"
    return f"All the areas together: q(5) is {text.rate('q5_whole')(row)}{when}"


def _chance(row: Record) -> str:
    """No chance is shown as a certainty."""
    chance = text.value(row, "chance_above") or 0
    if chance > 0.99:
        return ">99%"
    return "<1%" if chance < 0.01 else f"{chance:.0%}"
