"""Totals of which the table has only some parts, as when it lists a region's chief districts."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from ...calc.indirect.survivorship import as_sums, from_sums
from ..dataset import Table
from ..parsing.words import is_place

_FEWEST_PARTS = 2


def remainders(tables: Sequence[Table], subtotals: Container[Table]) -> dict[Table, Table]:
    """For each such total, a table of the women whom its parts leave out.

    No sum shows that it is a total. The way in which its name is written does: in capitals, or
    with a word such as Region, while the names below it are not.
    """
    found = {}
    for name in tables[0].labels:
        styles = [_style(table.labels[name]) for table in tables]
        for place, total in enumerate(tables):
            if total in subtotals or not any(styles[place]):
                continue
            end = place + 1
            while end < len(tables) and _is_below(styles[end], styles[place]):
                end += 1
            parts = [table for table in tables[place + 1 : end] if table not in subtotals]
            if len(parts) >= _FEWEST_PARTS and (rest := _rest(total, parts, name)):
                found[total] = rest
    return found


def _style(label: str) -> tuple[bool, str]:
    """Whether it is in capitals, and its word for a kind of area."""
    words = label.casefold().split()
    kinds = [word for word in (words[0], words[-1]) if is_place(word)] if len(words) > 1 else []
    return label.isupper() and len(label) > 3, kinds[0] if kinds else ""


def _is_below(style: tuple[bool, str], above: tuple[bool, str]) -> bool:
    if above[0] != style[0]:
        return above[0]
    return bool(above[1]) and above[1] != style[1]


def _rest(total: Table, parts: Sequence[Table], name: str) -> Table | None:
    whole = as_sums(total.counts)
    sums = [as_sums(part.counts) for part in parts]
    if any(part.shape != whole.shape for part in sums):
        return None
    rest = whole - np.sum(sums, axis=0)
    women, born, dead = rest[:3]
    if not ((women > 0) & (dead >= 0) & (born >= dead)).all():
        return None
    labels = {**total.labels, name: f"{total.labels[name]} (rest)"}
    return replace(total, counts=from_sums(rest, total.counts.grouped_by), labels=labels)
