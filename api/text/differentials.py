"""The index and the risks by family size, as tables to read."""

import re
from collections.abc import Sequence
from functools import partial

from ...analysis.rows import Listing, Record
from ...calc.indirect.survivorship import GROUPINGS
from ...words.in_use import shown
from ...words.numbers import fixed
from ...words.text import Text, joined
from . import tables as text

_three = partial(text.decimals, places=3)
_LIFE_TABLE = [
    ("q(1)", text.rate("q1")),
    ("e0", text.decimals("e0")),
    ("Level", text.decimals("level")),
]
_FLAGS = ("Flags", text.words("flags"))


def by_group(listing: Listing) -> str:
    rows = [group.rows[0] | {"": ", ".join(group.labels.values())} for group in listing.sections]
    columns = [
        ("", text.words("")),
        ("Dead", text.decimals("children_dead", 0)),
        ("Expected", text.decimals("expected_dead")),
        *text.with_limits("Index", _three, "index", "lower", "upper"),
        *text.with_limits("q(5)", text.rate, "q5"),
        *_LIFE_TABLE,
        ("Years before", text.decimals("years_before")),
        ("Date", text.decimals("date")),
        _FLAGS,
    ]
    lines = []
    for groups in text.runs(rows, "sex", "census_date", "standard_level"):
        basis = f"{_standard(groups[0])}; women by {GROUPINGS[str(groups[0]['grouped_by'])]}"
        lines += [*text.titled(listing.title, {}, groups[0]), basis, *text.table(groups, columns)]
    footnote = joined([Text("q(5) and q(1) are deaths per 1,000."), text.CHANCE_ONLY])
    return "\n".join([*lines, shown(footnote)]) + "\n"


def by_woman(listing: Listing) -> str:
    def body(rows: Sequence[Record]) -> list[str]:
        ways = {name: _three if isinstance(v, float) else text.words for name, v in rows[0].items()}
        return text.table(rows, [(name, show(name)) for name, show in ways.items()], left=0)

    return text.page(
        listing, body, Text("The index is a woman's dead children over those expected.")
    )


def converted(listing: Listing) -> str:
    columns = [
        ("Index", text.decimals("index", 4)),
        ("q(5)", text.rate("q5")),
        *_LIFE_TABLE,
        _FLAGS,
    ]
    return text.page(
        listing, lambda rows: text.table(rows, columns, 0), Text("Rates are per 1,000.")
    )


def regression(listing: Listing) -> str:
    columns = [
        ("Term", text.words("term")),
        ("Category", text.words("category")),
        ("Mothers", text.words("women")),
        *text.with_limits("Effect", _three, "coefficient", "lower", "upper"),
        ("SE", _three("se")),
        ("p", _three("p_value")),
        _FLAGS,
    ]
    footnote = joined(
        [Text("Each effect is a difference in the index, the rest held equal."), text.CHANCE_ONLY]
    )
    return text.page(
        listing, lambda rows: [_standard(rows[0]), *text.table(rows, columns, 2)], footnote
    )


def family_sizes(listing: Listing) -> str:
    def risk(row: Record) -> str:
        digits = fixed(text.value(row, "relative_risk"), 2)
        return f"({digits})" if "few-deaths" in str(row["flags"]) else f"{digits} "

    def body(rows: Sequence[Record]) -> list[str]:
        lines, rows = [], sorted(rows, key=_size)
        for name, show in (
            ("Proportion dead", text.decimals("proportion_dead", 4)),
            ("Relative risk", risk),
        ):
            lines += [name, *text.crossed(rows, "Family size", "family_size", "age_group", show)]
        return lines

    footnote = Text(
        "Columns are the mothers' ages. Each risk is against all the children of that age "
        "group;\n"
        "one in brackets rests on few deaths. CSV and JSON hold the intervals."
    )
    return text.page(listing, body, footnote)


def _size(row: Record) -> int:
    return int(re.findall(r"\d+", str(row["family_size"]))[0])


def _standard(row: Record) -> str:
    level = fixed(text.value(row, "standard_level"), 2)
    return f"Standard: {str(row['family']).title()}, level {level}"
