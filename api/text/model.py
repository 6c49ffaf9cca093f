"""Fernandez Castilla's model as tables to read."""

from collections.abc import Sequence
from functools import partial

from ...analysis.rows import Listing, Record
from ...words.text import Text
from . import tables as text

_FOOTNOTES = {
    "factors": Text(
        "Multiply a proportion dead by the factor. It is meant for mothers under 25.\n"
        "Standard and simulated are shares surviving; the factor brings them together at "
        "40-44."
    ),
    "sizes": Text(
        "Columns are the mothers' ages. A dash is a family that the model does not allow."
    ),
    "births": Text(
        "The chance of a birth of each order in each two years of marriage, if none stop."
    ),
    "marriages": Text("The share of first marriages at each completed age."),
}


def model_text(listing: Listing, table: str) -> str:
    return text.page(listing, partial(_body, table), _FOOTNOTES[table])


def _body(table: str, rows: Sequence[Record]) -> list[str]:
    three, four = partial(text.decimals, places=3), partial(text.decimals, places=4)
    described = (
        "Pace {pace:.3f} (a {a:.3f}, b {b:.3f}); total fertility {tfr:.2f}\nMarriage from age "
        "{onset}: mean {marriage_age:.1f}, variance {marriage_variance:.1f} (g {g:.3f}, h {h:.2f})"
    )
    lines = [described.format_map(rows[0]), ""]
    if table == "births":
        shown = [row for row in rows if (text.value(row, "order") or 0) <= 10]
        return lines + text.crossed(shown, "Interval", "interval", "order", four("probability"))
    if table == "marriages":
        return lines + text.table(rows, [("Age", text.words("age")), ("Share", four("share"))])
    if table == "sizes":
        for name, show in (
            ("Years of exposure", text.decimals("exposure", 2)),
            ("Surviving, by the child's age alone", three("standard_surviving")),
            ("Surviving, with the risks of order and mother's age", three("simulated_surviving")),
        ):
            lines += [name, *text.crossed(rows, "Family size", "family_size", "age_group", show)]
        return lines
    columns = [("Mothers", text.words("age_group")), ("Factor", three("factor"))]
    columns += [
        ("Standard", three("standard_surviving")),
        ("Simulated", three("simulated_surviving")),
    ]
    columns += [("Model parity", three("model_parity")), ("Observed", three("mean_parity"))]
    return lines + text.table(rows, columns)
